"""Text on paper. All of it passes here, so none is taken for markup and none is dropped."""

import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import Color, HexColor
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

FONT = "NotoSans"
INK, MUTED, ACCENT = HexColor("#10232a"), HexColor("#4b6068"), HexColor("#17495a")
LINE, WASH = HexColor("#d0dadd"), HexColor("#f1f4f5")

# The font has Devanagari, but without shaping its vowels would stand in the wrong places.
_UNSHAPED = range(0x900, 0x980)


@cache
def load_font() -> frozenset[str]:
    """Registers the font, and gives the characters that it can print."""
    font = TTFont(FONT, str(files("fontpkg_noto_sans") / "files" / "NotoSans[wdth,wght].ttf"))
    pdfmetrics.registerFont(font)
    face: Any = font.face
    held = (chr(code) for code in face.charToGlyph if code not in _UNSHAPED)
    return frozenset(c for c in held if not unicodedata.category(c).startswith("C"))


def printable(text: str) -> str:
    """`text` with each character that the font lacks written as its code, like [U+674E]."""
    known = load_font()
    composed = unicodedata.normalize("NFC", text.replace("\t", " "))
    return "".join(c if c in known else f"[U+{ord(c):04X}]" for c in composed)


@cache
def _style(size: float, colour: Color, heading: bool) -> ParagraphStyle:
    style = ParagraphStyle("text", fontName=FONT, fontSize=size, leading=size * 1.36)
    style.textColor = colour
    if heading:
        style.spaceBefore, style.spaceAfter = 16, 5
    return style


def text(
    content: str, size: float = 9.5, colour: Color = INK, *, bold: bool = False, gap: bool = False
) -> Paragraph:
    """Plain text that wraps. Its line breaks are kept."""
    load_font()
    markup = "<br/>".join(escape(printable(line)) for line in content.splitlines())
    return (_Bold if bold else Paragraph)(markup, _style(size, colour, gap))


def small(content: str) -> Paragraph:
    return text(content, 8, MUTED)


class _Bold(Paragraph):
    """ReportLab reads only a variable font's regular weight, so the outlines are stroked too."""

    def draw(self) -> None:
        self.canv.setStrokeColor(self.style.textColor)
        self.canv.setLineWidth(self.style.fontSize / 26)
        self.canv.addLiteral("2 Tr")
        super().draw()
