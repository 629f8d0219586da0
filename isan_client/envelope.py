"""Sealing a file for one recipient. docs/reference/isan.md has the format."""

from dataclasses import dataclass
from uuid import UUID

from cryptography.exceptions import InvalidSignature, InvalidTag
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PrivateKey, X25519PublicKey
from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from isan_client.errors import BadEnvelope, BadFile
from isan_client.files import MOST_BYTES, MOST_NAME_BYTES, File, Kind
from isan_client.keys import KEY_BYTES, PrivateKeys, PublicKeys

MAGIC = b"LRP1"
SERVER_ID = UUID(int=0)
"""As a recipient: the server itself."""

_HEAD_BYTES = len(MAGIC) + KEY_BYTES
_TAG_BYTES, _SIGNATURE_BYTES = 16, 64
# Safe only because each envelope has a key of its own.
_NONCE = bytes(12)

EMPTY_BYTES = _HEAD_BYTES + _TAG_BYTES + _SIGNATURE_BYTES
"""The size of an envelope that says "I have none"."""
MOST_ENVELOPE_BYTES = EMPTY_BYTES + 1 + MOST_NAME_BYTES + MOST_BYTES


@dataclass(frozen=True, kw_only=True)
class Label:
    """What the platform sees of a parcel. With any other label, the envelope does not open."""

    id: UUID
    isan: str
    sender_id: UUID
    recipient_id: UUID
    kind: Kind
    request_id: UUID | None = None


def seal(file: File | None, label: Label, sender: PrivateKeys, recipient: PublicKeys) -> bytes:
    """With no file, it says "I have none"."""
    once = X25519PrivateKey.generate()
    head = MAGIC + once.public_key().public_bytes_raw()
    context = _context(label, sender.public, recipient)
    secret = once.exchange(X25519PublicKey.from_public_bytes(recipient.encryption))
    plain = b""
    if file:
        name = file.name.encode(errors="replace")[-MOST_NAME_BYTES:]
        plain = bytes([len(name)]) + name + file.content
    signed = head + _cipher(secret, context + head).encrypt(_NONCE, plain, None)
    return signed + sender.signing.sign(context + signed)


def verify(envelope: bytes, label: Label, sender: PublicKeys, recipient: PublicKeys) -> None:
    """Needs no secret, so the platform can do it too."""
    if not (envelope.startswith(MAGIC) and EMPTY_BYTES <= len(envelope) <= MOST_ENVELOPE_BYTES):
        raise BadEnvelope("it is not an envelope of version 1, or is cut short")
    signed, signature = envelope[:-_SIGNATURE_BYTES], envelope[-_SIGNATURE_BYTES:]
    try:
        Ed25519PublicKey.from_public_bytes(sender.signing).verify(
            signature, _context(label, sender, recipient) + signed
        )
    except InvalidSignature as error:
        raise BadEnvelope(
            "it is altered, or was sealed for another alert, recipient, kind or key"
        ) from error


def unseal(
    envelope: bytes, label: Label, sender: PublicKeys, recipient: PrivateKeys
) -> File | None:
    verify(envelope, label, sender, recipient.public)
    head, sealed = envelope[:_HEAD_BYTES], envelope[_HEAD_BYTES:-_SIGNATURE_BYTES]
    context = _context(label, sender, recipient.public)
    try:
        once = X25519PublicKey.from_public_bytes(head.removeprefix(MAGIC))
        secret = recipient.encryption.exchange(once)
        if not (plain := _cipher(secret, context + head).decrypt(_NONCE, sealed, None)):
            return None
        start = 1 + plain[0]
        if start > len(plain):
            raise ValueError("the name runs past the end")
        return File(plain[1:start].decode(errors="replace"), plain[start:])
    except (InvalidTag, ValueError, BadFile) as error:
        raise BadEnvelope("its sender signed it, but did not seal it properly") from error


def _context(label: Label, sender: PublicKeys, recipient: PublicKeys) -> bytes:
    # The sender's keys go into the cipher's key too. Otherwise another system could put its own
    # signature on an envelope that it cannot read.
    texts = (label.id, label.isan, label.sender_id, label.recipient_id, label.kind)
    parts = [
        b"larrey parcel 1",
        *(str(text).encode(errors="replace") for text in (*texts, label.request_id or "")),
        sender.signing,
        recipient.encryption,
    ]
    return b"".join(len(part).to_bytes(4) + part for part in parts)


def _cipher(secret: bytes, info: bytes) -> ChaCha20Poly1305:
    return ChaCha20Poly1305(HKDF(SHA256(), KEY_BYTES, salt=None, info=info).derive(secret))
