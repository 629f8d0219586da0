"""Finding addresses, streets, named places and hospitals in the map's gazetteer.

A near miss is often another street, so it is never more than a candidate for a person to judge.
"""

import re
import sqlite3
from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import Literal, NamedTuple

from maps import spelling, store
from maps.geometry import Point, distance_m
from maps.shapes import AddressMatch, MapHospital

MOST_MATCHES = 10
MOST_WORDS = 16
# Of one name, such as a main street that every village has. The nearest are taken.
MOST_ENTRIES = 1000
# Entries of one name this close together are one thing: a door and its building, or a campus.
SAME_ADDRESS_M, SAME_PLACE_M, SAME_STREET_M = 150, 500, 2000
FILLER = {"no", "nr"}


class Entry(NamedTuple):
    kind: Literal["address", "street", "place"]
    name: str
    number: str
    postcode: str
    city: str
    lat: float
    lon: float


class Wanted(NamedTuple):
    """One reading of a query. The name and the city are keys."""

    name: str
    number: str = ""
    postcode: str = ""
    city: str = ""
    is_guess: bool = False


def search(text: str, near: Point | None = None) -> list[AddressMatch]:
    """For free text. Exact matches come first, and among equals the nearest."""
    return _matches(spelling.words(text)[:MOST_WORDS], None, near)


def find(street: str, number: str = "", postcode: str = "", city: str = "") -> list[AddressMatch]:
    """The same for an address in parts."""
    wanted = Wanted(spelling.key(street), number.strip(), _code(postcode), spelling.key(city))
    return _matches(spelling.words(street)[:MOST_WORDS], wanted, None)


def locate(street: str, number: str = "", postcode: str = "", city: str = "") -> Point | None:
    """Where to send help with nobody asked: only an exact match, and only if there is just one."""
    exact = [match for match in find(street, number, postcode, city) if match.exact]
    return Point(exact[0].lat, exact[0].lon) if len(exact) == 1 else None


def hospitals() -> list[MapHospital]:
    """Each named one once, though a map may hold its grounds, its buildings and a point."""
    if not (held := store.current()) or not held.info.addresses:
        return []
    with store.gazetteer(held.folder) as database:
        rows = database.execute(
            "SELECT name, lat, lon, emergency FROM hospitals ORDER BY emergency DESC, name"
        ).fetchall()
    kept: list[MapHospital] = []
    for name, lat, lon, emergency in rows:
        if not any(
            distance_m(Point(lat, lon), Point(other.lat, other.lon)) < SAME_PLACE_M
            and _one_within_other(spelling.key(name), spelling.key(other.name))
            for other in kept
        ):
            kept.append(MapHospital(name=name, lat=lat, lon=lon, emergency=emergency))
    return sorted(kept, key=lambda hospital: hospital.name)


def _one_within_other(a: str, b: str) -> bool:
    return a in b or b in a


def _code(postcode: str) -> str:
    return re.sub(r"^[a-z]{1,2}-|\s", "", postcode.casefold())  # Also as "D-38106".


def _matches(words: list[str], given: Wanted | None, near: Point | None) -> list[AddressMatch]:
    if not words or not (held := store.current()) or not held.info.addresses:
        return []
    west, south, east, north = held.info.bounds
    near = near or Point((south + north) / 2, (west + east) / 2)
    found: list[AddressMatch] = []
    with store.gazetteer(held.folder) as database:
        if given:
            guesses = _guesses(database, words)
            readings = [given, *(given._replace(name=g.name, is_guess=True) for g in guesses)]
        else:
            readings = [*_readings(database, words), *_guesses(database, words)]
        for wanted in readings:
            found.extend(_look_up(database, wanted, near))
    return _distinct(sorted(found, key=lambda match: not match.exact))


def _readings(database: sqlite3.Connection, words: list[str]) -> Iterator[Wanted]:
    """Each run of words that is a name on the map, the longest first."""
    for length in range(len(words), 0, -1):
        for start in range(len(words) - length + 1):
            name = "".join(words[start : start + length])
            if database.execute("SELECT 1 FROM names WHERE key = ?", [name]).fetchone():
                wanted = _with_rest(name, words[:start] + words[start + length :])
                yield wanted
                if len(wanted.number) == 4 and not wanted.postcode:
                    yield wanted._replace(number="", postcode=wanted.number)


def _with_rest(name: str, rest: list[str]) -> Wanted:
    number = postcode = city = ""
    for before, word in zip(["", *rest], rest, strict=False):
        if word in FILLER:
            continue
        if word[0].isdigit() and not number and not (word.isdigit() and len(word) > 4):
            number = word
        elif word[0].isdigit() and not postcode:
            postcode = word
        elif len(word) == 1 and before == number != "":
            number += word
        else:
            city += word
    return Wanted(name, number, postcode, city)


def _guesses(database: sqlite3.Connection, words: list[str]) -> list[Wanted]:
    """Names that hold what has been typed so far, or else that are spelt much like it."""
    start = next((i for i, word in enumerate(words) if not word[0].isdigit()), len(words))
    end = next((i for i in range(start, len(words)) if words[i][0].isdigit()), len(words))
    for stop in range(end, start, -1):  # The last words may be a town.
        typed = "".join(words[start:stop])
        holding = database.execute(
            "SELECT key FROM names WHERE instr(key, :typed)"
            " ORDER BY instr(key, :typed), length(key) LIMIT :most",
            {"typed": typed, "most": MOST_MATCHES},
        )
        names = [name for (name,) in holding]
        if not names:
            alike = database.execute(
                "SELECT key FROM names WHERE key GLOB ? AND abs(length(key) - ?) < 4",
                [typed[0] + "*", len(typed)],
            )
            names = get_close_matches(typed, [name for (name,) in alike], 5, 0.8)
        if names:
            rest = words[:start] + words[stop:]
            return [_with_rest(name, rest)._replace(is_guess=True) for name in names]
    return []


def _look_up(database: sqlite3.Connection, wanted: Wanted, near: Point) -> Iterator[AddressMatch]:
    def entries(condition: str, *values: str) -> list[Entry]:
        rows = database.execute(
            f"SELECT {', '.join(Entry._fields)} FROM entries WHERE key = ? AND {condition}"
            " ORDER BY abs(lat - ?) + abs(lon - ?) LIMIT ?",
            [wanted.name, *values, *near, MOST_ENTRIES],
        )
        return [Entry(*row) for row in rows]

    houses = []
    if wanted.number:
        typed = re.sub(r"\s", "", wanted.number.casefold()).replace("–", "-")
        houses = entries("instr(numbers, ?)", f" {typed} ")
        # Number 5 itself says more than a building of the numbers 1 to 9.
        houses.sort(key=lambda entry: len(entry.number))
    named = houses or entries("kind != 'address'") or entries("1")[:1]
    for entry in named:
        towns = [entry.city] if entry.city else _towns_around(database, entry)
        is_whole = bool(houses) if wanted.number else entry.kind != "address"
        yield AddressMatch(
            kind=entry.kind,
            label=f"{entry.name} {entry.number}".strip(),
            locality=" ".join([entry.postcode, *towns[:1]]).strip(),
            lat=entry.lat,
            lon=entry.lon,
            exact=is_whole and not wanted.is_guess and _lies_in(wanted, entry, towns),
        )


def _towns_around(database: sqlite3.Connection, entry: Entry) -> list[str]:
    """The settlements in whose reach it lies, the likeliest first."""
    rows = database.execute(
        "SELECT name, lat, lon, reach_m FROM towns WHERE lat BETWEEN ? AND ?",
        [entry.lat - 0.1, entry.lat + 0.1],
    )
    shares = sorted(
        (distance_m(Point(entry.lat, entry.lon), Point(lat, lon)) / reach_m, name)
        for name, lat, lon, reach_m in rows
    )
    return [name for share, name in shares if share <= 1]


def _lies_in(wanted: Wanted, entry: Entry, towns: list[str]) -> bool:
    """Nothing speaks against it, and of a postcode and a town that are given, one is confirmed."""
    verdicts = []
    if wanted.postcode and entry.postcode:
        verdicts.append(wanted.postcode == _code(entry.postcode))
    if wanted.city and towns:
        verdicts.append(wanted.city in map(spelling.key, towns))
    return all(verdicts) and bool(verdicts or not (wanted.postcode or wanted.city))


def _distinct(matches: Iterable[AddressMatch]) -> list[AddressMatch]:
    kept: list[AddressMatch] = []
    for match in matches:
        if not any(_is_same(match, other) for other in kept):
            kept.append(match)
        if len(kept) == MOST_MATCHES:
            break
    return kept


def _is_same(a: AddressMatch, b: AddressMatch) -> bool:
    apart_m = distance_m(Point(a.lat, a.lon), Point(b.lat, b.lon))
    if a.kind == b.kind == "address":
        is_one = (a.exact and b.exact) or spelling.key(a.label) == spelling.key(b.label)
        return is_one and apart_m < SAME_ADDRESS_M
    is_street = a.kind == b.kind == "street" and a.locality == b.locality
    return a.label == b.label and apart_m < (SAME_STREET_M if is_street else SAME_PLACE_M)
