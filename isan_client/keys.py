"""A system's two pairs of keys: X25519 to be written to, and Ed25519 to sign."""

import hashlib
import hmac
import os
import secrets
from base64 import b64decode, b64encode
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self
from uuid import UUID

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey, X25519PublicKey

from isan_client.errors import BadKey
from isan_client.files import write_new

KEY_BYTES = 32


@dataclass(frozen=True)
class PublicKeys:
    encryption: bytes
    signing: bytes

    @classmethod
    def from_base64(cls, encryption_key: str, signing_key: str) -> Self:
        keys = cls(_decode("encryption_key", encryption_key), _decode("signing_key", signing_key))
        try:
            X25519PrivateKey.generate().exchange(X25519PublicKey.from_public_bytes(keys.encryption))
        except ValueError as error:
            raise BadKey("encryption_key: it is of low order, and would hide nothing") from error
        return keys

    def as_base64(self) -> dict[str, str]:
        return {
            "encryption_key": b64encode(self.encryption).decode(),
            "signing_key": b64encode(self.signing).decode(),
        }

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.encryption + self.signing).hexdigest()


class PrivateKeys:
    def __init__(self, seed: bytes) -> None:
        """Both keys follow from the seed, which must be 32 secret random bytes."""
        self._seed = seed
        self.encryption = X25519PrivateKey.from_private_bytes(self._derive(b"x25519"))
        self.signing = Ed25519PrivateKey.from_private_bytes(self._derive(b"ed25519"))
        self.public = PublicKeys(
            self.encryption.public_key().public_bytes_raw(),
            self.signing.public_key().public_bytes_raw(),
        )

    @classmethod
    def generate(cls) -> Self:
        return cls(secrets.token_bytes(KEY_BYTES))

    @classmethod
    def kept_in(cls, file: Path) -> Self:
        """The keys of that file, which is made if it is missing."""
        try:
            if not file.exists():
                with suppress(FileExistsError):  # Another process was quicker.
                    write_new(file, b64encode(secrets.token_bytes(KEY_BYTES)) + b"\n")
            if os.name == "posix" and file.stat().st_mode & 0o077:
                raise BadKey(f"Others can read {file}. Run `chmod 600` on it.")
            with file.open(encoding="ascii", errors="replace") as opened:
                return cls(_decode(str(file), opened.read(1000).strip()))
        except OSError as error:
            raise BadKey(f"Cannot use {file} for the keys: {error.strerror}.") from error

    def id_for(self, *parts: object) -> UUID:
        """The same after a restart, so that nothing is sent twice. It gives no part away."""
        return UUID(bytes=self._derive(repr(("id", *parts)).encode())[:16], version=4)

    def _derive(self, purpose: bytes) -> bytes:
        return hmac.digest(self._seed, purpose, "sha256")


def _decode(name: str, text: str) -> bytes:
    with suppress(ValueError):
        if len(key := b64decode(text, validate=True)) == KEY_BYTES:
            return key
    raise BadKey(f"{name}: must be {KEY_BYTES} bytes in base 64")
