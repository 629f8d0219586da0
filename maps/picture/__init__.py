"""A JPEG of a point and the circle around it, drawn with no browser."""

import threading
from io import BytesIO

from maps import store
from maps.geometry import Point
from maps.picture import base, overlay
from maps.picture.sheet import SIZE, Sheet

# Drawing holds the interpreter, and many at once would starve the journal's writer.
_drawing = threading.Lock()


def draw(centre: Point, radius_m: float, held: store.Map | None) -> bytes:
    """On a grid of coordinates where `held` shows nothing of the place."""
    with _drawing:
        sheet = Sheet(centre, radius_m)
        if held and base.draw(sheet, held):
            credit = held.info.attribution
        else:
            overlay.grid(sheet)
            credit = "No map of this place"
        overlay.mark(sheet, radius_m)
        overlay.margins(sheet, radius_m, credit)
        jpeg = BytesIO()
        sheet.image.reduce(sheet.image.width // SIZE[0]).save(
            jpeg, "JPEG", quality=88, subsampling=0
        )
        return jpeg.getvalue()
