"""The options of `larrey serve` for alerts from cars."""

from functools import partial

from larrey.network.errors import CannotServe, check_port
from larrey.network.listeners import Listener

PLAIN_WARNING = "Warning: plain CoAP is on. Whoever knows a registered VIN can raise its alert."


def listeners(port: int | None, allow_plain: bool) -> list[Listener]:
    if port is None:
        if allow_plain:
            raise CannotServe("--allow-plain-coap needs --coap-port.")
        return []
    check_port("--coap-port", port)
    from alerts.cars.listener import listening  # Most servers never need aiocoap.

    opening = partial(listening, port=port, allow_plain=allow_plain)
    return [Listener(f"CoAP on port {port}", opening)]


def notes(port: int | None, allow_plain: bool) -> list[str]:
    if port is None:
        return []
    return [f"Alerts from cars: CoAP on UDP port {port}.", *([PLAIN_WARNING] * allow_plain)]
