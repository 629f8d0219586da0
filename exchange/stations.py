"""The vehicles and hospitals that victims' records name."""

from functools import cached_property
from typing import NamedTuple

from transport.models import Hospital, Vehicle


class Station(NamedTuple):
    id: str
    name: str
    """Of one that is not registered here, what the writer put in place of an id."""
    registered: bool = False
    position: tuple[float, float] | None = None
    """Latitude and longitude. A vehicle has none, since it moves."""


class Stations:
    """Reads each register once, when it is first needed."""

    def vehicle(self, id: str | None) -> Station | None:
        return self._vehicles.get(id, Station(id, id)) if id else None

    def hospital(self, id: str | None) -> Station | None:
        return self._hospitals.get(id, Station(id, id)) if id else None

    @cached_property
    def _vehicles(self) -> dict[str, Station]:
        rows = Vehicle.objects.values_list("id", "call_sign")
        return {str(id): Station(str(id), name, True) for id, name in rows}

    @cached_property
    def _hospitals(self) -> dict[str, Station]:
        rows = Hospital.objects.values_list("id", "name", "lat", "lon")
        return {str(id): Station(str(id), name, True, (lat, lon)) for id, name, lat, lon in rows}
