"""A mission while one write changes it: its row, its journal and its victims, kept in step."""

import uuid
from collections.abc import Collection, Iterable
from datetime import datetime
from typing import Any
from uuid import UUID

from django.utils import timezone

from accounts.access import Caller
from accounts.roles import Role
from incidents import journal
from transport import beds, elsewhere, openings, records
from transport.kinds import MISSION_CHANGED, Change, MissionChangedData, own_mark
from transport.models import OPEN, Mission, Vehicle
from triage import victims
from triage.kinds import MOVED, REGISTERED, RETRACTED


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
        if mission.is_loaded:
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
        """The victim is in this vehicle, whatever was planned. False: that is nothing new."""
        mission, vehicle_id = self.mission, str(self.mission.vehicle_id)
        if self.same_victims(tag, mission.aboard):
            return False
        if self.is_overtaken(tag, vehicle_id):
            self.note_loading(tag, vehicle_id)
            return False
        [tag, *_] = [*self.same_victims(tag, mission.victims), tag]
        victim = victims.by_tag(mission.incident_id, tag)
        ride = records.ride(records.sightings(mission.incident_id, tag))
        # A second loading, dated now, would outlast a handover that is still to be reported.
        is_inside = ride is not None and ride.vehicle_id == vehicle_id
        loading = ride.id if ride and is_inside else self.note_loading(tag, vehicle_id)
        if victim is None:  # So that undoing a mistyped tag withdraws it.
            self.write(journal.Draft(REGISTERED, {}, tag, _registration_by(loading), self.at))
        for rival in self.rivals(tag):
            self.beside(rival).give_up(tag, to=None if is_inside else loading)
        mission.unplanned = [other for other in mission.unplanned if other != tag]
        if tag not in mission.victims:
            mission.victims.append(tag)
            mission.unplanned.append(tag)
            if isinstance(self.by, Caller) and self.by.role == Role.CREW:
                openings.note(UUID(vehicle_id), mission.incident_id, tag)
        mission.aboard[tag] = loading
        return True

    def note_loading(self, tag: str, vehicle_id: str) -> str:
        moved = {"stage": "transport", "zone": None, "vehicle_id": vehicle_id}
        return str(self.move(tag, moved, self.at))

    def is_overtaken(self, tag: str, vehicle_id: str) -> bool:
        """Another crew has loaded them since the time of this passage."""
        seen = records.sightings(self.mission.incident_id, tag)
        return any(one.at > self.at and one.vehicle_id not in (None, vehicle_id) for one in seen)

    def unload(self, tag: str) -> None:
        """Take back a loading, which leaves the victim as it was before."""
        mission = self.mission
        for aboard in self.same_victims(tag, list(mission.aboard)):
            loading = mission.aboard.pop(aboard)
            self.retract_loading(aboard, loading)
            if aboard in mission.unplanned or mission.state == "to_hospital":
                same = self.same_victims(aboard, set(mission.victims) - set(mission.aboard))
                mission.victims = [other for other in mission.victims if other not in same]
                mission.save()
                give_back(loading, self.by)
                self.release(aboard)

    def retract_loading(self, tag: str, loading: str) -> None:
        own = [UUID(loading), _registration_by(loading)]
        for id in self.mission.incident.events.filter(id__in=own).values_list("id", flat=True):
            self.write(journal.Draft(RETRACTED, {"event": str(id)}, tag))
        # The journey's destination was written after the loading, and would move a patient there.
        last = records.sightings(self.mission.incident_id, tag)[-1:]
        for stay in (one for one in last if one.stage == "hospital" and one.names_hospital):
            self.move(tag, {"vehicle_id": None, "hospital_id": stay.hospital_id})

    def give_up(self, tag: str, to: str | None = None) -> None:
        """Someone else has this victim now, by the loading or admission whose id is `to`."""
        mission = self.mission
        for same in self.same_victims(tag, list(mission.victims)):
            mission.victims.remove(same)
            mission.aboard.pop(same, None)
            if to:
                mission.ceded[to] = same
        # At a scene there are others to fetch.
        is_for_them = (
            mission.relieving_id or mission.from_hospital_id or mission.state != "to_scene"
        )
        if not mission.victims and is_for_them:
            self.end("done" if mission.state == "to_hospital" else "cancelled")
        else:
            self.record("changed")

    def strike_off(self, tag: str) -> None:
        """This mission need not fetch them. Their tag keeps no plan, should it be parted again."""
        victim = victims.by_tag(self.mission.incident_id, tag) or {}
        stays = {"hospital_id"} if victim.get("stage") == "hospital" else set()
        theirs = elsewhere.taken(self.mission.incident_id, victim)
        for last in records.sightings(self.mission.incident_id, tag)[-1:]:
            if last.stage in beds.ARRIVED:
                self.mission.discharged[last.id] = tag
        self.give_up(tag)
        self.move(tag, theirs or dict.fromkeys({"vehicle_id", "hospital_id"} - stays))
        for rival in self.rivals(tag):
            self.beside(rival).record("changed")

    def leave_behind(self, tags: Collection[str], *, fetched: bool) -> None:
        """Take victims off the mission: onto a new one if they are to be `fetched`."""
        mission = self.mission
        staying = [tag for tag in mission.victims if tag not in tags]
        left = [t for t in mission.victims if t in tags and not self.same_victims(t, staying)]
        mission.victims = staying
        if left and fetched:
            self.beside(self.sequel(victims=left)).record("requested")
            return
        for tag in left:
            self.release(tag)

    def release(self, tag: str) -> None:
        """They wait again. Nobody would look for someone who is on no mission, yet in a vehicle."""
        if self.rivals(tag):
            return
        holder = self.holder(tag)
        if holder and holder != self.mission.vehicle:
            self.send_for(tag, holder)
            return
        if holder:
            self.move(tag, {"stage": None})
        self.place([tag], vehicle_id=None, hospital_id=None)

    def reclaim(self, tag: str) -> None:
        """What took this victim off the mission has been undone."""
        mission = self.mission
        victim = victims.by_tag(mission.incident_id, tag) or {}
        if self.rivals(tag) or (mission.state in OPEN and self.same_victims(tag, mission.victims)):
            return
        is_due = mission.transfers(victim.get("stage"), victim.get("hospital_id"))
        if victim.get("stage") in beds.ARRIVED and not is_due:
            if victim["vehicle_id"]:
                self.move(tag, {"vehicle_id": None})
            return
        holder = self.holder(tag)
        is_aboard = holder is not None and holder == mission.vehicle
        is_fetched = holder == mission.relieving and mission.state != "to_hospital"
        if mission.state not in OPEN or not (is_aboard or is_fetched):
            self.send_for(tag, holder)
            return
        mission.victims.append(tag)
        if is_aboard:
            self.load(tag)
        self.record("changed")

    def holder(self, tag: str) -> Vehicle | None:
        """The vehicle that the victim is in, by their record."""
        ride = records.ride(records.sightings(self.mission.incident_id, tag))
        # Anyone may write any text as an event's vehicle.
        known = Vehicle.objects.filter(retired=False, exercise=self.mission.exercise)
        return next((v for v in known if str(v.id) == ride.vehicle_id), None) if ride else None

    def send_for(self, tag: str, holder: Vehicle | None) -> None:
        lat, lon = (holder or self.mission).point
        sequel = self.sequel(victims=[tag], relieving=holder, lat=lat, lon=lon)
        self.beside(sequel).record("requested")

    def sequel(self, **changed: Any) -> Mission:
        """A new mission with the same errand, and the same place in the queue."""
        same = ("incident", "exercise", "lat", "lon", "urgency", "hospital", "relieving")
        kept = {
            name: getattr(self.mission, name) for name in (*same, "from_hospital", "created_at")
        }
        return Mission.objects.create(**kept | changed)

    def record(self, change: Change, lost: Vehicle | None = None) -> None:
        mission = self.mission
        mission.save()
        if mission.state in OPEN:
            carrier = mission.vehicle_id or mission.relieving_id
            self.place(mission.victims, vehicle_id=carrier, hospital_id=mission.hospital_id)
        self.tell(change, lost)

    def tell(self, change: Change, lost: Vehicle | None = None) -> None:
        """Put the mission into the journal, as it is."""
        mission = self.mission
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
            server=own_mark(),
        )
        # Dated now even for a crew's late step, so that the latest event is the mission as it is.
        self.write(journal.Draft(MISSION_CHANGED, data.stored()))

    def place(self, tags: Iterable[str], **wanted: UUID | None) -> None:
        """Make the victims' records say so. Those who have arrived somewhere are left there."""
        for tag in tags:
            victim = victims.by_tag(self.mission.incident_id, tag) or {}
            # Two missions that hold one victim by linked tags would rewrite them in turn for ever.
            is_disputed = len(victim.get("tags", ())) > 1 and self.rivals(tag)
            if victim.get("stage") not in beds.ARRIVED and not is_disputed:
                said = {name: id and str(id) for name, id in wanted.items()}
                moved = {name: id for name, id in said.items() if victim.get(name) != id}
                if moved and not elsewhere.taken(self.mission.incident_id, victim):
                    self.move(tag, moved)

    def move(self, tag: str, moved: dict[str, Any], at: datetime | None = None) -> UUID:
        draft = journal.Draft(MOVED, moved, tag, uuid.uuid4(), at or timezone.now())
        self.write(draft)
        return draft.id

    def write(self, draft: journal.Draft) -> None:
        journal.append(journal.lock(self.mission.incident_id), [draft], self.by)


def give_back(undone: str, by: journal.Writer) -> None:
    """Return a victim to the mission from which this loading or admission took them."""
    for mission in Mission.objects.filter(ceded__has_key=undone):
        tag = mission.ceded.pop(undone)
        mission.save(update_fields=["ceded"])
        Passage(mission, by).reclaim(tag)


def _registration_by(loading: str) -> UUID:
    return uuid.uuid5(UUID(loading), REGISTERED.name)
