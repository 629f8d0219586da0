"""The picture's pixels, and where on the earth they lie."""

import math
from functools import cache
from importlib.resources import files

from PIL import Image, ImageDraw, ImageFont

from maps.geometry import Plane, Point

SIZE = (800, 600)
# Twice the size, since Pillow draws jagged lines and shrinking smooths them.
WIDTH, HEIGHT = 2 * SIZE[0], 2 * SIZE[1]
MIDDLE = complex(WIDTH, HEIGHT) / 2
LEAST_HEIGHT_M, MOST_HEIGHT_M = 400, 4_000_000

PAPER, INK, MUTED, WHITE = "#f1f4f5", "#10232a", "#4b6068", "#ffffff"

Box = tuple[float, float, float, float]


@cache
def font(size: int) -> ImageFont.FreeTypeFont:
    file = files("fontpkg_noto_sans") / "files" / "NotoSans[wdth,wght].ttf"
    return ImageFont.truetype(str(file), size)


def xy(at: complex) -> tuple[float, float]:
    return at.real, at.imag


class Sheet:
    """Pixels are complex numbers: to the right, and down."""

    def __init__(self, centre: Point, radius_m: float) -> None:
        self.centre, self._plane = centre, Plane(centre)
        self.metres_per_pixel = min(max(3 * radius_m, LEAST_HEIGHT_M), MOST_HEIGHT_M) / HEIGHT
        self.image = Image.new("RGB", (WIDTH, HEIGHT), PAPER)
        self.pen = ImageDraw.Draw(self.image, "RGBA")
        # The point, and the strips at the top and the bottom.
        self._taken: list[Box] = [
            (*xy(MIDDLE - (24 + 24j)), *xy(MIDDLE + (24 + 24j))),
            (0, 0, WIDTH / 2.5, 90),
            (0, HEIGHT - 90, WIDTH, HEIGHT),
        ]

    def pixel(self, point: Point) -> complex:
        return MIDDLE + self._plane.flat(point).conjugate() / self.metres_per_pixel

    def point(self, pixel: complex) -> Point:
        """Its longitude runs on past the date line."""
        return self._plane.point((pixel - MIDDLE).conjugate() * self.metres_per_pixel)

    def label(self, text: str, at: complex, size: int, colour: str, along: complex = 1) -> bool:
        """Writes it, unless it would leave the sheet or cover another."""
        if not (0 < at.real < WIDTH and 0 < at.imag < HEIGHT):
            return False
        text = " ".join(text.split())[:60]
        strip = Image.new("RGBA", (int(font(size).getlength(text)) + 12, size * 3 // 2), "#fff0")
        middle = strip.width / 2, strip.height / 2
        ImageDraw.Draw(strip).text(
            middle, text, colour, font(size), "mm", stroke_width=3, stroke_fill=WHITE
        )
        upright = along if along.real >= 0 else -along
        degrees = -math.degrees(math.atan2(upright.imag, upright.real))
        strip = strip.rotate(degrees, Image.Resampling.BICUBIC, expand=True)
        left, top = round(at.real - strip.width / 2), round(at.imag - strip.height / 2)
        right, bottom = left + strip.width, top + strip.height
        if min(left, top) < 0 or right > WIDTH or bottom > HEIGHT:
            return False
        if any(left < r and right > x and top < b and bottom > y for x, y, r, b in self._taken):
            return False
        self._taken.append((left, top, right, bottom))
        self.image.paste(strip, (left, top), strip)
        return True
