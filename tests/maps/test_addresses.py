import pytest

from maps import addresses, spelling
from maps.geometry import Point, distance_m
from tests.clients import refusal, succeeded


def search(client, text):
    matches = succeeded(client.get("/map/addresses", params={"q": text}))["matches"]
    return [(match["label"], match["exact"]) for match in matches]


def test_with_no_map_nothing_is_found(admin):
    assert search(admin, "East Road") == []
    assert addresses.locate("East Road", "1") is None
    assert succeeded(admin.get("/map/hospitals")) == {"hospitals": []}


def test_only_what_agrees_with_all_of_a_query_is_exact(use_map, admin):
    use_map("town")
    expected = {
        "East Road 3": ("East Road 3", True),
        "3 east rd, 00112 LINDENFURT": ("East Road 3", True),
        "Lindenfurt, East Road no. 3": ("East Road 3", True),
        "Castle Street": ("Castle Street", True),
        "Saint Anne’s Hospital": ("St Anne's Hospital", True),
        "East Road 3, Otherton": ("East Road 3", False),
        "East Road 3, 99999 Lindenfurt": ("East Road 3", False),
        "East Road 3b": ("East Road", False),
        "East Road 999": ("East Road", False),
        "Casle Street 3": ("Castle Street 3", False),
        "swan p": ("Swan Pond", False),
    }

    assert {text: search(admin, text)[0] for text in expected} == expected


def test_any_text_may_be_searched_for(use_map, admin):
    use_map("town")

    for text in ("", " , ", "12", "%_*[", "'; --", "\0", "Οδός ٣", "a 1 " * 50):
        assert not any(exact for _, exact in search(admin, text))
    assert refusal(admin.get("/map/addresses", params={"q": "a" * 201}), 400).startswith("q:")


def test_a_real_address_is_found_however_it_is_spelt(use_map, admin):
    use_map("braunschweig")

    for street in ("Mühlenpfordtstraße", "MUEHLENPFORDTSTRASSE", "Mu\u0308hlenpfordt-Str."):
        found = addresses.locate(street, "23", "38106", "Braunschweig")
        assert distance_m(found, Point(52.27287, 10.52514)) < 5
        assert search(admin, f"{street} 23")[0] == ("Mühlenpfordtstraße 23", True)


def test_a_near_miss_is_offered_but_never_located(use_map, admin):
    use_map("braunschweig")

    assert search(admin, "Goethestraße") == [("Görgesstraße", False)]
    assert addresses.locate("Goethestraße") is None
    assert addresses.locate("Mühlenpfordtstraße", "23", city="Kassel") is None


@pytest.mark.parametrize(
    ("name", "known"), [("braunschweig", "Marienstift"), ("hersfeld", "Klinikum Bad Hersfeld")]
)
def test_the_map_offers_each_hospital_once(use_map, admin, name, known):
    use_map(name)

    names = [hospital["name"] for hospital in succeeded(admin.get("/map/hospitals"))["hospitals"]]

    assert known in names
    assert len(set(names)) == len(names)


@pytest.mark.parametrize(
    ("written", "meant"),
    [("5 A", "5a"), ("5;7", "5 7"), ("5-9", "5 7 9"), ("5-6", "5 6"), ("5a-c", "5a 5b 5c")],
)
def test_a_house_number_may_be_a_list_or_a_range(written, meant):
    assert spelling.house_numbers(written) - {written} == set(meant.split())
