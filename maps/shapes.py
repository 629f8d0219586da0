from datetime import datetime
from itertools import pairwise
from typing import Annotated, Literal, Self
from uuid import UUID, uuid4

from pydantic import Field, StringConstraints, model_validator

from maps.geometry import Point, distance_m
from webapi.shapes import Flag, Instant, Latitude, Longitude, Shape, Title, upload, within

# The import keeps the position of every node in memory.
MOST_EXTRACT_BYTES = 500 * 2**20
MOST_PIECE_BYTES = 30 * 2**20
MOST_ROADWORKS_BYTES = 5 * 2**20
MOST_CORNERS = 5000
LONGEST_CLOSURE_KM = 50


class MapInfo(Shape):
    version: str
    """Part of each tile's address. Every import makes a new one."""
    name: str
    """Of the file that it was made from."""
    imported_at: datetime
    bounds: Annotated[list[float], Field(min_length=4, max_length=4)]
    """West, south, east, north."""
    min_zoom: int
    max_zoom: int
    attribution: str
    """Plain text, which must show on the map."""
    tile_type: Literal["mvt", "png", "jpeg", "webp", "avif"]
    tile_schema: Literal["larrey", "other"]
    """`larrey` has roads, rail, water, green, buildings, places and housenumbers."""
    layers: list[str]
    routing: bool
    addresses: bool


class MapState(Shape):
    map: MapInfo | None


class MapPiece(Shape):
    id: UUID = Field(default_factory=uuid4)
    """The same for all pieces of one file."""
    offset: Annotated[int, Field(ge=0)] = 0
    """Where in the file this piece begins."""
    size: Annotated[int, Field(ge=0)] | None = None
    """Of the whole file, up to 500 MiB. With none, this piece is all of it."""


class MapUpload(MapPiece):
    file: Annotated[str, upload(MOST_PIECE_BYTES)]


class MapImport(Shape):
    id: UUID
    name: str
    size: int
    received: int
    state: Literal["receiving", "building", "done", "failed"]
    step: Literal["reading", "drawing", "connecting", "copying"] | None = None
    problem: str | None = None
    """Why it failed."""


class LatestMapImport(Shape):
    upload: MapImport | None


class AddressQuery(Shape):
    q: Annotated[str, StringConstraints(max_length=200)]
    lat: Annotated[float, within(-90, 90)] | None = None
    """With `lon`: nearer matches come first."""
    lon: Annotated[float, within(-180, 180)] | None = None


class AddressMatch(Shape):
    kind: Literal["address", "street", "place"]
    label: str
    """A street with its number, or a name."""
    locality: str
    """Postcode and town, as far as the map knows them."""
    lat: float
    lon: float
    exact: bool
    """It agrees with all of the query. Any other is only a candidate, for a person to judge."""


class AddressMatches(Shape):
    matches: list[AddressMatch]


class MapHospital(Shape):
    name: str
    lat: float
    lon: float
    emergency: bool | None
    """Whether the map says that it has an emergency department."""


class MapHospitals(Shape):
    hospitals: list[MapHospital]


class ClosureCorner(Shape):
    lat: Latitude
    lon: Longitude


class ClosurePart(Shape):
    kind: Literal["point", "line", "polygon"]
    points: Annotated[list[ClosureCorner], Field(min_length=1, max_length=MOST_CORNERS)]
    holes: Annotated[
        list[Annotated[list[ClosureCorner], Field(min_length=3, max_length=MOST_CORNERS)]],
        Field(max_length=20),
    ] = []
    """Of a polygon: areas inside it that stay open."""

    @model_validator(mode="after")
    def is_what_it_says(self) -> Self:
        points = [Point(corner.lat, corner.lon) for corner in self.points]
        if self.kind == "point" and len(points) > 1:
            raise ValueError("a point has one position")
        if len(set(points)) < (least := {"point": 1, "line": 2, "polygon": 3}[self.kind]):
            raise ValueError(f"a {self.kind} needs {least} different positions")
        if self.holes and self.kind != "polygon":
            raise ValueError("only a polygon has holes")
        if sum(distance_m(a, b) for a, b in pairwise(points)) > LONGEST_CLOSURE_KM * 1000:
            raise ValueError(f"the {self.kind} is longer than {LONGEST_CLOSURE_KM} km")
        return self


class ClosureTerms(Shape):
    name: Title
    exercise: Flag = False
    """An exercise's closure never affects a real route. A real one affects both."""
    starts_at: Instant | None = None
    ends_at: Instant | None = None

    @model_validator(mode="after")
    def is_in_order(self) -> Self:
        if self.starts_at and self.ends_at and self.ends_at <= self.starts_at:
            raise ValueError("ends_at: it must be after starts_at")
        return self


class NewClosure(ClosureTerms, ClosurePart):
    pass


class ClosureInfo(Shape):
    id: UUID
    name: str
    exercise: bool
    parts: list[ClosurePart]
    starts_at: datetime | None
    ends_at: datetime | None
    in_force: bool
    """False until it starts."""
    roads: list[str] | None
    """The names of the roads that it closes, with "" for the unnamed. Null with no road map."""
    created_by: str
    created_at: datetime


class Closures(Shape):
    closures: list[ClosureInfo]


class ClosureWorld(Shape):
    exercise: bool = False


class RoadworksUpload(ClosureWorld):
    file: Annotated[str, upload(MOST_ROADWORKS_BYTES)]


class RoadworksProblem(Shape):
    feature: int
    """Its place in the file, from 1."""
    name: str
    cause: str


class RoadworksReport(Shape):
    imported: int
    unchanged: int
    problems: list[RoadworksProblem]
    """Each feature that was not taken."""
