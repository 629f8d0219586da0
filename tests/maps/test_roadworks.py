import json
from datetime import UTC, datetime

import pytest

from exercise import town
from maps import closures, routing
from maps.shapes import MOST_ROADWORKS_BYTES
from tests.clients import refusal, succeeded
from tests.maps.trips import TRIPS, between, longest_step, square

HERE = [town.CROSSING.lon, town.CROSSING.lat]


def feature(kind="Point", coordinates=HERE, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features, **more):
    document = {"type": "FeatureCollection", "features": features, **more}
    return json.dumps(document, ensure_ascii=False)


def upload(client, content, **form):
    content = content.encode() if isinstance(content, str) else content
    return client.post("/map/closures/import", files={"file": content}, data=form)


def positions(points):
    return [[point.lon, point.lat, 70.0] for point in points]


def test_every_type_of_geometry_closes_its_road_and_twice_changes_nothing(use_map, admin):
    use_map("town")
    direct = routing.route(*TRIPS["town"], exercise=True)
    step = longest_step(direct)
    [point], line = positions([between(*step)]), positions(step)
    ring = positions(square(between(*step)))
    singles = {"Point": point, "LineString": line, "Polygon": [[*ring, ring[0]]]}
    features = [feature(kind, each, name=kind) for kind, each in singles.items()]
    features += [feature(f"Multi{kind}", [each, each]) for kind, each in singles.items()]
    features += [{"type": "GeometryCollection", "geometries": [f["geometry"] for f in features]}]

    first = succeeded(upload(admin, collection(*features), exercise="true"))
    edition = routing.edition(exercise=True)
    second = succeeded(upload(admin, collection(*features), exercise="true"))

    assert first == {"imported": 7, "unchanged": 0, "problems": []}
    assert second == {"imported": 0, "unchanged": 7, "problems": []}
    assert routing.edition(exercise=True) == edition
    assert all(closure.roads for closure in closures.listed(True))
    assert routing.route(*TRIPS["town"], exercise=True) != direct
    assert closures.listed(False) == []


def test_the_hole_in_a_polygon_stays_open(use_map, admin):
    use_map("town")
    rings = [positions(square(town.CROSSING, half)) for half in (0.008, 0.005)]
    inside = routing.route(*TRIPS["town"], exercise=False).points[-18], town.CROSSING

    succeeded(upload(admin, collection(feature("Polygon", rings))))

    assert routing.route(*inside, exercise=False).source == "road"
    assert routing.route(*TRIPS["town"], exercise=False).blocked


def test_each_feature_that_is_not_taken_is_reported_with_its_cause(use_map, admin):
    use_map("town")
    faulty = {
        "no geometry": {"type": "Feature", "geometry": None, "properties": None},
        "not a GeoJSON feature": 7,
        "'Circle' is not": feature("Circle"),
        "do not fit": feature("LineString", HERE),
        "2 different positions": feature("LineString", [HERE]),
        "projected": feature("Point", [606_000, 5_790_000]),
        "no road within 25 m": feature("Point", HERE[::-1]),
        "already ended": feature(end="2020-01-01"),
        "cannot read '01/02/2090'": feature(end="01/02/2090", name="Gas main"),
    }

    report = succeeded(upload(admin, collection(feature(), *faulty.values())))

    assert report["imported"] == 1
    assert [problem["feature"] for problem in report["problems"]] == list(range(2, 11))
    for cause, problem in zip(faulty, report["problems"], strict=True):
        assert cause in problem["cause"]
    assert report["problems"][-1]["name"] == "Gas main"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_names_and_dates_are_read_as_authorities_write_them(admin, encoding):
    works = feature(
        Straße=" Am  Güterbahnhof\n", VON="Markt", Beginn="01.05.2090", end_date="2090-05-31"
    )

    succeeded(upload(admin, collection(works).encode(encoding)))

    [closure] = closures.listed(False)
    assert (closure.name, closure.in_force) == ("Am Güterbahnhof", False)
    assert closure.starts_at == datetime(2090, 5, 1, tzinfo=UTC)
    assert closure.ends_at == datetime(2090, 6, 1, tzinfo=UTC)


@pytest.mark.parametrize(
    ("content", "status", "cause"),
    [
        ("", 400, "empty"),
        (collection(feature())[:-9], 400, "cut short"),
        ("[1, 2]", 400, "not a GeoJSON"),
        (collection(feature(name="Süd")).encode("cp1252"), 400, "UTF-8"),
        (collection(crs={"properties": {"name": "EPSG:25832"}}), 400, "projected (EPSG:25832)"),
        (collection(*[{}] * 5001), 413, "5000 features"),
        (" " * (MOST_ROADWORKS_BYTES + 1), 413, "5 MiB"),
    ],
    ids=range(7),
)
def test_a_file_that_cannot_be_read_is_refused_whole(admin, content, status, cause):
    assert cause in refusal(upload(admin, content), status)
