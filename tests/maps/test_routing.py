import math
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

from exercise import town
from maps import engine as engine_module
from maps import routing, store
from maps.engine import engine
from maps.geometry import Point, distance_m
from tests.maps.trips import TRIPS

START, SCENE = TRIPS["town"]


@pytest.fixture
def fresh_engine():
    yield engine
    engine.stop()


def sources(origins, targets):
    return [[e.source for e in row] for row in routing.times(origins, targets, exercise=False)]


def test_with_no_map_everything_is_a_straight_line(db):
    seconds = distance_m(START, SCENE) / 10

    assert routing.times([START], [SCENE], exercise=False) == [[(seconds, "straight_line", False)]]
    assert routing.route(START, SCENE, exercise=False) == (
        [START, SCENE],
        [0, seconds],
        "straight_line",
        False,
    )


def test_without_the_extra_a_map_gives_straight_lines(use_map, admin, monkeypatch):
    use_map("town")
    monkeypatch.setattr(routing, "_has_valhalla", lambda: False)

    assert sources([START], [SCENE]) == [["straight_line"]]
    assert admin.get("/map").json()["map"]["routing"] is False


@pytest.mark.parametrize("name", TRIPS)
def test_a_route_runs_from_point_to_point_in_the_time_that_was_estimated(use_map, name):
    use_map(name)
    origin, target = TRIPS[name]

    route = routing.route(origin, target, exercise=False)

    assert (route.source, route.points[0], route.points[-1]) == ("road", origin, target)
    assert len(route.seconds) == len(route.points) > 20
    assert route.seconds == sorted(route.seconds)
    [[estimate]] = routing.times([origin], [target], exercise=False)
    assert estimate.seconds == pytest.approx(route.seconds[-1], rel=0.05)
    assert routing.route(origin, origin, exercise=False).seconds[-1] < 30


@pytest.mark.parametrize(
    "lost", [Point(52.3, 10.53), Point(0, 0), Point(91, 500), Point(math.nan, math.inf)]
)
def test_a_point_off_the_map_costs_only_its_own_pairs(use_map, lost):
    use_map("town")

    assert sources([START, lost], [lost, SCENE]) == [
        ["straight_line", "road"],
        ["straight_line", "straight_line"],
    ]
    route = routing.route(lost, SCENE, exercise=False)
    assert (route.source, route.blocked) == ("straight_line", False)
    assert math.isfinite(route.seconds[-1])


def test_turns_are_timed_for_traffic_that_keeps_right(use_map):
    use_map("town")
    trip = {"costing": "auto", "format": "osrm", "locations": [START._asdict(), SCENE._asdict()]}

    [route] = engine.ask(store.current().folder / store.GRAPH, "route", trip)["routes"]

    assert {step["driving_side"] for step in route["legs"][0]["steps"]} == {"right"}


def test_hundreds_of_vehicles_are_timed_at_once_in_either_direction(use_map):
    use_map("town")
    rng = Random(1)
    many = [Point(52.249 + rng.random() / 200, 10.53 + rng.random() / 50) for _ in range(300)]

    assert sources(many, many[:12]) == [["road"] * 12] * 300
    assert sources(many[:12], many) == [["road"] * 300] * 12
    assert sources([], many) == []


def test_threads_each_get_their_own_answer(use_map, transactional_db):
    use_map("town")

    def seconds(site):
        return routing.route(site.point, SCENE, exercise=False).seconds[-1]

    sites = (town.HOSPITALS + town.STATIONS) * 5
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(seconds, sites)) == [seconds(site) for site in sites]


def test_an_engine_that_died_is_replaced_unnoticed(use_map, fresh_engine):
    use_map("town")
    sources([START], [SCENE])
    engine.process.kill()
    engine.process.wait()

    assert sources([START], [SCENE]) == [["road"]]


def test_an_engine_that_hangs_gives_straight_lines_until_it_has_rested(
    use_map, fresh_engine, monkeypatch
):
    use_map("town")
    sources([START], [SCENE])
    healthy, hanging = routing.edition(exercise=False), engine.process
    os.kill(hanging.pid, signal.SIGSTOP)

    with monkeypatch.context() as impatient:
        impatient.setattr(engine_module, "PATIENCE_S", 0.1)
        impatient.setattr(engine_module, "REST_S", 600)
        assert sources([START], [SCENE]) == [["straight_line"]]

    assert hanging.returncode == -signal.SIGKILL
    assert routing.route(START, SCENE, exercise=False).source == "straight_line"
    assert routing.edition(exercise=False) != healthy
    engine.stop()  # Which ends the rest.
    assert sources([START], [SCENE]) == [["road"]]


def test_the_engine_ends_when_its_server_is_killed(maps):
    graph = store.current(maps.imported("town")).folder / store.GRAPH
    # The engine is handed the pipe that `run` reads, so `run` returns only once it has ended.
    server = """if True:
        import functools, os, subprocess, sys
        from maps.engine import engine
        subprocess.Popen = functools.partial(subprocess.Popen, pass_fds=[os.dup(1)])
        print(engine.ask(sys.argv[1], "status", {}), flush=True)
        os.kill(os.getpid(), 9)
    """

    done = subprocess.run([sys.executable, "-c", server, graph], capture_output=True, timeout=90)

    assert (done.returncode, b"version" in done.stdout) == (-signal.SIGKILL, True), done.stderr
