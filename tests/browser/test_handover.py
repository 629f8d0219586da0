"""A record goes from one offline tablet to another, through a screen and a camera."""

import re
from datetime import UTC, datetime, timedelta
from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.clients import event, triaged

# A clock's error is measured across the network, which a busy machine slows.
SLACK = timedelta(seconds=30)


def photo():
    file = BytesIO()
    Image.new("RGB", (64, 64), "teal").save(file, "JPEG")
    return file.getvalue()


def codes_of(giver):
    """A picture of each code that the tablet shows for the open victim."""
    giver.tap("Move")
    giver.tap("Hand over by QR code")
    giver.sees("Photos are not included")
    caption = giver.dialog.get_by_text(re.compile(r"Code \d+ of"))
    expect(caption).not_to_have_text(caption.inner_text())  # They cycle by themselves.
    giver.tap("Pause")
    code, pictures = giver.dialog.get_by_role("img", name="QR code of the record"), []
    for _ in range(int(caption.inner_text().split()[-1])):
        giver.control("Next code").press("Enter")
        pictures.append(Image.open(BytesIO(code.screenshot())))
    return pictures


@pytest.mark.parametrize("first", ["giver", "taker"])
def test_whichever_tablet_reaches_the_server_first_delivers_the_record_once(
    first, tablet, camera, live_incident
):
    giver, taker = tablet("Alpha 1"), tablet("Bravo 2")
    taker.go_offline()
    # Three hours fast, which the server tells the tablet as it starts.
    giver.set_clock(timedelta(hours=3))
    giver.page.reload()
    giver.sees("This device's clock is wrong")
    began = datetime.now(UTC)
    giver.triage("A1", "red")
    giver.is_settled()
    assert live_incident.upload(photo()).status_code == 201
    giver.scan("A1")
    expect(giver.region("Victim").locator(".picture")).to_be_visible()
    giver.go_offline()
    giver.describe("A1", {"Surname": "Παπαδόπουλος", "Add a note": "Trapped by the legs"})
    ended = datetime.now(UTC)

    *pictures, last = reversed(codes_of(giver))
    for read, picture in enumerate(pictures, 1):
        camera.show(picture)
        expect(taker.region("Handover")).to_contain_text(f"{read} of {len(pictures) + 1} codes")
    camera.show(last)
    expect(taker.region("Handover")).to_contain_text("Record received, without photos")
    expect(taker.region("Handover")).to_contain_text("A1Παπαδόπουλος (unconfirmed)Immediate")
    camera.cover()
    taker.has_waiting(4)

    for responder in (giver, taker) if first == "giver" else (taker, giver):
        responder.go_online()
        responder.is_settled()
        journal = [entry for entry in live_incident.journal() if entry["kind"] != "photographed"]
        carrier = "Bravo 2" if first == "taker" else None
        assert [(entry["kind"], entry["author"], entry["relayed_by"]) for entry in journal] == [
            ("registered", "Alpha 1", None),
            ("triaged", "Alpha 1", None),
            ("described", "Alpha 1", carrier),
            ("noted", "Alpha 1", carrier),
        ]
    for entry in journal:
        at, by_its_clock = (datetime.fromisoformat(entry[time]) for time in ("at", "device_at"))
        assert began - SLACK < at < ended + SLACK
        assert abs(by_its_clock - at - timedelta(hours=3)) < SLACK


def test_a_record_of_another_incident_is_refused(tablet, camera, server_admin):
    elsewhere = server_admin.open_incident("Last week's exercise")
    elsewhere.store(triaged("red"), *(event("noted", text=f"Note {n}") for n in range(5)))
    giver, taker = tablet(incident=elsewhere), tablet("Bravo 2")
    taker.go_offline()
    giver.scan("A1")

    camera.show(codes_of(giver)[0])

    expect(taker.region("Handover")).to_contain_text("This handover is from another incident.")
    expect(taker.status).to_contain_text("All sent")
