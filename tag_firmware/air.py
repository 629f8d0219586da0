"""The sealed frames that a tag keeps on the air, and whose turn it is.

Nothing is acknowledged. A frame that was lost, or sent out of range, simply comes round again.
"""

from tag_firmware import frames
from tag_firmware.commands import MOST_STATUS_FRAMES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tag_firmware.counter import Counter
    from tag_firmware.seams import Cipher

TURN_MS = 1000
HURRIED_TURN_MS = 200
HURRY_MS = 4000


class _Entry:
    def __init__(self, content: "frames.Content", born: "int | None") -> None:
        self.content = content
        self.born = born
        self.frame = b""
        self.sealed_at = 0


class Air:
    def __init__(self, cipher: "Cipher", number: int, counter: "Counter") -> None:
        self._cipher = cipher
        self._number = number
        self._counter = counter
        self._state = _Entry(frames.State(use=0), None)
        self._others: list[_Entry] = []  # The newest first.
        self._round: list[_Entry] = []  # Those of them that have not had their turn.
        self._turn = 0
        self._hurry_until = 0
        self.turn_ends = 0
        self.changed = False  # Set here, and cleared by whoever publishes `status`.

    def put_state(self, state: frames.State, now: int) -> None:
        if not self._state.frame or state.pack() != self._state.content.pack():
            self._state.content = state
            self._seal(self._state, now)

    def put(self, content: "frames.Content", born: "int | None", now: int) -> None:
        """`born` is None for what happened before the power came on."""
        entry = _Entry(content, born)
        self._seal(entry, now)
        if content.kind == frames.PRESS:
            self._others.insert(0, entry)
            return
        for old in self._others:
            if old.content.kind == content.kind:
                # In place, or a pulse that changes often would keep the rest from their turn.
                old.content, old.born, old.frame, old.sealed_at = content, born, entry.frame, now
                return
        self._others.insert(0, entry)
        self._round.insert(0, entry)

    def keep(self, *, presses: int, sensor: bool) -> None:
        kept = self._presses()[:presses]
        self._others = [
            entry
            for entry in self._others
            if entry in kept or (sensor and entry.content.kind != frames.PRESS)
        ]
        self._round = [entry for entry in self._round if entry in self._others]
        self.changed = True

    def hurry(self, now: int, *, press_first: bool = False) -> None:
        self._hurry_until = now + HURRY_MS
        self._turn = 1 if press_first else 0
        self.turn_ends = now

    def reseal(self, now: int) -> None:
        for entry in [self._state] + self._others:
            if not entry.frame or now - entry.sealed_at >= frames.RESEAL_S * 1000:
                self._seal(entry, now)

    def take_turn(self, now: int) -> "tuple[bytes, int]":
        """The frame, which is empty if none can be sealed, and how often to send it, in ms."""
        hurried = now < self._hurry_until
        self.turn_ends = now + (HURRIED_TURN_MS if hurried else TURN_MS)
        return self._next_frame(), HURRIED_TURN_MS // 2 if hurried else TURN_MS

    def _next_frame(self) -> bytes:
        """State, newest press, state, one of the rest, and so on."""
        turn, self._turn = self._turn, (self._turn + 1) % 4
        if turn % 2 == 0 or not self._others:
            return self._state.frame
        newest = self._presses()[:1]
        if newest and (turn == 1 or len(self._others) == 1):
            return newest[0].frame
        if not self._round:
            self._round = [entry for entry in self._others if entry not in newest]
        return self._round.pop(0).frame

    def status(self) -> bytes:
        entries = [self._state] + self._others
        return b"".join([entry.frame for entry in entries[:MOST_STATUS_FRAMES]])

    def _presses(self) -> "list[_Entry]":
        return [entry for entry in self._others if entry.content.kind == frames.PRESS]

    def _seal(self, entry: _Entry, now: int) -> None:
        content = entry.content
        if not isinstance(content, frames.State):
            content.age_s = frames.UNKNOWN_AGE if entry.born is None else (now - entry.born) // 1000
        counter = self._counter.take()
        entry.frame = (
            b"" if counter is None else frames.seal(self._cipher, self._number, counter, content)
        )
        entry.sealed_at = now
        self.changed = True
