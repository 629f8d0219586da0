"""What an import says while it works."""

from collections.abc import Callable
from enum import StrEnum

Progress = Callable[[str], None]


class Step(StrEnum):
    """The lines that begin a step. A screen words them itself, by their names."""

    READING = "1/3 Reading streets, buildings and addresses"
    DRAWING = "2/3 Drawing the base map"
    CONNECTING = "3/3 Building the road graph"
    COPYING = "Copying the base map"
