"""The certificate that the server presents, which can change while it runs."""

import ssl
from abc import ABC, abstractmethod
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives.serialization import load_pem_private_key
from OpenSSL import SSL

from health import presented
from larrey import data_folder
from larrey.network import certificates
from larrey.network.certificates import Identity
from larrey.network.errors import CannotServe

CIPHERS = "ECDHE+AESGCM:ECDHE+CHACHA20"


class Credentials(ABC):
    context: SSL.Context
    """For the next connection. Those that are open keep the context that they began with."""
    authority_file: Path | None = None
    _files: tuple[Path, Path]
    """Of the chain and of its key."""
    _standard: tuple[list[bytes], ssl.SSLContext] | None = None

    def standard_context(self) -> ssl.SSLContext:
        """The same for asyncio, which takes only the standard library's, made only from files."""
        try:
            contents = [file.read_bytes() for file in self._files]
            if self._standard is None or self._standard[0] != contents:
                self._standard = contents, _standard_context(*self._files)
        except OSError:
            if self._standard is None:  # Or else the old one serves until a renewal is whole.
                raise
        return self._standard[1]

    @abstractmethod
    def cover(self, hosts: list[str], now: datetime) -> list[str]:
        """Bring the certificate up to date, and say by which hosts other devices can verify it."""


class OwnAuthority(Credentials):
    def __init__(self, data: Path) -> None:
        folder = data / "tls"
        self.authority_file: Path = folder / "larrey-ca.crt"
        self._leaf_file = folder / "server.pem"
        self._files = self._leaf_file, self._leaf_file
        self._lock = data_folder.setup_lock(data)
        with self._lock:
            folder.mkdir(mode=0o700, exist_ok=True)
            self._authority = _open_authority(folder / "authority.pem")
            data_folder.write_private(self.authority_file, self._authority.public_pem)
        self._leaf: Identity | None = None
        # Kept between runs, since a browser ties an accepted warning to one certificate.
        with suppress(OSError, ValueError):
            self._present(Identity.from_pem(self._leaf_file.read_bytes()))

    def cover(self, hosts: list[str], now: datetime) -> list[str]:
        wanted = ["localhost", "127.0.0.1", "::1", *hosts]
        if not (self._leaf and certificates.still_serves(self._leaf, self._authority, wanted, now)):
            leaf = certificates.issue(self._authority, wanted, now)
            self._present(leaf)
            with self._lock, suppress(OSError):  # A full disk must not keep tablets out.
                data_folder.write_private(self._leaf_file, leaf.private_pem)
        return [host for host in hosts if certificates.is_permitted(host)]

    def _present(self, leaf: Identity) -> None:
        self.context = _context(leaf.public_pem, leaf.private_pem)
        self._leaf = leaf


class GivenCertificate(Credentials):
    """A certificate from elsewhere, read again when its files are renewed."""

    def __init__(self, chain_file: Path, key_file: Path) -> None:
        self._files = chain_file, key_file
        self._loaded: list[bytes] = []
        self._load()

    def cover(self, hosts: list[str], now: datetime) -> list[str]:
        # A renewal replaces the two files one after the other. The old pair serves meanwhile.
        with suppress(CannotServe):
            self._load()
        named = certificates.hosts_of(x509.load_pem_x509_certificate(self._loaded[0]))
        return [host for host in named if "*" not in host]

    def _load(self) -> None:
        try:
            contents = [file.read_bytes() for file in self._files]
            if contents != self._loaded:
                self.context, self._loaded = _context(*contents), contents
        except OSError as error:
            raise CannotServe(f"Cannot read {error.filename}: {error.strerror}.") from error
        except (ValueError, TypeError, SSL.Error) as error:
            raise CannotServe(
                "{} and {} must be a certificate and its unencrypted key, both in PEM form.".format(
                    *self._files
                )
            ) from error


def _open_authority(file: Path) -> Identity:
    if not file.exists():
        data_folder.write_private(file, certificates.new_authority().private_pem)
    try:
        return Identity.from_pem(file.read_bytes())
    except (OSError, ValueError) as error:
        # Making a new one unasked would lock out every tablet.
        raise CannotServe(
            f"Cannot read the certificate authority in {file}. Put back a copy of it, or delete "
            "it to get a new one, which every device must then trust anew."
        ) from error


def _standard_context(chain_file: Path, key_file: Path) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    context.set_ciphers(CIPHERS)
    context.options |= ssl.OP_NO_RENEGOTIATION
    context.load_cert_chain(chain_file, key_file, password="")  # Or it would ask the terminal.
    return context


def _context(chain_pem: bytes, key_pem: bytes) -> SSL.Context:
    leaf, *intermediates = x509.load_pem_x509_certificates(chain_pem)
    context = SSL.Context(SSL.TLS_SERVER_METHOD)
    context.set_min_proto_version(SSL.TLS1_2_VERSION)
    context.set_cipher_list(CIPHERS.encode())
    context.set_options(SSL.OP_NO_COMPRESSION | SSL.OP_NO_RENEGOTIATION)
    context.use_certificate(leaf)
    for intermediate in intermediates:
        context.add_extra_chain_cert(intermediate)
    context.use_privatekey(load_pem_private_key(key_pem, password=None))  # type: ignore[arg-type]
    context.check_privatekey()
    presented.certificate = leaf
    return context
