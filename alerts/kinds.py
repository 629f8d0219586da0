from typing import Literal
from uuid import UUID

from alerts.models import Alert, DataRequest, Parcel
from incidents import journal
from incidents.kinds import EventData, Kind, register, unchanged
from incidents.models import Incident

Change = Literal["raised", "moved_in", "moved_out", "taken", "cancelled", "closed"]


class AlertedData(EventData):
    """Written by the server. `taken`: the system that `by` names has accepted the alert."""

    alert: UUID
    change: Change
    type: str
    by: str
    passengers: int | None


def _forget_data(incident: Incident) -> None:
    Alert.objects.filter(incident=incident).update(vehicle=None)
    Parcel.objects.filter(alert__incident=incident).delete()
    DataRequest.objects.filter(alert__incident=incident).delete()


ALERTED = register(
    Kind(
        "alerted",
        AlertedData,
        # A system may be named for the home or the person that it watches.
        survives=unchanged("alert", "change", "type", "passengers") | {"by": lambda _: ""},
        purge=_forget_data,
        travels=False,
    )
)


def record(alert: Alert, change: Change, by: journal.Writer) -> None:
    if alert.incident_id:
        data = AlertedData(
            alert=alert.id,
            change=change,
            type=alert.type,
            by=by.name,
            passengers=(alert.vehicle or {}).get("passengers"),
        )
        draft = journal.Draft(ALERTED, data.stored())
        journal.append(journal.lock(alert.incident_id), [draft], by)
