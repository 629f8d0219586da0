"""A link's row, held by one run in one process."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Self, TypeVar
from uuid import UUID

from django.db.models import QuerySet

from accounts.access import Caller
from accounts.roles import Role
from incidents import journal, writer
from incidents.leases import Lease
from incidents.models import Incident
from uplink.models import Link, Refused

T = TypeVar("T")

# After a kill, the link waits for as long as is left of it. A run that has lost it writes nothing.
LEASE = Lease(timedelta(seconds=4))

# Who delivered, on the events that a scene has fetched.
HEADQUARTERS = journal.Author("Headquarters")


class Overtaken(Exception):
    """The link was stopped or replaced, or another run has claimed it."""


def free() -> QuerySet[Link]:
    return LEASE.free(Link.objects.all())


@dataclass(frozen=True)
class Hold:
    link_id: UUID
    incident_id: UUID
    claim: UUID

    @classmethod
    def seize(cls, link: Link) -> Self | None:
        claim = writer.write(lambda: LEASE.seize(Link.objects.filter(id=link.id)))
        return cls(link.id, link.incident_id, claim) if claim else None

    @property
    def row(self) -> QuerySet[Link]:
        """Empty once the claim is lost."""
        return Link.objects.filter(id=self.link_id, claim=self.claim)

    @property
    def reader(self) -> Caller:
        """For the access log."""
        return Caller(self.link_id, self.link_id, HEADQUARTERS.name, Role.UPLINK, is_guest=False)

    def renew(self) -> None:
        LEASE.renew(self.row)

    def read(self) -> Link:
        if (link := self.row.select_related("incident").first()) is None:
            raise Overtaken
        return link

    def write(self, job: Callable[[Link, Incident], T]) -> T:
        """What `job` stores and how it moves the cursors are one commit."""

        def held() -> T:
            incident = journal.lock(self.incident_id)
            if (link := self.row.select_for_update().first()) is None:
                raise Overtaken
            link.incident = incident
            result = job(link, incident)
            link.save()
            return result

        return writer.write(held)


def note_refusal(link: Link, by: str, event: object, kind: object, tag: object, cause: str) -> None:
    """Any of it may be another server's word."""

    def shown(value: object, most: int) -> str:
        return "".join(filter(str.isprintable, str(value or "")[:most]))

    told = {"by": by, "kind": shown(kind, 80), "tag": shown(tag, 80), "cause": shown(cause, 500)}
    Refused.objects.update_or_create(told, link=link, event=shown(event, 64))
