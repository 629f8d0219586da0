"""From a text file's bytes to its text."""

import codecs
import re
import unicodedata
from typing import Literal, NamedTuple, get_args

from webapi.errors import Invalid

CodePage = Literal[
    "windows-1252",
    "windows-1250",
    "windows-1251",
    "windows-1253",
    "windows-1254",
    "windows-1257",
    "macintosh",
    "ibm850",
]
_WESTERN: CodePage = "windows-1252"
_OTHER_ALPHABETS: tuple[CodePage, ...] = ("windows-1251", "windows-1253")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_MOST_WORDS = 500
# What a wrong code page makes of a word: a symbol or a capital within it, or a run of accents.
_GARBLED = re.compile(
    r"[a-z][^\x00-\x7f’´–…°²®ß-öø-ÿœšž\xa0]|[^\x00-\x7f„“‘«À-ÿŒŠŽ\xa0][a-z]|[À-ÿ]{4}"
)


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
    code_page = code_page or _guess(content)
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


def _guess(content: bytes) -> CodePage:
    from charset_normalizer import from_bytes

    words = (word[0] for word in re.finditer(rb"[A-Za-z\x80-\xff]{1,60}", content[: 2**20]))
    sample = b" ".join(list(dict.fromkeys(w for w in words if not w.isascii()))[:_MOST_WORDS])
    # A few names are too little for statistics, which would make "Müller" Baltic or Turkish.
    if not _GARBLED.search(sample.decode(_WESTERN, "replace")):
        return _WESTERN
    if len(sample.decode("ascii", "ignore").replace(" ", "")) < len(sample) / 10:
        return max(_OTHER_ALPHABETS, key=lambda page: _vowels(sample.decode(page, "ignore")))
    pages: dict[str, CodePage] = {codecs.lookup(p).name: p for p in get_args(CodePage)}
    best = from_bytes(sample, cp_isolation=list(pages)).best()
    return pages.get(codecs.lookup(best.encoding).name, _WESTERN) if best else _WESTERN


def _vowels(text: str) -> int:
    """Greek read as Cyrillic has few, and so has Cyrillic read as Greek."""
    return len(re.findall("[αεηιοωаеиоуыя]", unicodedata.normalize("NFD", text.lower())))
