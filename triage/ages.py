"""Ages in the coarse form that anonymising leaves."""

from bisect import bisect_right

# Triage and dosing differ for an infant, a small child, a school child and an adolescent, so
# those stay apart. Adults go by decades. The very old are few and easily known: they share a band.
BANDS = (0, 1, 5, 12, 18, 30, 40, 50, 60, 70, 80)


def band_start(age: float) -> int:
    return BANDS[bisect_right(BANDS, age) - 1]


def band_name(age: float) -> str:
    start = band_start(age)
    end = next((later for later in BANDS if later > start), None)
    return f"{start}+" if end is None else f"{start}–{end - 1}" if start else "<1"
