import re
from datetime import UTC, datetime
from typing import get_args

import pypdfium2
import pytest
import zxingcpp

from reports import words
from tests.clients import event, refusal, succeeded, triaged
from tests.fleets import Hospital, Mission, Vehicle
from triage import care, victim


def fetch(incident, path, **options):
    response = incident.client.get(f"{incident.path}/{path}", params=options)
    assert response.status_code == 200, response.text
    assert response.headers["content-type"] == "application/pdf"
    return pypdfium2.PdfDocument(response.content)


def sheet(incident, tag="A1", **options):
    return fetch(incident, f"victims/{tag}/atmist.pdf", **options)


def read(pdf):
    return " ".join(" ".join(page.get_textpage().get_text_range() for page in pdf).split())


def at(minutes):
    """So long after 02:00 summer time in Berlin, on a night when 03:00 became 02:00 again."""
    return f"2025-10-26T{minutes // 60:02}:{minutes % 60:02}:00Z"


@pytest.fixture
def night(admin):
    incident = admin.open_incident("Bus crash, Łódź", opened_at=at(0), exercise=True)
    wrong = event("measured", at=at(41), heart_rate=333)
    incident.store(
        triaged("red", at=at(10)),
        event("described", at=at(11), name="Ελένη", surname="Wałęsa-Żółć", sex="female", age=34),
        event("described", at=at(12), identity_source="belongings", allergies="Penicillin"),
        event("described", at=at(13), mechanism="Thrown from the bus", contamination="suspected"),
        event("injured", at=at(14), region="left_leg", harm="bleeding"),
        event("injured", at=at(14), region="chest", harm="crush"),
        event("measured", at=at(15), heart_rate=110, resp_rate=24, spo2=93, temperature=35.5),
        event("measured", at=at(40), heart_rate=128, resp_rate=0, spo2=93),
        wrong,
        event("retracted", at=at(42), event=wrong["id"]),
        event("treated", at=at(30), measure="tourniquet", region="left_leg"),
        event("treated", at=at(31), measure="tourniquet", region="right_arm"),
        event("treated", at=at(35), measure="drug", detail="TXA 1 g"),
        event("treated", at=at(90), measure="tourniquet_released", region="left_leg"),
        event("moved", at=at(95), stage="transport"),
    )
    return incident


def test_a_handover_sheet_holds_the_record_on_one_page_with_the_tag_as_a_code(night):
    pdf = sheet(night, "a1")

    assert len(pdf) == 1
    assert [code.text for code in zxingcpp.read_barcodes(pdf[0].render(2).to_pil())] == ["A1"]
    for expected in [
        "EXERCISE",
        "Ελένη Wałęsa-Żółć",
        "Identity NOT confirmed · Source: Belongings",
        "Immediate",
        "Female, 34 y",
        "Thrown from the bus",
        "Left leg: Heavy bleeding",
        "Pulse /min 128 00:40 +00:00 rising 110",
        "Breathing /min 0 00:40 +00:00 falling 24",
        "Drug, TXA 1 g",
        "Allergies: Penicillin",
        "Contamination suspected",
    ]:
        assert expected in read(pdf)
    assert "333" not in read(pdf)


def test_times_stay_right_through_the_autumn_clock_change(night, monkeypatch):
    monkeypatch.setattr("django.utils.timezone.now", lambda: datetime(2025, 10, 26, 2, tzinfo=UTC))

    printed = read(sheet(night, tz="Europe/Berlin"))

    assert "02:30 +02:00 · Tourniquet, Left leg" in printed
    assert "02:30 +01:00 · Tourniquet released, Left leg, after 1 h 00 min" in printed
    assert "Tourniquet on since 2025-10-26 02:31 +02:00: 1 h 29 min when printed" in printed


def test_text_stays_text_and_nothing_of_it_is_lost(admin):
    incident = admin.open_incident("<b>{name}</b> " + "W" * 180)
    prose = dict.fromkeys(["location", "type", "hazards", "access", "services"], "§\n" * 99)
    note = " ".join(f"word{number}" for number in range(450))
    incident.store(
        event(
            "described", name="<font size=90>李 &amp; {x}", surname="李" * 200, marks="\n." * 500
        ),
        *(event("noted", text=note) for _ in range(3)),
        *(event("linked", tag=f"{'T' * 60}{number}") for number in range(120)),
        event("reported", None, major_incident="standby", casualties={}, **prose),
    )

    handover, report = read(sheet(incident)), read(fetch(incident, "report.pdf"))

    for printed in handover, report:
        assert "<b>{name}</b>" in printed
        assert "<font size=90>[U+674E] &amp; {x}" in printed
        assert printed.count("[") == 201
    assert len(re.findall(r"word\d+", handover)) == 3 * 450
    assert report.count("§") == 5 * 99


def test_the_report_gives_figures_times_the_timeline_and_every_victim(night):
    methane = dict.fromkeys(["location", "type", "access", "services"], "")
    night.store(
        *(triaged("green", f"G{n}", at=at(n * 5)) for n in range(1, 11)),
        event("registered", "W1", at=at(70)),
        event(
            "reported",
            None,
            at(20),
            major_incident="declared",
            hazards="Diesel <i>",
            casualties={"red": 1},
            **methane,
        ),
    )
    succeeded(night.client.patch(night.path, json={"closed": True}))

    printed = read(fetch(night, "report.pdf", tz="Europe/Berlin"))

    for expected in [
        "EXERCISE · After-action report",
        "12 Victims 11 Triaged 1 Transported",
        "Immediate 1 10 min 10 min 1 1 h 35 min 1 h 35 min",
        "Minor 10 28 min 45 min 0",
        "Counted from 2025-10-26 02:00 +02:00",
        "02:20 +02:00 METHANE report by admin Major incident: declared Hazards: Diesel <i>",
        "02:10 +01:00 Last victim found · W1",
        "Incident closed",
        "A1 Immediate Ελένη Wałęsa-Żółć (?) Female, 34 y In transport 02:10 +02:00 02:35 +01:00",
    ]:
        assert expected in printed


def test_a_long_victim_list_is_whole_and_an_empty_one_is_no_fault(incident):
    assert "0 Victims" in read(fetch(incident, "report.pdf"))
    incident.store(*(triaged("yellow", f"N{number}") for number in range(300)))

    printed = read(fetch(incident, "report.pdf"))

    assert len(set(re.findall(r"N\d+ Urgent", printed))) == 300
    assert "EXERCISE" not in printed


@pytest.mark.parametrize(("lang", "word"), [("de", "ÜBUNG"), ("fr", "EXERCICE")])
def test_both_come_in_other_languages(night, lang, word):
    for pdf in sheet(night, lang=lang), fetch(night, "report.pdf", lang=lang):
        assert word in read(pdf)
        assert "[U+" not in read(pdf)


def test_both_name_the_vehicle_and_the_hospital_also_after_the_handover(incident):
    incident.store(triaged("red"))
    hospital, vehicle = Hospital(incident.client), Vehicle(incident.client)
    vehicle.do(Mission(incident, "A1", to=hospital).step("handed_over", "A1"))

    assert "Vehicle RTW 1 Hospital St Anne" in read(sheet(incident))
    assert "In hospital St Anne RTW 1" in read(fetch(incident, "report.pdf"))


def test_every_stored_value_has_a_name():
    kinds = [care.Region, care.Harm, care.Measure, victim.Sex, victim.Stage]
    kinds += [victim.IdentitySource, victim.Contamination]

    for value in [*(v for kind in kinds for v in get_args(kind)), *victim.Vitals.model_fields]:
        assert words.term(value, "fr")


@pytest.mark.parametrize("options", [{"lang": "xx"}, {"tz": "Mars/Olympus"}, {"tz": "Europe"}])
def test_a_bad_option_is_named(night, options):
    response = night.client.get(f"{night.path}/report.pdf", params=options)

    assert refusal(response, 400).startswith(*options)
