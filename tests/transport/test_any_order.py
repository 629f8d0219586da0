"""Whatever command, crews, hospitals and responders do, in whatever order, nobody is lost."""

from collections import Counter

from django.db import transaction
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from tests.clients import event, succeeded, triaged
from tests.fleets import SCENE, Hospital, Mission, Vehicle, north, step
from transport import dispatch

TAGS = ("A", "B", "C")
tags = st.sampled_from(TAGS)
either = st.sampled_from([0, 1])


class Crew:
    """It acts on the board that it last saw, as the crew's page does."""

    def __init__(self, vehicle):
        self.vehicle, self.unsent = vehicle, []
        self.mission, self.aboard, self.is_stopped = None, [], False

    def hear(self, fleet):
        if self.unsent:
            return
        own = [m for m in fleet["missions"] if m["vehicle_id"] == self.vehicle.id]
        self.mission, self.aboard = (own[0]["id"], own[0]["aboard"]) if own else (None, [])
        self.is_stopped = False

    def act(self, kind, tag, hospital):
        if kind in ("broken", "available"):
            self.is_stopped = kind == "broken"
            self.mission = self.mission if self.aboard or not self.is_stopped else None
            self.note(kind)
        elif not self.mission or self.is_stopped:
            return
        elif kind == "loaded" or not self.aboard:
            self.aboard = [*self.aboard, tag] if tag not in self.aboard else self.aboard
            self.note("loaded", tag)
        elif kind == "unloaded":
            self.note(kind, self.aboard.pop())
        else:
            self.note(kind, *self.aboard, to=hospital)
            if kind == "handed_over":
                self.mission, self.aboard = None, []

    def note(self, kind, *victims, to=None):
        self.unsent.append(step(self.mission, kind, *victims, to=to))

    def send(self):
        if self.unsent:
            self.vehicle.do(*self.unsent)
        self.unsent = []


class Transport(RuleBasedStateMachine):
    def __init__(self, incident, hospitals, vehicles):
        super().__init__()
        self.start = transaction.savepoint()
        self.incident, self.client, self.hospitals = incident, incident.client, hospitals
        self.crews = [Crew(vehicle) for vehicle in vehicles]
        self.admissions, self.link, self.missions = [], None, []
        Mission(incident, "A", "B", to=hospitals[0])

    def teardown(self):
        transaction.savepoint_rollback(self.start)

    def attempt(self, response):
        assert response.status_code in (200, 201, 409), response.text

    @rule(tag=tags, hospital=either)
    def request(self, tag, hospital):
        new = {"victims": [tag], "hospital_id": self.hospitals[hospital].id, **SCENE}
        self.attempt(self.client.post("/missions", json=new | {"incident_id": self.incident.id}))

    @rule(which=either, choice=either, tag=tags, field=st.sampled_from(range(4)))
    def override(self, which, choice, tag, field):
        changes = (
            {"vehicle_id": self.crews[choice].vehicle.id},
            {"hospital_id": self.hospitals[choice].id},
            {"victims": [tag]},
            {"cancelled": True},
        )
        for mission in self.missions[-which:][:1]:
            self.attempt(self.client.patch(f"/missions/{mission['id']}", json=changes[field]))

    @rule(crew=either, status=st.sampled_from(["broken", "available"]))
    def set_status(self, crew, status):
        self.crews[crew].vehicle.change(status=status)

    @rule(
        crew=either,
        kinds=st.lists(
            st.sampled_from(
                ["loaded", "departed", "handed_over", "unloaded", "broken", "available"]
            ),
            min_size=1,
            max_size=4,
        ),
        tag=tags,
        hospital=either,
        is_online=st.booleans(),
    )
    def drive(self, crew, kinds, tag, hospital, is_online):
        for kind in kinds:
            self.crews[crew].act(kind, tag, self.hospitals[hospital])
        if is_online:
            self.crews[crew].send()

    @rule()
    def come_online(self):
        for crew in self.crews:
            crew.send()

    @rule(tag=tags, hospital=either, undo=st.booleans())
    def admit_or_undo(self, tag, hospital, undo):
        if undo and self.admissions:
            succeeded(self.client.delete(self.admissions.pop()))
            return
        door = self.hospitals[hospital]
        self.attempt(admitted := door.admit(tag))
        self.admissions.append(f"{door.path}/admissions/{admitted.json()['id']}")

    @rule(release=st.booleans())
    def respond(self, release):
        if release:
            self.incident.store(event("moved", "C", stage="released"))
        elif self.link is None:
            self.link = event("linked", "B", tag="C")
            self.incident.store(self.link)
        dispatch.settle()

    @invariant()
    def records_and_missions_agree(self):
        fleet = succeeded(self.client.get(f"{self.incident.path}/transport"))
        self.missions, coming = fleet["missions"], Counter()
        for crew in self.crews:
            crew.hear(fleet)
        for victim in self.incident.victims():
            own = [m for m in self.missions if set(m["victims"]) & set(victim["tags"])]
            inside = [m for m in own if m["relieving_id"] or set(m["aboard"]) & set(victim["tags"])]
            plan = victim["vehicle_id"], victim["hospital_id"]
            if victim["stage"] in ("hospital", "released"):
                assert own == inside
                assert own or victim["vehicle_id"] is None
                continue
            coming[victim["hospital_id"]] += 1
            if len(own) > 1:  # Two crews each have a tag, and a responder says that they are one.
                assert (own, len(victim["tags"])) == (inside, 2)
            elif own:
                [mission] = own
                carrier = mission["vehicle_id"] or mission["relieving_id"]
                assert plan == (carrier, mission["hospital_id"])
                assert (victim["stage"] == "transport") == bool(inside)
            else:
                assert (victim["stage"], *plan) == (None, None, None)
        for hospital in fleet["hospitals"]:
            assert hospital["coming"]["red"] == coming[hospital["id"]]
        holding = {mission["relieving_id"] for mission in self.missions}
        if any(v["status"] == "available" and v["id"] not in holding for v in fleet["vehicles"]):
            assert "queued" not in [mission["state"] for mission in self.missions]


def test_everyone_waits_or_is_on_one_mission_or_has_arrived(admin, incident):
    incident.store(*(triaged("red", tag) for tag in TAGS))
    hospitals = [Hospital(admin, name, red=1) for name in ("East", "West")]
    vehicles = [Vehicle(admin, f"RTW {n}", north(1000 * n)) for n in (1, 2)]

    run_state_machine_as_test(
        lambda: Transport(incident, hospitals, vehicles),
        settings=settings(
            max_examples=8,
            stateful_step_count=15,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )
