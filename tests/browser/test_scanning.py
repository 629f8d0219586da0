"""Getting to the right victim: by camera, by typing, or with no tag at all."""

import re

from playwright.sync_api import expect

from tests.browser.camera import barcode, photo
from tests.clients import event, triaged
from triage.tag_ids import check_character

COUNT_FRAMES = """
    window.framesRead = 0;
    for (const context of [OffscreenCanvasRenderingContext2D, CanvasRenderingContext2D]) {
        const { getImageData } = context.prototype;
        context.prototype.getImageData = function (...area) {
            framesRead++;
            return getImageData.apply(this, area);
        };
    }
"""


def test_the_camera_reads_other_agencies_codes_offline(tablet, camera):
    responder = tablet()
    responder.go_offline()
    responder.page.reload()

    for format, tag in {
        "Code128": "NHS-20417",
        "DataMatrix": "220907211500005e0053af",
        "Code39": "DRK4711",
        "Aztec": "AZ-1",
        "PDF417": "PDF-2",
        "EAN13": "4006381333931",
    }.items():
        camera.show(barcode(tag, format))
        responder.is_at(tag.upper())
        responder.tap("Scan")

    camera.show(barcode("LRYT:GREKB000001"))
    expect(responder.region("Wearable tag")).to_contain_text("not sent yet")
    responder.tap("Undo")

    camera.show(barcode("https://shop.test/socks"))
    responder.sees("That code is not a tag")


def test_a_code_that_stays_in_view_opens_one_record_once(tablet, camera, live_incident):
    responder = tablet()
    camera.show(barcode("A1"))
    responder.is_at("A1")
    responder.page.evaluate(f"() => {{ {COUNT_FRAMES} }}")
    responder.choose("red")

    responder.until("framesRead >= 50")  # Five seconds' worth.

    expect(responder.region("Last triage")).to_contain_text("Saved and sent")
    assert [entry["kind"] for entry in live_incident.journal()] == ["registered", "triaged"]


def test_typing_is_one_tap_away_from_a_black_or_denied_camera(tablet, camera):
    black, denied = tablet(), tablet(permissions=[])
    denied.sees("The camera is blocked or missing")

    for responder in (black, denied):
        responder.tap("Type ID")
        expect(responder.field("Tag ID")).to_be_focused()
        responder.fill("Tag ID", "drk 47-11")
        responder.tap("Continue")
        responder.is_at("DRK47-11")


def test_a_typed_id_is_checked_and_shows_whose_it_is_before_any_write(tablet, live_incident):
    meant, other = "GREKB000012", "GREKB000013"
    live_incident.store(triaged("red", other), event("described", other, sex="female", age=34))
    live_incident.upload(photo()["buffer"], other)
    responder = tablet()
    responder.tap("Type ID")

    responder.fill("Tag ID", other)
    expect(responder.dialog).to_contain_text("Female, 34 yImmediate")
    responder.shows_photo(responder.dialog)
    responder.fill("Tag ID", other + check_character(meant))
    responder.sees("The check character does not fit")
    expect(responder.control("Continue")).to_have_count(0)
    responder.fill("Tag ID", "GREKB/12")
    expect(responder.control("Continue")).to_be_disabled()
    responder.fill("Tag ID", f"{meant} {check_character(meant)}".lower())
    responder.sees("fits. This is a new victim")
    responder.tap("Continue")

    responder.is_at(meant)
    responder.is_settled()
    assert len(live_incident.journal()) == 3


def test_victims_with_no_tag_get_ids_of_their_own_and_undo_takes_one_back(tablet, live_incident):
    responder = tablet()
    for category in ("red", "green"):
        responder.tap("No tag")
        responder.sees("write this ID on the victim")
        responder.choose(category)

    responder.tap("Undo")

    expect(responder.region("Last triage")).to_have_count(0)
    responder.is_settled()
    [victim] = live_incident.victims()
    assert re.fullmatch(r"NT-\w{5}-\w{5}", victim["id"])
    assert victim["category"] == "red"
