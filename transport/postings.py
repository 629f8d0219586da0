"""Who works at which hospital, or on which vehicle. That is all that they get to see."""

import secrets
from typing import TypeVar
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac

from accounts import actions as accounts
from accounts import throttle
from accounts.access import Caller
from accounts.models import Token, User
from accounts.roles import OFFICERS, Role
from incidents import joining
from transport import shapes
from transport.models import Hospital, Posting, Vehicle
from webapi.errors import Conflict, Forbidden
from webapi.lookup import one

S = TypeVar("S", Hospital, Vehicle)

WARDS = OFFICERS | {Role.HOSPITAL}
CREWS = OFFICERS | {Role.CREW}


def station_of(caller: Caller) -> shapes.Station:
    if (posting := Posting.objects.filter(user=caller.user_id).first()) is None:
        return shapes.Station()
    return shapes.Station(
        hospital_id=posting.hospital_id if caller.role == Role.HOSPITAL else None,
        vehicle_id=posting.vehicle_id if caller.role == Role.CREW else None,
    )


def reach(caller: Caller, model: type[S], id: UUID) -> S:
    """That hospital or vehicle, unless the caller's role is tied to another."""
    if caller.role in (Role.HOSPITAL, Role.CREW):
        own = station_of(caller)
        if id not in (own.hospital_id, own.vehicle_id):
            raise Forbidden(f"This is not your {model._meta.verbose_name}.")
    return one(model.objects.filter(retired=False), id=id)


def post(user: User, station: shapes.Station) -> None:
    for field, role in (("hospital_id", Role.HOSPITAL), ("vehicle_id", Role.CREW)):
        if id := getattr(station, field):
            one(
                (Hospital if role == Role.HOSPITAL else Vehicle).objects.filter(retired=False),
                id=id,
            )
            if user.role != role:
                raise Conflict(f"{field}: {user.name} does not have the role {role}.")
    Posting.objects.update_or_create(user=user, defaults=station.model_dump())


def invite(station: Hospital | Vehicle) -> shapes.StationCode:
    """A new code, which ends the one before. Those who joined with that one stay."""
    code = "".join(secrets.choice(joining.ALPHABET) for _ in range(12))
    station.code_digest, station.code_expires_at = _digest(code), timezone.now() + joining.LIFETIME
    station.save(update_fields=["code_digest", "code_expires_at"])
    return shapes.StationCode(code=code, expires_at=station.code_expires_at)


@transaction.atomic
def dismiss(station: Hospital | Vehicle) -> None:
    """End the code, and the sign-ins of all who came in with one."""
    station.code_digest, station.code_expires_at = "", None
    station.save(update_fields=["code_digest", "code_expires_at"])
    guests = station.postings.filter(user__is_guest=True).values("user")
    accounts.revoke(Token.objects.filter(user__in=guests))


def join(code: str, address: str) -> tuple[Token, str, shapes.Station]:
    with throttle.guessing(address, "station code", tries=joining.TRIES):
        where = {"code_digest": _digest(code), "code_expires_at__gt": timezone.now()}
        found = Hospital.objects.filter(**where).first() or Vehicle.objects.filter(**where).first()
        if found is None:
            raise Forbidden("code: it is wrong, expired or revoked. Ask command for a new one.")
    is_hospital = isinstance(found, Hospital)
    station = shapes.Station(**{"hospital_id" if is_hospital else "vehicle_id": found.id})
    with transaction.atomic():
        user = accounts.add_guest(str(found), Role.HOSPITAL if is_hospital else Role.CREW)
        post(user, station)
        return *accounts.issue_token(user, in_browser=True), station


def _digest(code: str) -> str:
    """Keyed, since the code is short enough to be typed."""
    return salted_hmac("station code", joining.as_typed(code), algorithm="sha256").hexdigest()
