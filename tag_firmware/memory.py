"""All that a tag knows of its present use. It outlasts a power cut."""

import json

from tag_firmware.slots import COPIES, Slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from tag_firmware.seams import Board

MOST_PRESSES = 32

_BLANK = {
    "use": 0,
    "started": None,
    "category": "white",
    "revision": 0,
    "showing": 0,
    "errand": 0,
    "presses": (),
    "armed": False,
    "removed": False,
    "hushed": False,
    "sensor": None,
    "link": 0,
}


class Memory:
    use: int
    started: "tuple[int, int, int, int, int] | None"  # From `Bind`.
    category: str
    revision: int
    showing: int
    errand: int
    presses: "list[tuple[int, str, int]]"  # Revision, category and `over`, the oldest first.
    armed: bool  # The strap has been closed.
    removed: bool
    hushed: bool
    sensor: "str | None"  # The address's type and the address, in hexadecimal.
    link: int  # The serial of its linking.

    def __init__(self, board: "Board", number: int) -> None:
        # By number, so that a board that becomes another tag does not inherit a victim.
        self._slots = Slots(board, f"tag-{number}-use")
        # A tag that has forgotten its use must not pass for a fresh one, so it saves nothing.
        self.lost = self._slots.lost
        self.failing = self.lost
        self._adopt(_BLANK)
        if self._slots.content:
            self._adopt(json.loads(self._slots.content))

    def change(self, **changes: "Any") -> bool:
        """Only what has reached the flash takes effect."""
        if self.lost:
            return False
        values = {name: getattr(self, name) for name in _BLANK}
        values.update(changes)
        copies = self._slots.save(json.dumps(values).encode())
        self.failing = copies < COPIES
        if copies:
            self._adopt(changes)
        return copies > 0

    def insist(self, **changes: "Any") -> None:
        """For what must hold even where the flash fails. The next save takes it along."""
        self._adopt(changes)
        self.change()

    def press(self, category: str, over: int) -> bool:
        revision = self.revision + 1
        presses = list(self.presses[1 - MOST_PRESSES :]) + [(revision, category, over)]
        return self.change(category=category, revision=revision, showing=0, presses=presses)

    def reset(self) -> bool:
        blank = dict(_BLANK)
        blank["use"] = (self.use + 1) & 0xFFFF
        return self.change(**blank)

    def _adopt(self, values: "dict[str, Any]") -> None:
        for name, value in values.items():
            setattr(self, name, value)
