"""The map, on the invented town. Software WebGL is slow, so each test is a long story."""

import io
import json
import math
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from exercise import town
from maps.geometry import decode, distance_m
from tests.browser.devices import NO_WEBGL
from tests.browser.test_accessibility import barriers
from tests.clients import admin_of, event, succeeded, triaged
from tests.fleets import Mission, Vehicle, north
from tests.servers import Server, eventually

SCENE = town.CROSSING._asdict()
SMALL = {"width": 1024, "height": 640}
ROAD = (255, 255, 255)

pytestmark = pytest.mark.usefixtures("webgl")
DETAILED_TILES = """new Promise((resolve) => {
    indexedDB.open("larrey-tiles").onsuccess = ({ target: { result: db } }) => {
        const tiles = db.transaction("tiles").objectStore("tiles");
        const count = tiles.count(IDBKeyRange.bound("15/", "150"));
        count.onsuccess = () => (db.close(), resolve(count.result));
    };
})"""
# At every frame: where the marker is, and where its route starts.
WATCH = """(marker) => {
    window.seen = [];
    (function look() {
        const route = document.querySelector(`[data-vehicle="${marker.dataset.id}"] .line`);
        const [frame, box] = [route.ownerSVGElement, marker].map((e) => e.getBoundingClientRect());
        const start = route.getPointAtLength(0);
        const at = [box.x + box.width / 2 - frame.x, box.y + box.height / 2 - frame.y];
        seen.push([at, [start.x, start.y]]);
        window.watching = requestAnimationFrame(look);
    })();
}"""


@pytest.fixture(scope="module")
def town_admin(tmp_path_factory, maps):
    folder = tmp_path_factory.mktemp("town")
    maps.give(folder, "town")
    with Server(folder) as running, admin_of(running) as admin:
        yield admin


@pytest.fixture
def crash(town_admin):
    return town_admin.open_incident(**SCENE)


def marker(device, name):
    return device.region("Map").get_by_label(re.compile(f"^{name}"))


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def colours_at_left_edge(device):
    """Where no marker, note or button is."""
    picture = device.page.screenshot(clip={"x": 0, "y": 200, "width": 10, "height": 400})
    return {colour for _, colour in Image.open(io.BytesIO(picture)).convert("RGB").getcolors(4000)}


def test_a_tablet_that_never_opened_the_map_draws_it_offline(tablet, crash):
    here = north(-60, SCENE)
    crash.store(
        event("zoned", None, name="Tent", **north(80, SCENE)),
        *(triaged(category, category.upper()) for category in ("green", "red", "black")),
        *(event("moved", tag, zone="Tent") for tag in ("GREEN", "RED", "BLACK")),
        triaged("yellow", "LOST"),
    )
    fix = {"latitude": here["lat"], "longitude": here["lon"]}
    responder = tablet(incident=crash, permissions=["geolocation"], geolocation=fix)
    responder.until("indexedDB.databases().then((all) => all.some((d) => /tiles/.test(d.name)))")
    responder.until(f"{DETAILED_TILES}.then((count) => count > 8)")
    assert not responder.page.workers, "MapLibre has started though no map is shown"
    responder.go_offline()

    responder.visit(f"/respond/{crash.id}/map")

    expect(responder.region("Map")).to_have_attribute("data-ground", "whole")
    responder.sees("Lindenfurt is an invented town")
    responder.sees("Victims with no position: 1")
    expect(marker(responder, "You are here")).to_be_visible()
    eventually(lambda: ROAD in colours_at_left_edge(responder), "a road")
    cluster = marker(responder, "Immediate: 1, Minor: 1, Dead: 1")
    expect(cluster).to_have_text("3")
    expect(cluster.locator(".map-cluster")).to_have_css("background-color", "rgb(255, 0, 0)")

    responder.tap(cluster)
    responder.tap(responder.dialog.get_by_role("button", name="RED"))
    responder.is_at("RED")


def test_with_no_webgl_a_commander_follows_a_vehicle_and_closes_its_road(dashboard, crash):
    admin, station = crash.client, town.STATIONS[0].point._asdict()
    vehicle = Vehicle(admin, "RTW 1", station)
    mission = Mission(crash, by=vehicle, at=SCENE)

    def route():
        return decode(vehicle.board()["routes"][0]["path"])

    command = dashboard(incident=crash, viewport=SMALL)
    command.page.evaluate(f"() => {NO_WEBGL}")
    command.tap("Map")
    command.sees("This browser cannot draw the map")
    command.tap("Show the transport")
    ambulance = marker(command, "RTW 1")
    expect(ambulance).to_have_accessible_name("RTW 1, To the scene · No signal yet")

    ambulance.evaluate(WATCH)
    first = route()
    vehicle.track(next(p for p in first if distance_m(p, first[0]) > 250)._asdict())
    expect(ambulance).to_have_accessible_name("RTW 1, To the scene")
    # A locator acts only on what has come to rest.
    ambulance.hover()
    seen = command.page.evaluate("cancelAnimationFrame(watching), seen")
    assert max(math.dist(*frame) for frame in seen) < 1

    line = command.page.locator(".map-route .line")
    before = line.get_attribute("d")
    command.tap("Close a road")
    on_route = line.evaluate(
        """(line) => {
            const { x, y } = line.getPointAtLength(line.getTotalLength() / 4);
            return { x, y };
        }"""
    )
    command.page.get_by_role("application").click(position=on_route)
    command.fill("Reason", "Fallen tree")
    assert barriers(command, ["closing a road"]) == ""
    command.tap("Close it")
    closed = command.region("Closed roads").get_by_role("listitem")
    expect(closed).to_contain_text("Fallen treeEast Road")
    expect(marker(command, "Fallen tree")).to_be_visible()
    eventually(lambda: route() != first, "a new route")
    expect(line).not_to_have_attribute("d", before)
    assert mission.shows("eta_source", "blocked") == ("road", False)

    command.confirm("Open the road")
    command.sees("No road is closed.")
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": geometry}
        for name, geometry in {
            "Resurfacing": {"type": "Point", "coordinates": [first[-3].lon, first[-3].lat]},
            "Elsewhere": {"type": "Point", "coordinates": [11, 50]},
        }.items()
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    file = {"name": "works.geojson", "mimeType": "application/geo+json", "buffer": content}
    command.field("Import roadworks (GeoJSON)").set_input_files(file)
    command.sees("New: 1. Already known: 0. Not taken: 1.")
    command.sees("No. 2, Elsewhere")
    expect(marker(command, "Resurfacing")).to_be_visible()


def test_off_the_map_a_grid_shows_straight_lines_and_obeys_whoever_moves_it(dashboard, town_admin):
    far = {"lat": 48.1, "lon": 11.5}
    incident = town_admin.open_incident(**far)
    vehicle = Vehicle(town_admin, "RTW 9", north(900, far))
    Mission(incident, by=vehicle, at=far)
    command = dashboard(incident=incident, viewport=SMALL, reduced_motion="reduce")
    command.tap("Map")
    command.tap("Show the transport")
    command.sees("Outside the map")
    command.sees("Dotted: a straight line, not a road")
    expect(command.page.locator(".map-route .line")).not_to_have_css("stroke-dasharray", "none")
    assert not command.page.workers

    scene = marker(command, "Scene")
    x, y = middle(scene)
    command.page.mouse.move(x, y)
    command.page.mouse.down()
    command.page.mouse.move(x + 100, y - 30, steps=2)
    command.page.mouse.up()
    eventually(lambda: math.dist(middle(scene), (x + 100, y - 30)) < 1, "the drag")
    command.page.keyboard.press("ArrowRight")
    vehicle.track(north(100, far))
    expect(marker(command, "RTW 9")).to_have_accessible_name("RTW 9, To the scene")
    assert middle(scene) == pytest.approx((x + 40, y - 30), abs=1)

    command.page.evaluate(f"() => {NO_WEBGL}")
    command.tap("Incident")
    command.fill("Search for an address", "st anne's hospital")
    command.tap(command.page.get_by_role("button", name="St Anne's Hospital").first)
    expect(marker(command, "The chosen place")).to_be_visible()
    command.tap(command.control("Save").first)
    place = town.HOSPITALS[1]
    eventually(lambda: abs(succeeded(town_admin.get(incident.path))["lat"] - place.lat) < 1e-3)
