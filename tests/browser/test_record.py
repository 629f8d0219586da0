"""What a responder writes about a victim, and reads back."""

from io import BytesIO

from PIL import ExifTags, Image
from playwright.sync_api import expect

from tests.browser.camera import photo
from tests.clients import event, triaged

# What a camera stores so that each EXIF orientation turns it upright.
STORED_AS = {
    1: None,
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_90,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_270,
}


def test_everything_recorded_offline_arrives(tablet, live_incident):
    here = {"latitude": 52.2701, "longitude": 10.5202}
    responder = tablet(permissions=["geolocation"], geolocation=here)
    responder.go_offline()

    responder.scan("A1")
    responder.tap("Details")
    responder.tap("Female")
    fields = {
        "Given name": "Zoë",
        "Surname": "Müller",
        "Age in years": 0,
        "Add a note": "Left\nleg",
    }
    responder.describe("A1", fields)
    responder.tap("Use my position")
    responder.sees("52.27010, 10.52020")
    responder.add_photo(photo())
    responder.page.reload()
    responder.shows_photo(responder.region("Victim"))
    responder.go_online()

    responder.is_settled()
    victim = live_incident.victim()
    described = [victim[field] for field in ("name", "surname", "sex", "age", "lat", "lon")]
    assert described == ["Zoë", "Müller", "female", 0, 52.2701, 10.5202]
    assert len(victim["images"]) == 1
    assert {"text": "Left\nleg"} in [entry["data"] for entry in live_incident.journal()]


def test_a_double_tap_is_one_step_and_a_reload_keeps_the_form(tablet, live_incident):
    responder = tablet()

    def double_tap(name):
        responder.control(name).hover()
        responder.page.wait_for_timeout(450)  # Or it would count with the tap before it.
        responder.control(name).dblclick()

    double_tap("No tag")
    expect(responder.region("Victim")).to_contain_text("New victim")
    double_tap("Immediate")
    expect(responder.region("Last triage")).to_contain_text("Immediate")
    double_tap("Add details")
    double_tap("Male")
    responder.fill("Surname", "Okafor")
    responder.fill("Add a note", "Half a sen")

    responder.page.reload()

    expect(responder.field("Surname")).to_have_value("Okafor")
    expect(responder.field("Add a note")).to_have_value("Half a sen")
    expect(responder.control("Male")).to_have_attribute("aria-pressed", "true")
    double_tap("Save")
    expect(responder.control("Saved")).to_be_visible()
    double_tap("Triage")
    double_tap("Dead")
    double_tap("Confirm dead")
    double_tap("Undo")
    expect(responder.region("Last triage")).to_have_count(0)
    responder.is_settled()
    kinds = [entry["kind"] for entry in live_incident.journal()]
    assert kinds == ["registered", "triaged", "described", "noted", "triaged", "retracted"]
    assert [victim["category"] for victim in live_incident.victims()] == ["red"]


def test_photos_arrive_upright_and_without_metadata(tablet, live_incident):
    upright = Image.new("L", (120, 80))
    upright.paste(255, (0, 0, 60, 40))
    responder = tablet()
    responder.scan("A1")
    responder.tap("Details")

    for orientation, turn in STORED_AS.items():
        exif = Image.Exif()
        exif[ExifTags.Base.Orientation] = orientation
        exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (52.0, 16.0, 12.0)}
        responder.add_photo(photo(upright if turn is None else upright.transpose(turn), exif=exif))
    expect(responder.page.locator("label[aria-busy=true]")).to_have_count(0)
    responder.field("Add a photo").set_input_files(photo() | {"buffer": b"not a picture"})

    responder.sees("not a picture that the browser can read")
    responder.is_settled()
    images = live_incident.victim()["images"]
    assert len(images) == 8
    for id in images:
        stored = Image.open(BytesIO(live_incident.client.get(f"/images/{id}").content))
        assert (stored.size, dict(stored.getexif())) == (upright.size, {})
        assert stored.convert("L").point(lambda grey: 255 * (grey > 127)).getbbox() == (
            0,
            0,
            60,
            40,
        )


def test_another_devices_photo_shows_offline_and_is_not_taken_for_ones_own(
    tablet, network, live_incident
):
    responder = tablet(origin=network.url)
    live_incident.upload(photo()["buffer"])
    responder.until(
        """new Promise((resolve) => {
            indexedDB.open("larrey-thumbnails").onsuccess = ({ target: { result: db } }) => {
                const count = db.transaction("thumbnails").objectStore("thumbnails").count();
                count.onsuccess = () => resolve(count.result);
            };
        })"""
    )
    responder.go_offline()
    network.on("", lambda request: None)

    responder.visit(f"/respond/{live_incident.id}/victims/A1/details")

    responder.shows_photo(responder.region("Victim"))
    responder.tap("Enlarge")
    responder.shows_photo(responder.dialog)
    responder.tap("Cancel")
    assert b'"photos":{}' in responder.save_file()


def test_what_is_added_offline_to_a_merged_victim_lands_on_the_one_record(tablet, live_incident):
    live_incident.store(triaged("red", "Y1"), event("registered", "X1"))
    responder = tablet()
    responder.go_offline()
    responder.describe("X1", {"Age in years": 61})
    # The screens take no vitals, so they enter the outbox as a copy of what waits there.
    responder.page.evaluate(
        """new Promise((resolve) => {
            indexedDB.open("larrey").onsuccess = ({ target: { result: db } }) => {
                const outbox = db.transaction("outbox", "readwrite").objectStore("outbox");
                outbox.getAll().onsuccess = ({ target: { result: [{ order, ...item }] } }) => {
                    const vitals = { kind: "measured", data: { resp_rate: 0 } };
                    Object.assign(item.event, vitals, { id: crypto.randomUUID() });
                    outbox.add(item);
                };
                outbox.transaction.oncomplete = () => resolve();
            };
        })"""
    )
    responder.page.reload()
    responder.has_waiting(2)

    live_incident.store(event("linked", "Y1", tag="X1"))
    responder.go_online()

    responder.is_settled()
    [victim] = live_incident.victims()
    assert (victim["id"], victim["age"], victim["vitals"]["resp_rate"]) == ("Y1", 61, 0)
    for tag, other in (("Y1", "X1"), ("X1", "Y1")):
        responder.scan(tag)
        expect(responder.region("Victim")).to_contain_text(f"61 yAlso tagged {other}Immediate")
        responder.tap("History")
        responder.sees("Breathing rate: 0")


def test_the_list_finds_a_victim_whose_history_keeps_what_was_taken_back(tablet, live_incident):
    live_incident.store(
        triaged("yellow"), event("described", surname="Müller"), triaged("red", "B2")
    )
    responder = tablet()
    responder.triage("A1", "green")
    responder.tap("Victims")
    responder.fill("Search", "nobody")
    responder.sees("Nobody matches")
    responder.fill("Search", "MULL")
    responder.sees("1 of 2 victims")
    responder.tap(responder.page.get_by_role("link", name="A1"))
    responder.tap("History")
    newest = responder.region("History").get_by_role("listitem").first

    responder.confirm("Take back", within=newest)

    expect(newest).to_contain_text("MinorAlpha 1 · taken back by Alpha 1")
    expect(responder.region("Victim")).to_contain_text("Urgent")


def test_markup_in_what_people_type_stays_text(tablet, dashboard):
    markup = "<img src=x onerror=alert(1)><b>{count}$&</b>"
    responder, command = tablet(markup), dashboard()
    responder.describe("A1", {"Surname": markup, "Add a note": markup})

    command.sees(markup)
    command.tap("A1")
    expect(command.region("History").get_by_text(markup)).to_have_count(5)
    expect(command.page.locator("main img, main b")).to_have_count(0)
    command.tap("Team")
    command.tap("Revoke", within=command.page.get_by_role("listitem").filter(has_text=markup))
    command.sees(f"Revoke {markup}?")
