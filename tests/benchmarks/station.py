#!/usr/bin/env python3
"""The station's long trials: memory over many parts, and the growth of export and report.

usage: tests/benchmarks/station.py LCDRIG [memory] [growth] [--parts N]
"""

import argparse
import contextlib
import resource
import shutil
import sqlite3
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SUITE = Path(__file__).resolve().parents[1] / "commands/station/short.yaml"
SITES = 4


def require(condition: object, complaint: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {complaint}")


def start_station(program: str, store: Path, serials: list[str]) -> "subprocess.Popen[str]":
    command = [program, "station", str(SUITE), "--store", str(store), "--lot", "L1", "--adapter", "emulated", "--quiet"]
    with tempfile.TemporaryFile("w+") as scans:
        scans.writelines(f"{1 + i % SITES}:{serial}\n" for i, serial in enumerate(serials))
        scans.seek(0)
        return subprocess.Popen(
            command + ["--fixture", "uc1603-8080"] * SITES, stdin=scans, stdout=subprocess.PIPE, text=True
        )


def resident_mib(process: int) -> float:
    return int(Path(f"/proc/{process}/statm").read_text().split()[1]) * resource.getpagesize() / 2**20


def memory(program: str, folder: Path, parts: int) -> None:
    begun = time.monotonic()
    station = start_station(program, folder / "parts.db", [f"P{i}" for i in range(parts)])
    assert station.stdout
    readings = []
    for done, line in enumerate(station.stdout, 1):
        require(line.split()[1] == "PASS", line)
        if done % (parts // 10) == 0 and done < parts:
            readings.append(f"{resident_mib(station.pid):.1f}")
    require(station.wait() == 0 and done == parts, "the station did not test every part")
    print(f"{parts} parts on {SITES} sites in {time.monotonic() - begun:.0f} s; MiB at each tenth:", *readings)


def multiply(store: Path, times: int) -> None:
    """Adds copies of each record under new ids and serial numbers."""
    with contextlib.closing(sqlite3.connect(store)) as database, database:
        (last,) = database.execute("SELECT max(number) FROM records").fetchone()
        for copy in range(1, times):
            database.execute(
                """INSERT INTO records
                   SELECT NULL, id || :tag, lot, serial || :tag, emulated, golden, site, started, verdict,
                          json_set(record, '$.serial', serial || :tag, '$.production.id', id || :tag)
                   FROM records WHERE number <= :last""",
                {"tag": f"-{copy}", "last": last},
            )


def cpu_seconds(command: list[str]) -> float:
    def so_far() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = so_far()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return so_far() - before


def growth(program: str, folder: Path, parts: int) -> None:
    small, large = folder / "parts.db", folder / "more-parts.db"
    if not small.exists():
        memory(program, folder, parts)
    shutil.copy(small, large)
    multiply(large, 10)
    for command, form in ("export", "--stdf"), ("export", "--csv"), ("export", "--json"), ("report", "--html"):
        few, many = (
            min(cpu_seconds([program, command, "--store", str(store), form, "-"]) for _ in range(3))
            for store in (small, large)
        )
        print(f"{command} {form}: {few:.2f} s for {parts} parts, {many:.2f} s for {10 * parts}: {many / few:.1f} times")


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("trials", nargs="*", default=["memory", "growth"])
    parser.add_argument("--parts", type=int, default=10_000)
    given = parser.parse_args()
    trials = {"memory": memory, "growth": growth}
    with tempfile.TemporaryDirectory() as folder:
        for name in given.trials:
            trials[name](given.program, Path(folder), given.parts)


if __name__ == "__main__":
    main()
