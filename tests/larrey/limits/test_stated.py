"""Each limit is written down: in the schema for programs, and in the manual for people."""

from drf_spectacular.generators import SchemaGenerator

from accounts import throttle
from incidents import joining
from incidents.kinds import KINDS
from incidents.shapes import MAX_BATCH
from larrey.limits import gate, lanes
from larrey.network import pacing, requests, server, sockets, spool
from tests.needs import ROOT
from transport import openings
from triage import pictures
from webapi import bodies, rates

FIXED_FORMATS = {"uuid", "date-time", "date"}


def has_fixed_keys(node):
    return "enum" in node.get("propertyNames", {})


def unbounded(node, where, shapes, seen):
    if name := node.get("$ref", "").rpartition("/")[2]:
        if name not in seen:
            seen.add(name)
            yield from unbounded(shapes[name], name, shapes, seen)
        return
    if "enum" in node or "const" in node or node.get("format") in FIXED_FORMATS:
        return
    most = {"string": "maxLength", "array": "maxItems"}.get(node.get("type"))
    if isinstance(node.get("additionalProperties"), dict) and not has_fixed_keys(node):
        most = "maxProperties"
    if most and most not in node:
        yield where
    inner = [*node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("prefixItems", ())]
    for part in (*inner, node.get("items"), node.get("additionalProperties")):
        if isinstance(part, dict):
            yield from unbounded(part, where, shapes, seen)
    for field, part in node.get("properties", {}).items():
        yield from unbounded(part, f"{where}.{field}", shapes, seen)


def inputs(schema):
    for path, operations in schema["paths"].items():
        for operation in operations.values():
            for parameter in operation.get("parameters", ()):
                yield parameter["schema"], f"{path} {parameter['name']}"
            for body in operation.get("requestBody", {}).get("content", {}).values():
                yield body["schema"], path
    # An event's `data` is checked against the shape of its kind.
    for name, shape in schema["components"]["schemas"].items():
        if shape.get("title", "").startswith("data of") and is_sent(shape):
            yield shape, name


def is_sent(shape):
    return bool(KINDS[shape["title"].split("`")[1]].senders)


def test_every_text_and_list_in_a_request_has_a_maximum():
    schema = SchemaGenerator().get_schema(public=True)
    shapes, seen = schema["components"]["schemas"], set()

    found = [fault for node, at in inputs(schema) for fault in unbounded(node, at, shapes, seen)]

    assert found == []
    assert len(seen) > 50


def test_the_manual_gives_the_figures_of_the_code(settings):
    def rate(of):
        return f"{of.per_second:,} requests a second, after a burst of {of.burst:,}"

    def lane(of):
        return f"{of.each} | {of.together} |" if of.together else f"{of.each} | |"

    large = f"a body over {lanes.LARGE_BYTES >> 10} KiB"
    stated = [
        f"A request body | {settings.MAX_REQUEST_BYTES >> 20} MiB",
        f"without credentials | {gate.MOST_STRANGERS_BYTES >> 10} KiB",
        f"A JSON body | {bodies.MAX_JSON_BYTES >> 20} MiB, and {bodies.MOST_VALUES:,} commas",
        f"A batch | {MAX_BATCH:,} events",
        f"{pictures.MAX_BYTES >> 20} MiB and {pictures.MAX_PIXELS // 10**6} megapixels",
        f"the last {rates.MOST_CALLERS:,} callers",
        f"alerts | {rate(lanes.RECORDING_RATE)}",
        f"sockets | {rate(lanes.OTHER_RATE)}",
        f"Open sockets | {gate.MOST_SOCKETS:,}",
        f"in one lane | {lanes.MOST_WAITING:,}",
        f"and trackers | {lane(lanes.EVENTS)}",
        f"Other recording | {lane(lanes.RECORDING)}",
        f"Recording with {large} | {lane(lanes.LARGE_RECORDING)}",
        f"handover sheets | {lane(lanes.PICTURES)}",
        f"sheets of tags | {lane(lanes.FILES)}",
        f"road closures | {lane(lanes.ROUTES)}",
        f"Anything else | {lane(lanes.OTHER)}",
        f"Anything else with {large} | {lane(lanes.LARGE_OTHER)}",
        f"{spool.FREE_BYTES >> 10} KiB, in temporary files | {spool.MOST_BYTES_EACH >> 20} MiB",
        f"{spool.MOST_BYTES >> 30} GiB in all",
        f"to arrive | {requests.UPLOAD_SECONDS // 60} minutes",
        f"download whose reader stalls | Reset after {pacing.STALL_SECONDS} s",
        f"After {sockets.STALL_SECONDS} s the connection is reset",
        f"handshake | {server.HANDSHAKE_SECONDS} s",
        f"Over {sockets.MOST_UNREAD_MESSAGES} unread messages",
        f"in {throttle.WINDOW.seconds // 60} minutes | {throttle.PER_TARGET} at an account",
        f"{joining.TRIES} at a code and {throttle.PER_ADDRESS} in all",
        f"{openings.MOST_DISCLOSED} in {openings.WINDOW.seconds // 60} minutes",
    ]
    pages = ("docs/limits.md", "docs/reference/guards.md")
    text = "".join((ROOT / page).read_text(encoding="utf-8") for page in pages)

    assert [figure for figure in stated if figure not in text] == []
