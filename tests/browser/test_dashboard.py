"""The commander's screens."""

from datetime import UTC, datetime
from random import Random

from playwright.sync_api import expect

import isan
from tests.browser.camera import cut_out, photo
from tests.clients import event, triaged


def test_the_tiles_add_up_and_the_table_sorts_filters_and_opens(dashboard, live_incident):
    command = dashboard()
    command.sees("No victims yet")
    live_incident.store(
        triaged("green", "A1"),
        event("described", "A1", surname="Zander", age=9),
        triaged("red", "A2"),
        event("described", "A2", surname="Ábel", age=70),
        event("registered", "A3"),
    )
    live_incident.upload(photo()["buffer"], "A2")

    command.shows_counts(red=1, green=1, white=1)
    expect(command.listed).to_have_text(["A2", "A1", "A3"])
    for column, order in (("Sex and age", "123"), ("Sex and age", "213"), ("Name", "213")):
        command.tap(column)
        expect(command.listed).to_have_text([f"A{number}" for number in order])
    command.tap("1 Not triaged")
    expect(command.listed).to_have_text(["A3"])
    command.tap("3 Total")
    command.fill("Search", "abel")
    expect(command.listed).to_have_text(["A2"])
    command.tap(command.listed)
    expect(command.region("Victim")).to_contain_text("Ábel (unconfirmed) · 70 y")
    command.tap("Enlarge")
    command.shows_photo(command.dialog)


def test_an_incident_is_marked_closed_reopened_and_found_by_an_added_isan(
    dashboard, tablet, live_incident
):
    command, responder = dashboard(), tablet()
    number = str(
        isan.generate(
            time=datetime.now(UTC),
            lat=48.1,
            lon=11.5,
            location_uncertainty_m=10,
            time_uncertainty_s=60,
            rng=Random(1),
        )
    )
    command.tap("Incident")

    command.field("This is an exercise").check()
    command.tap("Save")
    responder.sees("Exercise: no real casualties")
    command.tap("Close the incident")
    command.sees("Victims still at the scene: 0")
    command.tap("Close the incident", within=command.dialog)
    responder.sees("This incident is closed")
    command.tap("Reopen the incident")
    expect(responder.page.get_by_text("This incident is closed")).to_have_count(0)
    responder.triage("A1", "red")

    command.fill("Another ISAN", number)
    command.tap("Add")
    command.sees(number)
    command.tap("Start page")
    command.tap(command.page.get_by_text("Find an incident by its ISAN"))
    command.fill("ISAN", number)
    command.tap("Find")
    command.shows_counts(red=1)
    assert command.page.url.endswith(live_incident.id)


def test_the_tags_page_gives_a_pdf_whose_codes_scan(dashboard):
    command = dashboard("meo")
    command.tap("Start page")
    command.tap("Print tags")
    command.fill("Prefix", "deabc")
    command.fill("Tags", 2)

    pdf = command.download("Make the PDF")

    assert list(cut_out(pdf)) == ["DEABC000001", "DEABC000002"]
    expect(command.page.get_by_role("listitem")).to_contain_text(["DEABC000002"])


def test_the_api_reference_renders_from_this_server_alone(device):
    reader = device()
    reader.visit("/")
    reader.has_the_app()

    reader.visit("/api/v1/docs")

    reader.sees("List the accounts")
