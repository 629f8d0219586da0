"""What all resources share: a lasting identity, and FHIR's ban on empty values."""

from typing import Any, NamedTuple
from uuid import uuid5

from exchange.records import Scene

Json = dict[str, Any]

_URI = "urn:ietf:rfc:3986"
_TEST_DATA = {"system": "http://terminology.hl7.org/CodeSystem/v3-ActReason", "code": "HTEST"}


class Identity(NamedTuple):
    """The same in every export, so that a receiver updates what it has and adds no second."""

    type: str
    urn: str
    exercise: bool

    @classmethod
    def of(cls, incident: Scene, type: str, *names: str) -> "Identity":
        return cls(type, uuid5(incident.id, "/".join([type, *names])).urn, incident.exercise)

    @property
    def reference(self) -> Json:
        return {"reference": self.urn, "type": self.type}

    def entry(self, *identifiers: Json, **fields: Any) -> Json:
        """A conditional update, which also suits a server that assigns all ids itself."""
        resource = filled(
            resourceType=self.type,
            meta={"security": [_TEST_DATA]} if self.exercise else None,
            identifier=[*identifiers, {"system": _URI, "value": self.urn}],
            **fields,
        )
        request = {"method": "PUT", "url": f"{self.type}?identifier={_URI}%7C{self.urn}"}
        return {"fullUrl": self.urn, "resource": resource, "request": request}


def filled(**fields: Any) -> Json:
    """Without the empty ones. Zero and false are values."""
    return {name: value for name, value in fields.items() if value not in (None, "", [], {})}
