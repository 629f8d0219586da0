"""One record in two files, so that a power cut at any byte leaves a whole copy.

CRC-32 of the rest (4) | sequence (4) | content
"""

import struct
from binascii import crc32

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tag_firmware.seams import Board

COPIES = 2


class Slots:
    def __init__(self, board: "Board", name: str) -> None:
        self._board = board
        self._names = [name + ".a", name + ".b"]  # The one that can be spared comes first.
        self._sequence = 0
        self.content: bytes | None = None
        # There was a record, and no copy can be read. A first save that was cut is not that.
        self.lost = False
        self._load()

    def save(self, content: bytes) -> int:
        """How many copies were written and read back."""
        self._sequence += 1
        body = struct.pack(">I", self._sequence) + content
        record = struct.pack(">I", crc32(body)) + body
        for copies in range(COPIES):
            if not self._write(self._names[0], record):
                return copies
            self._names.reverse()
            self.content = content
        return COPIES

    def _write(self, name: str, record: bytes) -> bool:
        try:
            self._board.save(name, record)
            return self._board.load(name) == record
        except OSError:
            return False

    def _load(self) -> None:
        damaged = 0
        for name in tuple(self._names):
            try:
                record = self._board.load(name)
            except OSError:
                record = b""
            if record is None:
                continue
            if len(record) < 8 or record[:4] != struct.pack(">I", crc32(record[4:])):
                damaged += 1
                continue
            sequence = struct.unpack(">I", record[4:8])[0]
            if sequence > self._sequence:
                self._sequence, self.content = sequence, record[8:]
                self._names.remove(name)
                self._names.append(name)
        self.lost = damaged == COPIES
