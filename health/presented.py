"""The certificate that this process presents, as `larrey serve` tells it."""

from cryptography import x509

certificate: x509.Certificate | None = None
