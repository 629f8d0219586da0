"""What the firmware asks of the world. Only type checkers read this, so no board gets a copy."""

from typing import Protocol


class Cipher(Protocol):
    """AES-128-CCM under one tag's key, with a nonce of 13 bytes and no associated data."""

    def seal(self, nonce: bytes, plain: bytes, mic_length: int) -> bytes: ...

    def unseal(self, nonce: bytes, sealed: bytes, mic_length: int) -> bytes | None:
        """None: the MIC is wrong."""


class Board(Protocol):
    """A tag's hardware, apart from its radio."""

    def now_ms(self) -> int:
        """Since power came on. It never wraps round."""

    def button_down(self) -> bool: ...

    def strap_closed(self) -> bool: ...

    def battery_mv(self) -> int: ...

    def light(self, category: tuple[int, int, int], status: tuple[int, int, int]) -> None:
        """Set the large LED and the small one, each as red, green and blue from 0 to 255."""

    def buzz(self, on: bool) -> None: ...

    def load(self, name: str) -> bytes | None: ...

    def save(self, name: str, content: bytes) -> None:
        """Raises OSError where the flash fails."""

    def random(self, length: int) -> bytes: ...

    def encrypt_block(self, key: bytes, block: bytes) -> bytes:
        """One block of AES-128."""

    def feed_watchdog(self) -> None: ...
