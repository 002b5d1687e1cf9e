"""Measures each figure of docs/performance.md beside its baseline. Usage: run.py BUILD_FOLDER [NAME...]"""

import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bench_time
import check
import station_sharing

HERE = Path(__file__).resolve().parent
# What, ours, the baseline, and their ratio.
Row = tuple[str, str, str, str]

WIRING = {
    "i2c": "SCK: AD0, SDA: [AD1, AD2], CS0: low, CS1: low",
    "8080": "WR0: AD0, WR1: AD3, CS0: AD4, CS1: high, CD: AD6, D0..D7: AC0..AC7",
    "s8": "SCK: AD0, SDA: [AD1, AD2], CS0: AD3, CS1: high, CD: AD4",
}


def output_of(*command: str | Path) -> str:
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def seconds_of(*command: str | Path) -> float:
    start = time.perf_counter()
    output_of(*command)
    return time.perf_counter() - start


def plain_fixture(folder: Path, bus: str) -> Path:
    path = folder / f"{bus}.yaml"
    path.write_text(f"{{chip: uc1603, bus: {bus}, vdd: 3.3 V, adapter: ft232h, pins: {{{WIRING[bus]}, RST: high}}}}")
    return path


def record_of(build: Path, folder: Path, fixture: Path, steps: str) -> Any:
    suite = folder / "suite.yaml"
    suite.write_text(f"tests: [{{name: a, steps: [{{status: 0x20}}]}}, {{name: b, steps: [{steps}]}}]")
    return json.loads(output_of(build / "lcdrig", "run", suite, "--fixture", fixture, "--adapter", "emulated", "--json", "-"))


def round_trips(build: Path, folder: Path) -> list[Row]:
    rows = []
    for bus in ("i2c", "8080"):
        fixture = plain_fixture(folder, bus)
        with_frame, without = (record_of(build, folder, fixture, steps) for steps in ("{write_ram: random}, {expect_ram: random}", ""))
        ours = with_frame["usb"]["round_trips"] - without["usb"]["round_trips"]
        theirs = output_of(build / "lcdrig", "emulate", "--fixture", fixture, "--", sys.executable, HERE / "pyftdi_frame.py", bus)
        rows.append((f"Round trips for a frame and its readback, {bus}", str(ours), f"pyftdi: {int(theirs)}", ""))
    return rows


def icarus_rate(simulation: Path) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    changes, wrong, breaches = map(int, output_of("vvp", "-n", simulation).split()[:3])
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if wrong or breaches:
        sys.exit("The Verilog slave did not receive what was sent")
    return changes / (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def pin_changes(build: Path, folder: Path) -> list[Row]:
    def our_rate() -> float:
        changes, seconds = output_of(build / "bench/pin_changes", plain_fixture(folder, "s8")).split()
        return int(changes) / float(seconds)

    output_of("iverilog", "-o", folder / "spi", HERE / "spi_slave.v")
    # A shared machine has slow spells, so the two take turns, and the fastest run of each counts.
    pairs = [(our_rate(), icarus_rate(folder / "spi")) for _ in range(15)]
    ours, theirs = (max(rates) for rates in zip(*pairs))
    return [("Emulated pin changes a second", f"{ours / 1e6:.1f} million", f"Icarus Verilog: {theirs / 1e6:.2f} million", f"{ours / theirs:.0f}")]


def whole_process(build: Path, folder: Path) -> list[Row]:
    suite = folder / "thousand.yaml"
    suite.write_text("fixture: uc1603-8080\ntests:\n  - name: status\n    steps:\n" + "      - status: {expect: 0x20, mask: 0xFE}\n" * 1000)
    data = build / "share/lcdrig/fixtures"
    profiles = [data / f"instruments/generic-{kind}.yaml" for kind in ("supply", "multimeter", "oscilloscope", "chamber")]
    files = [suite, data / "uc1603-8080.yaml", data / "specs/uc1603.yaml", *profiles]
    pairs = [
        (seconds_of(build / "lcdrig", "run", suite, "--adapter", "emulated", "--json", folder / "run.json"), seconds_of(build / "bench/load_yaml", *files))
        for _ in range(41)
    ]
    ours, theirs = (statistics.median(times) for times in zip(*pairs))
    return [("Whole process, 1,000 judged steps with JSON", f"{ours * 1e3:.1f} ms", f"yaml-cpp alone: {theirs * 1e3:.1f} ms", f"{ours / theirs:.2f}")]


def grading(build: Path, folder: Path) -> list[Row]:
    chips = sorted(path.parent.name for path in (build / "share/lcdrig/suites").glob("*/production.yaml"))
    rows = []
    for chip in chips:
        seconds = seconds_of(build / "lcdrig", "grade", f"{chip}/production", "--jobs", "2", "--json", folder / f"{chip}.json")
        faults = json.loads((folder / f"{chip}.json").read_text())["faults"]
        rows.append((f"`grade {chip}/production`, {faults:,} faults", f"{seconds:.0f} s", "", ""))
    return rows


BENCHMARKS: dict[str, Callable[[Path, Path], list[Row]]] = {
    "round-trips": round_trips,
    "bench-time": lambda build, folder: bench_time.rows(build / "lcdrig", folder),
    "sites": lambda build, _: station_sharing.rows(build / "lcdrig"),
    "pin-changes": pin_changes,
    "check": lambda build, _: check.rows(build / "lcdrig"),
    "process": whole_process,
    "grade": grading,
}


def main() -> None:
    names = sys.argv[2:] or list(BENCHMARKS)
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"Unknown benchmark {', '.join(unknown)}. Use: {', '.join(BENCHMARKS)}")
    print("| What | lcdrig | Baseline | Ratio |\n|---|---|---|---|")
    for name in names:
        with tempfile.TemporaryDirectory() as folder:
            for row in BENCHMARKS[name](Path(sys.argv[1]).resolve(), Path(folder)):
                print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
