from collections import defaultdict
from datetime import timedelta
from itertools import pairwise

import pytest
from django.utils import timezone

from exercise import town
from maps import actions, closures, routing, store
from maps.geometry import Point, decode, distance_m
from maps.models import Closure
from maps.shapes import NewClosure
from tests.clients import moment, refusal, succeeded
from tests.maps.trips import TRIPS, between, drawn, longest_step, square

START, SCENE = TRIPS["town"]


def close(client, *shape, **terms):
    return succeeded(client.post("/map/closures", json=drawn(*shape, **terms)), 201)


def route(trip=(START, SCENE), exercise=False):
    return routing.route(*trip, exercise=exercise)


def across(a, b):
    middle, scale = between(a, b), 8 / distance_m(a, b)
    north, east = (b.lon - a.lon) * 0.62 * scale, (a.lat - b.lat) / 0.62 * scale
    return [Point(middle.lat + side * north, middle.lon + side * east) for side in (1, -1)]


@pytest.mark.parametrize("name", TRIPS)
def test_each_shape_turns_the_route_aside_until_it_is_removed(use_map, admin, name):
    use_map(name)
    trip = TRIPS[name]
    direct = route(trip)
    step = longest_step(direct)

    for shape in (
        ["point", between(*step)],
        ["line", *step],
        ["line", *across(*step)],
        ["polygon", *square(between(*step))],
    ):
        closure = close(admin, *shape)

        detour = route(trip)
        assert detour.source == "road"
        assert step not in pairwise(detour.points)
        [[estimate]] = routing.times(trip[:1], trip[1:], exercise=False)
        assert estimate.seconds == pytest.approx(detour.seconds[-1], rel=0.05)
        succeeded(admin.delete(f"/map/closures/{closure['id']}"))
        assert route(trip) == direct


@pytest.mark.parametrize(
    ("name", "street"),
    [("town", "North Road"), ("braunschweig", "Wiesenstraße"), ("hersfeld", "Dippelstraße")],
)
def test_a_line_along_a_street_leaves_its_side_streets_open(use_map, admin, name, street):
    use_map(name)
    with store.gazetteer(store.current().folder) as gazetteer:
        ways = [
            (n, decode(line)) for n, line in gazetteer.execute("SELECT name, polyline FROM roads")
        ]
    line = max((line for n, line in ways if n == street), key=len)
    side_steps = [
        step
        for n, other in ways
        if n not in (street, "")
        for step in pairwise(other)
        if len(set(step) & set(line)) == 1 and distance_m(*step) > 8
    ]
    side_trips = [(between(a, b, 0.2), between(a, b, 0.8)) for a, b in side_steps]
    side_trips += [trip[::-1] for trip in side_trips]
    before = [trip for trip in map(route, side_trips) if trip.seconds[-1] < 15]
    along = route((line[0], line[-1]))

    # As a hand draws it: a little to one side.
    closure = close(admin, "line", *(Point(p.lat + 2e-5, p.lon + 3e-5) for p in line))

    assert closure["roads"] == [street]
    assert route((line[0], line[-1])) != along
    assert before
    assert [route((trip.points[0], trip.points[-1])) for trip in before] == before


def test_a_scene_on_a_closed_stretch_is_reached_from_its_own_side(use_map, admin):
    use_map("town")
    direct = route()
    short_of_it = direct.points[-5]
    close(admin, "point", SCENE)

    arrival = route((START, short_of_it))
    assert arrival.source == "road"
    assert arrival.seconds[-1] < direct.seconds[-1]
    both = [short_of_it, START]
    for origins, targets in ([START], both), (both, [START]), (both, both):
        rows = routing.times(origins, targets, exercise=False)
        assert {estimate.source for row in rows for estimate in row} == {"road"}


def test_a_scene_that_is_cut_off_is_blocked_and_other_places_are_not(use_map, admin):
    use_map("town")
    scene, hospital = town.STATIONS[0].point, town.HOSPITALS[2].point
    close(admin, "polygon", *square(scene, 0.004))

    [row] = routing.times([START], [scene, hospital, Point(0, 0)], exercise=False)

    assert [estimate[1:] for estimate in row] == [
        ("straight_line", True),
        ("road", False),
        ("straight_line", False),
    ]
    assert route((START, scene)) == ([START, scene], [0, row[0].seconds], "straight_line", True)


def test_an_exercises_closure_never_touches_real_routes_but_a_real_one_touches_both(use_map, admin):
    use_map("town")
    direct, real_edition = route(), routing.edition(exercise=False)
    at = between(*longest_step(direct))

    played = close(admin, "point", at, exercise=True)

    assert route() == direct != route(exercise=True)
    assert routing.edition(exercise=False) == real_edition != routing.edition(exercise=True)
    assert succeeded(admin.get("/map/closures")) == {"closures": []}
    assert succeeded(admin.get("/map/closures?exercise=true")) == {"closures": [played]}

    admin.delete(f"/map/closures/{played['id']}")
    close(admin, "point", at)

    assert route() == route(exercise=True) != direct
    assert len(closures.listed(True)) == len(closures.listed(False)) == 1


def test_a_closure_holds_only_from_its_start_to_its_end(use_map, admin, monkeypatch):
    use_map("town")
    direct, now = route(), timezone.now()
    at = between(*longest_step(direct))
    close(admin, "point", at, starts_at=moment(3600), ends_at=moment(3 * 3600))
    seen = defaultdict(list)

    for hours in (0, 2, 4):
        monkeypatch.setattr(timezone, "now", lambda hours=hours: now + timedelta(hours=hours))
        seen["open"].append(route() == direct)
        seen["listed"].append([closure.in_force for closure in closures.listed(False)])
        seen["edition"].append(routing.edition(exercise=False))

    assert seen["open"] == [True, False, True]
    assert seen["listed"] == [[False], [True], []]
    assert seen["edition"][0] != seen["edition"][1] != seen["edition"][2]


def test_a_closure_drawn_with_no_map_takes_effect_when_one_comes(use_map, admin):
    assert close(admin, "point", SCENE)["roads"] is None
    edition = routing.edition(exercise=False)

    use_map("town")

    assert closures.listed(False)[0].roads == ["East Road"]
    assert routing.edition(exercise=False) != edition


def test_sending_a_closure_again_adds_nothing(admin):
    assert close(admin, "point", SCENE) == close(admin, "point", SCENE)
    assert Closure.objects.count() == 1


def test_there_is_a_limit_to_their_number(admin, monkeypatch):
    monkeypatch.setattr(closures, "MOST_CLOSURES", 1)
    close(admin, "point", SCENE, exercise=True)
    close(admin, "point", SCENE)

    assert "Remove some" in refusal(admin.post("/map/closures", json=drawn("point", START)), 409)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (drawn("line", SCENE, SCENE), "2 different positions"),
        (drawn("polygon", SCENE, START), "3 different positions"),
        (drawn("point", SCENE, START), "one position"),
        (drawn("point", Point(95, 0)), "points.0.lat"),
        (drawn("line", SCENE, Point(0, 0)), "longer than 50 km"),
        (drawn("point", SCENE, ends_at=moment(-60)), "already ended"),
        (drawn("point", SCENE, starts_at=moment(9000), ends_at=moment(8000)), "after starts_at"),
    ],
)
def test_a_faulty_closure_is_refused_with_its_cause(admin, body, cause):
    assert cause in refusal(admin.post("/map/closures", json=body), 400)


def test_hundreds_of_closures_hold_at_once(use_map):
    use_map("town")
    with store.gazetteer(store.current().folder) as gazetteer:
        lines = gazetteer.execute("SELECT polyline FROM roads WHERE name NOT LIKE '% Road'")
        points = [point for (line,) in lines for point in decode(line)[3::12]][:300]
    for point in points:
        actions.close(NewClosure(**drawn("point", point)), "Ada")

    assert len(closures.listed(False)) == 300
    assert route().source == routing.times([START], [SCENE], exercise=False)[0][0].source == "road"
