import ssl
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509

from larrey.network import CannotServe, certificates
from larrey.network.certificates import Identity
from larrey.network.tls import OwnAuthority

NOW = datetime(2030, 5, 1, tzinfo=UTC)
PRIVATE = ["larrey.local", "localhost", "10.0.0.1", "172.31.0.1", "192.168.1.1", "fd00::1"]
PUBLIC = ["example.org", "notlocal", "local.example.org", "172.32.0.1", "192.0.2.1", "2001:db8::1"]


def verify(authority, leaf, host, folder):
    """A handshake in memory, with Python's strictest checks."""
    (folder / "leaf.pem").write_bytes(leaf.private_pem)
    serving = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    serving.load_cert_chain(folder / "leaf.pem")
    checking = ssl.create_default_context(cadata=authority.public_pem.decode())
    checking.verify_flags |= ssl.VERIFY_X509_STRICT
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    client = checking.wrap_bio(down, up, server_hostname=host)
    for side in (client, serving.wrap_bio(up, down, server_side=True)):
        with suppress(ssl.SSLWantReadError):
            side.do_handshake()
    client.do_handshake()


def leaf_after(folder, hosts, now):
    OwnAuthority(folder).cover(hosts, now)
    return Identity.from_pem((folder / "tls" / "server.pem").read_bytes()).certificate


@pytest.mark.parametrize("host", PRIVATE)
def test_private_hosts_verify_even_on_a_laptop_that_has_public_ones_too(host, tmp_path):
    authority = certificates.new_authority()
    leaf = certificates.issue(authority, PRIVATE + PUBLIC, datetime.now(UTC))
    assert sorted(certificates.hosts_of(leaf.certificate)) == sorted(PRIVATE)
    verify(authority, leaf, host, tmp_path)


@pytest.mark.parametrize("host", PUBLIC)
def test_the_authoritys_key_cannot_vouch_for_the_internet(host, tmp_path, monkeypatch):
    monkeypatch.setattr(certificates, "is_permitted", lambda host: True)
    authority = certificates.new_authority()
    leaf = certificates.issue(authority, [host], datetime.now(UTC))
    with pytest.raises(ssl.SSLCertVerificationError, match="permitted subtree violation"):
        verify(authority, leaf, host, tmp_path)


def test_the_certificates_meet_what_browsers_ask():
    authority = certificates.new_authority()
    leaf = certificates.issue(authority, PRIVATE, NOW).certificate
    assert authority.certificate.extensions.get_extension_for_class(x509.NameConstraints).critical
    assert leaf.not_valid_after_utc - leaf.not_valid_before_utc <= timedelta(days=397)
    assert leaf.not_valid_before_utc < NOW - timedelta(days=7)
    usage = leaf.extensions.get_extension_for_class(x509.ExtendedKeyUsage).value
    assert list(usage) == [x509.ExtendedKeyUsageOID.SERVER_AUTH]


@pytest.mark.parametrize(
    ("hosts", "days", "reissued"),
    [
        (["10.0.0.1"], 300, False),
        ([], 0, False),
        (["10.0.0.1", "192.0.2.1"], 0, False),
        (["10.0.0.2"], 0, True),
        (["10.0.0.1"], 340, True),
        (["10.0.0.1"], -100, True),
    ],
    ids=["same", "no network", "public address", "new address", "near expiry", "clock set back"],
)
def test_the_certificate_is_reissued_only_when_it_must_be(tmp_path, hosts, days, reissued):
    first = leaf_after(tmp_path, ["10.0.0.1"], NOW)
    second = leaf_after(tmp_path, hosts, NOW + timedelta(days=days))
    assert (second != first) == reissued
    assert second.issuer == first.issuer


def test_an_address_that_would_not_verify_is_not_offered(tmp_path):
    offered = OwnAuthority(tmp_path).cover(["larrey.local", "192.0.2.1", "10.0.0.1"], NOW)
    assert offered == ["larrey.local", "10.0.0.1"]


def test_only_the_owner_can_read_the_keys(tmp_path):
    leaf_after(tmp_path, [], NOW)
    assert {file.stat().st_mode & 0o777 for file in (tmp_path / "tls").iterdir()} == {0o600}


def test_a_damaged_server_certificate_is_replaced(tmp_path):
    first = leaf_after(tmp_path, [], NOW)
    (tmp_path / "tls" / "server.pem").write_text("damaged")
    assert leaf_after(tmp_path, [], NOW).issuer == first.issuer


def test_a_damaged_authority_is_replaced_only_when_it_is_deleted(tmp_path):
    first = leaf_after(tmp_path, [], NOW)
    (tmp_path / "tls" / "authority.pem").write_text("damaged")
    with pytest.raises(CannotServe, match="Put back a copy"):
        OwnAuthority(tmp_path)
    (tmp_path / "tls" / "authority.pem").unlink()
    assert leaf_after(tmp_path, [], NOW).issuer != first.issuer
