"""What a tag says. Each frame fills one advertisement, so nobody has to connect to hear it.

    version and kind (1) | tag number (4) | counter (4) | encrypted content (9) | MIC (6)

The first nine bytes are the nonce. A tag repeats a frame unchanged until it seals a newer one,
so a gateway drops repeats without holding a key.
"""

import struct

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tag_firmware.seams import Cipher

VERSION = 1
LENGTH = 24
TEST_COMPANY_ID = 0xFFFF
# Whatever is on the air is sealed anew this often, which is the tag's heartbeat.
RESEAL_S = 15
# Since a power cut, or more than 18 hours: the tag has no calendar clock.
UNKNOWN_AGE = 0xFFFF
NO_VALUE = 0xFFFF

# A category travels as its place here.
CATEGORIES = ("white", "red", "yellow", "green", "blue", "black", "silver")
# A fault travels as the bit of its place here.
FAULTS = ("storage", "button", "battery", "radio")

STATE, PRESS, PULSE, PRESSURE, TEMPERATURE, LINK = range(6)

_HEADER = ">BII"
_MIC_LENGTH = 6


class Unreadable(ValueError):
    pass


class State:
    """How the tag is now."""

    kind = STATE

    def __init__(
        self,
        *,
        use: int,
        category: str = "white",
        revision: int = 0,
        showing: int = 0,
        errand: int = 0,
        battery: int = 100,
        faults: int = 0,
        bound: bool = False,
        removed: bool = False,
        low_battery: bool = False,
        sensor_linked: bool = False,
        sensor_connected: bool = False,
    ) -> None:
        self.use = use  # How often the tag has been reset.
        self.category = category  # What the LED shows.
        self.revision = revision  # The number of its last press in this use.
        self.showing = showing  # The `Show` that the LED stands for. 0: the last press, if any.
        self.errand = errand  # The serial of the last `Errand` done, 0 to 15.
        self.battery = battery  # Percent.
        self.faults = faults
        self.bound = bound
        self.removed = removed
        self.low_battery = low_battery
        self.sensor_linked = sensor_linked
        self.sensor_connected = sensor_connected

    def pack(self) -> bytes:
        flags = (
            CATEGORIES.index(self.category)
            | self.bound << 3
            | self.removed << 4
            | self.low_battery << 5
            | self.sensor_linked << 6
            | self.sensor_connected << 7
        )
        small = self.errand << 4 | self.faults
        return struct.pack(
            ">HBBBHH", self.use, flags, small, self.battery, self.revision, self.showing
        )


class Press:
    """A category chosen on the tag. It stays on the air until the tag is reset."""

    kind = PRESS

    def __init__(self, *, use: int, revision: int, category: str, over: int, age_s: int) -> None:
        self.use = use
        self.revision = revision  # From 1, without gaps.
        self.category = category
        self.over = over  # `State.showing` as it was when the choosing began.
        self.age_s = age_s

    def pack(self) -> bytes:
        category = CATEGORIES.index(self.category)
        age_s = min(self.age_s, UNKNOWN_AGE)
        return struct.pack(">HHBHH", self.use, self.revision, category, self.over, age_s)


class Reading:
    """A sensor's latest values, each `NO_VALUE` where there is none.

    PULSE: beats a minute, SpO2 in percent. PRESSURE: systolic and diastolic, in mmHg.
    TEMPERATURE: hundredths of a degree Celsius.
    """

    def __init__(
        self, kind: int, *, use: int, serial: int, age_s: int, first: int, second: int = NO_VALUE
    ) -> None:
        self.kind = kind
        self.use = use
        self.serial = serial  # 0 to 255. It changes with each measurement, not with each sealing.
        self.age_s = age_s
        self.first = first
        self.second = second

    def pack(self) -> bytes:
        age_s = min(self.age_s, UNKNOWN_AGE)
        return struct.pack(">HBHHH", self.use, self.serial, age_s, self.first, self.second)


class Link:
    """Which sensor the tag reads, and since when. The server sees if another tag has taken it."""

    kind = LINK

    def __init__(self, *, use: int, serial: int, age_s: int, sensor: int) -> None:
        self.use = use
        self.serial = serial  # 0 to 255. It changes with each linking.
        self.age_s = age_s
        self.sensor = sensor  # The last four bytes of its address.

    def pack(self) -> bytes:
        age_s = min(self.age_s, UNKNOWN_AGE)
        return struct.pack(">HBHI", self.use, self.serial, age_s, self.sensor)


if TYPE_CHECKING:
    Content = State | Press | Reading | Link


def seal(cipher: "Cipher", number: int, counter: int, content: "Content") -> bytes:
    """No counter may ever be used twice with one key."""
    header = struct.pack(_HEADER, VERSION << 4 | content.kind, number, counter)
    return header + cipher.seal(_nonce(header), content.pack(), _MIC_LENGTH)


def header_of(frame: bytes) -> "tuple[int, int, int]":
    """Kind, tag number and counter, of which nothing is proven until the frame is opened."""
    if len(frame) != LENGTH:
        raise Unreadable(f"a frame has {LENGTH} bytes, not {len(frame)}")
    first, number, counter = struct.unpack(_HEADER, frame[:9])
    if first >> 4 != VERSION or first & 15 > LINK:
        raise Unreadable("the frame is of an unknown version or kind")
    return first & 15, number, counter


def unseal(cipher: "Cipher", frame: bytes) -> "Content":
    kind = header_of(frame)[0]
    plain = cipher.unseal(_nonce(frame[:9]), frame[9:], _MIC_LENGTH)
    if plain is None:
        raise Unreadable("the frame was altered, or sealed with another key")
    if kind == STATE:
        use, flags, small, battery, revision, showing = struct.unpack(">HBBBHH", plain)
        return State(
            use=use,
            category=category_of(flags & 7),
            revision=revision,
            showing=showing,
            errand=small >> 4,
            battery=battery,
            faults=small & 15,
            bound=bool(flags & 8),
            removed=bool(flags & 16),
            low_battery=bool(flags & 32),
            sensor_linked=bool(flags & 64),
            sensor_connected=bool(flags & 128),
        )
    if kind == PRESS:
        use, revision, category, over, age_s = struct.unpack(">HHBHH", plain)
        return Press(
            use=use, revision=revision, category=category_of(category), over=over, age_s=age_s
        )
    if kind == LINK:
        use, serial, age_s, sensor = struct.unpack(">HBHI", plain)
        return Link(use=use, serial=serial, age_s=age_s, sensor=sensor)
    use, serial, age_s, first, second = struct.unpack(">HBHHH", plain)
    return Reading(kind, use=use, serial=serial, age_s=age_s, first=first, second=second)


def category_of(code: int) -> str:
    if code >= len(CATEGORIES):
        raise Unreadable(f"{code} is not a category")
    return CATEGORIES[code]


def _nonce(header: bytes) -> bytes:
    return b"\x00" + header + bytes(3)  # A command's nonce starts with 1.
