import uuid
from dataclasses import replace

import pytest
from cryptography.hazmat.primitives.asymmetric.x25519 import X25519PublicKey
from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from isan_client import BadEnvelope, File, PrivateKeys
from isan_client.envelope import Label, seal, unseal
from tests.isan.samples import isan_with

SENDER, RECIPIENT, OTHER = (PrivateKeys(bytes([n]) * 32) for n in (1, 2, 3))
IDS = {name: uuid.UUID(int=n) for n, name in enumerate(["id", "sender_id", "recipient_id"], 1)}
LABEL = Label(isan=isan_with(), kind="ecg", **IDS)
FILE = File("Ableitung Ⅱ.csv", b"0.1,0.9")
SEALED = seal(FILE, LABEL, SENDER, RECIPIENT.public)


def context_by_the_manual(sender):
    texts = [
        "larrey parcel 1",
        LABEL.id,
        LABEL.isan,
        LABEL.sender_id,
        LABEL.recipient_id,
        "ecg",
        "",
    ]
    parts = [*(str(t).encode() for t in texts), sender.public.signing, RECIPIENT.public.encryption]
    return b"".join(len(part).to_bytes(4, "big") + part for part in parts)


@pytest.mark.parametrize("file", [FILE, File("", b""), None])
def test_a_file_an_empty_file_and_none_each_come_out_as_they_went_in(file):
    sealed = seal(file, LABEL, SENDER, RECIPIENT.public)

    assert unseal(sealed, LABEL, SENDER.public, RECIPIENT) == file
    assert sealed != seal(file, LABEL, SENDER, RECIPIENT.public)


def test_an_envelope_opens_by_the_manual_alone():
    context = context_by_the_manual(SENDER)

    SENDER.signing.public_key().verify(SEALED[-64:], context + SEALED[:-64])
    secret = RECIPIENT.encryption.exchange(X25519PublicKey.from_public_bytes(SEALED[4:36]))
    key = HKDF(SHA256(), 32, None, context + SEALED[:36]).derive(secret)
    plain = ChaCha20Poly1305(key).decrypt(bytes(12), SEALED[36:-64], None)

    assert (SEALED[:4], plain) == (b"LRP1", b"\x11" + FILE.name.encode() + FILE.content)


def test_no_byte_can_be_altered_and_no_end_cut_off():
    for at in range(len(SEALED)):
        for wrong in (SEALED[:at], SEALED[:at] + bytes([SEALED[at] ^ 0x80]) + SEALED[at + 1 :]):
            with pytest.raises(BadEnvelope):
                unseal(wrong, LABEL, SENDER.public, RECIPIENT)


@pytest.mark.parametrize("field", [*IDS, "request_id", "isan", "kind"])
def test_it_opens_under_no_other_label(field):
    other = {"isan": isan_with(altitude="1|+3"), "kind": "floor_plan"}.get(field, uuid.uuid4())

    with pytest.raises(BadEnvelope):
        unseal(SEALED, replace(LABEL, **{field: other}), SENDER.public, RECIPIENT)


def test_another_system_can_neither_open_it_nor_sign_it_as_its_own():
    signed = SEALED[:-64] + OTHER.signing.sign(context_by_the_manual(OTHER) + SEALED[:-64])

    with pytest.raises(BadEnvelope):
        unseal(SEALED, LABEL, SENDER.public, OTHER)
    with pytest.raises(BadEnvelope, match="did not seal it properly"):
        unseal(signed, LABEL, OTHER.public, RECIPIENT)
