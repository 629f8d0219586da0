"""The radio towards sensors: look for the nearest, and stay connected to the linked one."""

from tag_firmware import events
from tag_firmware.subscription import Subscription
from tag_firmware.survey import Survey

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

CONNECT_MS = 5000
SUBSCRIBE_MS = 15_000
# Calling keeps the receiver on, so a sensor that stays away is called less and less often.
# A cuff advertises for about half a minute after it has measured, which the longest pause meets.
PAUSES_MS = (500, 2000, 5000, 20_000)

_SCAN_US = 30_000


class Central:
    def __init__(self, ble: "Any") -> None:
        self._ble = ble
        self._address: str | None = None
        self._subscription: Subscription | None = None
        self._calling = False
        self._scanning = False
        self._failures = 0
        self._due = 0  # Of the next call, or of giving up on the present step.
        self.survey: Survey | None = None

    @property
    def connected(self) -> bool:
        return self._subscription is not None and self._subscription.listening

    def begin_survey(self, now: int) -> None:
        """The linked sensor is let go, so that it advertises and is weighed with the others."""
        self._hang_up(now)
        if self.survey is None:
            self.survey, self._scanning = Survey(now), False

    def end_survey(self) -> "str | None":
        survey, self.survey = self.survey, None
        if survey is None:
            return None
        _attempt(self._ble.gap_scan, None)
        return survey.nearest()

    def follow(self, address: "str | None", now: int) -> None:
        if address != self._address:
            self._hang_up(now)
            self._address, self._failures, self._due = address, 0, now
        if self.survey and not self._scanning:  # Refused until a cancelled call has ended.
            # Actively: some sensors name their service only in the scan response.
            self._scanning = _attempt(self._ble.gap_scan, 0, _SCAN_US, _SCAN_US, True)
        if address is None or self.survey or self.connected or now < self._due:
            return
        if self._calling or self._subscription:
            self._hang_up(now)
            return
        raw = bytes.fromhex(address)
        self._calling, self._due = True, now + CONNECT_MS + 1000
        if not _attempt(self._ble.gap_connect, raw[0], raw[1:], CONNECT_MS):
            self._pause(now)

    def handle(self, event: int, data: "list[Any]", now: int) -> "list[tuple[int, int, int]]":
        """What the linked sensor has measured."""
        subscription = self._subscription
        ours = subscription is not None and data[:1] == [subscription.connection]
        try:
            if event == events.SCAN_RESULT and self.survey:
                self.survey.hear(_address(data[0], data[1]), data[3], data[4])
            elif event == events.PERIPHERAL_CONNECT:
                self._answered(data[0], _address(data[1], data[2]), now)
            elif event == events.PERIPHERAL_DISCONNECT:
                if self.connected and ours:
                    self._failures = 0
                # A call that nobody answers ends like this too, with no valid connection.
                if ours or (self._calling and data[0] == 0xFFFF):
                    self._pause(now)
            elif subscription and ours and event >= events.SERVICE_RESULT:
                return subscription.handle(event, data)
        except OSError:  # The sensor went away between two steps.
            self._hang_up(now)
        return []

    def _answered(self, connection: int, address: str, now: int) -> None:
        if address != self._address or self._subscription or self.survey:
            _attempt(self._ble.gap_disconnect, connection)
            return
        self._calling, self._due = False, now + SUBSCRIBE_MS
        self._subscription = Subscription(self._ble, connection)
        self._subscription.begin()

    def _hang_up(self, now: int) -> None:
        if self._subscription:
            _attempt(self._ble.gap_disconnect, self._subscription.connection)
        elif self._calling:
            _attempt(self._ble.gap_connect, None)
        self._pause(now)

    def _pause(self, now: int) -> None:
        self._subscription, self._calling = None, False
        self._due = now + PAUSES_MS[min(self._failures, len(PAUSES_MS) - 1)]
        self._failures += 1


def _address(kind: int, address: bytes) -> str:
    return (bytes([kind]) + address).hex()


def _attempt(call: "Callable[..., object]", *arguments: object) -> bool:
    """The stack refuses what has just ended, or is busy. No sensor is worth stopping the tag."""
    try:
        call(*arguments)
    except OSError:
        return False
    return True
