"""From a text file's bytes to its text."""

import codecs
from typing import NamedTuple

from exchange.sheets.code_pages import CodePage, guess
from webapi.errors import Invalid

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Decoded(NamedTuple):
    text: str
    code_page: CodePage | None = None
    """None for Unicode. A file does not say which code page it is in, so this may be a guess."""


def decode(content: bytes, code_page: CodePage | None) -> Decoded:
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    unicode = marked or _unmarked(content)
    try:
        return Decoded(content.decode(unicode))
    except UnicodeDecodeError as error:
        # Read in a code page, the part that is UTF-8 would be garbled without a word.
        is_mixed = not code_page and _is_mostly_utf_8(content)
        if unicode != "utf-8" or is_mixed:
            line = content.count(b"\n", 0, error.start) + 1
            name = unicode.removesuffix("-sig").upper()
            raise Invalid(f"file: line {line} is not {name} like the rest of it") from error
    code_page = code_page or guess(content)
    try:
        return Decoded(content.decode(code_page), code_page)
    except UnicodeDecodeError as error:
        raise Invalid(f"file: it is neither UTF-8 nor {code_page}. Save it as UTF-8.") from error


def _unmarked(content: bytes) -> str:
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _is_mostly_utf_8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    return len(text) - len(text.encode("ascii", "ignore")) >= 2 * text.count("\ufffd")
