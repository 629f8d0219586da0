"""What both documents are made of: the page, its tables, and a category's label."""

import io
import threading
from collections.abc import Sequence
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, LongTable, PageTemplate, Table

from reports.edition import Edition
from reports.lettering import ACCENT, FONT, INK, LINE, MUTED, WASH, printable, small, text
from tags.symbols import SYMBOLS
from triage.heads import Category

MARGIN = 15 * mm
WIDTH = A4[0] - 2 * MARGIN
CELL_SIZE, CELL_PADDING = 8.5, 4

# Embedding a font reads it through one file position, which all threads share.
_embedding = threading.Lock()


def build(edition: Edition, title: str, story: list[Flowable]) -> bytes:
    """Every page says what it belongs to, since pages get parted."""
    say, incident = edition.say, edition.incident
    marks = [say("EXERCISE")] * incident.exercise + [say("Anonymised")] * bool(
        incident.anonymised_at
    )
    printed = say(
        "Printed {time} by {name}", time=edition.instant(edition.now), name=edition.reader
    )
    footer = " · ".join([printed, edition.zone.key, say("Confidential")])

    def decorate(canvas: Canvas, document: BaseDocTemplate) -> None:
        top = A4[1] - 16 * mm
        canvas.setFillColor(ACCENT if incident.exercise else WASH)
        canvas.roundRect(MARGIN, top, WIDTH, 7 * mm, 3, stroke=0, fill=1)
        canvas.setFillColor(WASH if incident.exercise else ACCENT)
        canvas.setFont(FONT, 9)
        canvas.drawString(MARGIN + 6, top + 6.5, " · ".join([*marks, title]))
        page = say("Page {number}", number=document.page)
        canvas.drawRightString(MARGIN + WIDTH - 6, top + 6.5, page)
        line = text(footer, 7, MUTED)
        line.drawOn(canvas, MARGIN, 13 * mm - line.wrap(WIDTH, 0)[1])

    pdf = io.BytesIO()
    frame = Frame(MARGIN, 16 * mm, WIDTH, A4[1] - 36 * mm, 0, 0, 0, 0)
    template = PageTemplate(frames=[frame], onPage=decorate)
    document = BaseDocTemplate(
        pdf, pagesize=A4, pageTemplates=[template], title=title, lang=edition.language
    )
    document.build(story, canvasmaker=_Canvas)
    return pdf.getvalue()


class _Canvas(Canvas):
    def save(self) -> None:
        with _embedding:
            super().save()


def table(rows: Sequence[list[Any]], shares: Sequence[float], *style: Any) -> Table:
    """A table as wide as the page, whose rows may go on over the next one."""
    widths = [WIDTH * share / sum(shares) for share in shares]
    return LongTable(rows, widths, style=[*_PLAIN, *style], splitInRow=1)


def listing(
    heads: Sequence[str],
    rows: Sequence[Sequence[Any]],
    shares: Sequence[float],
    width: float = WIDTH,
) -> Table:
    """A ruled table under its column heads, which each page repeats."""
    widths = [width * share / sum(shares) for share in shares]
    cells = [[_cell(*pair) for pair in zip(row, widths, strict=True)] for row in rows]
    rules = [("LINEBELOW", (0, 0), (-1, -1), 0.4, LINE), ("LINEBELOW", (0, 0), (-1, 0), 0.8, INK)]
    return LongTable(
        [[*map(small, heads)], *cells], widths, style=[*_PLAIN, *rules], repeatRows=1, splitInRow=1
    )


def _cell(content: Any, width: float) -> Any:
    """A bare string where it surely fits: thousands of paragraphs are slow to set."""
    if not isinstance(content, str):
        return content
    bare = printable(content)
    fits = stringWidth(bare, FONT, CELL_SIZE) <= width - CELL_PADDING
    return bare if fits and "\n" not in content else text(content, CELL_SIZE)


_ALL = (0, 0), (-1, -1)
_PLAIN: list[Any] = [
    ("FONT", *_ALL, FONT, CELL_SIZE, CELL_SIZE * 1.36),
    ("TEXTCOLOR", *_ALL, INK),
    ("VALIGN", *_ALL, "TOP"),
    ("LEFTPADDING", *_ALL, 0),
    ("RIGHTPADDING", *_ALL, CELL_PADDING),
    ("TOPPADDING", *_ALL, 2),
    ("BOTTOMPADDING", *_ALL, 2.5),
]


class Label(Flowable):
    """A category as colour, shape and word, so that it survives a black and white printer."""

    def __init__(self, edition: Edition, category: Category, size: float = CELL_SIZE) -> None:
        super().__init__()
        self.symbol, self.size = SYMBOLS[category], size
        self.word = edition.say(self.symbol.word)
        self.width, self.height = size * 1.6, size * 1.36

    def draw(self) -> None:
        canvas, scale = self.canv, self.size / 5
        corners = [
            (self.size * 0.6 + x * scale, self.size * 0.7 + y * scale)
            for x, y in self.symbol.outline
        ]
        path = canvas.beginPath()
        path.moveTo(*corners[0])
        for corner in corners[1:]:
            path.lineTo(*corner)
        path.close()
        canvas.setFillColor(HexColor(self.symbol.colour))
        canvas.setStrokeColor(INK)
        canvas.setLineWidth(self.size / 18)
        canvas.drawPath(path, fill=1)
        canvas.setFillColor(INK)
        canvas.setFont(FONT, self.size)
        canvas.drawString(self.width, self.size * 0.36, self.word)
