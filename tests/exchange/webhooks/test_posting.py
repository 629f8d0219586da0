import ssl
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization as pem
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from tests.webhooks import KEY, TRICKLE, Receiver
from webapi import posting
from webapi.posting import NotDelivered
from webapi.webhooks import Webhook


def post(url):
    Webhook(url, KEY).deliver("id", b"{}")


@pytest.fixture
def looked_up(monkeypatch):
    """Every name leads to loopback."""
    names = []
    monkeypatch.setattr(posting, "resolve", lambda name: names.append(name) or ["127.0.0.1"])
    return names


def test_the_address_that_was_checked_is_called_under_its_name_with_its_login(receiver, looked_up):
    authority = f"localhost:{receiver.server_port}"

    post(f"http://me:p%40ss@{authority}/in?key=1")

    [request] = receiver.received
    assert (looked_up, request.path, request.headers["host"]) == (
        ["localhost"],
        "/in?key=1",
        authority,
    )
    assert request.headers["authorization"] == "Basic bWU6cEBzcw=="


def test_neither_a_redirect_nor_the_environments_proxy_is_followed(receiver, monkeypatch):
    receiver.answers = [307]
    with Receiver() as proxy:
        monkeypatch.setenv("no_proxy", "")
        for name in ("http_proxy", "all_proxy"):
            monkeypatch.setenv(name, proxy.url.removesuffix("/hook"))
        with pytest.raises(NotDelivered, match="307, and redirects are not followed"):
            post(receiver.url)

    assert ([request.path for request in receiver.received], proxy.received) == (["/hook"], [])


@pytest.mark.parametrize("answer", [None, TRICKLE])
def test_an_answer_that_never_ends_is_a_failure(receiver, monkeypatch, answer):
    monkeypatch.setattr(posting, "DEADLINE_S", 0.3)
    receiver.answers = [answer]

    with pytest.raises(NotDelivered, match="did not answer within"):
        post(receiver.url)


def self_signed(name, file):
    key, now, day = Ed25519PrivateKey.generate(), datetime.now(UTC), timedelta(days=1)
    subject = x509.Name.from_rfc4514_string("CN=Receiver")
    draft = x509.CertificateBuilder(subject, subject, key.public_key(), 1, now - day, now + day)
    draft = draft.add_extension(x509.SubjectAlternativeName([x509.DNSName(name)]), critical=False)
    file.write_bytes(
        key.private_bytes(pem.Encoding.PEM, pem.PrivateFormat.PKCS8, pem.NoEncryption())
        + draft.sign(key, None).public_bytes(pem.Encoding.PEM)
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(file)
    return context


def test_a_certificate_must_be_trusted_and_for_the_name(tmp_path, monkeypatch, looked_up):
    file = tmp_path / "receiver.pem"
    with Receiver(self_signed("localhost", file)) as receiver:
        url = f"https://localhost:{receiver.server_port}/"
        with pytest.raises(NotDelivered, match="certificate was refused: self"):
            post(url)
        monkeypatch.setattr(posting, "_trust", lambda: ssl.create_default_context(cafile=file))
        with pytest.raises(NotDelivered, match="mismatch"):
            post(url.replace("localhost", "127.0.0.1"))
        post(url)

    assert len(receiver.received) == 1
