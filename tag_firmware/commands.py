"""What a tag is told, over a connection.

A sender reads CHALLENGE, writes a command sealed for it to COMMAND, and reads STATUS. A challenge
opens one command at most, so a recorded one is of no use.

    salt (4) | encrypted operation (1), use (2) and arguments (5) | MIC (8)
"""

import struct

from tag_firmware.frames import CATEGORIES, Unreadable, category_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tag_firmware.seams import Cipher

SERVICE = "8f0e0001-6c61-4272-a565-79a1c0de7a67"
# Read: 8 random bytes. They are new for each connection and after each write to COMMAND.
CHALLENGE = "8f0e0002-6c61-4272-a565-79a1c0de7a67"
# Write with response. The response does not mean applied: only the tag's state says that.
COMMAND = "8f0e0003-6c61-4272-a565-79a1c0de7a67"
# Read: the state's frame, then the others that are on the air, the newest first.
# It is up to date by the time that the challenge has changed.
STATUS = "8f0e0004-6c61-4272-a565-79a1c0de7a67"

CHALLENGE_LENGTH = 8
SALT_LENGTH = 4
LENGTH = 20
MOST_STATUS_FRAMES = 8

# An errand travels as its place here.
ERRANDS = ("find", "hush", "link_sensor", "unlink_sensor")

_BIND, _SHOW, _ERRAND, _RESET, _RELEASE = range(1, 6)
_MIC_LENGTH = 8


class Bind:
    """The tag is in an operation now. It began there at (year in the century, month, ...) UTC."""

    def __init__(self, use: int, started: "tuple[int, int, int, int, int]") -> None:
        self.use = use
        self.started = started

    def pack(self) -> bytes:
        return struct.pack(">BH5B", _BIND, self.use, *self.started)


class Show:
    """Light a category, unless there has been a press since `revision`."""

    def __init__(self, use: int, revision: int, serial: int, category: str) -> None:
        self.use = use
        self.revision = revision
        self.serial = serial  # From 1. The tag's next press names it.
        self.category = category

    def pack(self) -> bytes:
        category = CATEGORIES.index(self.category)
        return struct.pack(">BHHHB", _SHOW, self.use, self.revision, self.serial, category)


class Errand:
    """Something to do once. The tag's state then carries the serial, 0 to 15."""

    def __init__(self, use: int, serial: int, what: str) -> None:
        self.use = use
        self.serial = serial
        self.what = what

    def pack(self) -> bytes:
        return struct.pack(">BHBB", _ERRAND, self.use, self.serial, ERRANDS.index(self.what))


class Reset:
    """Forget this use and begin the next, unless there has been a press since `revision`."""

    def __init__(self, use: int, revision: int) -> None:
        self.use = use
        self.revision = revision

    def pack(self) -> bytes:
        return struct.pack(">BHH", _RESET, self.use, self.revision)


class Release:
    """Let go of the sensor, which another tag has now, unless there has been a linking since."""

    def __init__(self, use: int, link: int) -> None:
        self.use = use
        self.link = link

    def pack(self) -> bytes:
        return struct.pack(">BHB", _RELEASE, self.use, self.link)


if TYPE_CHECKING:
    Command = Bind | Show | Errand | Reset | Release


def seal(cipher: "Cipher", challenge: bytes, salt: bytes, command: "Command") -> bytes:
    """`salt` is random, since whoever poses as a tag can give the same challenge twice."""
    plain = (command.pack() + bytes(8))[:8]
    return salt + cipher.seal(b"\x01" + challenge + salt, plain, _MIC_LENGTH)


def unseal(cipher: "Cipher", challenge: bytes, sealed: bytes) -> "Command":
    if len(sealed) != LENGTH:
        raise Unreadable(f"a command has {LENGTH} bytes, not {len(sealed)}")
    nonce = b"\x01" + challenge + sealed[:SALT_LENGTH]
    plain = cipher.unseal(nonce, sealed[SALT_LENGTH:], _MIC_LENGTH)
    if plain is None:
        raise Unreadable("the command was altered, or sealed for another tag or challenge")
    operation, use, first, second, last = struct.unpack(">BHHHB", plain)
    if operation == _BIND:
        return Bind(use, (plain[3], plain[4], plain[5], plain[6], plain[7]))
    if operation == _SHOW:
        return Show(use, first, second, category_of(last))
    if operation == _ERRAND and plain[3] < 16 and plain[4] < len(ERRANDS):
        return Errand(use, plain[3], ERRANDS[plain[4]])
    if operation == _RESET:
        return Reset(use, first)
    if operation == _RELEASE:
        return Release(use, plain[3])
    raise Unreadable("the command is unknown")
