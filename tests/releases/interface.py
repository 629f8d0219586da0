"""What other programs are written against: the routes, the kinds of event and the commands."""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from django.core.management import get_commands, load_command_class

from tests.needs import ROOT, lacking

OASDIFF = Path(sys.prefix, "oasdiff")
# A program has to put up with more in an answer than it knows.
HARMLESS = {"response-property-enum-value-added"}


def breaks(old, new):
    """oasdiff's findings. It has no `roles` or `data`, so those are shown to it as routes."""
    if not OASDIFF.exists():
        lacking("needs oasdiff, which `make test` installs")
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, "old.json"), Path(folder, "new.json")]
        for file, schema in zip(files, (old, new), strict=True):
            file.write_text(json.dumps(schema | {"paths": schema["paths"] | _hidden_in(schema)}))
        npm = [sys.executable, ROOT / "scripts/npm.py", "exec", "--no", "--prefix", OASDIFF, "--"]
        done = subprocess.run(
            [*npm, "oasdiff", "breaking", "--format", "json", *files],
            capture_output=True,
            text=True,
        )
    assert done.returncode == 0, done.stderr
    return [
        f"{found.get('operation')} {found.get('path')}: {found['text']}"
        for found in json.loads(done.stdout)
        if found["id"] not in HARMLESS
    ]


def _hidden_in(schema):
    paths = {}
    for name, shape in schema["components"]["schemas"].items():
        if kind := re.fullmatch("data of `(.+)`", shape.get("title", "")):
            paths[f"/kinds/{kind[1]}"] = _taking({"$ref": f"#/components/schemas/{name}"})
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            roles = re.fullmatch(r"Roles: (.*)\.", operation["description"])
            admitted = {"type": "string"} | ({"enum": roles[1].split(", ")} if roles else {})
            name = re.sub(r"\{\w+\}", "one", path)
            paths[f"/roles/{method}{name}"] = _taking(_object(role=admitted))
    return paths


def _object(**properties):
    return {"type": "object", "properties": properties}


def _taking(shape):
    body = {"content": {"application/json": {"schema": shape}}}
    return {"post": {"requestBody": body, "responses": {"200": {"description": ""}}}}


def commands():
    """Each way to call `larrey`, with its options and the names of those that it insists on."""
    found = {}
    for name, app in sorted(get_commands().items()):
        if (ROOT / app).is_dir():
            found |= _calls(name, load_command_class(app, name).create_parser("larrey", name))
    return found


def _calls(words, parser):
    actions = parser._actions
    options = sorted(option for action in actions for option in action.option_strings)
    required = [
        (action.option_strings or ["argument"])[-1] for action in actions if action.required
    ]
    found = {words: {"options": options, "required": sorted(required)}}
    for action in actions:
        if isinstance(action, argparse._SubParsersAction):
            for word, inner in action.choices.items():
                found |= _calls(f"{words} {word}", inner)
    return found
