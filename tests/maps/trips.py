from itertools import pairwise

from exercise import town
from maps.geometry import Point, distance_m

# A drive of a few minutes on each map.
TRIPS = {
    "town": (town.STATIONS[1].point, town.CROSSING),
    "braunschweig": (Point(52.27287, 10.52514), Point(52.25820, 10.54670)),
    "hersfeld": (Point(50.8665, 9.6985), Point(50.8760, 9.7230)),
}


def between(a, b, share=0.5):
    return Point(a.lat + (b.lat - a.lat) * share, a.lon + (b.lon - a.lon) * share)


def longest_step(route):
    """In the middle third, well away from both ends."""
    third = len(route.points) // 3
    return max(pairwise(route.points[third : 2 * third]), key=lambda step: distance_m(*step))


def drawn(kind, *points, **terms):
    return {"name": "Burst main", "kind": kind, "points": [p._asdict() for p in points], **terms}


def square(centre, half=0.0002):
    corners = ((-1, -1), (-1, 1), (1, 1), (1, -1))
    return [Point(centre.lat + north * half, centre.lon + east * half) for north, east in corners]
