"""What the server answers. Fields that a later server adds are ignored."""

from datetime import datetime
from uuid import UUID

from pydantic import BaseModel, ConfigDict

from isan_client.envelope import Label
from isan_client.errors import BadKey
from isan_client.files import Kind
from isan_client.keys import PublicKeys


class Answer(BaseModel):
    model_config = ConfigDict(frozen=True)


class Problem(Answer):
    code: str
    message: str


class Failure(Answer):
    error: Problem


class System(Answer):
    id: UUID
    kind: str
    name: str
    identifier: str


class Alert(Answer):
    id: UUID
    isan: str
    state: str
    incident_id: UUID | None


class Offer(Answer):
    id: UUID
    state: str
    deadline: datetime
    isan: str
    type: str
    lat: float | None
    lon: float | None
    passengers: int | None


class Offers(Answer):
    offers: list[Offer]


class Keys(Answer):
    encryption_key: str
    signing_key: str


class Party(Answer):
    id: UUID
    name: str
    keys: Keys | None

    def public_keys(self) -> PublicKeys:
        if self.keys is None:
            raise BadKey(f"{self.name} has published no keys.")
        return PublicKeys.from_base64(self.keys.encryption_key, self.keys.signing_key)


class Parties(Answer):
    parties: list[Party]
    server: Party


class Request(Answer):
    id: UUID
    isan: str
    kind: Kind
    asker: Party
    answered: bool


class Requests(Answer):
    requests: list[Request]


class Parcel(Answer):
    id: UUID
    isan: str
    kind: Kind
    request_id: UUID | None
    sender: Party

    def label(self, recipient_id: UUID) -> Label:
        own = self.model_dump(exclude={"sender"})
        return Label(**own, sender_id=self.sender.id, recipient_id=recipient_id)


class Parcels(Answer):
    parcels: list[Parcel]
