"""Each limit is written down: in the schema for programs, and in the manual for people."""

from drf_spectacular.generators import SchemaGenerator

from incidents.kinds import KINDS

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
