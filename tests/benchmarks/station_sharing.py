"""Parts an hour on four sites that share a supply, against one site, through libftdi1 and by the wall clock.

The supply is the only instrument, so it takes most of the production suite's time. A relay in front of the supply's twin
makes each line take a time, one line after the other, as an instrument does.
"""

import contextlib
import os
import re
import socket
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

PARTS_A_SITE = 10
# The settling time is that of the shipped profiles of real supplies, which have no fourth output.
PROFILE = (Path(__file__).resolve().parents[2] / "fixtures/instruments/generic-supply.yaml").read_text()
SETTLE = "settle: 500 ms"
FIXTURE = """{chip: uc1603, bus: s8, vdd: 3V3, adapter: {type: ft232h, serial: SITE%d},
pins: {SCK: AD0, SDA: [AD1, AD2], CS0: AD3, CS1: high, CD: AD4, RST: AD5},
instruments: {psu: {kind: supply, profile: psu.yaml, address: '127.0.0.1:1',
                    rails: {VDD: %d}, current_limit: 20 mA}}}"""


def relay(listener: socket.socket, twin_port: int, line_time: float) -> None:
    while True:
        client, _ = listener.accept()
        with client, socket.create_connection(("127.0.0.1", twin_port)) as twin, contextlib.suppress(OSError):
            twin.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            replies = twin.makefile("rb")
            for line in client.makefile("rb"):
                threading.Event().wait(line_time)
                twin.sendall(line)
                if b"?" in line:
                    client.sendall(replies.readline())


def station(line_time: float, command: list[str]) -> None:
    """Runs under `lcdrig emulate`, and prints the parts an hour from the first scan to the last verdict."""
    twins = os.environ["LCDRIG_INSTRUMENTS"]
    twin_port = twins.split()[0].split(":")[-1]
    listener = socket.create_server(("127.0.0.1", 0))
    threading.Thread(target=relay, args=(listener, int(twin_port), line_time), daemon=True).start()
    os.environ["LCDRIG_INSTRUMENTS"] = twins.replace(f":{twin_port}", f":{listener.getsockname()[1]}")
    sites = command.count("--fixture")
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as running:
        assert running.stderr
        next(line for line in running.stderr if "ready for" in line)
        parts = sites * PARTS_A_SITE
        scans = (f"{1 + part % sites}:P{part}\n" if sites > 1 else f"P{part}\n" for part in range(parts))
        begun = time.monotonic()
        verdicts, log = running.communicate("".join(scans))
    if verdicts.count(" PASS ") != parts:
        sys.exit(f"FAILED: {verdicts}{log}")
    print(parts * 3600 / (time.monotonic() - begun))


def parts_an_hour(program: str, sites: int, line_time: float) -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "psu.yaml").write_text(re.sub("settle: .*", SETTLE, PROFILE))
        fixtures = []
        for site in range(1, sites + 1):
            Path(folder, f"site{site}.yaml").write_text(FIXTURE % (site, site))
            fixtures += ["--fixture", f"site{site}.yaml"]
        inner = [sys.executable, str(Path(__file__).resolve()), str(line_time)]
        inner += [program, "station", "uc1603/production", "--store", "line.db", "--lot", "L1", *fixtures]
        outer = [program, "emulate", *fixtures, "--", *inner]
        done = subprocess.run(outer, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return float(done.stdout)


def rows(program: Path) -> list[tuple[str, str, str, str]]:
    result = []
    for line_time in 0.005, 0.02:
        one, four = (parts_an_hour(str(program), sites, line_time) for sites in (1, 4))
        what = f"Parts an hour on four sites, whose supply takes {line_time * 1000:.0f} ms a command"
        result.append((what, f"{four:,.0f}", f"one site: {one:,.0f}", f"{four / one:.1f}"))
    return result


if __name__ == "__main__":
    station(float(sys.argv[1]), sys.argv[2:])
