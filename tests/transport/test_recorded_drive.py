"""A real drive through Braunschweig, from O. Zitouni's thesis, replayed through `/track`."""

import csv
import time

import pytest

from tests.clients import triaged
from tests.fleets import Hospital, Mission, Vehicle, changes
from tests.needs import shared_data
from transport import dispatch

SCENE = {"lat": 52.27287, "lon": 10.52514}  # Mühlenpfordtstraße 23
HOSPITAL = {"lat": 52.27464, "lon": 10.50401}  # Celler Straße
# The last second at which it stood at the scene.
DEPARTS_S = 798


def test_the_drive_is_believed_and_followed_to_the_scene_and_the_hospital(use_map, admin):
    with shared_data("drive/braunschweig.csv").open() as file:
        drive = {int(row.pop("seconds")): row for row in csv.DictReader(file)}
    drive = {second: {k: float(v) for k, v in at.items()} for second, at in drive.items()}
    use_map("braunschweig")
    incident = admin.open_incident(**SCENE)
    incident.store(triaged("red"))
    vehicle, hospital = Vehicle(admin, at=drive[0]), Hospital(admin, at=HOSPITAL)
    mission = Mission(incident, "A1", to=hospital, at=SCENE)
    first_etas = [mission.shows("eta_s", "eta_source")]
    began, seen = time.time() - max(drive), {}

    for second, at in drive.items():
        assert vehicle.track(at, timestamp=began + second)["taken"]
        dispatch.settle()
        seen[second] = mission.info()
        if second == DEPARTS_S:
            vehicle.do(mission.step("departed", "A1"))
            first_etas.append(mission.shows("eta_s", "eta_source"))

    # docs/reference/transport.md reports these.
    assert first_etas == [
        (pytest.approx(150, abs=15), "road"),
        (pytest.approx(214, abs=15), "road"),
    ]
    assert [second for second in seen if seen[second]["arrived"]] == [748, 765, 781, 798, 1280]
    off_the_map = [second for second in seen if seen[second]["eta_source"] == "straight_line"]
    assert off_the_map == [second for second in drive if 237 <= second <= 517]
    assert changes(incident) == ["requested", "dispatched", "arrived", "departed", "arrived"]
