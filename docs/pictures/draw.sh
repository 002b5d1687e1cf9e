#!/usr/bin/env bash
# Draws the manual's pictures from the program's own pages. Usage: draw.sh LCDRIG
set -euo pipefail
lcdrig=$(realpath "$1")
pictures=$(realpath "$(dirname "$0")")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# photograph ADDRESS NAME WINDOW CROP
photograph() {
  local flags=(--headless --disable-gpu --no-first-run --disable-background-networking --disable-component-update)
  ((EUID != 0)) || flags+=(--no-sandbox)
  chromium "${flags[@]}" --user-data-dir=profile --hide-scrollbars --virtual-time-budget=1500 --window-size="$3" \
    --screenshot=page.png "$1" 2>chromium.log
  convert page.png -crop "$4" +repage -trim -bordercolor white -border 12 +dither -colors 200 -strip "$pictures/$2.png"
}

cat >search.yaml <<'TEXT'
suite: Write pulse
fixture: uc1603-8080-full
tests:
  - name: write pulse against supply
    steps:
      - sweep:
          x: {over: tPWW80, from: 17 ns, to: 134 ns, step: 16.67 ns}
          y: {over: VDD, from: 2.5 V, to: 3.3 V, step: 0.2 V}
  - {name: shortest write pulse, steps: [{timing: tPWW80}]}
TEXT
"$lcdrig" run search.yaml --seed 7 --up-to 85% --html search.html >run.log
photograph "file://$scratch/search.html" timing-search 1000,1400 1000x625+0+0

"$lcdrig" run uc1603/datasheet --seed 7 --html datasheet.html >run.log
photograph "file://$scratch/datasheet.html" datasheet 1240,2400 1240x820+0+640

printf 'bus s8 16 MHz\npin DC 0\nsend 8D 14 AF\n' >driver.log
"$lcdrig" check driver.log --chip ssd1306 --vdd 3.3V --html finding.html --quiet >run.log || true
photograph "file://$scratch/finding.html" finding 1000,1400 1000x685+0+0

mkfifo scans
"$lcdrig" station uc1603/production --store line.db --lot L42 --operator 'night shift' --station line1 --web 0 \
  --fixture uc1603-8080 --fixture uc1603-8080 --fixture uc1603-8080 --fixture uc1603-8080 \
  --fault 2:ram-stuck:x=10,y=26,value=1 --fault 4:seg-open:n=17 <scans >verdicts 2>station.log &
exec 3>scans
for site in 1 2 3 4; do echo "$site:SN004$site" >&3; done
until (($(wc -l <verdicts) == 4)); do kill -0 $! && sleep 0.2; done
photograph "$(grep -o 'http://127.0.0.1:[0-9]*/' station.log)" station 1366,768 1366x768+0+0
exec 3>&-
wait
