"""PostgreSQL's text cannot hold a NUL, and its JSON neither that nor half a surrogate pair.

Shapes refuse them where a person can be told. What gets this far is a lookup, which then finds
nothing, or a remark in a machine's message, which must not cost the message.
"""

import json
import re
from typing import Any

from psycopg.types.string import StrDumperUnknown

REPLACEMENT = "\ufffd"
# An escaped backslash is matched too, or the text \u0000 would be taken for the character.
_NUL_IN_JSON = re.compile(r"(\\\\)|\\u0000")


class Dumper(StrDumperUnknown):
    def dump(self, obj: str) -> bytes:
        return obj.replace("\0", REPLACEMENT).encode(errors="replace")


def as_json(value: Any, encoder: type[json.JSONEncoder] | None = None) -> bytes:
    text = json.dumps(value, cls=encoder, ensure_ascii=False)
    if r"\u0000" in text:
        text = _NUL_IN_JSON.sub(lambda found: found[1] or REPLACEMENT, text)
    return text.encode(errors="replace")
