"""AES-128-CCM (RFC 3610) with no associated data. MicroPython has the block cipher only."""

import struct

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_BLOCK = 16
_TWO_LENGTH_BYTES = 1  # What a nonce of 13 bytes leaves, as the flags say it.


class Ccm:
    def __init__(self, key: bytes, encrypt_block: "Callable[[bytes, bytes], bytes]") -> None:
        self._key = key
        self._encrypt_block = encrypt_block

    def seal(self, nonce: bytes, plain: bytes, mic_length: int) -> bytes:
        return self._mask(nonce, plain, 1) + self._mic(nonce, plain, mic_length)

    def unseal(self, nonce: bytes, sealed: bytes, mic_length: int) -> "bytes | None":
        if len(sealed) < mic_length:
            return None
        plain = self._mask(nonce, sealed[:-mic_length], 1)
        # Every byte is looked at, so the time taken does not tell how much of a guess was right.
        difference = sum(_xor(self._mic(nonce, plain, mic_length), sealed[-mic_length:]))
        return None if difference else plain

    def _mic(self, nonce: bytes, plain: bytes, length: int) -> bytes:
        chain = self._encrypt((length - 2) // 2 << 3, nonce, len(plain))
        for at in range(0, len(plain), _BLOCK):
            padded = plain[at : at + _BLOCK] + bytes(_BLOCK)
            chain = self._encrypt_block(self._key, _xor(chain, padded))
        return self._mask(nonce, chain[:length], 0)

    def _mask(self, nonce: bytes, text: bytes, first_block: int) -> bytes:
        stream = b""
        while len(stream) < len(text):
            stream += self._encrypt(0, nonce, first_block + len(stream) // _BLOCK)
        return _xor(text, stream)

    def _encrypt(self, flags: int, nonce: bytes, number: int) -> bytes:
        block = struct.pack(">B13sH", flags | _TWO_LENGTH_BYTES, nonce, number)
        return self._encrypt_block(self._key, block)


def _xor(text: bytes, mask: bytes) -> bytes:
    return bytes([a ^ b for a, b in zip(text, mask)])
