"""From the bytes of a file to a protocol, or to a refusal that names the cause and its place."""

import codecs
import re
import tomllib
import unicodedata
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from triage.guided.paths import check_paths
from triage.guided.protocol import Protocol
from webapi.errors import Invalid, TooLarge

MAX_BYTES = 64 * 1024
# The parser's memory grows with the square of a dotted key's length.
LONGEST_LINE = 1000

# UTF-32 first: its mark begins like that of UTF-16.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
_CAUSES = {
    "missing": "it is missing",
    "extra_forbidden": "there is no such key",
    "string_type": "must be text in quotes",
    "string_too_short": "it is empty",
    "int_type": "must be a whole number without quotes",
    "model_type": "must be a table of keys",
    "dict_type": "must be a table of keys",
}


def text_of(content: bytes) -> str:
    if len(content) > MAX_BYTES:
        raise TooLarge(f"The file is larger than {MAX_BYTES // 1024} KiB.")
    encoding = next((name for name, marks in _MARKS.items() if content.startswith(marks)), "utf-8")
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        # A guess at the code page could garble a question without anyone noticing.
        line = content.count(b"\n", 0, error.start) + 1
        raise Invalid(f"line {line}: this is not UTF-8 text. Save the file as UTF-8.") from error
    if "\0" in text:
        raise Invalid("The file is not UTF-8 text. Save it as plain text in UTF-8.")
    text = re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").removesuffix("\x1a"))
    return unicodedata.normalize("NFC", text)


def protocol_in(text: str) -> Protocol:
    if not (document := _document(text)):
        raise Invalid("The file is empty.")
    try:
        protocol = Protocol.model_validate(document)
        check_paths(protocol)
    except ValidationError as error:
        raise Invalid("\n".join(_explained(error.errors())[:5])) from error
    except ValueError as error:
        raise Invalid(str(error)) from error
    return protocol


def _document(text: str) -> dict[str, Any]:
    lines = text.split("\n")
    for number, line in enumerate(lines, 1):
        if len(line) > LONGEST_LINE:
            raise Invalid(f"line {number}: it is longer than {LONGEST_LINE} characters")
    try:
        return tomllib.loads(text)
    except RecursionError as error:
        raise Invalid("The file has too many brackets inside each other.") from error
    except tomllib.TOMLDecodeError as error:
        found = re.search(r"at line (\d+)", str(error))
        number = int(found[1]) if found else len(lines)
        line = lines[number - 1].strip()
        if re.match("Cannot overwrite|Cannot declare|Duplicate", str(error)):
            cause = "this key or step is given twice"
        elif re.search("=\\s*[“”„‘’«]", line):
            cause = "these are a word processor's quotes. Use straight ones (\")"
        elif "\xa0" in line.partition('"')[0]:
            cause = "this has a no-break space. Type a plain one"
        else:
            cause = f"this is not TOML. {error}"
        raise Invalid(f"line {number}: {cause}: {line[:80]}".removesuffix(": ")) from error


def _explained(faults: list[ErrorDetails]) -> list[str]:
    # A step whose finding is unknown has no usual text either, and that is no second fault.
    unread = {f["loc"][:-1] for f in faults if f["loc"][-1:] in (("ask",), ("finding",))}
    return [
        f"{_place(fault)}: {_cause(fault)}"
        for fault in faults
        if not (fault["loc"][-1:] == ("text",) and fault["loc"][:-1] in unread)
    ]


def _place(fault: ErrorDetails) -> str:
    """People count from 1."""
    parts = (f"[{p + 1}]" if isinstance(p, int) else f".{p[:80]}" for p in fault["loc"])
    return "".join(parts).removesuffix(".[key]").removeprefix(".")


def _cause(fault: ErrorDetails) -> str:
    last = fault["loc"][-1]
    if fault["type"] == "missing" and last in ("yes", "no", "then"):
        return "a dead end: it is missing. Name the next step or a category."
    if last in ("text", "before") and fault["type"] in ("missing", "model_type"):
        return f"the words are needed in each language, as {last}.en, {last}.de and {last}.fr"
    return _CAUSES.get(fault["type"], fault["msg"].removeprefix("Value error, "))
