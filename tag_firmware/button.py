"""The one button. A category takes two separate holds, which no knock or weight can give."""

from tag_firmware.contact import Contact

CHOICES = ("red", "yellow", "green", "blue", "silver", "black")
LINK = "link"

BEGIN_MS = 2000
CONFIRM_MS = 1500
CONFIRM_BLACK_MS = 4000
IDLE_MS = 10_000
LINK_TAPS = 5

_DEBOUNCE_MS = 40
_TAP_MS = 1000  # Anything longer was meant as a hold, and must not step on to another category.
_TAP_GAP_MS = 1000
_STUCK_MS = 30_000


class Button:
    def __init__(self, down: bool, now: int) -> None:
        self._contact = Contact(down, close_ms=_DEBOUNCE_MS, open_ms=_DEBOUNCE_MS)
        self._since = now
        self._spent = down  # The present press has had its effect, or must have none.
        self._taps = 0
        self.stuck = down
        self.candidate: str | None = None

    def poll(self, down: bool, now: int) -> "str | None":
        """A confirmed category, or `LINK`."""
        if self._contact.changed(down, now):
            lasted, self._since = now - self._since, now
            if not down:
                self._released(lasted)
            elif lasted > _TAP_GAP_MS:
                self._taps = 0
        lasted = now - self._since
        if lasted >= IDLE_MS:
            self.candidate = None
        if not self._contact.closed:
            return None
        if lasted >= _STUCK_MS:
            self.stuck = True
        return None if self._spent else self._held(lasted)

    def _released(self, lasted: int) -> None:
        if self._spent or lasted >= _TAP_MS:
            self._taps = 0
        elif self.candidate:
            self.candidate = CHOICES[(CHOICES.index(self.candidate) + 1) % len(CHOICES)]
        else:
            self._taps += 1
        self._spent = self.stuck = False

    def _held(self, lasted: int) -> "str | None":
        chosen = self.candidate
        if lasted < (CONFIRM_BLACK_MS if chosen == "black" else CONFIRM_MS if chosen else BEGIN_MS):
            return None
        self._spent = True
        if chosen:
            self.candidate = None
            return chosen
        if self._taps == LINK_TAPS:
            return LINK
        self.candidate = CHOICES[0]
        return None
