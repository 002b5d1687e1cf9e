"""The modelled bench time of each production suite on its full fixture, beside the least that it could be."""

import json
import re
import subprocess
from collections import Counter
from pathlib import Path

STEP = 1 / 60e6
GPIO = 233e-9

# The datasheet's waits and the fastest legal cycles, as seconds for each rise of a signal in the trace.
UC1603_WAITS = {"RST": 10e-3, "VDD": 10e-3}
LINE_DRIVER = {"XCK": 3 * GPIO, "LP": 3 * GPIO}
FLOORS = {
    # A write is three commands: data, strobe, strobe. A read has a sample in place of the data, and one more to wait.
    "uc1603-8080-full": {**UC1603_WAITS, "WR0": 3 * GPIO, "WR1": 4 * GPIO},
    "uc1603-s8-full": {**UC1603_WAITS, "SCK": 4 * STEP},
    # Three phases of 300 ns, since only a third gives the data its hold time.
    "uc1603-i2c-full": {**UC1603_WAITS, "SCK": 3 * 18 * STEP},
    "t6k17-full": {"VDD": 1.0, "CE": 550e-9},
    "t6b20-full": {"VDD": 15e-3, "SCK": 2e-6},
    "nt7704-full": LINE_DRIVER,
    "st8024-full": LINE_DRIVER,
}
# The period of a clock that also runs while the instruments wait. Those of its cycles are no part of the floor.
FREE_CLOCKS = {"t6b20-full": {"SCK": 4e-6}}


def rises(trace: Path) -> Counter[str]:
    """Of each signal, while VDD is on."""
    names: dict[str, str] = {}
    levels: dict[str, str] = {}
    counts: Counter[str] = Counter()
    with trace.open() as lines:
        for line in lines:
            if line.startswith("$var"):
                names[line.split()[3]] = line.split()[4]
            elif line[0] in "01" and (name := names.get(line[1:].strip())):
                counts[name] += levels.get(name) == "0" and line[0] == "1" and (name == "VDD" or levels.get("VDD") == "1")
                levels[name] = line[0]
    return counts


def rows(lcdrig: Path, folder: Path) -> list[tuple[str, str, str, str]]:
    result = []
    for fixture, per_rise in FLOORS.items():
        command = ["run", f"{fixture.split('-')[0]}/production", "--fixture", fixture, "--adapter", "emulated"]
        command += ["--verbose", "--trace", "pins.vcd", "--json", "-"]
        done = subprocess.run([lcdrig, *command], cwd=folder, capture_output=True, text=True, check=True)
        ours = json.loads(done.stdout)["bench_time"]
        counts = rises(folder / "pins.vcd")
        needs = re.findall(r"Instrument '(.*)' has needed ([0-9.]+) s", done.stderr)
        busiest, name = max((float(seconds), name) for name, seconds in needs)
        waits = sum(float(seconds) for _, seconds in needs)
        for signal, period in FREE_CLOCKS.get(fixture, {}).items():
            counts[signal] = min(counts[signal], round((ours - waits) / period))
        least = busiest + sum(counts[signal] * seconds for signal, seconds in per_rise.items())
        baseline = f"floor: {least:.1f} s, of which `{name}` {busiest:.1f} s; all instruments: {waits:.1f} s"
        result.append((f"Production on `{fixture}`", f"{ours:.1f} s", baseline, f"{ours / least:.2f}"))
    return result
