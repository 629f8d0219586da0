"""Issuing a car's OSCORE credentials."""

import secrets
import time

from django.db import transaction

from alerts.cars.msd import is_vin
from alerts.cars.oscore import number_after
from alerts.cars.shapes import OscoreCredentials
from alerts.models import CarKey, System
from webapi.errors import Invalid

SERVER_ID = "00"


@transaction.atomic
def issue(car: System) -> OscoreCredentials:
    """Those that it had before end at once."""
    if car.kind != "alerting" or not is_vin(car.identifier):
        raise Invalid("OSCORE is for a car: an alerting system whose identifier is a VIN.")
    withdraw(car)
    key = CarKey.objects.create(
        system=car,
        sender_id=secrets.token_hex(7),
        master_secret=secrets.token_hex(16),
        master_salt=secrets.token_hex(8),
    )
    return credentials(key)


def withdraw(car: System) -> None:
    CarKey.objects.filter(system=car).delete()


def distrust_numbers() -> None:
    """After a restore. Both the window and our own number are behind by an unknown amount."""
    for key in CarKey.objects.all():
        key.seen |= {"echo": secrets.randbits(48), "restored_s": int(time.time())}
        # Two laptops with one backup and a dead clock would otherwise count up from one number.
        key.last_sent = number_after(key.last_sent) + secrets.randbits(28)
        key.save()


def credentials(key: CarKey) -> OscoreCredentials:
    return OscoreCredentials(
        master_secret=key.master_secret,
        master_salt=key.master_salt,
        sender_id=key.sender_id,
        recipient_id=SERVER_ID,
    )
