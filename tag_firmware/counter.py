"""The frames' counter. A value used twice would give away content, so the tag rather says nothing.

Flash holds a limit that no used value has reached. After a power cut, counting starts there.
"""

import struct

from tag_firmware.slots import COPIES, Slots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tag_firmware.seams import Board

BLOCK = 8192
_END = 0xFFFFFFFF


class Counter:
    def __init__(self, board: "Board", number: int) -> None:
        self._slots = Slots(board, f"tag-{number}-counter")  # A new key comes with a new number.
        saved = self._slots.content
        self._next: int = struct.unpack(">I", saved)[0] if saved else 1
        self._limit = self._next
        self.failing = False
        self.reserve()

    def reserve(self) -> None:
        """Done early, so that values are left with which to report a failing flash."""
        if self._limit - self._next > BLOCK // 2:
            return
        limit = self._next + BLOCK
        # With the limit in one copy only, damage to that copy would bring back the older limit.
        self.failing = (
            self._slots.lost or limit > _END or self._slots.save(struct.pack(">I", limit)) < COPIES
        )
        if not self.failing:
            self._limit = limit

    def take(self) -> "int | None":
        if self._next == self._limit:
            return None
        self._next += 1
        return self._next - 1
