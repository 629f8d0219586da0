"""What an import may change, and what it may not."""

import io

import pytest
from django.core.management import CommandError, call_command

from exchange.importing import actions
from incidents import writer
from tests.clients import event, moment, refusal, succeeded, triaged
from tests.exchange.lists import causes, exported, fields, imported, upload


def test_a_file_imported_twice_changes_nothing_even_after_corrections(incident):
    incident.store(first := triaged("red", "A2"))
    listed = "Tag,Category,Surname,Pulse,Notes\nA1,green,Meier,0,Cold\nA2,red,,,\n,yellow,,,\n"
    assert imported(incident, listed)["new"] == 2
    [note] = [e for e in incident.journal() if e["kind"] == "noted"]
    incident.patch_victim(surname="Meyer", category="red")
    incident.store(event("retracted", event=note["id"]), triaged("green", "A2", over=[first]))
    before = incident.journal()

    report = imported(incident, listed)

    assert (report["imported"], report["new"], report["changed"]) == (3, 0, 0)
    assert incident.journal() == before
    assert incident.victim()["vitals"]["heart_rate"] == 0


def test_a_category_is_raised_or_disputed_but_never_lowered(incident):
    incident.store(triaged("red", "A1"), triaged("green", "A2"), triaged("yellow", "A3"))

    report = imported(incident, "Tag,Category\nA1,green\nA2,red\nA3,black\n")

    assert fields(incident, "category", "conflict") == [
        ("red", True),
        ("red", False),
        ("yellow", True),
    ]
    said = causes(report["remarks"])
    assert said[2].startswith("Conflict: A1 is red, and this row says green.")
    assert said[3] == "A2 is raised from green to red."


def test_a_row_overrules_only_what_it_is_known_to_be_newer_than(incident):
    incident.store(*(event("described", f"A{n}", moment(-600), surname="Ours") for n in range(5)))
    times = ["", moment(-900), moment(-300), moment(9000), "2026-05-01 14:30"]
    rows = [f"A{n},Theirs,30,{time}" for n, time in enumerate(times)]

    report = imported(incident, "\n".join(["Tag,Surname,Age,Updated", *rows]))

    surnames = ["Ours", "Ours", "Theirs", "Ours", "Ours"]
    assert fields(incident, "surname", "age") == [(surname, 30) for surname in surnames]
    assert set(causes(report["remarks"])) == {2, 3, 4, 5, 6}
    assert any("has no time zone" in remark["cause"] for remark in report["remarks"])


def test_a_later_list_corrects_an_earlier_one(incident):
    for surname in ("Meier", "Meyer", "Meier"):
        imported(incident, f"Tag,Surname\nA1,{surname}")

    assert incident.victim()["surname"] == "Meyer"


def test_an_edited_export_changes_what_nobody_has_changed_since(incident):
    incident.store(event("described", name="Ana", surname="Meier"))
    edited = exported(incident, "csv").replace(b"Ana", b"Anna")
    incident.patch_victim(surname="Meyer")

    imported(incident, edited)

    assert fields(incident, "name", "surname") == [("Anna", "Meyer")]


def test_rows_with_no_tag_keep_their_ids_and_namesakes_stay_two(incident):
    imported(incident, "Name,Surname,Category\nAnna,Roth,green\nAnna,Roth,green\n,,red")
    ids = fields(incident, "id")

    imported(incident, "Name;Surname;Category\n;;red\nAnna;Roth;yellow\nAnna;Roth;green")

    assert fields(incident, "id") == ids
    assert sorted(fields(incident, "category")) == [("green",), ("red",), ("yellow",)]


def test_untagged_rows_that_look_alike_are_two_people_in_the_lists_of_two_sources(incident):
    listed = "Sex,Category\nmale,red"
    imported(incident, listed)

    preview = imported(incident, listed, preview=True)
    added = [imported(incident, listed, source=s)["new"] for s in ("Mercy", "St Anne", "st  anne")]

    assert (preview["untagged"], preview["new"]) == (1, 0)
    assert "name its source" in causes(preview["remarks"])[2]
    assert added == [1, 1, 0]


def test_rows_that_disagree_are_named_and_their_victim_is_still_counted(incident):
    listed = "Tag,Category,Surname,Age\nA1,green,Roth\nA1,red,Weiss\nA2,red,Lang\nA2,red,,40"

    report = imported(incident, listed)

    assert set(causes(report["problems"])) == {2, 3}
    assert "disagree on: category, surname" in report["problems"][0]["cause"]
    assert fields(incident, "category", "conflict", "surname", "age") == [
        ("red", True, None, None),
        ("red", False, "Lang", 40),
    ]


def test_an_import_does_not_merge_two_victims(incident):
    incident.store(triaged("red", "B1"))

    report = imported(incident, "Tag,Other tags\nA1,B1; C1")

    assert fields(incident, "tags") == [(["A1", "C1"],), (["B1"],)]
    assert "B1 is another victim's tag" in causes(report["remarks"])[2]


def test_a_preview_says_what_will_happen_and_its_columns_can_be_corrected(incident):
    incident.store(triaged("red"))
    listed, columns = "Band,Colour,Bed\nA1,green,4\nA2,red,5", ["tag", "category", None]

    matched = imported(incident, listed, preview=True)["columns"]
    preview = imported(incident, listed, preview=True, columns=columns)

    assert matched[0] == {"header": "Band", "field": None, "samples": ["A1", "A2"]}
    assert incident.summary()["seq"] == 1
    assert imported(incident, listed, columns=columns) == preview
    for wrong in (["tag"], ["tag", "tag", None], ["tag", "shoe", None], "tag"):
        assert "columns" in refusal(
            upload(incident.client, incident.path, listed, columns=wrong), 400
        )


def test_a_long_list_is_written_in_short_jobs_between_which_others_write(incident, monkeypatch):
    totals, write = [], writer.write

    def write_and_look(job):
        result = write(job)
        totals.append(incident.summary()["total"])
        return result

    monkeypatch.setattr(writer, "write", write_and_look)
    imported(incident, "Tag\n" + "\n".join(f"A{n}" for n in range(3 * actions.ROWS_PER_JOB)))

    assert totals == [n * actions.ROWS_PER_JOB for n in (1, 2, 3)]


def test_hospitals_and_vehicles_are_registered_once_and_victims_find_them(admin, incident):
    hospitals = (
        "Krankenhaus;Breite;Länge;SK I;SK II;SK III;Fachgebiete\n"
        "St Anne;52,3;10,5;2;5;20;Trauma, Verbrennungen\nMercy;;;1\nSt Anne;52,3;10,5;9\n"
        "Lakeside;52;10;1.000"
    )
    vehicles = "Call sign,Lat,Lon,Stretchers\nRTW 1,52.2,10.4,2"

    assert succeeded(upload(admin, "/hospitals", hospitals, preview=True))["new"] == 1
    for new in (1, 0):
        report = succeeded(upload(admin, "/hospitals", hospitals))
        assert report["new"] == succeeded(upload(admin, "/vehicles", vehicles))["new"] == new
    imported(incident, "Tag,Hospital,Vehicle\nA1,st anne,RTW 1")

    [hospital] = succeeded(admin.get("/hospitals"))["hospitals"]
    [vehicle] = succeeded(admin.get("/vehicles"))["vehicles"]
    assert hospital["capacity"] == {"red": 2, "yellow": 5, "green": 20}
    assert (hospital["specialities"], vehicle["stretchers"]) == (["trauma", "burns"], 2)
    assert set(causes(report["problems"])) == {3, 4, 5}
    assert fields(incident, "hospital_id", "vehicle_id") == [(hospital["id"], vehicle["id"])]
    imported(exercise := admin.open_incident(exercise=True), "Tag,Hospital\nA1,St Anne")
    assert exercise.victim()["hospital_id"] != hospital["id"]


def test_the_command_imports_and_fails_if_a_row_is_not_taken(incident, tmp_path):
    (file := tmp_path / "list.csv").write_text("Band,Category\nA1,red\nA2,purple")
    said = io.StringIO()

    with pytest.raises(CommandError, match="Rows with problems: 1"):
        call_command("import", "victims", "bus crash", file, "--column", "Band=tag", stdout=said)

    assert "Row 3, not taken: Category: “purple”" in said.getvalue()
    assert fields(incident, "id", "category") == [("A1", "red")]
