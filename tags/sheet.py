"""Printable triage tags, four to a page.

A tag is drawn in millimetres from its lower left corner, and is the same size on either paper.
"""

import io
import itertools
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal

import qrcode
from reportlab.lib.pagesizes import A4, LETTER
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from tags.symbols import SYMBOLS, Outline
from tags.words import Language, translate
from triage.tag_ids import check_character, normalise

MAX_ID_LENGTH = 24  # Anything longer is too small to read on a stub.

_PAPERS = {"a4": A4, "letter": LETTER}
_WIDTH, _HEIGHT, _MARGIN = 95, 129, 5
_STUBS = ("Transport", "Hospital", "Belongings")
_STUB_WIDTH, _STUB_HEIGHT = _WIDTH / len(_STUBS), 31
_WORD_WIDTH = 26
_INK, _FAINT = "#000000", "#555555"

# ReportLab ships these and embeds them, so that no printer picks a substitute.
_REGULAR, _BOLD = "Vera", "VeraBd"
for _font in _REGULAR, _BOLD:
    pdfmetrics.registerFont(TTFont(_font, f"{_font}.ttf"))
_CAP_HEIGHT = 0.73
_CONDENSED = 0.8

_CATEGORIES = [symbol for category, symbol in SYMBOLS.items() if category != "white"]


def render(
    tag_ids: Sequence[str], *, paper: Literal["a4", "letter"] = "a4", language: Language = "en"
) -> bytes:
    """A PDF with one tag for each ID. Raises ValueError for IDs that would not make sound tags."""
    tags = [normalise(tag) for tag in tag_ids]
    if not tags:
        raise ValueError("a sheet needs at least one tag ID")
    if len(set(tags)) < len(tags):
        raise ValueError("a tag ID is repeated, which would make two victims one")
    if max(map(len, tags)) > MAX_ID_LENGTH:
        raise ValueError(f"a printed tag ID has at most {MAX_ID_LENGTH} characters")

    pdf = io.BytesIO()
    page_width, page_height = _PAPERS[paper]
    canvas = Canvas(pdf, pagesize=(page_width, page_height), lang=language)
    canvas.setTitle(f"Triage tags {tags[0]} to {tags[-1]}")
    canvas.setViewerPreference("PrintScaling", "None")
    with _form(canvas, "blank"):
        _draw_blank_tag(canvas, language)
    corners = [(-_WIDTH, 0), (0, 0), (-_WIDTH, -_HEIGHT), (0, -_HEIGHT)]
    for first in range(0, len(tags), len(corners)):
        with placed(canvas, page_width / 2, page_height / 2, scale=mm):
            _draw_cut_marks(canvas)
            for tag, corner in zip(tags[first : first + len(corners)], corners, strict=False):
                with placed(canvas, *corner):
                    _draw_tag(canvas, tag)
        canvas.showPage()
    canvas.save()
    return pdf.getvalue()


def _draw_cut_marks(canvas: Canvas) -> None:
    canvas.setLineWidth(0.2)
    for side, line in itertools.product((-1, 1), (-1, 0, 1)):
        x, y = line * _WIDTH, line * _HEIGHT
        canvas.line(x, side * (_HEIGHT + 1), x, side * (_HEIGHT + 3.5))
        canvas.line(side * (_WIDTH + 1), y, side * (_WIDTH + 3.5), y)


def _draw_tag(canvas: Canvas, tag: str) -> None:
    code = f"code-{tag}"
    with _form(canvas, code):
        draw_code(canvas, tag)
    canvas.doForm("blank")
    draw_id(canvas, tag, centre=_WIDTH / 2, y=105, width=_WIDTH - 2 * _MARGIN, max_size=10.5)
    with placed(canvas, 1, 53, scale=49):
        canvas.doForm(code)
    for place in range(len(_STUBS)):
        centre = (place + 0.5) * _STUB_WIDTH
        with placed(canvas, centre - 9.5, 6.6, scale=19):
            canvas.doForm(code)
        draw_id(canvas, tag, centre=centre, y=3.2, width=_STUB_WIDTH - 4, max_size=3.6)


def draw_code(canvas: Canvas, text: str) -> None:
    """The QR code in the unit square, its quiet zone of four modules included."""
    # Level Q fits an Annex A ID into the smallest symbol; H would make every module smaller.
    # Any mask is valid, and trying all eight for the best is slow over thousands of tags.
    code = qrcode.QRCode(error_correction=qrcode.ERROR_CORRECT_Q, border=4, mask_pattern=0)
    code.add_data(text)
    rows = code.get_matrix()
    canvas.scale(1 / len(rows), 1 / len(rows))
    # One path, since separately filled modules show hairlines between them. It is written as
    # PDF operators because ReportLab's path object is slow to format so many numbers.
    rectangles = (
        f"{run.start()} {y} {len(run[0])} 1 re"
        for y, row in enumerate(reversed(rows))
        for run in re.finditer(b"\x01+", bytes(map(bool, row)))
    )
    canvas.addLiteral(" ".join([*rectangles, "f"]))


def draw_id(
    canvas: Canvas, tag: str, *, centre: float, y: float, width: float, max_size: float
) -> None:
    """The ID and its boxed check character, as large as fits."""
    grouped = re.sub(r"^([A-Z]{5})(\d{3})(\d{3})$", r"\1 \2 \3", tag)
    check = check_character(tag)
    gap, box = 0.3, 1.1
    box_left = _width(grouped) + gap
    size = min(max_size, width / (box_left + box))
    with placed(canvas, centre - size * (box_left + box) / 2, y, scale=size):
        _draw_characters(canvas, grouped, 0)
        _draw_characters(canvas, check, box_left + (box - _width(check)) / 2)
        canvas.setLineWidth(0.05)
        canvas.roundRect(box_left, (_CAP_HEIGHT - box) / 2, box, box, 0.12)


def _draw_characters(canvas: Canvas, characters: str, x: float) -> None:
    """At size 1, with slashed zeros: a check character can be either 0 or O."""
    text = canvas.beginText(x, 0)
    text.setFont(_BOLD, 1)
    text.setHorizScale(100 * _CONDENSED)
    text.textOut(characters)
    canvas.drawText(text)
    # Thin and steep, or the zero would pass for an 8.
    canvas.setLineWidth(0.04)
    for zero in re.finditer("0", characters):
        middle = x + _width(characters[: zero.start()]) + _width("0") / 2
        canvas.line(middle - 0.11, 0.1, middle + 0.11, _CAP_HEIGHT - 0.1)


def _width(characters: str) -> float:
    return pdfmetrics.stringWidth(characters, _BOLD, 1) * _CONDENSED


def _draw_blank_tag(canvas: Canvas, language: Language) -> None:
    canvas.setLineWidth(0.1)
    canvas.setStrokeColor("#aaaaaa")
    canvas.rect(0, 0, _WIDTH, _HEIGHT)
    _draw_head(canvas, language)
    for row, (word, colour, shape) in enumerate(_CATEGORIES):
        with placed(canvas, 51, 96 - 7.4 * row):
            _draw_category(canvas, translate(word, language), colour, shape)
    _draw_writing_lines(canvas, language)
    _draw_stubs(canvas, language)


def _draw_head(canvas: Canvas, language: Language) -> None:
    x, y = _WIDTH / 2, _HEIGHT - 8.5
    canvas.setStrokeColor(_FAINT)
    canvas.setLineWidth(0.2)
    canvas.circle(x, y, 2.75)
    canvas.lines([(x - 1, y, x + 1, y), (x, y - 1, x, y + 1)])
    canvas.setFont(_BOLD, 3.6)
    canvas.drawString(_MARGIN, y - 1.3, translate("TRIAGE TAG", language))
    canvas.setFillColor(_FAINT)
    canvas.setFont(_REGULAR, 2.7)
    canvas.drawRightString(_WIDTH - _MARGIN, y - 1, translate("Stays on the patient", language))


def _draw_category(canvas: Canvas, word: str, colour: str, shape: Outline) -> None:
    canvas.setStrokeColor(_INK)
    canvas.setFillColor(_INK)
    canvas.setLineWidth(0.3)
    canvas.setLineJoin(1)
    canvas.roundRect(0, -2.6, 5.2, 5.2, 0.6)
    # A long word is narrowed, or it would run over the cut.
    with placed(canvas, 14.4, -1.15):
        canvas.scale(min(1, _WORD_WIDTH / pdfmetrics.stringWidth(word, _BOLD, 3.1)), 1)
        canvas.setFont(_BOLD, 3.1)
        canvas.drawString(0, 0, word)
    # Outlined, or yellow and silver would vanish on a black-and-white printer.
    canvas.translate(9.9, 0)
    canvas.setFillColor(colour)
    path = canvas.beginPath()
    path.moveTo(*shape[0])
    for corner in shape[1:]:
        path.lineTo(*corner)
    path.close()
    canvas.drawPath(path, stroke=1, fill=1)


def _draw_writing_lines(canvas: Canvas, language: Language) -> None:
    right = _WIDTH - _MARGIN
    canvas.setStrokeColor(_FAINT)
    canvas.setFillColor(_FAINT)
    canvas.setFont(_REGULAR, 2.7)
    canvas.setLineWidth(0.15)
    for label, x, y, end in [
        ("Time", _MARGIN, 48.5, 47),
        ("By", 51, 48.5, right),
        ("Notes", _MARGIN, 41.5, right),
        ("", _MARGIN, 34.5, right),
    ]:
        canvas.drawString(x, y + 1, label and translate(label, language))
        canvas.line(x, y, end, y)


def _draw_stubs(canvas: Canvas, language: Language) -> None:
    canvas.setLineWidth(0.25)
    canvas.setDash([1.2, 1.2])
    canvas.line(0, _STUB_HEIGHT, _WIDTH, _STUB_HEIGHT)
    canvas.setFillColor(_INK)
    canvas.setFont(_BOLD, 2.7)
    for place, name in enumerate(_STUBS):
        left = place * _STUB_WIDTH
        canvas.drawCentredString(
            left + _STUB_WIDTH / 2, _STUB_HEIGHT - 4.7, translate(name, language)
        )
        if place:
            canvas.line(left, 0, left, _STUB_HEIGHT)


@contextmanager
def placed(canvas: Canvas, x: float, y: float, *, scale: float = 1) -> Iterator[None]:
    canvas.saveState()
    canvas.transform(scale, 0, 0, scale, x, y)
    yield
    canvas.restoreState()


@contextmanager
def _form(canvas: Canvas, name: str) -> Iterator[None]:
    """What is drawn inside is stored once, however often `doForm` shows it."""
    canvas.beginForm(name, -1, -1, _WIDTH + 1, _HEIGHT + 1)
    yield
    canvas.endForm()
