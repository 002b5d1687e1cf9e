"""Holds records against their JSON Schema, which must describe every key. Usage: records.py LCDRIG SOURCE_FOLDER"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import jsonschema  # type: ignore[import]

SUITE = """fixture: uc1603-8080
tests:
  - {name: ram, number: 100, retry: 1, bin: {hard: 3, soft: 30, name: RAM}, steps: [{write_ram: solid}, {expect_ram: solid}]}
  - {name: sweep, steps: [{sweep: {x: {over: BR, from: 0, to: 1}, steps: [{measure: VLCD}]}}]}
  - {name: forbidden, steps: [{command: [0xE4, 0]}]}
"""


def closed(schema):
    if isinstance(schema, dict):
        inner = {key: closed(value) for key, value in schema.items()}
        return {**inner, "additionalProperties": False} if "properties" in schema else inner
    return schema


def records(lcdrig, source, folder):
    def output(*arguments, scans=None):
        return subprocess.run([lcdrig, *arguments], cwd=folder, input=scans, capture_output=True, text=True, check=False).stdout

    (folder / "suite.yaml").write_text(SUITE)
    output("station", "suite.yaml", "--store", "line.db", "--lot", "L", "--fault", "ram-stuck:x=1,y=1,value=0", scans="A\nA\n")
    yield from json.loads(output("export", "--store", "line.db", "--json", "-"))
    yield json.loads(output("run", "nt7704/timing", "--only", "tPD3", "--adapter", "emulated", "--json", "-"))
    for path in (source / "tests/release").glob("*/stored/*.json"):
        stored = json.loads(path.read_text())
        yield from stored if isinstance(stored, list) else [stored]


def main(lcdrig, source, folder):
    schema = closed(json.loads((source / "schemas/record.schema.json").read_text()))
    found = list(records(lcdrig, source, folder))
    assert len(found) >= 4, len(found)
    for record in found:
        jsonschema.validate(record, schema)


with tempfile.TemporaryDirectory() as scratch:
    main(sys.argv[1], Path(sys.argv[2]), Path(scratch))
