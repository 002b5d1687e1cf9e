#!/usr/bin/env python3
"""Kills a station at random moments, while its lot is changed and its commands run, and looks for what was lost.

usage: tests/benchmarks/station_kills.py LCDRIG [KILLS]
"""

import contextlib
import http.client
import json
import random
import re
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from pathlib import Path

SUITE = Path(__file__).resolve().parents[1] / "commands/station/short.yaml"
SITES = 4
# Each command leaves a file while it runs. The first refuses one part in ten, and the second fails once for another.
BEFORE = """touch "running/before-$1"; sleep 0.005; rm -f "running/before-$1"; case $1 in *7) exit 1;; esac"""
AFTER = """touch "running/after-$2"; trap 'rm -f "running/after-$2"' EXIT
case $1 in *3) mkdir "failed/$2" && exit 1;; esac
cat >"taken/$2.$$" """
STATION = {
    "suite": str(SUITE),
    "fixtures": ["uc1603-8080"] * SITES,
    "store": "line.db",
    "adapter": "emulated",
    "web": 0,
    "before": ["sh", "-c", BEFORE, "sh", "{serial}"],
    "after": ["sh", "-c", AFTER, "sh", "{serial}", "{id}"],
}


def require(condition: object, complaint: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {complaint}")


class Operator(threading.Thread):
    """Changes the lot on the page again and again, and notes the verdicts that the page shows."""

    def __init__(self, port: int, turn: int) -> None:
        super().__init__()
        self.port, self.turn = port, turn
        self.confirmed: list[str] = []
        self.unconfirmed = ""
        self.seen: dict[str, str] = {}

    def run(self) -> None:
        with contextlib.suppress(OSError, http.client.HTTPException):
            while True:
                self.unconfirmed = lot = f"L{self.turn}.{len(self.confirmed)}"
                with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port)) as page:
                    page.request("POST", "/shift", f"{lot}\nworks on {lot}")
                    board = page.getresponse().read().decode()
                if f"data-lot='{lot}'" not in board:
                    return
                self.confirmed.append(lot)
                self.unconfirmed = ""
                cards = re.findall(r"class='site (pass|fail|aborted)'.*?class=serial>(.*?)<", board)
                chips = re.findall(r"<li class=(\w+) .*?<b>. (.*?)<", board)
                self.seen.update((serial, verdict.upper()) for verdict, serial in cards + chips)
                time.sleep(0.005)


class Trial:
    def __init__(self, program: str, folder: Path) -> None:
        self.program, self.folder = program, folder
        self.chance = random.Random(1)
        self.shown: dict[str, str] = {}
        self.possible_lots = {""}  # that the next start may take up
        self.counts: Counter[str] = Counter()
        for name in "running", "failed", "taken":
            (folder / name).mkdir()
        (folder / "station.yaml").write_text(json.dumps(STATION))

    def start(self) -> "subprocess.Popen[str]":
        command = [self.program, "station", "--file", "station.yaml", "--fault", "4:absent"]
        pipe = subprocess.PIPE
        return subprocess.Popen(command, cwd=self.folder, stdin=pipe, stdout=pipe, stderr=pipe, text=True, bufsize=1)

    def await_page(self, station: "subprocess.Popen[str]") -> int:
        assert station.stderr
        log = ""
        while not (ready := re.search(r"127.0.0.1:(\d+)/.*(?:Lot (\S+): ready|Enter the lot)", log, re.DOTALL)):
            line = station.stderr.readline()
            require(line, f"the station does not start: {log}")
            log += line
        require((ready[2] or "") in self.possible_lots, f"the lot is {ready[2]}, not one of {self.possible_lots}")
        self.possible_lots = {ready[2] or ""}
        return int(ready[1])

    def work(self, station: "subprocess.Popen[str]", turn: int) -> tuple[Operator, list[str]]:
        """Returns after the first verdict. The scans come one by one, so that they fall into different lots."""
        assert station.stdin and station.stdout
        operator = Operator(self.await_page(station), turn)
        operator.start()
        while not operator.confirmed:
            require(operator.is_alive(), "the page does not take the lot")
            time.sleep(0.001)
        for part in range(40):
            station.stdin.write(f"{1 + part % SITES}:K{turn}-{part}\n")
            time.sleep(0.001)
        lines = [station.stdout.readline()]
        while lines[-1] and not lines[-1].startswith(f"K{turn}-"):
            lines.append(station.stdout.readline())
        return operator, lines

    def kill_once(self, turn: int) -> None:
        """Four kills in five come within 30 ms after a verdict; the others at the start, to hit the recovery."""
        station = self.start()
        try:
            operator, lines = self.work(station, turn) if turn % 5 != 4 else (None, [])
            time.sleep(self.chance.uniform(0, 0.03 if operator else 0.1))
        finally:
            station.kill()
        self.counts.update({mark.name.split("-")[0] for mark in (self.folder / "running").iterdir()})
        require(station.wait() == -9, "the station ended before it was killed")
        assert station.stdout
        lines += station.stdout.readlines()  # communicate() would miss what readline() has buffered
        station.communicate()
        self.shown.update((line.split()[0], line.split()[1]) for line in lines)
        if operator:
            operator.join()
            self.shown.update(operator.seen)
            self.possible_lots = {operator.confirmed[-1], operator.unconfirmed or operator.confirmed[-1]}
            self.counts["lots"] += len(operator.confirmed)
        stored = {record["serial"]: record["verdict"].upper() for record in self.records()}
        require(self.shown.items() <= stored.items(), f"kill {turn + 1} lost {self.shown.items() - stored.items()}")
        for mark in (self.folder / "running").iterdir():
            mark.unlink(missing_ok=True)

    def records(self) -> list[dict]:
        export = [self.program, "export", "--store", "line.db", "--json", "-"]
        records: list[dict] = json.loads(subprocess.check_output(export, cwd=self.folder))
        require(len({record["serial"] for record in records}) == len(records), "a part is in the store twice")
        return records

    def conclude(self, kills: int) -> None:
        # A start ends at a record that fails for the first time on its last try.
        for _ in range(len(self.shown) + 2):
            last = self.start()
            self.await_page(last)
            last.communicate()
            if last.returncode != 3:
                break
        require(last.returncode == 0, "the station does not end in order")
        with contextlib.closing(sqlite3.connect(self.folder / "line.db")) as database:
            require(database.execute("PRAGMA integrity_check").fetchall() == [("ok",)], "the store is damaged")
            require(not database.execute("SELECT * FROM running").fetchall(), "a part that was cut off has no record")
        records = self.records()
        taken = [json.loads(file.read_text()) for file in (self.folder / "taken").iterdir()]
        by_id = {record["production"]["id"]: record for record in records}
        require({record["production"]["id"]: record for record in taken} == by_id, "the command lacks a record")
        for record in records:
            line = record["production"]
            require(line["operator"] == f"works on {line['lot']}", f"{line} mixes two shifts")
            require(not record["serial"].endswith("7"), f"{record['serial']} was tested though it was refused")
            require(record["verdict"] in ("aborted", "fail" if line["site"] == 4 else "pass"), f"{line} is misjudged")
        aborted = sum(record["verdict"] == "aborted" for record in records)
        print(f"{kills} kills: {len(self.shown)} verdicts shown, none lost; {aborted} parts aborted")
        lots = {record["production"]["lot"] for record in records}
        print(f"{self.counts['lots']} changes of lot; parts in {len(lots)} lots")
        print(f"{self.counts['before']} kills met a command before a part, and {self.counts['after']} one after a part")
        print(f"All {len(records)} records reached the command, with {len(taken) - len(records)} repeats")


def main() -> None:
    require(len(sys.argv) in (2, 3), __doc__)
    kills = int(sys.argv[2]) if len(sys.argv) == 3 else 200
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(str(Path(sys.argv[1]).resolve()), Path(folder))
        for turn in range(kills):
            trial.kill_once(turn)
        trial.conclude(kills)


if __name__ == "__main__":
    main()
