"""What a visitor to `larrey demo` signs in with. The doors are the ordinary ones."""

from uuid import UUID

from incidents import joining
from incidents.models import Incident
from webapi.shapes import Shape


class DemoEntry(Shape):
    incident_id: UUID
    username: str
    password: str
    join_code: str | None
    """Null once a visitor has revoked it."""


_published: DemoEntry | None = None


def publish(incident_id: UUID, username: str, password: str) -> None:
    global _published
    _published = DemoEntry(
        incident_id=incident_id, username=username, password=password, join_code=None
    )


def current() -> DemoEntry | None:
    """None unless this process plays an exercise."""
    if _published is None:
        return None
    invitation = joining.valid_invitation(Incident.objects.get(id=_published.incident_id))
    return DemoEntry.of(_published, join_code=invitation and joining.code_of(invitation))
