"""From a port to the ASGI application: TLS, the stable name, and daphne with its gaps mended."""

from larrey.network.addresses import Site
from larrey.network.errors import CannotServe
from larrey.network.serving import serve

__all__ = ["CannotServe", "Site", "serve"]
