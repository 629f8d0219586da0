"""Reading a GeoJSON file of roadworks. A faulty feature costs only itself."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

from maps.shapes import MOST_ROADWORKS_BYTES, ClosurePart, ClosureTerms
from webapi.bodies import parse
from webapi.errors import Invalid, TooLarge

MOST_FEATURES = 5000
MOST_PARTS = 100

# Properties, in lower case and with letters only. The first that has a value counts.
NAMES = ("name", "title", "titel", "bezeichnung", "street", "strasse", "description")
STARTS = ("startsat", "start", "startdate", "starttime", "validfrom", "from", "beginn", "von")
ENDS = ("endsat", "end", "enddate", "endtime", "validto", "until", "to", "ende", "bis")

KINDS = {"Point": "point", "LineString": "line", "Polygon": "polygon"}
GEOMETRIES = (*KINDS, *(f"Multi{kind}" for kind in KINDS), "GeometryCollection")
# WGS 84, and ETRS89, which is within a metre of it.
IN_DEGREES = re.compile(r"CRS:?84|\b(4326|4258|4979)\b")
CONVERT = "Save the file with longitude and latitude (WGS 84, EPSG:4326), for example in QGIS."


@dataclass(frozen=True)
class Feature:
    number: int
    content: Any

    @property
    def name(self) -> str:
        _, value = self._property(NAMES)
        text = str(value or "").encode(errors="replace").decode()
        return " ".join(re.sub(r"[\x00-\x1f\x7f]", " ", text).split())[:200] or "Roadworks"

    def terms(self, exercise: bool) -> ClosureTerms:
        times = {"starts_at": self._time(STARTS, days=0), "ends_at": self._time(ENDS, days=1)}
        return parse(ClosureTerms, {"name": self.name, "exercise": exercise, **times})

    def parts(self) -> list[ClosurePart]:
        if not isinstance(self.content, dict):
            raise Invalid("It is not a GeoJSON feature.")
        is_bare = self.content.get("type") in GEOMETRIES
        geometry = self.content if is_bare else self.content.get("geometry")
        try:
            parts = list(_parts(geometry)) if geometry else []
        except (TypeError, LookupError, AttributeError, RecursionError) as error:
            raise Invalid("Its coordinates do not fit its type of geometry.") from error
        if not parts:
            raise Invalid("It has no geometry.")
        if len(parts) > MOST_PARTS:
            raise Invalid(f"Its geometry has more than {MOST_PARTS} parts.")
        return parts

    def _property(self, names: tuple[str, ...]) -> tuple[str, Any]:
        given = self.content.get("properties") if isinstance(self.content, dict) else None
        filled = {
            re.sub(r"[^a-z]", "", key.casefold()): value
            for key, value in (given.items() if isinstance(given, dict) else ())
            if value is not None and str(value).strip()
        }
        return next(((name, filled[name]) for name in names if name in filled), ("", None))

    def _time(self, names: tuple[str, ...], *, days: int) -> datetime | None:
        """A bare date stands for midnight, so many `days` on. Without an offset, it is UTC."""
        name, value = self._property(names)
        text = str(value).strip()
        # "From" and "to" are as often the streets between which the works lie.
        if value is None or (name in ("from", "to", "von", "bis") and not text[0].isdigit()):
            return None
        iso = re.sub(r"^(\d\d)\.(\d\d)\.(\d{4})", r"\3-\2-\1", text)
        try:
            if len(iso) <= len("2026-05-01"):
                return datetime.combine(date.fromisoformat(iso) + timedelta(days), time(), UTC)
            if not iso.isdigit():
                moment = datetime.fromisoformat(iso.upper())
                return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
        except OverflowError:  # The year 9999, for "until further notice".
            return None
        except ValueError:
            pass
        raise Invalid(
            f"{name}: cannot read {text[:40]!r} as a time. "
            "Write it as 2026-05-01 or 2026-05-01T14:30:00+02:00."
        )


def features(content: bytes) -> list[Feature]:
    if len(content) > MOST_ROADWORKS_BYTES:
        raise TooLarge(f"file: it is larger than {MOST_ROADWORKS_BYTES // 2**20} MiB")
    if not content.strip():
        raise Invalid("file: it is empty")
    try:
        document = json.loads(content)
    except UnicodeDecodeError as error:
        raise Invalid("file: it is not text in UTF-8. Save it as GeoJSON in UTF-8.") from error
    except (ValueError, RecursionError) as error:
        raise Invalid(f"file: it is not GeoJSON, or is cut short ({error})") from error
    match document:
        case {"crs": {"properties": {"name": str(crs)}}} if not IN_DEGREES.search(crs):
            raise Invalid(f"file: its coordinates are projected ({crs[:80]}). {CONVERT}")
        case {"type": "FeatureCollection", "features": list(listed)}:
            pass
        case {"type": kind} if kind in ("Feature", *GEOMETRIES):
            listed = [document]
        case _:
            raise Invalid("file: it is JSON, but not a GeoJSON feature collection or geometry")
    if len(listed) > MOST_FEATURES:
        raise TooLarge(f"file: it has more than {MOST_FEATURES} features")
    return [Feature(number, feature) for number, feature in enumerate(listed, 1)]


def _parts(geometry: Any) -> Iterator[ClosurePart]:
    if (kind := geometry.get("type")) not in GEOMETRIES:
        raise Invalid(f"{str(kind)[:40]!r} is not a GeoJSON type of geometry.")
    if kind == "GeometryCollection":
        for member in geometry["geometries"]:
            yield from _parts(member)
        return
    single = KINDS[kind.removeprefix("Multi")]
    coordinates = geometry["coordinates"]
    for each in coordinates if kind.startswith("Multi") else [coordinates]:
        rings = {"point": [[each]], "line": [each], "polygon": each}[single]
        corners = [[_corner(position) for position in ring] for ring in rings]
        part = {"kind": single, "points": corners[0], "holes": corners[1:]}
        yield parse(ClosurePart, part, under="geometry")


def _corner(position: Any) -> dict[str, float]:
    lon, lat = position[0], position[1]
    if abs(lon) > 180 or abs(lat) > 90:
        raise Invalid(f"Its coordinates are projected, not degrees. {CONVERT}")
    return {"lat": lat, "lon": lon}
