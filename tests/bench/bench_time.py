"""The modelled bench time of each production suite without its optional tests, beside the least that it could be."""

import json
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import yaml  # type: ignore[import]

STEP = 1 / 60e6
GPIO = 80e-9


@dataclass
class Floor:
    """The datasheet's waits and the fastest legal cycles, as seconds for each rise of a signal in the trace."""

    chip: str
    fixture: str
    per_rise: dict[str, float]


UC1603_WAITS = {"RST": 10e-3, "VDD": 3e-3}
FLOORS = [
    # A write is three commands: data, strobe, strobe. A read has a sample in place of the data, and one more to wait.
    Floor("uc1603", "uc1603-8080", {**UC1603_WAITS, "WR0": 3 * GPIO, "WR1": 4 * GPIO}),
    Floor("uc1603", "uc1603-6800", {**UC1603_WAITS, "WR1": 3 * GPIO}),
    Floor("uc1603", "uc1603-s8", {**UC1603_WAITS, "SCK": 4 * STEP}),
    Floor("uc1603", "uc1603-s9", {**UC1603_WAITS, "SCK": 4 * STEP}),
    # Three phases of 300 ns, since only a third gives the data its hold time.
    Floor("uc1603", "uc1603-i2c", {**UC1603_WAITS, "SCK": 3 * 18 * STEP}),
]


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


def required_tests(suite: Path) -> list[object]:
    tests: list[object] = []
    for test in yaml.safe_load(suite.read_text())["tests"]:
        if "include" in test:
            tests += required_tests(suite.parents[1] / f"{test['include']}.yaml")
        elif not test.get("optional"):
            tests.append(test)
    return tests


def rows(lcdrig: Path, folder: Path) -> list[tuple[str, str, str, str]]:
    data = lcdrig.parent / "share/lcdrig"
    result = []
    for floor in FLOORS:
        shipped = data / f"suites/{floor.chip}/production.yaml"
        suite = {**yaml.safe_load(shipped.read_text()), "tests": required_tests(shipped)}
        # Only optional tests use the instruments, and a supply's settling is not the suite's time.
        fixture = yaml.safe_load((data / f"fixtures/{floor.fixture}.yaml").read_text())
        del fixture["instruments"]
        for name, content in (("suite", suite), ("fixture", fixture)):
            (folder / f"{name}.yaml").write_text(json.dumps(content))
        command = ["run", "suite.yaml", "--fixture", "fixture.yaml", "--adapter", "emulated", "--trace", "pins.vcd", "--json", "-"]
        ours = json.loads(subprocess.run([lcdrig, *command], cwd=folder, capture_output=True, check=True).stdout)["bench_time"]
        counts = rises(folder / "pins.vcd")
        least = sum(counts[signal] * seconds for signal, seconds in floor.per_rise.items())
        result.append((f"Modelled bench time, {floor.fixture}", f"{ours * 1e3:.1f} ms", f"floor: {least * 1e3:.1f} ms", f"{ours / least:.2f} (at most 1.25)"))
    return result
