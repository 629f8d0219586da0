"""Finding the messages in a file, whatever its encoding, its namespaces and its envelope."""

import codecs
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from webapi.errors import Invalid, TooLarge

MAX_BYTES = 96 * 2**20
MOST_MESSAGES = 20_000
MOST_ELEMENTS_PER_MESSAGE = 20_000
MOST_ELEMENTS_AROUND = 500_000
MOST_DEPTH = 60
_PIECE = 2**20

# A mark, or with none the first "<". The longer come first, since they begin like the shorter.
_SIGNATURES = [
    (start, codec)
    for codec in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
    for start in ("\ufeff".encode(codec), "<".encode(codec))
] + [(codecs.BOM_UTF8, "utf-8")]
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]{1,40})["']""", re.I)
_DECLARATION = re.compile(r"<\?xml\s[^<>]{0,200}\?>", re.I)
# Python has these among its codecs, but no file is written in them, and some are very slow.
_NO_CHARSETS = ("idna", "punycode", "unicode-escape", "raw-unicode-escape", "utf-7", "undefined")


def is_xml(content: bytes) -> bool:
    start = content[:1024]
    return start.decode(_signed(start) or "latin-1", "ignore").lstrip("\ufeff \t\r\n")[:1] == "<"


def messages(content: bytes) -> Iterator[Element]:
    """Each `TEPMessage`, with local names in lower case for its elements and attributes."""
    if len(content) > MAX_BYTES:
        raise TooLarge(f"file: it is larger than {MAX_BYTES // 2**20} MiB")
    text = _decoded(content)
    if re.search("<!(DOCTYPE|ENTITY)", text, re.I):
        raise Invalid("file: it has a DOCTYPE or declares entities, which EDXL-TEP never needs")
    # Inside an element of our own, messages may simply follow each other, and no DTD can stand.
    text = f"<file>{_DECLARATION.sub('', text)}</file>"
    collector = _Collector()
    try:
        for start in range(0, len(text), _PIECE):
            collector.parser.Parse(text[start : start + _PIECE], start + _PIECE >= len(text))
            yield from collector.finished
            collector.finished.clear()
    except expat.ExpatError as error:
        cause = f"{expat.ErrorString(error.code)} in line {error.lineno}"
        raise Invalid(f"file: it is not well-formed XML, or is cut short ({cause})") from error
    if not collector.count:
        raise Invalid("file: it is XML, but has no TEPMessage element")


def _signed(content: bytes) -> str | None:
    return next((codec for start, codec in _SIGNATURES if content.startswith(start)), None)


def _decoded(content: bytes) -> str:
    declared = _DECLARED.match(content[:1024])
    name = _signed(content) or (_believed(declared[1].decode(), content) if declared else "utf-8")
    try:
        return content.decode(name)
    except LookupError as error:
        raise Invalid(f"file: its encoding, {name}, is not known") from error
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise Invalid(
            f"file: line {line} is not in {name.upper()}. Save it as UTF-8, or name its true"
            " encoding in its first line."
        ) from error


def _believed(declared: str, content: bytes) -> str:
    """Programs often save a text as UTF-8 and leave its old declaration in."""
    try:
        name = codecs.lookup(declared).name
    except LookupError:
        name = "undefined"
    if name in _NO_CHARSETS:
        raise Invalid(f"file: its encoding, {declared}, is not known")
    if name.startswith(("utf-16", "utf-32")):  # It could not have been read as ASCII.
        return "utf-8"
    if name.startswith(("iso8859", "cp125", "ascii")):
        # Text in a code page is next to never valid UTF-8 by chance.
        return "utf-8" if content.decode(errors="ignore").encode() == content else name
    return name


class _Collector:
    def __init__(self) -> None:
        self.finished: list[Element] = []
        self.count = 0
        self._tree: TreeBuilder | None = None
        self._depth = self._message_depth = self._inside = self._around = 0
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._tree is None and _local(name) == "tepmessage":
            self._tree, self._message_depth, self._inside = TreeBuilder(), self._depth, 0
            self.count += 1
        if self._tree is None:
            self._around += 1
        else:
            self._inside += 1
            self._tree.start(_local(name), {_local(key): attributes[key] for key in attributes})
        if self.count > MOST_MESSAGES:
            raise TooLarge(f"file: it has more than {MOST_MESSAGES:,} messages")
        if self._inside > MOST_ELEMENTS_PER_MESSAGE or self._around > MOST_ELEMENTS_AROUND:
            raise TooLarge("file: it has far more elements than its messages can need")
        if self._depth > MOST_DEPTH:
            raise Invalid(f"file: its elements are nested more than {MOST_DEPTH} deep")

    def _end(self, name: str) -> None:
        if self._tree is not None:
            self._tree.end(_local(name))
            if self._depth == self._message_depth:
                self.finished.append(self._tree.close())
                self._tree = None
        self._depth -= 1

    def _text(self, text: str) -> None:
        if self._tree is not None:
            self._tree.data(text)


def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()
