"""The demo's ambulances, with the clock in the test's hand."""

import pytest

from exercise import control_room, setting
from exercise.brigade import Brigade
from exercise.control_room import ControlRoom, DemoRole, DemoScenario
from maps import routing, store
from maps.geometry import Point, distance_m
from tests.clients import event, succeeded, triaged
from tests.fleets import Mission, changes
from transport import dispatch
from webapi.errors import Conflict

SCENE = setting.TOWN.scene._asdict()


class Demo:
    """With no map, as where the optional extra is missing."""

    def __init__(self, admin, caller):
        self.incident = admin.open_incident(exercise=True, **SCENE)
        self.brigade = Brigade(admin, setting.TOWN, caller)
        self.brigade.incident_id = self.incident.id
        self.room = ControlRoom(self.brigade, setting.TOWN.scene)

    def run_until(self, check):
        for _ in range(60):
            if check():
                return
            self.room.advance(100)
            dispatch.settle()
        raise AssertionError(changes(self.incident))

    def stages(self):
        return [victim["stage"] for victim in self.incident.victims()]


@pytest.fixture
def demo(admin, caller):
    return Demo(admin, caller)


def test_the_breakdown_plays_on_the_plain_grid_and_the_broken_are_mended(demo):
    demo.room.play(DemoScenario(play="breakdown"))

    demo.run_until(lambda: demo.stages() == ["hospital"])

    told = [c for c in changes(demo.incident) if c in ("broke_down", "loaded", "done")]
    assert told == ["broke_down", "loaded", "broke_down", "loaded", "done"]
    assert {vehicle.status for vehicle in demo.brigade.fleet().vehicles} == {"available"}
    assert any(entry["author"].startswith("Ambulance") for entry in demo.incident.journal())


def test_they_take_the_serious_away_and_leave_some_for_the_visitor(demo):
    tags = [f"Y{n}" for n in range(control_room.VICTIMS_LEFT + 2)]
    demo.incident.store(*(triaged("yellow", tag) for tag in tags))
    demo.incident.store(*(event("moved", tag, stage="treatment") for tag in tags))

    demo.run_until(lambda: demo.stages().count("hospital") == 2)

    assert demo.stages().count("treatment") == control_room.VICTIMS_LEFT


def test_they_carry_out_a_visitors_order_that_names_nobody_in_another_exercise(demo, admin):
    other = admin.open_incident(exercise=True, **SCENE)
    other.store(triaged("red"))
    mission = Mission(other, at=SCENE)

    demo.run_until(lambda: mission.shows("state") == ("done",))

    assert other.victim()["stage"] == "hospital"


def test_a_visitors_vehicle_drives_and_leaves_the_steps_to_them_until_they_go(demo, monkeypatch):
    monkeypatch.setattr(control_room, "STAYS_S", 600)
    demo.room.admit(DemoRole(role="crew"))

    demo.run_until(lambda: "arrived" in changes(demo.incident))
    for _ in range(3):
        demo.room.advance(100)
    assert "loaded" not in changes(demo.incident)

    monkeypatch.setattr(control_room, "STAYS_S", 0)
    demo.run_until(lambda: demo.stages() == ["hospital"])


def test_a_closed_exercise_plays_nothing(demo):
    succeeded(demo.incident.client.patch(demo.incident.path, json={"closed": True}))

    with pytest.raises(Conflict, match="closed"):
        demo.room.play(DemoScenario(play="three_vehicles"))


@pytest.mark.parametrize("name", ["braunschweig", "hersfeld"])
def test_a_real_extract_gives_a_scene_with_roads_to_its_hospitals_and_stations(use_map, name):
    use_map(name)

    found = setting.found_on(store.current())

    sites = [Point(site.lat, site.lon) for site in (*found.hospitals, *found.stations)]
    [there] = routing.times([found.scene], sites, exercise=True)
    assert [estimate.source for estimate in there] == ["road"] * 6
    assert all(distance_m(found.scene, site) > 500 for site in sites)
    assert any("Klinik" in hospital.name for hospital in found.hospitals)
