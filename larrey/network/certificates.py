"""A certificate authority that can vouch only for private addresses and local names.

Every tablet trusts it and its key lies on a laptop in a field, so a thief must not be able to
pose as a site on the internet with it.
"""

import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address, ip_network
from pathlib import Path
from typing import Self

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

PERMITTED_DOMAINS = ["local", "localhost"]
PERMITTED_NETWORKS = [
    ip_network(network)
    for network in (
        "10.0.0.0/8",
        "100.64.0.0/10",
        "127.0.0.0/8",
        "169.254.0.0/16",
        "172.16.0.0/12",
        "192.168.0.0/16",
        "::1/128",
        "fc00::/7",
        "fe80::/10",
    )
]

# Fixed dates, so that a wrong clock on the first day cannot spoil what every tablet installs.
AUTHORITY_VALIDITY = datetime(2020, 1, 1, tzinfo=UTC), datetime(2070, 1, 1, tzinfo=UTC)
# Together under the 398 days that browsers allow. Both margins are for tablets' wrong clocks.
BACKDATING = timedelta(days=30)
LIFETIME = timedelta(days=365)
RENEWAL_MARGIN = timedelta(days=30)


@dataclass(frozen=True)
class Identity:
    """A certificate with its private key."""

    key: ec.EllipticCurvePrivateKey
    certificate: x509.Certificate

    @classmethod
    def from_pem(cls, pem: bytes) -> Self:
        key = serialization.load_pem_private_key(pem, password=None)
        certificate = x509.load_pem_x509_certificate(pem)
        if not isinstance(key, ec.EllipticCurvePrivateKey):
            raise ValueError("not an elliptic-curve key")
        if key.public_key() != certificate.public_key():
            raise ValueError("the key does not belong to the certificate")
        return cls(key, certificate)

    @property
    def public_pem(self) -> bytes:
        return self.certificate.public_bytes(serialization.Encoding.PEM)

    @property
    def private_pem(self) -> bytes:
        return self.public_pem + self.key.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        )


def is_permitted(host: str) -> bool:
    try:
        address = ip_address(host)
    except ValueError:
        return host.rpartition(".")[2] in PERMITTED_DOMAINS
    return any(address in network for network in PERMITTED_NETWORKS)


def new_authority() -> Identity:
    key = ec.generate_private_key(ec.SECP256R1())
    # A tablet may trust several laptops, and some systems tell authorities apart by name alone.
    name = _name(f"Larrey authority {secrets.token_hex(3).upper()}")
    permitted = [*map(x509.DNSName, PERMITTED_DOMAINS), *map(x509.IPAddress, PERMITTED_NETWORKS)]
    certificate = (
        _draft(key, name, *AUTHORITY_VALIDITY, is_authority=True)
        .issuer_name(name)
        .add_extension(x509.NameConstraints(permitted, excluded_subtrees=None), critical=True)
        .sign(key, hashes.SHA256())
    )
    return Identity(key, certificate)


def issue(authority: Identity, hosts: Iterable[str], now: datetime) -> Identity:
    """A server's certificate for those of `hosts` that the authority may vouch for."""
    key = ec.generate_private_key(ec.SECP256R1())
    # One name outside the constraints would void the certificate for all the others.
    names = [_alternative_name(host) for host in sorted(set(hosts)) if is_permitted(host)]
    signer = x509.AuthorityKeyIdentifier.from_issuer_public_key(authority.key.public_key())
    certificate = (
        _draft(key, _name("Larrey server"), now - BACKDATING, now + LIFETIME, is_authority=False)
        .issuer_name(authority.certificate.subject)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(signer, critical=False)
        .sign(authority.key, hashes.SHA256())
    )
    return Identity(key, certificate)


def still_serves(leaf: Identity, authority: Identity, hosts: Iterable[str], now: datetime) -> bool:
    certificate = leaf.certificate
    return (
        certificate.issuer == authority.certificate.subject
        # The lower bound catches a certificate from a day when this clock ran fast.
        and certificate.not_valid_before_utc + BACKDATING / 2 <= now
        and now <= certificate.not_valid_after_utc - RENEWAL_MARGIN
        and set(filter(is_permitted, hosts)) <= set(hosts_of(certificate))
    )


def hosts_of(certificate: x509.Certificate) -> list[str]:
    """The names, then the addresses, that a certificate is for."""
    try:
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except x509.ExtensionNotFound:
        return []
    addresses = names.get_values_for_type(x509.IPAddress)
    return [*names.get_values_for_type(x509.DNSName), *map(str, addresses)]


def fingerprint(file: Path) -> str:
    certificate = x509.load_pem_x509_certificate(file.read_bytes())
    return certificate.fingerprint(hashes.SHA256()).hex(":").upper()


def _draft(
    key: ec.EllipticCurvePrivateKey,
    subject: x509.Name,
    start: datetime,
    end: datetime,
    *,
    is_authority: bool,
) -> x509.CertificateBuilder:
    usage = x509.KeyUsage(
        digital_signature=not is_authority,
        key_cert_sign=is_authority,
        crl_sign=is_authority,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    constraints = x509.BasicConstraints(ca=is_authority, path_length=0 if is_authority else None)
    return (
        x509.CertificateBuilder()
        .subject_name(subject)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(end)
        .add_extension(constraints, critical=True)
        .add_extension(usage, critical=True)
        # On the authority too: name constraints would not keep it from signing programs or mail.
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _name(common_name: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, common_name)])


def _alternative_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ip_address(host))
    except ValueError:
        return x509.DNSName(host)
