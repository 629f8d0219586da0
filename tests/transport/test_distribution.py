import uuid
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maps import routing
from maps.geometry import Point
from tests.clients import event, moment, refusal, succeeded, triaged
from tests.fleets import SCENE, Hospital, Mission, Vehicle, north, whereabouts
from transport.distribution.parties import Carrier, Casualty, Ward
from transport.distribution.planner import ORDER, plan
from transport.distribution.shapes import MOST_TRIPS


def propose(incident):
    return succeeded(incident.client.get(f"{incident.path}/distribution"))


def confirm(incident, proposal, trips=None):
    body = {"seq": proposal["seq"], "trips": trips or proposal["trips"]}
    return incident.client.post(f"{incident.path}/distribution", json=body)


def trips(proposal):
    return [
        ([victim["tag"] for victim in trip["victims"]], trip["vehicle"], trip["hospital"])
        for trip in proposal["trips"]
    ]


def reasons(trip):
    return {
        reason["code"]: {name: v for name, v in reason.items() if name != "code" and v is not None}
        for reason in trip["reasons"]
    }


def waiting(proposal):
    return [(left["tag"], left["why"]) for left in proposal["waiting"]]


def fleet(admin, count, **more):
    return [Vehicle(admin, f"RTW {n}", north(600 * n), **more) for n in range(1, count + 1)]


def test_the_most_urgent_go_first_and_the_rest_are_told_why_not(admin, incident):
    Hospital(admin, red=9)
    fleet(admin, 3, seats=0)
    incident.store(
        triaged("green", "G", at=moment(-3000)),
        triaged("yellow", "Y", at=moment(-2000)),
        triaged("red", "LATE", at=moment(-60)),
        triaged("red", "EARLY", at=moment(-630)),
        triaged("red", "LIMB"),
        event("treated", "LIMB", measure="tourniquet", minutes_ago=40),
        triaged("green", "WALKER"),
        event("treated", "WALKER", measure="tourniquet"),
        *(triaged(category, category.upper()) for category in ("black", "silver", "blue")),
        event("registered", "NEW"),
        triaged("red", "GONE"),
        event("moved", "GONE", stage="hospital"),
    )

    proposal = propose(incident)

    assert trips(proposal) == [
        ([tag], f"RTW {n}", "St Anne") for n, tag in enumerate(["LIMB", "EARLY", "LATE"], 1)
    ]
    assert reasons(proposal["trips"][0])["tourniquet"] == {"tag": "LIMB", "minutes": 40}
    assert reasons(proposal["trips"][1]) == {
        "waited": {"tag": "EARLY", "minutes": 10},
        "red_alone": {},
        "quickest_vehicle": {"minutes": 2},
        "nearest": {"minutes": 5},
        "places_left": {"count": 7},
    }
    assert waiting(proposal) == [
        *((tag, "no_vehicle") for tag in ("WALKER", "Y", "BLUE", "G")),
        ("SILVER", "silver"),
        ("NEW", "untriaged"),
    ]


def test_a_conflict_counts_as_its_most_urgent_side(admin, incident):
    Hospital(admin), Vehicle(admin)
    incident.store(triaged("yellow", "Y", at=moment(-99)), triaged("black"), triaged("red"))

    [trip] = propose(incident)["trips"]

    assert reasons(trip)["conflict"] == {"tag": "A1"}


def test_places_count_those_on_their_way_and_a_red_goes_even_when_none_is_left(admin, incident):
    near = Hospital(admin, "Near", red=2, green=0)
    Hospital(admin, "Far", north(9000), red=1, green=0)
    fleet(admin, 5)
    incident.store(*(triaged("red", f"R{n}", at=moment(n - 9)) for n in range(4)), triaged("green"))
    Mission(incident, "R0", to=near)

    proposal = propose(incident)

    assert [(tags, to) for tags, _, to in trips(proposal)] == [
        (["R1"], "Near"),
        (["R2"], "Far"),
        (["R3"], "Near"),
    ]
    assert reasons(proposal["trips"][1])["nearer_full"] == {"hospital": "Near", "minutes": 10}
    assert reasons(proposal["trips"][2])["no_room"] == {"count": 1}
    assert waiting(proposal) == [("A1", "no_room")]
    assert len(succeeded(confirm(incident, proposal), 201)["missions"]) == 3


@pytest.mark.parametrize(
    ("finding", "speciality"),
    [
        (event("injured", region="left_arm", harm="burn"), "burns"),
        (event("injured", region="head", harm="fracture"), "neurosurgery"),
        (event("injured", region="chest", harm="penetrating"), "trauma"),
        (event("described", age=6), "paediatrics"),
        (event("described", contamination="suspected"), "decontamination"),
    ],
)
def test_a_speciality_is_worth_a_detour_but_not_any(admin, incident, finding, speciality):
    Hospital(admin, "Near"), Vehicle(admin)
    centre = Hospital(admin, "Centre", north(9000), specialities=[speciality])
    incident.store(triaged("red"), finding)

    [trip] = propose(incident)["trips"]
    assert (trip["hospital"], reasons(trip)["speciality"]) == ("Centre", {"speciality": speciality})

    centre.change(**north(30_000))
    [trip] = propose(incident)["trips"]
    assert (trip["hospital"], "lacks_speciality" in reasons(trip)) == ("Near", True)


def test_near_places_are_kept_for_the_reds_who_still_wait(admin, incident):
    Hospital(admin, "Near", red=1, specialities=["burns"])
    Hospital(admin, "Far", north(6000), red=1)
    Vehicle(admin), Vehicle(admin, "Bus", stretchers=0, seats=20)
    incident.store(triaged("red", "FIRST", at=moment(-99)), triaged("green", "G"))
    incident.store(triaged("red", "BURNT"), event("injured", "BURNT", region="back", harm="burn"))
    Hospital(admin, "Clinic", north(7000), red=0)

    proposal = propose(incident)

    assert trips(proposal) == [(["FIRST"], "RTW 1", "Far"), (["G"], "Bus", "Clinic")]
    assert reasons(proposal["trips"][0])["kept_for_speciality"]["speciality"] == "burns"
    assert reasons(proposal["trips"][1])["kept_for_reds"]["hospital"] == "Near"
    assert waiting(proposal) == [("BURNT", "no_stretcher")]


def test_vehicles_are_filled_at_one_pickup_and_keep_to_their_area(admin, incident):
    Hospital(admin)
    square = [{"lat": 52.27 + y, "lon": 10.52 + x} for y in (-0.01, 0.01) for x in (y, -y)]
    Vehicle(admin, "Two", north(100), stretchers=2, seats=1, area=square)
    Vehicle(admin, "Car", north(200), stretchers=0, seats=1, area=square)
    Vehicle(admin, "Bus", north(900), stretchers=0, seats=8, area=square)
    Vehicle(admin, "For exercises", exercise=True)
    incident.store(
        event("zoned", None, name="Tent", **north(80)),
        *(triaged("yellow", tag) for tag in ("Y1", "Y2")),
        *(triaged("green", f"G{n}") for n in range(1, 5)),
        *(event("moved", tag, zone="Tent") for tag in ("Y1", "Y2", "G1")),
        triaged("red", "FAR"),
        event("moved", "FAR", **north(5000)),
    )

    proposal = propose(incident)

    assert [trip[:2] for trip in trips(proposal)] == [
        (["Y1", "Y2", "G1"], "Two"),
        (["G2", "G3", "G4"], "Bus"),
    ]
    assert [trip["lat"] for trip in proposal["trips"]] == [north(80)["lat"], SCENE["lat"]]
    assert reasons(proposal["trips"][1])["roomy_vehicle"] == {"count": 3}
    assert waiting(proposal) == [("FAR", "out_of_area")]


def test_with_no_hospital_nobody_is_sent(admin, incident):
    Vehicle(admin)
    incident.store(triaged("red"))

    assert waiting(propose(incident)) == [("A1", "no_hospital")]


class Scene:
    def __init__(self, admin, incident):
        self.incident = incident
        self.hospital = Hospital(admin, red=1, specialities=["burns"])
        self.vehicles = fleet(admin, 2, seats=0)
        incident.store(triaged("red", "R"), triaged("yellow", "Y"), triaged("green", "G"))
        incident.store(event("injured", "Y", region="back", harm="burn"))
        self.proposal = propose(incident)

    def worsen(self, tag):
        succeeded(self.incident.patch_victim(tag, category="red"))

    def missions(self):
        return succeeded(self.incident.client.get(f"{self.incident.path}/missions"))["missions"]


def test_confirming_sends_the_trips_that_were_kept_once_however_often(admin, incident):
    scene = Scene(admin, incident)
    first, second = scene.proposal["trips"]

    for kept in ([second], [second], [first, second]):
        made = succeeded(confirm(incident, scene.proposal, kept), 201)["missions"]
        assert {m["id"] for m in made} == {m["id"] for m in scene.missions()}
        assert {m["id"] for m in made} == {trip["id"] for trip in kept}

    assert whereabouts(incident, "R") == (None, scene.vehicles[0].id, scene.hospital.id)
    assert (trips(propose(incident)), waiting(propose(incident))) == ([], [("G", "no_vehicle")])


@pytest.mark.parametrize(
    ("meanwhile", "cause"),
    [
        (lambda s: s.worsen("Y"), "Y is now red, not yellow"),
        (lambda s: s.worsen("G"), "G is now red, and would be left"),
        (lambda s: s.incident.store(event("described", "Y", age=3)), "Y now needs"),
        (lambda s: s.incident.store(event("moved", "Y", stage="released")), "Y is no longer"),
        (lambda s: s.vehicles[1].change(status="broken"), "RTW 2 is no longer free"),
        (lambda s: s.vehicles[1].change(stretchers=0, seats=4), "RTW 2 no longer has room"),
        (lambda s: s.hospital.admit(category="red"), "St Anne no longer has a red place"),
        (lambda s: s.hospital.change(specialities=[]), "no longer offers burns"),
        (lambda s: s.hospital.client.delete(s.hospital.path), "no longer takes patients"),
        (lambda s: s.proposal["trips"].append(s.proposal["trips"][0]), "R is no longer"),
    ],
)
def test_a_stale_proposal_is_refused_whole(admin, incident, meanwhile, cause):
    scene = Scene(admin, incident)

    meanwhile(scene)

    assert cause in refusal(confirm(incident, scene.proposal), 409)
    assert scene.missions() == []


def straight(origins, targets):
    return [[routing.straight(a, b) for b in targets] for a in origins]


def test_a_very_large_incident_is_proposed_for_in_parts():
    at = Point(**SCENE)
    casualties = [Casualty(f"T{n}", "red", at, n) for n in range(2000)]
    carriers = [Carrier(uuid.uuid4(), "RTW", at, 1, 0) for _ in range(200)]

    made = plan(casualties, carriers, [Ward(uuid.uuid4(), "H", at, {"red": 9})], straight)

    assert len(made.trips) == MOST_TRIPS
    assert {left.why for left in made.waiting} == {"next_proposal"}


points = st.builds(Point, st.sampled_from([52.0, 52.1, 52.3]), st.just(10.0))
specialities = st.lists(st.sampled_from(["burns", "decontamination"]), unique=True).map(tuple)
few = st.integers(0, 3)


@settings(max_examples=60)
@given(
    st.lists(st.tuples(st.sampled_from([*ORDER, "white"]), points, few, specialities), max_size=25),
    st.lists(st.tuples(points, few, few), max_size=6),
    st.lists(st.tuples(points, st.integers(-1, 4), specialities), max_size=3),
)
def test_any_plan_accounts_for_everyone_and_overfills_nothing_unsaid(people, vehicles, hospitals):
    casualties = {f"T{n}": Casualty(f"T{n}", *one) for n, one in enumerate(people)}
    carriers = {(id := uuid.uuid4()): Carrier(id, "RTW", *one) for one in vehicles}
    wards = {
        (id := uuid.uuid4()): Ward(id, "H", at, dict.fromkeys(["red", "yellow", "green"], n), has)
        for at, n, has in hospitals
    }

    made = plan(*(list(some.values()) for some in (casualties, carriers, wards)), straight)

    sent = [passenger for trip in made.trips for passenger in trip.victims]
    assert sorted(one.tag for one in [*sent, *made.waiting]) == sorted(casualties)
    placed = Counter()
    for trip in made.trips:
        carrier = carriers.pop(trip.vehicle_id)
        aboard = [casualties[passenger.tag] for passenger in trip.victims]
        assert sum(not one.can_sit for one in aboard) <= carrier.stretchers
        assert len(aboard) <= carrier.stretchers + carrier.seats
        assert len(aboard) == 1 or not any(one.travels_alone for one in aboard)
        assert len({one.pickup for one in aboard}) == 1
        for passenger, one in zip(trip.victims, aboard, strict=True):
            placed[trip.hospital_id, one.bed] += 1
            room = wards[trip.hospital_id].free[one.bed]
            assert passenger.has_place == (placed[trip.hospital_id, one.bed] <= room)
    if any(left.category == "red" for left in made.waiting):
        lying = [one for one in sent if not casualties[one.tag].can_sit]
        assert all(one.category == "red" for one in lying)
