"""What the planner is told: who waits, which vehicles are free, and which hospitals have room."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol
from uuid import UUID

from maps.geometry import Point
from maps.routing import Estimate
from transport.beds import BED_OF
from transport.shapes import Bed, Speciality
from triage.heads import Category


class Casualty(NamedTuple):
    tag: str
    category: Category
    pickup: Point
    waited_s: float
    needs: tuple[Speciality, ...] = ()
    tourniquet_s: float | None = None
    conflict: bool = False

    @property
    def bed(self) -> Bed:
        return BED_OF[self.category]

    @property
    def can_sit(self) -> bool:
        return self.category == "green" and self.tourniquet_s is None

    @property
    def is_contaminated(self) -> bool:
        return "decontamination" in self.needs

    @property
    def travels_alone(self) -> bool:
        return self.category == "red" or self.is_contaminated


class Carrier(NamedTuple):
    id: UUID
    name: str
    point: Point
    stretchers: int
    seats: int
    area: Sequence[Point] | None = None


class Ward(NamedTuple):
    id: UUID
    name: str
    point: Point
    free: Mapping[Bed, int]
    """Less those who are on their way, so it may be below zero."""
    specialities: Sequence[Speciality] = ()


class Times(Protocol):
    def __call__(self, origins: Sequence[Point], targets: Sequence[Point]) -> list[list[Estimate]]:
        """A row for each origin, with an estimate for each target."""
