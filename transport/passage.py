"""A mission while one write changes it: its row, its journal and its victims, kept in step."""

import uuid
from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Any
from uuid import UUID

from django.utils import timezone

from incidents import journal
from transport import beds
from transport.kinds import MISSION_CHANGED, Change, MissionChangedData
from transport.models import OPEN, Mission, Vehicle
from triage import victims
from triage.kinds import MOVED, RETRACTED


class Passage:
    """Use it within `writer.write`. Each change ends with `record`."""

    def __init__(self, mission: Mission, by: journal.Writer, at: datetime | None = None) -> None:
        self.mission, self.by, self.at = mission, by, at or timezone.now()

    def beside(self, other: Mission) -> "Passage":
        return Passage(other, self.by)

    def assign(self, vehicle: Vehicle) -> None:
        mission = self.mission
        mission.vehicle, mission.state, mission.agency = vehicle, "to_scene", ""
        mission.waiting = mission.arrived = False
        mission.sent.add(vehicle)
        self.record("dispatched")

    def lose_vehicle(self, why: Change) -> None:
        """Back into the queue. Whoever is aboard is fetched from where the vehicle stands."""
        mission, lost = self.mission, self.mission.vehicle
        assert lost, "only a mission that is under way has a vehicle to lose"
        if mission.aboard or mission.state == "to_hospital":
            self.leave_behind(set(mission.victims) - set(mission.aboard), fetched=True)
            mission.relieving, mission.lat, mission.lon = lost, lost.lat, lost.lon
        mission.vehicle, mission.state, mission.aboard, mission.arrived = None, "queued", {}, False
        self.record(why, lost)

    def end(self, how: Change) -> None:
        self.mission.state = "done" if how == "done" else "cancelled"
        self.record(how)

    def same_victims(self, tag: str, among: Iterable[str]) -> list[str]:
        """Those of `among` that are this victim, by any of their tags."""
        victim = victims.by_tag(self.mission.incident_id, tag)
        return [other for other in among if other in (victim["tags"] if victim else [tag])]

    def rivals(self, tag: str) -> list[Mission]:
        """The other open missions that have this victim."""
        others = Mission.objects.filter(incident=self.mission.incident_id, state__in=OPEN)
        listed = dict(others.exclude(id=self.mission.id).values_list("id", "victims"))
        same = set(self.same_victims(tag, (t for tags in listed.values() for t in tags)))
        return list(others.filter(id__in=[id for id in listed if same.intersection(listed[id])]))

    def load(self, tag: str) -> bool:
        """The victim is in this vehicle, whatever was planned. False: that was known."""
        mission = self.mission
        if self.same_victims(tag, mission.aboard):
            return False
        for rival in self.rivals(tag):
            self.beside(rival).give_up(tag)
        [tag, *_] = [*self.same_victims(tag, mission.victims), tag]
        mission.unplanned = [other for other in mission.unplanned if other != tag]
        if tag not in mission.victims:
            mission.victims.append(tag)
            mission.unplanned.append(tag)
        moved = {"stage": "transport", "zone": None, "vehicle_id": str(mission.vehicle_id)}
        mission.aboard[tag] = str(self.move(tag, moved, self.at))
        return True

    def unload(self, tag: str) -> None:
        """Take back a loading, which leaves the victim as it was before."""
        for aboard in self.same_victims(tag, list(self.mission.aboard)):
            undone = {"event": self.mission.aboard.pop(aboard)}
            self.write(journal.Draft(RETRACTED, undone, aboard))
            if aboard in self.mission.unplanned or self.mission.state == "to_hospital":
                self.leave_behind([aboard], fetched=False)

    def give_up(self, tag: str) -> None:
        """Someone else has this victim now."""
        mission = self.mission
        for same in self.same_victims(tag, list(mission.victims)):
            mission.victims.remove(same)
            mission.aboard.pop(same, None)
        if not mission.victims and (mission.relieving or mission.state != "to_scene"):
            self.end("done" if mission.state == "to_hospital" else "cancelled")
        else:
            self.record("changed")

    def leave_behind(self, tags: Collection[str], *, fetched: bool) -> None:
        """Take victims off the mission: onto a new one if they are to be `fetched`."""
        mission = self.mission
        left = [tag for tag in mission.victims if tag in tags]
        mission.victims = [tag for tag in mission.victims if tag not in tags]
        if left and fetched:
            self.beside(self.sequel(victims=left)).record("requested")
        else:
            self.place(left, vehicle_id=None, hospital_id=None)

    def sequel(self, **changed: Any) -> Mission:
        """A new mission with the same errand, and the same place in the queue."""
        same = ("incident", "exercise", "lat", "lon", "urgency", "hospital", "relieving")
        kept = {name: getattr(self.mission, name) for name in (*same, "created_at")}
        return Mission.objects.create(**kept | changed)

    def record(self, change: Change, lost: Vehicle | None = None) -> None:
        mission = self.mission
        mission.save()
        if mission.state in OPEN:
            carrier = mission.vehicle_id or mission.relieving_id
            self.place(mission.victims, vehicle_id=carrier, hospital_id=mission.hospital_id)
        vehicle, hospital = lost or mission.vehicle, mission.hospital
        triages = victims.triage_by_tag(mission.incident_id, mission.victims).values()
        overload = []
        if hospital and mission.state in OPEN:
            overload = beds.overload(beds.present([hospital])[0], (t.category for t in triages))
        if overload != mission.reported_overload:
            mission.reported_overload = overload
            mission.save(update_fields=["reported_overload"])
        data = MissionChangedData(
            mission=mission.id,
            change=change,
            state=mission.state,
            vehicle_id=vehicle.id if vehicle else None,
            vehicle=vehicle.call_sign if vehicle else mission.agency or None,
            hospital_id=mission.hospital_id,
            hospital=hospital.name if hospital else None,
            victims=mission.victims,
            overload=overload,
        )
        # Dated now even for a crew's late step, so that the latest event is the mission as it is.
        self.write(journal.Draft(MISSION_CHANGED, data.stored()))

    def place(self, tags: Iterable[str], **wanted: UUID | None) -> None:
        """Make the victims' records say so. Those who have arrived somewhere are left there."""
        for tag in tags:
            victim = victims.by_tag(self.mission.incident_id, tag) or {}
            if victim.get("stage") not in beds.ARRIVED:
                said = {name: id and str(id) for name, id in wanted.items()}
                if moved := {name: id for name, id in said.items() if victim.get(name) != id}:
                    self.move(tag, moved)

    def move(self, tag: str, moved: dict[str, Any], at: datetime | None = None) -> UUID:
        draft = journal.Draft(MOVED, moved, tag, uuid.uuid4(), at or timezone.now())
        self.write(draft)
        return draft.id

    def write(self, draft: journal.Draft) -> None:
        journal.append(journal.lock(self.mission.incident_id), [draft], self.by)
