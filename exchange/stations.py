"""The vehicles and hospitals that victims' records name."""

from functools import cached_property
from typing import NamedTuple
from uuid import UUID

from transport import elsewhere
from transport.models import Hospital, Vehicle


class Station(NamedTuple):
    id: str
    name: str
    """Of one that is registered on no server we know, what the writer put in place of an id."""
    registered: bool = False
    position: tuple[float, float] | None = None
    """Latitude and longitude. A vehicle has none, since it moves."""


class Stations:
    """Reads each register once, when it is first needed."""

    def __init__(self, incident_id: UUID) -> None:
        self._incident_id = incident_id

    def vehicle(self, id: str | None) -> Station | None:
        return self._vehicles.get(id) or self._named(id) if id else None

    def hospital(self, id: str | None) -> Station | None:
        return self._hospitals.get(id) or self._named(id) if id else None

    def _named(self, id: str) -> Station:
        return Station(id, self._names.get(id, id), id in self._names)

    @cached_property
    def _names(self) -> dict[str, str]:
        return elsewhere.names(self._incident_id)

    @cached_property
    def _vehicles(self) -> dict[str, Station]:
        rows = Vehicle.objects.values_list("id", "call_sign")
        return {str(id): Station(str(id), name, True) for id, name in rows}

    @cached_property
    def _hospitals(self) -> dict[str, Station]:
        rows = Hospital.objects.values_list("id", "name", "lat", "lon")
        return {str(id): Station(str(id), name, True, (lat, lon)) for id, name, lat, lon in rows}
