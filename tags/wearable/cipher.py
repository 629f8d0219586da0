from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESCCM


class Cipher:
    """The server's end of the radio's AES-128-CCM. A tag has its own, which needs no library."""

    def __init__(self, key: bytes) -> None:
        self.key = key

    def seal(self, nonce: bytes, plain: bytes, mic_length: int) -> bytes:
        return AESCCM(self.key, mic_length).encrypt(nonce, plain, None)

    def unseal(self, nonce: bytes, sealed: bytes, mic_length: int) -> bytes | None:
        try:
            return AESCCM(self.key, mic_length).decrypt(nonce, sealed, None)
        except InvalidTag:
            return None
