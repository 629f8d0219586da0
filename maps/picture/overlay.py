"""What goes over the map, or in its place."""

import math

from maps.geometry import Point
from maps.picture.sheet import HEIGHT, INK, MIDDLE, MUTED, WHITE, WIDTH, Sheet, font, xy

# The screens' colour for attention, which no triage category has.
MARK = "#6a2fb5"
PLATE = "#ffffffe0"
MARGIN = 20


def grid(sheet: Sheet) -> None:
    (north, west), (south, east) = sheet.point(0), sheet.point(2 * MIDDLE)
    for lat, digits in _steps(max(south, -90), min(north, 90)):
        y = sheet.pixel(Point(lat, west)).imag
        sheet.pen.line([(0, y), (WIDTH, y)], "#c3cfd3", 2)
        sheet.label(f"{lat:.{digits}f}°", complex(80, y), 24, MUTED)
    for lon, digits in _steps(west, east):
        x = sheet.pixel(Point(north, lon)).real
        sheet.pen.line([(x, 0), (x, HEIGHT)], "#c3cfd3", 2)
        sheet.label(f"{(lon + 180) % 360 - 180:.{digits}f}°", complex(x, HEIGHT - 115), 24, MUTED)


def mark(sheet: Sheet, radius_m: float) -> None:
    radius = min(radius_m / sheet.metres_per_pixel, WIDTH)
    sheet.pen.circle(xy(MIDDLE), radius, f"{MARK}28", MARK, 4)
    sheet.pen.circle(xy(MIDDLE), 14, MARK, WHITE, 4)


def margins(sheet: Sheet, radius_m: float, credit: str) -> None:
    lat, lon = sheet.centre
    _plate(sheet, f"{lat:.5f}, {lon:.5f}  ± {_length(radius_m)}", (MARGIN, MARGIN), "lt", 34)
    size = 22 if len(credit) < 100 else 14
    _plate(sheet, credit, (WIDTH - MARGIN, HEIGHT - MARGIN), "rb", size)
    metres = _round_down(WIDTH / 5 * sheet.metres_per_pixel)
    left, right, foot = MARGIN, MARGIN + metres / sheet.metres_per_pixel, HEIGHT - MARGIN
    sheet.pen.rounded_rectangle((left - 10, foot - 46, right + 10, foot + 10), 8, PLATE)
    sheet.pen.line([(left, foot - 16), (left, foot), (right, foot), (right, foot - 16)], INK, 4)
    sheet.pen.text(((left + right) / 2, foot - 12), _length(metres), INK, font(26), "ms")


def _plate(sheet: Sheet, text: str, at: tuple[int, int], anchor: str, size: int) -> None:
    if text:
        left, top, right, bottom = sheet.pen.textbbox(at, text, font(size), anchor)
        sheet.pen.rounded_rectangle((left - 10, top - 10, right + 10, bottom + 10), 8, PLATE)
        sheet.pen.text(at, text, INK, font(size), anchor)


def _steps(low: float, high: float) -> list[tuple[float, int]]:
    """Round angles between the two, each with the decimals that it needs."""
    step = _round_down((high - low) / 3)
    digits = max(0, -math.floor(math.log10(step)))
    return [(n * step, digits) for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _round_down(number: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(number))
    return power * next((factor for factor in (5, 2) if factor * power <= number), 1)


def _length(metres: float) -> str:
    return f"{metres:g} m" if metres < 1000 else f"{metres / 1000:g} km"
