"""The credentials that are valid. A restore brings back some that may have been revoked since."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from accounts import actions as accounts
from accounts.models import Token, User
from accounts.roles import Role
from alerts import systems
from alerts.models import System
from exchange.models import Subscription
from incidents import joining
from incidents.models import Invitation
from transport import postings, registry
from transport.models import Hospital, Vehicle
from uplink.models import Link
from webapi.errors import Conflict, NotFound


class Credential(NamedTuple):
    kind: str
    id: UUID
    description: str
    """Never its secret."""
    revoke: Callable[[], object]

    @property
    def handle(self) -> str:
        return f"{self.kind}:{self.id}"


def valid() -> Iterator[Credential]:
    now = timezone.now()
    people = User.objects.filter(is_active=True, is_guest=False).exclude(role=Role.SYSTEM)
    for user in people.order_by("username"):
        yield Credential("account", user.id, f"{user.username}, {user.role}", partial(_shut, user))
    tokens = Token.objects.valid().exclude(user__role=Role.SYSTEM).select_related("user")
    for token in tokens.order_by("user__name", "created_at"):
        what = "a guest" if token.user.is_guest else "a browser" if token.in_browser else "API"
        said = ", ".join(filter(None, [token.user.name, token.user.role, what, token.label]))
        revoke = partial(accounts.revoke, Token.objects.filter(id=token.id))
        yield Credential("token", token.id, said, revoke)
    for invitation in Invitation.objects.filter(expires_at__gt=now).select_related("incident"):
        incident = invitation.incident
        withdraw = partial(joining.withdraw_invitation, incident)
        yield Credential("join-code", incident.id, incident.name, withdraw)
    for stations in (Hospital.objects.all(), Vehicle.objects.all()):
        for station in stations.filter(code_expires_at__gt=now):
            yield Credential(
                "join-code", station.id, str(station), partial(postings.dismiss, station)
            )
    for vehicle in Vehicle.objects.filter(retired=False).order_by("call_sign"):
        renew = partial(registry.renew_tracker, vehicle)
        yield Credential("tracker", vehicle.id, vehicle.call_sign, renew)
    for system in System.objects.filter(retired=False).order_by("name"):
        said = f"{system.name}, {system.kind}" + (", blocked" if system.blocked else "")
        yield Credential("system", system.id, said, partial(systems.retire, system))
    for webhook in Subscription.objects.order_by("name"):
        said = webhook.name + (", with names" if webhook.identities else "")
        yield Credential("webhook", webhook.id, said, webhook.delete)
    for link in Link.objects.select_related("incident"):
        yield Credential("uplink", link.id, f"{link.incident.name}, to {link.url}", link.delete)


@transaction.atomic
def revoke(handles: list[str]) -> list[Credential]:
    """All of them, or none."""
    known = {credential.handle: credential for credential in valid()}
    for handle in handles:
        if handle not in known:
            raise NotFound(f"{handle} is not a valid credential. `larrey revoke` lists them.")
    chosen = [known[handle] for handle in dict.fromkeys(handles)]
    for credential in chosen:
        credential.revoke()
    return chosen


def listing() -> list[str]:
    return [f"  {one.handle:46}  {legible(one.description)}" for one in valid()]


def legible(text: str) -> str:
    """A guest chooses a call sign, and must not get to steer the terminal with it."""
    return "".join(character if character.isprintable() else "?" for character in text)


def _shut(user: User) -> None:
    User.objects.filter(id=user.id).update(is_active=False)
    accounts.revoke(user.tokens.all())
    if user.role == Role.ADMIN and not User.objects.filter(role=Role.ADMIN, is_active=True):
        raise Conflict(
            f"{user.username} is the last administrator. First: larrey user add NAME --role admin"
        )
