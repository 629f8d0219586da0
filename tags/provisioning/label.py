"""The label on a wearable tag. It is public, so it is made from the ID alone."""

import io

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas

from tag_firmware.ids import QR_PREFIX
from tags.sheet import draw_code, draw_id, placed

_SIDE, _CODE, _MARGIN = 40, 32, 2


def render(tag: str) -> bytes:
    pdf = io.BytesIO()
    canvas = Canvas(pdf, pagesize=(_SIDE * mm, _SIDE * mm), lang="en")
    canvas.setTitle(f"Wearable tag {tag}")
    canvas.setViewerPreference("PrintScaling", "None")
    canvas.scale(mm, mm)
    with placed(canvas, (_SIDE - _CODE) / 2, _SIDE - _CODE, scale=_CODE):
        draw_code(canvas, QR_PREFIX + tag)
    draw_id(canvas, tag, centre=_SIDE / 2, y=4, width=_SIDE - 2 * _MARGIN, max_size=5)
    canvas.save()
    return pdf.getvalue()
