from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.serialization import load_pem_private_key
from django.conf import settings
from django.utils import timezone

from health import presented
from health.doctor.findings import fault, note, ok, warning
from health.shapes import Diagnosis

# Less than the 30 days at which Larrey and Let's Encrypt renew.
SOON = timedelta(days=14)


class Source(ABC):
    @abstractmethod
    def read(self) -> x509.Certificate | None: ...

    @abstractmethod
    def look(self) -> Iterator[Diagnosis]: ...


class Presented(Source):
    """That of the running server."""

    def read(self) -> x509.Certificate | None:
        return presented.certificate

    def look(self) -> Iterator[Diagnosis]:
        yield from _authority()
        if held := self.read():
            yield _judged(held)
        else:
            yield note(
                "This server speaks plain HTTP.",
                "Tablets need HTTPS. If a proxy gives them that, watch its certificate.",
            )


@dataclass
class Stored(Source):
    """The one that is given, or else the data folder's own."""

    given: Path | None

    @property
    def file(self) -> Path:
        return self.given or _folder() / "server.pem"

    def read(self) -> x509.Certificate:
        with self.file.open("rb") as file:
            return x509.load_pem_x509_certificates(file.read(2**20))[0]

    def look(self) -> Iterator[Diagnosis]:
        if not self.given:
            yield from _authority()
        try:
            finding = _judged(self.read())
        except (OSError, ValueError):
            finding = fault(
                "{file} cannot be read as a certificate.",
                "Name a file in PEM form.",
                file=str(self.file),
            )
        if self.given or finding.level == "ok":
            yield finding
        else:
            yield note(
                "The data folder has no certificate that is valid for long.",
                "`larrey serve` makes one. To examine one of your own, name it with --cert.",
            )


def _folder() -> Path:
    return Path(settings.DATA_FOLDER, "tls")


def _authority() -> Iterator[Diagnosis]:
    file = _folder() / "authority.pem"
    try:
        held = x509.load_pem_x509_certificate(pem := file.read_bytes())
        load_pem_private_key(pem, password=None)
    except FileNotFoundError:
        pass
    except (OSError, ValueError, TypeError):
        yield fault(
            "The certificate authority in {file} cannot be read.",
            "Put back a copy. If you delete it, every device must trust a new one.",
            file=str(file),
        )
    else:
        # For whoever doubts the download of /trust, where the server has no terminal.
        yield ok(
            "The certificate that devices install has the SHA-256 fingerprint {fingerprint}.",
            fingerprint=held.fingerprint(hashes.SHA256()).hex(":").upper(),
        )


def _judged(held: x509.Certificate) -> Diagnosis:
    now, start, end = timezone.now(), held.not_valid_before_utc, held.not_valid_after_utc
    advice = "Check the clock, and renew the certificate. The server reads it again by itself."
    if now < start:
        return fault("The certificate is not valid before {day}.", advice, day=f"{start:%Y-%m-%d}")
    if now > end:
        return fault("The certificate ended on {day}.", advice, day=f"{end:%Y-%m-%d}")
    if now > end - SOON:
        return warning("The certificate ends on {day}.", advice, day=f"{end:%Y-%m-%d}")
    return ok("The certificate is valid until {day}.", day=f"{end:%Y-%m-%d}")
