import re
import ssl
from datetime import datetime
from typing import Annotated, Any, Literal
from uuid import UUID

from pydantic import AfterValidator, Base64Bytes, ConfigDict, Field, StringConstraints

from incidents.shapes import IsanText, Seq
from tags.ranges import TagRanges
from triage import pictures
from webapi import remote
from webapi.destinations import Destination
from webapi.shapes import (
    Flag,
    Instant,
    Latitude,
    Line,
    Longitude,
    Name,
    Number,
    Paragraph,
    Shape,
    Title,
    upload,
)

MOST_LISTED = 200
MOST_PHOTOS_LISTED = 50_000


def _origin(url: str) -> str:
    to = Destination.of(url if "://" in url else f"https://{url}")
    if to.target != "/" or to.login or "#" in url:
        raise ValueError("must be only a server's address, like https://hq.example.org:8443")
    if not to.tls and not remote.is_this_computer(to.host):
        raise ValueError("with http:// the token and the victims would travel in the clear")
    return to.shown.removesuffix("/")


def _token(text: str) -> str:
    if not re.fullmatch("[!-~]+", text):
        raise ValueError("must be a token, which has no spaces")
    return text


def _certificate(pem: str) -> str:
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=pem)
    except (ssl.SSLError, TypeError, ValueError) as error:
        raise ValueError("must be a certificate in PEM form") from error
    return pem


def _text(most: int) -> StringConstraints:
    return StringConstraints(strip_whitespace=True, min_length=1, max_length=most)


class Address(Shape):
    """How a scene reaches headquarters."""

    url: Annotated[str, _text(300), AfterValidator(_origin)]
    token: Annotated[str, _text(remote.MOST_TOKEN_LENGTH), AfterValidator(_token)]
    """Of an account there with the role `uplink`."""
    authority: Annotated[str, _text(32_768), AfterValidator(_certificate)] | None = None
    """Headquarters' `larrey-ca.crt`, if no public authority vouches for it."""


class NewLink(Address):
    incident_id: UUID
    """An incident of this server is offered. Any other is joined."""


class Spoken(Shape):
    """Between two servers, of which one may be newer and say more."""

    model_config = ConfigDict(extra="ignore")


class SharedIncident(Spoken):
    id: UUID
    name: Title
    lat: Latitude
    lon: Longitude
    exercise: Flag
    opened_at: Instant
    isans: Annotated[list[IsanText], Field(max_length=1000)]


class SharedIncidents(Spoken):
    incidents: Annotated[list[SharedIncident], Field(max_length=MOST_LISTED)]


class SceneState(Spoken):
    events_up: Seq = 0
    """Those that wait at the scene."""
    photos_up: Seq = 0
    fetched: Seq = 0
    """How far the scene has read headquarters' journal."""
    photos_down: Seq = 0
    refused: Seq = 0
    clock_offset_s: Number = 0
    """Headquarters' clock less the scene's."""
    closed: Flag = False
    anonymised: Flag = False
    printed: TagRanges = []


class SceneReport(Spoken):
    state: SceneState = SceneState()
    offer: SharedIncident | None = None
    """Headquarters opens it, if it lacks the incident."""
    exercise: Flag | None = None
    """Null: the scene does not have the incident yet."""
    link: UUID | None = None


class Standing(Spoken):
    """The incident at headquarters."""

    incident: SharedIncident
    closed: Flag
    anonymised: Flag
    epoch: UUID
    seq: Seq
    photos: Seq
    photos_lacking: Seq
    now: Instant
    printed: TagRanges = []
    """By headquarters, and by the incident's other scenes."""


class LackingPhotos(Spoken):
    ids: Annotated[list[UUID], Field(max_length=MOST_PHOTOS_LISTED)]


class PhotoFields(Shape):
    id: UUID
    thumbnail: Annotated[Base64Bytes, Field(max_length=2**18)]


class RelayedPhoto(PhotoFields):
    file: Annotated[str, upload(pictures.MAX_BYTES)]


class Stored(Spoken):
    id: UUID


class Page(Spoken):
    """Of headquarters' journal. Each entry is judged alone."""

    events: list[dict[str, Any]]
    seq: Seq
    epoch: UUID
    more: Flag


class Cause(Spoken):
    code: Name
    message: Paragraph


class Denial(Spoken):
    error: Cause


class Verdict(Spoken):
    id: Line | None
    status: Literal["stored", "duplicate", "rejected"]
    error: Cause | None = None


class Verdicts(Spoken):
    results: list[Verdict]


class RefusedInfo(Shape):
    event: str
    by: Literal["scene", "headquarters"]
    kind: str
    tag: str
    cause: str


class Peer(Shape):
    """The server at a link's other end."""

    id: UUID
    name: str
    """Of headquarters, its address. Of a scene, its account."""
    state: Literal["connecting", "level", "catching_up", "cut"]
    contact_at: datetime | None
    events_out: int
    photos_out: int
    events_in: int
    """As far as is known. While the link is cut there may be more."""
    photos_in: int
    refused: int
    clock_offset_s: float
    """Its clock less this server's."""
    closed: bool
    """The incident is closed there."""
    anonymised: bool
    printed_twice: list[str]
    """Ranges of tag IDs that the scene and another server have both printed."""


class HeadquartersInfo(Peer):
    trouble: str | None
    refusals: list[RefusedInfo]
    """The first 20."""


class Links(Shape):
    headquarters: HeadquartersInfo | None
    scenes: list[Peer]


class Linked(Shape):
    incident_id: UUID
