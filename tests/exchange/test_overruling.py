"""A list against what responders have recorded, corrected and struck out."""

import pytest

from tests.clients import event, moment, triaged
from tests.exchange.casualties import populate
from tests.exchange.lists import causes, exported, fields, imported
from tests.fleets import Hospital


def test_a_row_that_replaces_a_responders_value_says_so(incident):
    incident.store(event("moved", at=moment(-600), zone="Tent 1"))

    report = imported(incident, f"Tag,Zone,Age,Updated\nA1,Tent 2,30,{moment(-300)}")

    assert incident.victim()["zone"] == "Tent 2"
    assert causes(report["remarks"])[2].endswith("replaces what was recorded here: zone.")


def test_a_newer_row_does_not_bring_back_a_name_that_a_responder_corrected(incident):
    incident.store(event("described", at=moment(-600), surname="Meier"), triaged("red"))
    stale = exported(incident, "csv")
    incident.store(event("described", at=moment(-300), surname="Meyer"))  # It was offline.

    report = imported(incident, stale)

    assert incident.victim()["surname"] == "Meyer"
    assert "surname" in causes(report["remarks"])[2]


def test_an_undated_row_gives_way_to_a_name_that_an_offline_tablet_delivers_later(incident):
    incident.store(event("registered", at=moment(-600)))
    found_at = incident.victim()["found_at"]
    imported(incident, "Tag,Surname,Age\nA1,Meier,30")

    incident.store(event("described", at=moment(-300), surname="Meyer"))

    assert fields(incident, "surname", "age", "found_at") == [("Meyer", 30, found_at)]


@pytest.mark.parametrize(
    ("recorded", "row", "confirmed"),
    [({"identity_confirmed": True}, "Anna,Weiss,", None), ({}, "Anna,,yes", True)],
)
def test_an_undated_row_comes_after_the_name_that_it_completes_or_confirms(
    incident, recorded, row, confirmed
):
    named = event("described", at=moment(-300), name="Anna", **recorded)
    incident.store(event("registered", at=moment(-600)), named)

    imported(incident, f"Tag,First name,Surname,Identity confirmed\nA1,{row}")

    assert fields(incident, "name", "identity_confirmed") == [("Anna", confirmed)]


def test_a_rows_confirmation_does_not_pass_to_another_name(incident):
    incident.store(event("described", surname="Roth"))

    imported(incident, "Tag,Surname,Identity source,Identity confirmed\nA1,Weiss,document,yes")

    assert fields(incident, "surname", "identity_source", "identity_confirmed") == [
        ("Roth", None, None)
    ]


def test_a_category_that_is_passed_over_as_a_repeat_is_reported(incident):
    imported(incident, "Tag,Category\nA1,red")
    incident.patch_victim(category="green", replaces=incident.victim()["heads"])

    report = imported(incident, "Tag,Category,Pulse\nA1,red,140")

    assert incident.victim()["category"] == "green"
    assert causes(report["remarks"])[2].startswith("A1 stays green, though this row says red")


def test_a_withdrawn_victim_returns_only_with_news_and_never_unreported(incident):
    incident.store(*(mistakes := [event("registered"), triaged("red")]))
    stale = exported(incident, "csv")
    incident.store(*(event("retracted", event=mistake["id"]) for mistake in mistakes))

    assert "stays withdrawn" in causes(imported(incident, stale)["remarks"])[2]
    assert incident.victims() == []
    assert "counted again" in causes(imported(incident, "Tag,Category\nA1,green")["remarks"])[2]
    assert fields(incident, "category") == [("green",)]


def test_of_hospitals_with_one_name_none_is_guessed(admin, incident):
    twins = [Hospital(admin, "General").id for _ in range(2)]
    incident.store(*(event("moved", f"A{n}", hospital_id=id) for n, id in enumerate(twins)))

    imported(incident, exported(incident, "csv"))
    report = imported(incident, "Tag,Hospital\nB1,General")

    assert fields(incident, "hospital_id") == [(id,) for id in (*twins, "General")]
    assert "Several are called General" in causes(report["remarks"])[2]


@pytest.mark.parametrize("identities", [True, False])
@pytest.mark.parametrize("ending", ["csv", "xlsx", "tep.xml"])
def test_an_incidents_own_export_adds_nothing_to_it(incident, ending, identities):
    populate(incident).store(event("treated", measure="tourniquet", detail="Two  turns"))
    before = incident.journal()

    imported(incident, exported(incident, ending, identities=identities))

    assert incident.journal()[len(before) :] == []


@pytest.mark.parametrize("format", ["tep.xml", "csv", "xlsx"])
def test_a_file_from_an_exercise_goes_into_an_exercise_only(admin, incident, format):
    drill, another = (admin.open_incident(exercise=True) for _ in range(2))
    drill.store(triaged("red"))
    file = exported(drill, format)

    assert imported(another, file)["imported"] == 1
    [cause] = causes(imported(incident, file)["problems"]).values()
    assert ("from an exercise" in cause, incident.victims()) == (True, [])
