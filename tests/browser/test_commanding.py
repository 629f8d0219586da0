"""The commander works a whole incident."""

import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.clients import event, moment, triaged
from tests.servers import eventually

MINUTE = 60


def ago(minutes):
    return moment(-minutes * MINUTE)


def row(page, table, name):
    return page.get_by_role("table", name=table).get_by_role("row").filter(has_text=name)


def data_of(incident, kind):
    return [entry["data"] for entry in incident.journal() if entry["kind"] == kind]


def open_alarms(device):
    return device.region("Alarms").locator(".open strong")


def test_zones_are_named_and_placed_and_the_wall_counts_by_them(dashboard, live_incident):
    command = dashboard()
    command.tap("Zones")
    command.tap("Casualty clearing")
    plan = command.region("Map")
    expect(plan).to_contain_text("No map, only a grid")
    box, scale = plan.bounding_box(), plan.get_by_text("20 m", exact=True).bounding_box()["width"]
    # 40 m east of the centre, and 20 m north.
    east, north = box["width"] / 2 + 2 * scale, box["height"] / 2 - scale
    command.page.mouse.click(box["x"] + east, box["y"] + north)
    command.tap("Save the zone")
    [zone] = eventually(lambda: data_of(live_incident, "zoned"))
    assert zone["name"] == "Casualty clearing"
    assert (zone["lat"], zone["lon"]) == pytest.approx((52.27018, 10.52059), abs=1e-5)

    there = {"stage": "treatment", "zone": zone["name"]}
    live_incident.store(
        *(
            triaged(category, tag)
            for tag, category in {"A": "red", "B": "red", "C": "green"}.items()
        ),
        *(event("moved", tag, **there) for tag in "AC"),
        event("described", "A", name="Anna"),
    )
    expect(plan.get_by_role("img", name="Casualty clearing")).to_be_visible()
    expect(plan.get_by_role("img", name="Immediate: 1, Minor: 1")).to_have_text("2")
    command.tap("Wall")

    command.shows_counts(red=2, green=1)
    for table, name in (("By zone", "Casualty clearing"), ("By stage", "In treatment")):
        expect(row(command.page, table, name).get_by_role("cell")).to_have_text(
            ["1", "·", "1", "2"]
        )
    expect(row(command.page, "By stage", "Found").get_by_role("cell").last).to_have_text("1")
    expect(command.region("Victims over time").locator("path[data-category=red]")).to_be_attached()
    expect(command.page.locator("body")).not_to_contain_text("Anna")
    command.page.set_viewport_size({"width": 1366, "height": 768})
    expect(command.control("Leave wall mode")).to_be_in_viewport(ratio=1)
    command.tap("Leave wall mode")
    command.tap("Zones")
    # Cut off, a responder has taken C elsewhere. The renaming comes later, and must not undo it.
    unsent = event("moved", "C", zone="Loading")
    command.tap("Change Casualty clearing")
    command.fill("Name", "Tent 1")
    command.tap("Save the zone")
    expect(command.page.get_by_role("list", name="Zones").locator("h3")).to_have_text(["Tent 1"])
    command.is_settled()
    assert [victim["zone"] for victim in live_incident.victims()] == ["Tent 1", None, "Tent 1"]
    assert data_of(live_incident, "zoned")[-1] == zone | {"name": "Tent 1"}
    live_incident.store(unsent)
    assert live_incident.victim("C")["zone"] == "Loading"
    command.tap("Remove Tent 1")
    expect(command.page.get_by_role("list", name="Zones")).to_have_count(0)


def test_each_kind_of_alarm_is_raised_and_acknowledged(dashboard, tablet, live_incident):
    command, responder = dashboard(), tablet("Alpha 1")
    responder.triage("OWN", "yellow")
    responder.is_settled()
    earlier = triaged("red", "WAITS", at=ago(40))
    live_incident.store(
        event("measured", "OWN", spo2=98),
        event("measured", "OWN", spo2=88),
        event("treated", "OWN", measure="tourniquet", minutes_ago=61),
        triaged("green", "BOTH"),
        triaged("yellow", "BOTH"),
        earlier,
        triaged("red", "WAITS", over=[earlier]),
        triaged("yellow", "STALE", at=ago(31)),
    )

    command.tap("Show more (2)", within=command.region("Alarms"))
    own = ["Worse: SpO₂ 98 → 88", re.compile("Tourniquet on for 1 h")]
    others = [
        "Responders disagree",
        re.compile("Waiting for transport for 4"),
        re.compile("Re-triage"),
    ]
    expect(open_alarms(command)).to_have_text(own + others)

    expect(responder.page.locator(".alarm-count")).to_have_text("2")
    responder.go_offline()
    responder.tap(responder.page.get_by_role("link", name="Alarms"))
    expect(open_alarms(responder)).to_have_text(own)
    responder.tap(responder.control("Acknowledge").first)
    expect(open_alarms(responder)).to_have_text(own[1:])
    responder.go_online()
    expect(open_alarms(command)).to_have_text(own[1:] + others)
    command.page.get_by_text("Acknowledged, and still true: 1").click()
    command.sees("Acknowledged by Alpha 1")

    responder.is_settled()
    responder.go_offline()
    command.tap("Incident")
    for limit in ("Red waiting", "Tourniquet", "Urgent"):
        command.fill(limit, 0)
    command.tap("Save the limits")
    command.tap("Overview")
    expect(open_alarms(command)).to_have_text(others[:1])
    command.tap("Acknowledge")
    command.sees("No open alarms")


def test_a_device_that_is_not_heard_from_raises_an_alarm(server, dashboard, tablet):
    responder, command = tablet("Alpha 1"), dashboard()
    responder.go_offline()

    with server.database() as database:
        heard = datetime.now(UTC) - timedelta(minutes=6)
        database.execute(
            "UPDATE incidents_device SET synced_at = ? WHERE call_sign = 'Alpha 1'",
            [heard.strftime("%Y-%m-%d %H:%M:%S")],
        )

    expect(open_alarms(command)).to_have_text([re.compile("Alpha 1 not heard from for [67] min")])


def test_methane_reports_take_the_live_figures_and_keep_them(dashboard, live_incident):
    live_incident.store(triaged("red", "A"), event("registered", "B"))
    command = dashboard()
    command.tap("METHANE")
    command.tap("Declared")
    command.fill("H · Hazards", "<b>Diesel</b>")
    command.tap("Record the report")
    reports = command.region("Earlier reports").get_by_role("article")
    expect(reports).to_have_count(1)

    live_incident.store(triaged("red", "C"))
    expect(command.region("New report")).to_contain_text("Total 3 · Immediate 2 · Not triaged 1")
    command.go_offline()
    command.tap("Record the report")

    expect(reports.first).to_contain_text("casualties ChangedTotal 3")
    expect(reports.first).to_contain_text("Hazards <b>Diesel</b>")
    expect(reports.last).to_contain_text("Total 2 · Immediate 1 · Not triaged 1")
    command.go_online()
    command.is_settled()
    said = [
        (r["major_incident"], r["casualties"]["red"]) for r in data_of(live_incident, "reported")
    ]
    assert said == [("declared", 1), ("declared", 2)]


def test_a_relative_knows_a_name_by_ear_or_only_a_tattoo(dashboard, live_incident):
    anna = {"name": "Anna", "surname": "Müller", "sex": "female"}
    live_incident.store(
        event("described", "YOUNG", age=34, identity_source="belongings", **anna),
        event("described", "OLD", age=71, identity_confirmed=True, **anna),
        event("described", "GREEK", name="Νίκος", surname="Παπαδόπουλος", sex="male"),
        event("described", "INKED", sex="male", age=40, marks="Swallow tattoo on the neck"),
    )
    command = dashboard()
    command.shows_counts(white=4)
    command.tap("Relatives")
    fitting = command.region("Fits everything asked").locator(".tag-id")

    command.fill("Name", "Mueller Ana")
    expect(fitting).to_have_count(2)
    command.fill("Age to", 40)
    expect(fitting).to_have_text(["YOUNG"])
    expect(command.region("Fits everything asked")).to_contain_text(re.compile("unconfirmed", re.I))
    command.tap("New enquiry")
    command.fill("Name", "papadopulos")
    expect(fitting).to_have_text(["GREEK"])
    command.tap("New enquiry")
    command.tap("Male")
    command.fill("Tattoos, scars, clothes", "tatoo")
    expect(fitting).to_have_text(["INKED"])
    expect(
        command.region("Could be: too little is recorded to tell").locator(".tag-id")
    ).to_have_text(["GREEK"])
    command.page.get_by_label("Only those with a photo").check()
    expect(fitting).to_have_count(0)


def test_the_replay_shows_each_moment_also_through_the_autumn_clock_change(dashboard, server_admin):
    # In Berlin 02:30 came twice that night: at 00:30 and at 01:30 UTC.
    def at(time):
        return f"2025-10-26T{time}:00Z"

    incident = server_admin.open_incident(opened_at=at("00:00"))
    first, mistake = triaged("yellow", "A", at=at("00:30")), triaged("green", "B", at=at("00:40"))
    incident.store(
        first,
        mistake,
        event("retracted", "B", at("01:00"), event=mistake["id"]),
        triaged("red", "A", over=[first], at=at("01:30")),
    )
    command = dashboard(incident=incident, timezone_id="Europe/Berlin")
    command.tap("Replay")
    clock = command.region("Replay").get_by_role("heading")
    command.shows_counts(red=1, white=1)

    for minute, time, counts in (
        (90, "02:30:00 GMT+1", {"red": 1, "white": 1}),
        (29, "02:29:00 GMT+2", {}),
        (30, "02:30:00 GMT+2", {"yellow": 1}),
        (50, "02:50:00 GMT+2", {"yellow": 1, "green": 1}),
    ):
        command.page.get_by_role("slider").fill(str(minute * MINUTE))
        expect(clock).to_have_text(time)
        command.shows_counts(**counts)
    command.tap("Play")
    command.shows_counts(red=1, white=1)
