"""Transport as command, a crew and a hospital each see it."""

from collections.abc import Collection, Iterable, Sequence
from uuid import UUID

from django.db.models import Q, QuerySet

from accounts.access import Caller
from incidents import access_log
from incidents.models import Incident
from transport import beds, dispatch, legs, openings, postings, records, shapes
from transport.models import OPEN, UNDER_WAY, Admission, Hospital, Mission, Notice, Vehicle
from triage import victims

LOADING_S = 300
STEPS_SHOWN = 20


def fleet(incident_id: UUID) -> shapes.Fleet:
    incident = Incident.objects.get(id=incident_id)
    missions = _loaded(Mission.objects.filter(incident=incident, state__in=OPEN))
    # An incident that is marked as an exercise late keeps sight of the vehicles that it has.
    in_world = Q(retired=False, exercise=incident.exercise)
    hospitals = Hospital.objects.filter(in_world | Q(id__in={m.hospital_id for m in missions}))
    vehicles = Vehicle.objects.filter(in_world | Q(id__in=_vehicles_in(missions)))
    return _fleet(hospitals, vehicles, missions)


class StationReader:
    """Reads a hospital's or a crew's board for one caller, and logs whose records it shows."""

    def __init__(self, caller: Caller, station_id: UUID) -> None:
        self.caller, self.station_id = caller, station_id
        self._watches: dict[str, access_log.Watch] = {}

    def hospital(self) -> shapes.StationBoard:
        hospital = postings.reach(self.caller, Hospital, self.station_id)
        missions = _loaded(hospital.missions.filter(state__in=OPEN))
        sent = beds.patients([hospital]).order_by("id").values_list("incident", "state")
        found = [(id, state) for id, state in sent if state]
        found += [(mission.incident_id, state) for mission, state in beds.transferees([hospital])]
        return shapes.StationBoard.of(
            _fleet([hospital], Vehicle.objects.filter(id__in=_vehicles_in(missions)), missions),
            patients=self._patients(found, missions),
            incidents=_names(beds.current_incidents().filter(exercise=hospital.exercise)),
        )

    def crew(self) -> shapes.CrewBoard:
        vehicle = postings.reach(self.caller, Vehicle, self.station_id)
        # Read first, or the board could name a step whose effect it does not show yet.
        taken = vehicle.takenstep_set.order_by("-taken_at")[:STEPS_SHOWN]
        steps = [shapes.StepId(id=step.id) for step in taken]
        own = _loaded(
            Mission.objects.filter(Q(vehicle=vehicle) | Q(relieving=vehicle), state__in=OPEN)
        )
        incidents = {mission.incident_id for mission in own}
        beside = Mission.objects.filter(incident__in=incidents, state__in=UNDER_WAY)
        in_sight = Q(id__in={vehicle.id, *_vehicles_in(own)}) | Q(id__in=beside.values("vehicle"))
        hospitals = Hospital.objects.filter(retired=False, exercise=vehicle.exercise)
        withheld = openings.withheld(vehicle.id)
        found = [
            (mission.incident_id, state)
            for mission in own
            for tag in mission.victims
            if (mission.incident_id, tag) not in withheld
            and (state := victims.by_tag(mission.incident_id, tag))
        ]
        return shapes.CrewBoard.of(
            _fleet(hospitals, Vehicle.objects.filter(in_sight), own),
            steps=steps,
            patients=self._patients(found, own),
            incidents=_names(Incident.objects.filter(id__in=incidents)),
        )

    def _patients(
        self, found: Sequence[tuple[UUID, victims.State]], missions: Collection[Mission]
    ) -> list[shapes.Patient]:
        incidents = {incident_id for incident_id, _ in found}
        mission_of = {(m.incident_id, tag): m for m in missions for tag in m.victims}
        notices = Notice.objects.filter(incident__in=incidents)
        noticed = {
            (str(hospital), *rest)
            for hospital, *rest in notices.values_list("hospital", "incident", "tag", "category")
        }
        admissions = Admission.objects.filter(incident__in=incidents, undone=False).order_by("at")
        admitted = {
            (str(hospital), incident, tag): id
            for hospital, incident, tag, id in admissions.values_list(
                "hospital", "incident", "tag", "id"
            )
        }
        measured_at = {
            id: records.measured_at(id, [victim for its, victim in found if its == id])
            for id in incidents
        }
        patients = []
        for incident_id, victim in found:
            keys = [(incident_id, tag) for tag in victim["tags"]]
            mission = next((mission_of[key] for key in keys if key in mission_of), None)
            there, stage = victim["hospital_id"], victim["stage"]
            here = stage == "hospital"
            if mission and mission.transfers(stage, there):
                here, there = False, str(mission.hospital_id)
            eta_s, source = _to_the_door(mission) if mission and not here else (None, None)
            patient = shapes.Patient(
                id=beds.patient_id(incident_id, victim["id"]),
                incident_id=incident_id,
                victim=victim,
                measured_at=measured_at[incident_id][victim["id"]],
                progress="here"
                if here
                else "coming"
                if victim["stage"] == "transport"
                else "planned",
                mission_id=mission.id if mission else None,
                eta_s=eta_s,
                eta_source=source,
                acknowledged=any((there, *key, victim["category"]) in noticed for key in keys),
                admission_id=next(filter(None, (admitted.get((there, *k)) for k in keys)), None),
            )
            watch = access_log.Watch(self.caller, incident_id, "victim", victim["id"])
            self._watches.setdefault(patient.id, watch).note()
            patients.append(patient)
        return patients


def present_vehicles(vehicles: Iterable[Vehicle]) -> list[shapes.VehicleInfo]:
    busy = dict(Mission.objects.filter(state__in=UNDER_WAY).values_list("vehicle", "id"))
    return [
        shapes.VehicleInfo.of(
            v, status="busy" if v.id in busy else v.duty, mission_id=busy.get(v.id)
        )
        for v in sorted(vehicles, key=lambda vehicle: (vehicle.call_sign, vehicle.id))
    ]


def present_missions(missions: QuerySet[Mission]) -> list[shapes.MissionInfo]:
    loaded = _loaded(missions)
    hospitals = {mission.hospital for mission in loaded if mission.hospital}
    return _missions(loaded, beds.present(hospitals))


def _loaded(missions: QuerySet[Mission]) -> list[Mission]:
    related = missions.select_related("hospital", "leg").defer("leg__seconds", "hospital__counted")
    return list(related.order_by("created_at", "id"))


def _vehicles_in(missions: Iterable[Mission]) -> set[UUID]:
    return {id for m in missions for id in (m.vehicle_id, m.relieving_id) if id}


def _fleet(
    hospitals: Iterable[Hospital], vehicles: Iterable[Vehicle], missions: Sequence[Mission]
) -> shapes.Fleet:
    shown = beds.present(sorted(hospitals, key=lambda hospital: (hospital.name, hospital.id)))
    return shapes.Fleet(
        hospitals=shown,
        vehicles=present_vehicles(vehicles),
        missions=_missions(missions, shown),
        routes=[shapes.RouteInfo.of(leg, id=m.id) for m in missions if (leg := legs.current(m))],
    )


def _missions(
    missions: Sequence[Mission], hospitals: Iterable[shapes.HospitalInfo]
) -> list[shapes.MissionInfo]:
    categories = dispatch.categories_of(missions)
    by_id: dict[UUID | None, shapes.HospitalInfo] = {info.id: info for info in hospitals}

    def one(mission: Mission) -> shapes.MissionInfo:
        leg = legs.current(mission)
        hospital = by_id.get(mission.hospital_id) if mission.state in OPEN else None
        return shapes.MissionInfo.of(
            mission,
            agency=mission.agency or None,
            aboard=list(mission.aboard),
            unplanned=[tag for tag in mission.unplanned if tag in mission.aboard],
            urgency=dispatch.urgency(mission, categories[mission.id]),
            eta_s=round(leg.eta_s) if leg else None,
            eta_source=leg.source if leg else None,
            blocked=bool(leg and leg.blocked),
            overload=beds.overload(hospital, categories[mission.id]) if hospital else [],
        )

    return [one(mission) for mission in missions]


def _to_the_door(mission: Mission) -> tuple[int, str] | tuple[None, None]:
    if (leg := legs.current(mission)) is None:
        return None, None
    if mission.state == "to_hospital":
        return round(leg.eta_s), leg.source
    if leg.onward_s is None:
        return None, None
    return round(leg.eta_s + LOADING_S + leg.onward_s), leg.source


def _names(incidents: QuerySet[Incident]) -> list[shapes.IncidentName]:
    return [
        shapes.IncidentName.of(incident, closed=incident.closed_at is not None)
        for incident in incidents.order_by("-opened_at")
    ]
