"""The responder's full record, written offline."""

from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.camera import barcode
from tests.clients import event, moment, succeeded, triaged
from tests.servers import eventually
from triage import tag_ids

# Too slow for a bounce, too fast to be meant. Stamped, since a busy machine would stretch it.
DOUBLE_TAP = """(button) => {
    for (const later of [0, 200]) {
        const tap = new MouseEvent("click", { bubbles: true, cancelable: true, detail: 1 });
        button.dispatchEvent(Object.defineProperty(tap, "timeStamp", { value: later }));
    }
}"""


def key_in(responder, *keys):
    for key in keys:
        responder.tap(key, within=responder.dialog)


def undo(responder, asked=None):
    responder.tap("Undo", within=responder.region("Last entry"))
    if asked:
        expect(responder.dialog).to_contain_text(asked)
        key_in(responder, "Undo")
    expect(responder.region("Last entry")).to_have_count(0)


def pick(device, label, option):
    device.field(label).select_option(label=option)


def vital(device, name):
    return device.region("Vitals").locator(".vital", has_text=name)


def deliver(responder):
    responder.go_online()
    responder.is_settled()


def test_vitals_are_keyed_in_questioned_and_shown_with_their_trend(tablet, live_incident):
    live_incident.store(event("measured", at=moment(-600), heart_rate=96, spo2=97))
    responder = tablet()
    responder.go_offline()
    responder.scan("A1")
    responder.tap("Vitals")

    responder.tap(vital(responder, "Breathing rate"))
    key_in(responder, "0")
    responder.control("Next value").evaluate(DOUBLE_TAP)
    key_in(responder, "1", "2")
    responder.page.reload()
    key_in(responder, "Save readings")
    responder.sees("Is this right? It is unusual: Pulse: 12")
    key_in(responder, "2", "Save readings")

    expect(vital(responder, "Breathing rate").locator("strong").last).to_have_text("0")
    expect(vital(responder, "Pulse")).to_contain_text("122 /min was 96")
    expect(vital(responder, "Pulse").get_by_role("img", name="Readings: 96, 122")).to_be_visible()
    expect(vital(responder, "SpO₂")).to_contain_text("min ago")

    responder.tap(vital(responder, "SpO₂"))
    responder.page.keyboard.type("140\n")
    responder.sees("SpO₂ must be a number from 0 to 100.")
    key_in(responder, "Delete", "Save readings", "Keep and save")
    expect(vital(responder, "SpO₂")).to_contain_text("14 % was 97")
    undo(responder)

    responder.tap(vital(responder, "GCS"))
    key_in(responder, "9")
    responder.set_clock(timedelta(hours=2))
    responder.page.reload()
    responder.sees("and not saved: GCS: 9")
    expect(responder.dialog).to_have_count(0)
    responder.tap("Scan")
    responder.sees("Something typed for A1 is not saved")
    responder.tap("Show")
    # A new entry does not take the old draft's place.
    responder.tap(vital(responder, "Pulse"))
    responder.page.keyboard.press("Escape")
    responder.tap("Keep as a note")
    responder.tap(vital(responder, "GCS"))
    key_in(responder, "7")
    responder.visit("/device")
    responder.tap("Sign out")
    expect(responder.dialog).to_contain_text("A1: GCS: 7")
    responder.page.keyboard.press("Escape")
    responder.tap("Start page")
    succeeded(live_incident.client.patch(live_incident.path, json={"closed": True}))
    responder.go_online()

    def notes():
        noted = [entry for entry in live_incident.journal() if entry["kind"] == "noted"]
        return [entry["data"]["text"].partition("not saved: ")[2] for entry in noted]

    eventually(lambda: notes() == ["GCS: 9", "GCS: 7"], "closing to keep the draft as a note")
    known = {k: v for k, v in live_incident.victim()["vitals"].items() if v is not None}
    assert known == {"resp_rate": 0, "heart_rate": 122, "spo2": 97}


def test_care_and_dangers_reach_a_partner_who_can_only_read(tablet, dashboard, live_incident):
    live_incident.store(triaged("red"), event("zoned", None, name="Tent 1"))
    responder = tablet()
    responder.go_offline()
    responder.scan("A1")

    responder.tap("Care")
    front, behind = (
        responder.page.get_by_role("group", name=name) for name in ("From the front", "From behind")
    )
    for figure, sides in ((front, ("Right", "Left")), (behind, ("Left", "Right"))):
        west, east = (responder.control(f"{side} leg", figure).bounding_box() for side in sides)
        assert west["x"] < east["x"]
    responder.control("Left leg", front).press("Enter")
    responder.tap("Heavy bleeding")
    expect(responder.control("Left leg, injuries: 1")).to_have_count(2)
    responder.tap("Tourniquet")
    responder.tap("Left leg", within=responder.dialog)
    responder.tap("Airway")
    responder.tap("Nasal airway")
    responder.tap("Drug")
    pick(responder, "Name of the drug", "Morphine")
    key_in(responder, "Cancel")
    responder.tap("Drug")
    expect(responder.field("Name of the drug")).to_have_value("")
    pick(responder, "Name of the drug", "Tranexamic acid")
    responder.tap("1 g")
    responder.page.reload()
    key_in(responder, "IV", "Save the drug")
    responder.tap("Oxygen")
    expect(responder.region("Last entry")).to_contain_text("Oxygen")
    undo(responder)

    responder.tap("Details")
    responder.fill("Allergies", "Penicillin")
    responder.fill("Distinguishing marks", "Swallow tattoo")
    pick(responder, "Contamination", "Chemical contamination")
    live_incident.store(event("described", mechanism="Thrown from the bus"))
    responder.tap("Save")
    responder.tap("Move")
    responder.tap("Tent 1")
    responder.tap("In treatment")
    expect(responder.region("Last entry")).to_contain_text("Stage: In treatment")

    responder.tap("Triage")
    dangers = ["Tourniquet · Left leg", "Chemical contamination", "Allergies: Penicillin"]
    expect(responder.page.locator(".dangers li")).to_contain_text(dangers)
    dead, dock = (responder.control(name).bounding_box() for name in ("Dead", "Scan"))
    assert dead["y"] + dead["height"] <= dock["y"]
    deliver(responder)

    assert [(done["measure"], done["detail"]) for done in live_incident.victim()["treatments"]] == [
        ("tourniquet", None),
        ("airway", "Nasal airway"),
        ("drug", "Tranexamic acid 1 g IV"),
    ]
    partner = dashboard("partner")
    partner.visit(f"/command/{live_incident.id}/victims/A1")
    for known in ("Swallow tattoo", "Thrown from the bus", "Zone: Tent 1", "Stage: In treatment"):
        expect(partner.region("Details")).to_contain_text(known)
    expect(partner.region("History")).to_contain_text("Heavy bleeding · Left leg")
    expect(partner.page.locator(".columns :is(button, input, select):enabled")).to_have_count(0)


def test_a_tourniquet_keeps_its_time_through_the_autumn_clock_change(tablet, live_incident):
    live_incident.store(triaged("red"))
    responder = tablet(timezone_id="Europe/Berlin")
    responder.go_offline()
    clock, timers = responder.page.clock, responder.page.get_by_role("timer")

    def apply(limb, when):
        responder.tap("Tourniquet")
        responder.dialog.get_by_label("When").select_option(label=when)
        key_in(responder, limb)
        expect(responder.region("Last entry")).to_contain_text(limb)

    # Next year's: a tablet does not believe a time before it last heard the server.
    last_day = datetime(datetime.now(UTC).year + 1, 10, 31, 1, tzinfo=UTC)
    change = last_day - timedelta(days=last_day.isoweekday() % 7)
    clock.set_fixed_time(change - timedelta(minutes=10))  # 02:50 summer time.
    responder.scan("A1")
    responder.tap("Care")
    apply("Left leg", "10 min ago")
    expect(timers).to_have_text(["10 min"])

    clock.set_fixed_time(change + timedelta(minutes=10, seconds=30))  # 02:10 winter time.
    expect(timers).to_have_text(["30 min"])
    apply("Right arm", "15 min ago")
    expect(timers).to_have_text(["30 min", "15 min"])
    times = responder.region("Treatments").get_by_role("listitem")
    expect(times).to_contain_text(["02:55:30", "02:40:00"])

    responder.tap(responder.control("Release").first)
    expect(timers).to_have_text(["15 min"])
    undo(responder)
    expect(responder.region("Victim")).to_contain_text("Tourniquet · Left leg · 30 min")


def test_undo_never_makes_someone_dead_unseen_and_its_offer_ends(tablet, live_incident):
    live_incident.store(triaged("black"))
    responder = tablet()
    responder.go_offline()
    card = responder.region("Last triage")

    responder.triage("B2", "green")
    responder.scan("B2")
    responder.tap("History")
    for left in (1, 0):
        responder.tap(responder.control("Take back").first)
        key_in(responder, "Take back")
        expect(responder.control("Take back")).to_have_count(left)
    responder.tap("Scan")
    expect(responder.control("Batch")).to_be_visible()
    expect(card).to_have_count(0)

    responder.triage("A1", "red")
    responder.tap("Undo")
    expect(responder.dialog).to_contain_text("At present:ImmediateIf taken back:Dead")
    key_in(responder, "Cancel")
    responder.set_clock(timedelta(hours=2))
    responder.page.reload()
    expect(responder.control("Undo", card)).to_be_disabled()
    responder.scan("A1")
    responder.tap("History")
    responder.tap(responder.control("Take back").first)
    expect(responder.dialog).to_contain_text("If taken back:Dead")
    deliver(responder)

    assert [(v["id"], v["category"]) for v in live_incident.victims()] == [("A1", "red")]


def test_details_are_recorded_on_leaving_but_never_over_a_colleagues(tablet, live_incident):
    responder = tablet()
    responder.scan("A1")
    responder.tap("Details")
    for label, text in {"Allergies": "none", "Age in years": 340, "Surname": "Müller"}.items():
        responder.fill(label, text)
    responder.page.reload()
    expect(responder.region("Details")).to_contain_text("Not saved")
    live_incident.store(event("described", allergies="Latex"))
    responder.sees("Saving replaces a newer entry: Allergies: Latex")

    responder.field("Surname").press("End")
    responder.fire_scanner("GREKB000013")

    responder.is_at("GREKB000013")
    responder.tap("Scan")
    responder.tap("Show")
    expect(responder.region("Victim")).to_contain_text("Müller (unconfirmed)")
    expect(responder.field("Age in years")).to_have_value("340")
    responder.tap("Discard")
    expect(responder.field("Allergies")).to_have_value("Latex")

    responder.fill("Add a note", "Trapped")
    live_incident.client.patch(live_incident.path, json={"closed": True})
    eventually(lambda: live_incident.journal()[-1]["kind"] == "noted", "the note to arrive")
    victim = live_incident.victim()
    assert (victim["surname"], victim["allergies"], victim["age"]) == ("Müller", "Latex", None)


def test_a_mistyped_id_shows_whom_it_hit_before_anything_is_written(tablet, live_incident):
    meant, hit = "GREKB000012", "GREKB000013"
    live_incident.store(triaged("red", hit), event("described", hit, sex="male", age=61))
    responder = tablet()
    responder.go_offline()

    responder.tap("Type ID")
    responder.fill("Tag ID", hit)
    expect(responder.dialog).to_contain_text(f"{hit}Male, 61 yImmediate")
    responder.fill("Tag ID", hit + tag_ids.check_character(meant))
    responder.sees("The check character does not fit")
    responder.fill("Tag ID", meant + tag_ids.check_character(meant))
    responder.tap("Continue")

    responder.is_at(meant)
    expect(responder.status).to_contain_text("All sent")


def test_a_name_from_a_handbag_stays_unconfirmed_and_merges_nobody(tablet, live_incident):
    live_incident.store(event("described", "B2", name="Anna", surname="Weber"))
    responder = tablet()
    responder.go_offline()
    heading = responder.region("Victim")

    responder.describe("A1", {"Given name": "Anna", "Surname": "Weber"})
    pick(responder, "Source of the name", "Belongings")
    responder.tap("Save")
    expect(heading).to_contain_text("Anna Weber (unconfirmed: Belongings)")
    responder.tap("Victims")
    expect(responder.page.locator(".glance")).to_have_text(
        ["A1Anna Weber (unconfirmed: Belongings)", "B2Anna Weber (unconfirmed)"]
    )

    responder.scan("A1")
    responder.tap("Details")
    confirmed = responder.page.get_by_label("The identity is confirmed")
    confirmed.check()
    responder.tap("Save")
    expect(heading).not_to_contain_text("unconfirmed")
    responder.fill("Given name", "Hanna")
    expect(confirmed).not_to_be_checked()
    responder.tap("Save")
    expect(heading).to_contain_text("Hanna Weber (unconfirmed: Belongings)")
    deliver(responder)

    assert sorted(victim["tags"] for victim in live_incident.victims()) == [["A1"], ["B2"]]


def test_a_lost_tag_is_replaced_and_duplicates_are_merged_and_parted(tablet, camera, live_incident):
    live_incident.store(
        triaged("yellow"),
        event("described", sex="female", age=30, allergies="Latex", at=moment(-60)),
        triaged("red", "B2"),
        event("described", "B2", marks="Red scarf", allergies="none"),
    )
    responder = tablet()
    responder.go_offline()
    heading = responder.region("Victim")

    responder.scan("NEW1")
    responder.tap("Details")
    responder.tap("Replace the tag or merge")
    camera.show(barcode("A1"))
    responder.tap("Use the new tag")
    camera.cover()
    expect(heading).to_contain_text("Female, 30 yAlso tagged A1")

    responder.tap("Replace the tag or merge")
    responder.tap("From the list")
    responder.tap(responder.dialog.get_by_role("button", name="B2"))
    expect(responder.region("NEW1")).to_contain_text("UrgentSex: Female")
    expect(responder.region("B2")).to_contain_text("ImmediateDistinguishing marks: Red scarf")
    expect(responder.dialog).to_contain_text("Once merged: ImmediateConflict")
    expect(responder.region("Merging overrules these").get_by_role("listitem")).to_have_text(
        ["Allergies: Latex → Allergies: none"]
    )
    responder.tap("Merge them")
    expect(heading).to_contain_text("Conflict")
    undo(responder, asked="If taken back:A1UrgentB2Immediate")
    expect(heading).to_contain_text("Urgent")

    responder.tap("Replace the tag or merge")
    responder.page.keyboard.type("B2\n")
    responder.tap("Merge them")
    expect(heading).to_contain_text("Also tagged A1, B2")
    responder.tap(responder.control("Part").last)
    responder.tap("Part them")
    expect(heading).to_contain_text("Urgent")
    undo(responder)
    expect(heading).to_contain_text("Immediate")
    responder.tap(responder.control("Part").last)
    responder.tap("Part them")
    expect(heading).to_contain_text("Urgent")
    responder.tap("Female")
    responder.tap("Save")
    undo(responder)
    expect(responder.control("Saved")).to_have_count(0)
    deliver(responder)

    assert sorted((v["tags"], v["category"], v["marks"]) for v in live_incident.victims()) == [
        (["A1", "NEW1"], "yellow", None),
        (["B2"], "red", "Red scarf"),
    ]

    responder.tap("Part")
    responder.tap("Part them")
    expect(heading).to_contain_text("New victim")
    responder.is_settled()
    assert sorted(victim["tags"] for victim in live_incident.victims()) == [["A1"], ["B2"]]


def test_a_batch_raises_but_never_lowers_and_its_last_can_be_undone(tablet, camera, live_incident):
    live_incident.store(
        triaged("green", "G1"), triaged("red", "R1"), event("zoned", None, name="Tent 1")
    )
    responder = tablet()
    responder.go_offline()
    outcome = responder.region("Last scan")

    def scan(tag, told):
        camera.show(barcode(tag))
        expect(outcome).to_contain_text(told + tag)

    responder.tap("Batch")
    expect(responder.control("Minor")).to_be_visible()
    expect(responder.control("Dead")).to_have_count(0)
    responder.tap("Urgent")
    scan("G1", "Saved on this device")
    scan("R1", "Open it to settle the conflict.")
    scan("G1", "Nothing changed.")
    scan("R1", "Nothing changed.")
    scan("N1", "Saved on this device")
    camera.cover()
    responder.page.reload()
    expect(responder.region("Batch")).to_have_text("UrgentTags: 3")
    responder.tap("Undo N1")
    expect(responder.region("Batch")).to_have_text("UrgentTags: 2")
    responder.tap("Finish")

    responder.tap("Batch")
    responder.tap("Tent 1")
    responder.page.keyboard.type("G1\nG1\nR1\n")
    expect(outcome).to_contain_text("R1")
    expect(responder.region("Batch")).to_contain_text("Tags: 2")
    deliver(responder)

    assert sorted(
        (v["id"], v["category"], v["conflict"], v["zone"]) for v in live_incident.victims()
    ) == [("G1", "yellow", False, "Tent 1"), ("R1", "red", True, "Tent 1")]
    live_incident.store(event("zoned", None, name="Tent 1", removed=True))
    responder.sees("This zone was renamed or removed.")
