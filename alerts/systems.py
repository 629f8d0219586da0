"""Registering systems, and knowing which of them are there."""

import hashlib
import re
import secrets
from datetime import timedelta
from typing import NamedTuple
from uuid import UUID

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from accounts import actions as accounts
from accounts.access import Caller
from accounts.roles import Role, Roles
from alerts.models import System
from alerts.shapes import NewSystem, SystemChange
from incidents import writer
from transport import missions, registry
from transport.models import Hospital
from transport.shapes import SPECIALITIES, Capacity, NewHospital
from webapi.errors import Conflict, Forbidden, Invalid

SYSTEMS = Roles({Role.SYSTEM})
# Seconds between keep-alives, and how many may be missed: Table 1 of the platform paper.
KEEP_ALIVE = {"alerting": (86_400, 100), "responding": (600, 3), "curing": (600, 3)}
# A system that has stopped fetching would cost each alert its whole time to accept.
LISTENS_FOR = timedelta(seconds=90)
SIP_REALM = "larrey"


class Secrets(NamedTuple):
    token: str
    sip_password: str


def identifier_key(identifier: str) -> str:
    """A registration does not say what kind its identifier is, so all kinds compare alike."""
    if re.fullmatch(r"[0-9A-Fa-f]{2}([:-][0-9A-Fa-f]{2}){5}", identifier):
        identifier = re.sub("[:-]", "", identifier)
    return identifier.upper()[:128]


def registered() -> QuerySet[System]:
    return System.objects.filter(retired=False)


@transaction.atomic
def register(new: NewSystem) -> tuple[System, Secrets]:
    key = identifier_key(new.identifier)
    if other := registered().filter(identifier_key=key, exercise=new.exercise).first():
        raise Conflict(f"identifier: it belongs to {other}.")
    period, misses = KEEP_ALIVE[new.kind]
    system = System(
        **{"keep_alive_s": period, "allowed_misses": misses}
        | new.model_dump(exclude_none=True, exclude={"capacity", "hospital_id"}),
        identifier_key=key,
        user=accounts.add_guest(new.name, Role.SYSTEM),
        hospital=_hospital_for(new),
        sip_user=f"{new.kind}-{secrets.token_hex(4)}",
    )
    _check_place(system)
    return system, renew_secrets(system)


@transaction.atomic
def renew_secrets(system: System) -> Secrets:
    accounts.revoke(system.user.tokens.all())
    fresh = Secrets(accounts.issue_token(system.user, label=system.name)[1], secrets.token_hex(16))
    known = f"{system.sip_user}:{SIP_REALM}:{fresh.sip_password}".encode()
    system.sip_digests = {
        "MD5": hashlib.md5(known).hexdigest(),
        "SHA-256": hashlib.sha256(known).hexdigest(),
    }
    system.listens_until = system.bound_until = None
    system.save()
    return fresh


@transaction.atomic
def change(system_id: UUID, change: SystemChange) -> System:
    system = System.objects.select_for_update().get(id=system_id)
    for field, value in change.model_dump(exclude_unset=True).items():
        if value is not None or field in ("lat", "lon", "area"):
            setattr(system, field, value)
    _check_place(system)
    system.save()
    system.user.name = system.name
    system.user.save(update_fields=["name"])
    return system


@transaction.atomic
def retire(system: System) -> None:
    accounts.revoke(system.user.tokens.all())
    System.objects.filter(id=system.id).update(retired=True, hospital=None)


def of(caller: Caller) -> System:
    if (system := registered().filter(user=caller.user_id).first()) is None:
        raise Forbidden("This token is not that of a registered system.")
    refuse_blocked(system)
    return system


def refuse_blocked(system: System) -> None:
    if system.status(timezone.now()) == "blocked":
        raise Forbidden(f"{system} is blocked.")


def keep_alive(system: System, *, listening: bool = False) -> None:
    now = timezone.now()
    heard = {"seen_at": now} | ({"listens_until": now + LISTENS_FOR} if listening else {})
    # An inbox is fetched every second, and need not cost a commit each time.
    is_fresh = now - system.seen_at < timedelta(seconds=min(system.keep_alive_s, 30) / 3)
    if not (listening and is_fresh and system.listens_until and now < system.listens_until):
        writer.write(lambda: System.objects.filter(id=system.id).update(**heard))
        vars(system).update(heard)


def _check_place(system: System) -> None:
    if (system.lat is None) != (system.lon is None):
        raise Invalid("lat and lon must be given together")


def _hospital_for(new: NewSystem) -> Hospital | None:
    if new.kind != "curing" and (new.hospital_id or new.capacity):
        raise Invalid("hospital_id and capacity are for a curing system")
    if new.hospital_id:
        hospital = missions.station(Hospital, new.hospital_id, new.exercise)
        if other := registered().filter(hospital=hospital).first():
            raise Conflict(f"hospital_id: {other} already speaks for {hospital}.")
        return hospital
    if new.kind != "curing" or new.lat is None or new.lon is None:
        if new.capacity:
            raise Invalid("capacity: it needs lat and lon")
        return None
    specialities = [speciality for speciality in SPECIALITIES if speciality in new.services]
    return registry.add_hospital(
        NewHospital.of(new, capacity=new.capacity or Capacity(), specialities=specialities)
    )
