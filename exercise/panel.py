"""What a visitor to the demo sees of its virtual tags, and can do to them."""

from typing import Literal, Protocol
from uuid import UUID

from triage.heads import Category, Verdict
from webapi.errors import NotFound
from webapi.shapes import Shape

Handling = Literal[
    "hold",
    "release",
    "cut_strap",
    "close_strap",
    "drain",
    "charge",
    "carry_away",
    "bring_back",
    "worsen",
    "recover",
    Verdict,
]


class DemoOximeter(Shape):
    pulse: int
    spo2: int
    worsening: bool


class DemoTag(Shape):
    id: str
    qr: str
    """What its label's QR code holds."""
    worn: bool
    """By a casualty of the exercise, from the start."""
    led: str | None
    """The large LED at this instant, as `#rrggbb`. Null while it is dark."""
    status_led: str | None
    beeping: bool
    category: Category
    candidate: Category | None
    """What is being chosen with the button."""
    held: bool
    strap_cut: bool
    drained: bool
    away: bool
    oximeter: DemoOximeter | None


class DemoTags(Shape):
    incident_id: UUID
    tags: list[DemoTag]


class DemoHandling(Shape):
    do: Handling
    """A category stands for the whole gesture that chooses it."""


class Panel(Protocol):
    """So that the routes need not import the virtual radio."""

    def look(self) -> DemoTags: ...

    def handle(self, tag: str, do: Handling) -> None: ...


_published: Panel | None = None


def publish(panel: Panel | None) -> None:
    global _published
    _published = panel


def current() -> Panel:
    if _published is None:
        raise NotFound("There are no virtual tags here. `larrey demo` has them.")
    return _published
