"""Tables for others: what they hold, how spreadsheets show them, and that they come back whole."""

import csv
import errno
import io
import json
import shutil
import subprocess
import tempfile
from datetime import datetime

import pytest
from django.core.management import CommandError, call_command
from openpyxl import load_workbook

from exchange.sheets import xlsx_out
from tests.clients import event, moment, refusal, succeeded, triaged
from tests.exchange.lists import exported, imported, upload
from tests.needs import lacking

DIGITS = "2209072115000050005312"
AWKWARD = {
    DIGITS: ("Müller", 'First line\nsecond; with "quotes"'),
    "007": ("Παπαδόπουλος", "=1+1"),
    "1E5": ("TRUE", "-3 cm, @home"),
    "MAR-1": ("'t Hart", "1/2"),
}


@pytest.fixture
def filled(admin, incident):
    where = {"lat": 52.2701234, "lon": -10.5}
    hospital = succeeded(admin.post("/hospitals", json={"name": "St Anne", **where}), 201)
    who = {"name": "Anna", "surname": "Roth", "sex": "unknown", "age": 34.5, "marks": "A\x0bscar"}
    incident.store(
        triaged("red", at=moment(-3600)),
        triaged("green"),
        event("described", identity_confirmed=True, contamination="none", allergies="None", **who),
        event("measured", resp_rate=0, temperature=36.6),
        event("moved", stage="transport", zone="Tent 1", hospital_id=hospital["id"], **where),
        event("injured", region="left_leg", harm="bleeding"),
        event("injured", region="head", harm="wound"),
        event("treated", measure="tourniquet", region="left_leg", minutes_ago=20),
        event("treated", measure="drug", detail="Ketamine: 20 mg"),
        event("noted", text="Son is Ben"),
        event("noted", text="Deaf"),
        event("linked", tag="SPARE"),
        *(triaged(category, category) for category in ("yellow", "silver", "blue", "black")),
        event("registered", "BARE"),
        *(event("described", tag, surname=surname) for tag, (surname, _) in AWKWARD.items()),
        *(event("noted", tag, text=note) for tag, (_, note) in AWKWARD.items()),
    )
    return incident


def essence(incident):
    """The victims and their notes, without the ids of events and the fractions of seconds."""

    def plain(value, key=""):
        if isinstance(value, dict):
            return {k: plain(v, k) for k, v in value.items() if k not in ("id", "heads")}
        if isinstance(value, list):
            return [plain(entry) for entry in value]
        return value[:19] if value and key.endswith(("at", "since")) and key != "lat" else value

    notes = [(e["victim"], e["data"]["text"]) for e in incident.journal() if e["kind"] == "noted"]
    return plain(incident.victims()), sorted(notes)


def by_tag(rows):
    header, *others = rows
    return {row[0].strip(): dict(zip(header, row, strict=False)) for row in others}


def table(incident, **options):
    text = exported(incident, "csv", **options).decode("utf-8-sig")
    return by_tag(csv.reader(io.StringIO(text)))


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_comes_back_as_the_same_victims(admin, filled, ending):
    content, seq = exported(filled, ending, tz="Asia/Kolkata"), filled.summary()["seq"]

    report = imported(fresh := admin.open_incident(), content)
    imported(filled, content)

    assert report["problems"] == []
    assert [column["header"] for column in report["columns"] if not column["field"]] == ["Age band"]
    assert essence(fresh) == essence(filled)
    assert filled.summary()["seq"] == seq


@pytest.mark.one_pass
def test_libreoffice_shows_text_as_typed_and_what_it_saves_comes_back(admin, filled, tmp_path):
    if not shutil.which("soffice"):
        lacking("needs LibreOffice")
    for ending in ("csv", "xlsx"):
        (tmp_path / f"from-{ending}.{ending}").write_bytes(exported(filled, ending))
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    convert = [
        "--infilter=CSV:44,34,76",
        "--convert-to",
        "xlsx",
        "--outdir",
        "saved",
        "from-csv.csv",
        "from-xlsx.xlsx",
    ]

    subprocess.run([*command, *convert], cwd=tmp_path, check=True, capture_output=True)

    for ending in ("csv", "xlsx"):
        saved = tmp_path / "saved" / f"from-{ending}.xlsx"
        shown = by_tag(load_workbook(saved, data_only=True).worksheets[0].values)
        for tag, typed in AWKWARD.items():
            assert (shown[tag]["Surname"].lstrip("\t"), shown[tag]["Notes"].lstrip("\t")) == typed
        imported(fresh := admin.open_incident(), saved.read_bytes())
        assert essence(fresh) == essence(filled)


def test_the_workbook_is_ready_to_use(filled):
    victims, summary = load_workbook(io.BytesIO(exported(filled, "xlsx")))

    fills = {cell.value: cell.fill.fgColor.rgb[2:] for cell in victims["B"]}
    assert (fills["red"], fills["yellow"]) == ("FF0000", "FFFF00")
    assert (victims.freeze_panes, victims.auto_filter.ref) == ("C2", "A1:AK11")
    assert victims.column_dimensions["A"].width > len(DIGITS)
    assert not [cell for row in victims for cell in row if cell.data_type == "f"]
    counts = {row[0]: row[1:] for row in summary.values}
    assert (counts["all"], counts["St Anne"][:2]) == ((10, 1, 1, 1, 1, 0, 1, 5), (1, 1))


def test_a_workbook_that_fails_halfway_leaves_no_names_behind(filled, tmp_path, monkeypatch):
    def cut_short(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(xlsx_out, "_summary", cut_short)

    with pytest.raises(CommandError, match="No space"):
        call_command("export", filled.id, tmp_path / "victims.xlsx")

    assert list(tmp_path.iterdir()) == []


def test_geojson_has_every_victim_and_a_point_where_one_is_known(filled):
    features = {it["id"]: it for it in json.loads(exported(filled, "geojson"))["features"]}

    assert (len(features), features["BARE"]["geometry"]) == (10, None)
    assert features["A1"]["geometry"] == {"type": "Point", "coordinates": [-10.5, 52.2701234]}
    assert features["A1"]["properties"]["category"] == "red"


def test_identities_can_be_left_out_of_every_format(filled):
    for ending in ("csv", "xlsx", "geojson", "fhir.json", "tep.xml"):
        content = exported(filled, ending, identities=False)
        if ending == "xlsx":
            content = str([list(it.values) for it in load_workbook(io.BytesIO(content))]).encode()
        assert b"SPARE" in content
        assert not [s for s in (b"Anna", b"Roth", b"scar", b"Ben", b"Ketamine") if s in content]
    assert table(filled, identities=False)["A1"]["Age band"].strip() == "30–39"


def test_the_hour_that_comes_twice_in_autumn_gives_two_instants(incident):
    times = {"A1": "2025-10-26T02:30:00+02:00", "A2": "2025-10-26T02:30:00+01:00"}
    incident.store(*(triaged("red", tag, at=at) for tag, at in times.items()))

    local, utc = table(incident, tz="Europe/Berlin"), table(incident)

    assert {tag: row["Triaged at"] for tag, row in local.items()} == times
    for tag, at in times.items():
        assert datetime.fromisoformat(utc[tag]["Triaged at"]) == datetime.fromisoformat(at)
    report = imported(incident, "Tag,Triaged at\nA3,26.10.2025 02:30", tz="Europe/Berlin")
    assert "the clocks changed" in report["remarks"][0]["cause"]


def test_a_partner_exports_and_cannot_import_and_each_export_is_logged(admin, caller, incident):
    partner = incident.through(caller("partner"))

    for ending in ("csv", "xlsx", "geojson", "fhir.json"):
        exported(partner, ending)

    refusal(upload(partner.client, partner.path, "Tag\nA1"), 403)
    lines = succeeded(admin.get(f"{incident.path}/access-log"))["lines"]
    assert [(line["person"], line["action"]) for line in lines] == [("partner", "export")] * 4


def test_the_command_saves_a_private_file_and_overwrites_none(admin, filled, tmp_path):
    file = tmp_path / "victims.xml"

    call_command("export", filled.id[:8], file, stdout=io.StringIO())

    assert file.stat().st_mode & 0o077 == 0
    assert imported(admin.open_incident(), file.read_bytes())["new"] == 10
    with pytest.raises(CommandError, match="exists"):
        call_command("export", filled.id, file)
    with pytest.raises(CommandError, match="Several incidents fit"):
        call_command("export", "Bus crash", tmp_path / "other.csv")
    lines = succeeded(admin.get(f"{filled.path}/access-log"))["lines"]
    assert (lines[0]["person"], lines[0]["action"]) == ("command line", "export")


@pytest.mark.parametrize("route", ["export.csv", "victims/A1/tep.xml"])
def test_a_misspelt_option_does_not_hand_out_the_names(admin, incident, route):
    incident.store(event("described", name="Ada"))

    answer = admin.get(f"{incident.path}/{route}?identity=false")

    assert refusal(answer, 400) == "identity: no such field"
