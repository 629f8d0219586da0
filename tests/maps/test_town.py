import pytest

from exercise import town
from maps import addresses, routing, store
from maps.geometry import Point, distance_m


def test_the_town_is_the_same_at_every_run(tmp_path):
    for name in "ab":
        town.write(tmp_path / name)

    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_every_street_hospital_and_station_has_a_road_to_the_crossing(use_map):
    use_map("town")
    with store.gazetteer(store.current().folder) as gazetteer:
        rows = gazetteer.execute("SELECT lat, lon FROM entries WHERE kind = 'street'").fetchall()
    starts = [site.point for site in town.HOSPITALS + town.STATIONS] + [Point(*r) for r in rows]

    estimates = [row[0] for row in routing.times(starts, [town.CROSSING], exercise=True)]

    assert len(estimates) > 200
    assert {estimate.source for estimate in estimates} == {"road"}
    route = routing.route(starts[0], town.CROSSING, exercise=True)
    assert distance_m(route.points[-2], town.CROSSING) < 1


def test_the_map_offers_the_towns_hospitals_and_credits_nobody_for_them(use_map):
    use_map("town")

    offered = {h.name: (h.lat, h.lon) for h in addresses.hospitals()}

    assert offered == {h.name: pytest.approx(h.point, abs=1e-5) for h in town.HOSPITALS}
    assert store.current().info.attribution == "Lindenfurt is an invented town"
