"""Holds the JSON Schemas against the loader. Usage: compare.py LCDRIG SOURCE_FOLDER

Every shipped file must fit its schema. Then a nonsense key is put into each kind of map in turn: the loader answers
with the keys that it takes there, and over all the files those must be the schema's.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

import jsonschema  # type: ignore[import]
import yaml  # type: ignore[import]

NONSENSE = "qqqqqqqqqqqqqqqqqqqq"


class Loader(yaml.SafeLoader):
    """As editors read YAML: `on` and `off` are text."""


Loader.yaml_implicit_resolvers = {
    first: [each for each in resolvers if first in "tf" or not each[0].endswith(":bool")]
    for first, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
}


def kind_of(content):
    for key, kind in (("tests", "suite"), ("limits", "spec"), ("pins", "fixture"), ("kind", "instrument"), ("store", "station")):
        if key in content:
            return kind
    return None


def closed_maps(value, schema, root):
    """Yields each map of the value whose keys the schema lists, with that part of the schema."""
    if "$ref" in schema:
        schema = root["definitions"][schema["$ref"].split("/")[-1]]
    for choice in schema.get("anyOf", schema.get("allOf", [])):
        if jsonschema.Draft7Validator({**choice, "definitions": root.get("definitions", {})}).is_valid(value):
            yield from closed_maps(value, choice, root)
            return
    if isinstance(value, list) and "items" in schema:
        for item in value:
            yield from closed_maps(item, schema["items"], root)
    elif isinstance(value, dict) and "additionalProperties" in schema:
        if schema["additionalProperties"] is False:
            yield value, schema
        for key, item in value.items():
            yield from closed_maps(item, schema.get("properties", {}).get(key) or schema["additionalProperties"], root)


def closed_parts(schema):
    if isinstance(schema, dict) and schema.get("additionalProperties") is False:
        yield schema
    for child in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else []:
        yield from closed_parts(child)


def keys_of_loader(lcdrig, path, content, place, is_step):
    """Empty where the loader does not read that place, as in a test for another bus."""
    saved = dict(place)
    if is_step:
        place.clear()
    place[NONSENSE] = 1
    probe = path.with_name("probe.yaml")
    probe.write_text(json.dumps(content))
    place.clear()
    place.update(saved)
    errors = subprocess.run([lcdrig, "validate", probe], capture_output=True, text=True, check=False).stderr
    probe.unlink()
    listed = re.search(NONSENSE + r".*Use one of: (.*)\.$", errors, re.MULTILINE)
    return set(listed[1].split(", ")) if listed else set()


def main(lcdrig, source, folder):
    for name in ("fixtures", "suites", "tests/commands/schemas/examples"):
        shutil.copytree(source / name, folder / name)
    schemas = {path.name.split(".")[0]: json.loads(path.read_text()) for path in (source / "schemas").iterdir()}
    taken = defaultdict(set)
    for path in sorted(folder.rglob("*.yaml")):
        content = json.loads(json.dumps(yaml.load(path.read_text(), Loader)))
        if (kind := kind_of(content)) is None:
            continue
        jsonschema.validate(content, schemas[kind])
        asked = set()
        for place, part in list(closed_maps(content, schemas[kind], schemas[kind])):
            question = (id(part), str(place.get("kind")))
            if question not in asked and (keys := keys_of_loader(lcdrig, path, content, place, "maxProperties" in part)):
                asked.add(question)
                taken[id(part)] |= keys
    differences = [
        f"{kind}: only in the schema {set(part['properties']) - taken[id(part)]}, only in the loader {taken[id(part)] - set(part['properties'])}"
        for kind, schema in schemas.items()
        for part in closed_parts(schema)
        if taken[id(part)] != set(part["properties"])
    ]
    sys.exit("\n".join(differences) or 0)


with tempfile.TemporaryDirectory() as scratch:
    main(sys.argv[1], Path(sys.argv[2]), Path(scratch))
