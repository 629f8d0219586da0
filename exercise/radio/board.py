import os
import time
from functools import lru_cache

from cryptography.hazmat.primitives.ciphers import Cipher, CipherContext, algorithms, modes

Colour = tuple[int, int, int]

DARK = (0, 0, 0)
FULL_MV = 4150


class Board:
    """A tag's hardware, as the firmware's `seams.Board`."""

    def __init__(self) -> None:
        self.button = False
        self.strap = True
        self.millivolts = FULL_MV
        self.flash: dict[str, bytes] = {}
        self.reset()

    def reset(self) -> None:
        """All that a power cut takes."""
        self.led: Colour = DARK
        self.status_led: Colour = DARK
        self.buzzing = False
        self.beeps = 0
        self._started_s = time.monotonic()

    def skip(self, milliseconds: int) -> None:
        self._started_s -= milliseconds / 1000

    def now_ms(self) -> int:
        return int((time.monotonic() - self._started_s) * 1000)

    def button_down(self) -> bool:
        return self.button

    def strap_closed(self) -> bool:
        return self.strap

    def battery_mv(self) -> int:
        return self.millivolts

    def light(self, category: Colour, status: Colour) -> None:
        self.led, self.status_led = category, status

    def buzz(self, on: bool) -> None:
        self.beeps += on and not self.buzzing
        self.buzzing = on

    def load(self, name: str) -> bytes | None:
        return self.flash.get(name)

    def save(self, name: str, content: bytes) -> None:
        self.flash[name] = bytes(content)

    def random(self, length: int) -> bytes:
        return os.urandom(length)

    def encrypt_block(self, key: bytes, block: bytes) -> bytes:
        return _aes(bytes(key)).update(block)

    def feed_watchdog(self) -> None:
        pass


@lru_cache(maxsize=1024)
def _aes(key: bytes) -> CipherContext:
    return Cipher(algorithms.AES(key), modes.ECB()).encryptor()
