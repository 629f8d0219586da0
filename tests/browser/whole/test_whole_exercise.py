"""One exercise from the first alert to anonymising, on an installed wheel over its own HTTPS.

It uses only what a user has: the `larrey` command, the screens and the API. The browsers have
the parts that matter, and programs that speak as tablets and crews do the rest.
"""

import json
import re
from collections import Counter
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser.camera import photo, read_screen
from tests.browser.conftest import PASSWORD
from tests.browser.devices import LAPTOP, WALL, WORDS, Dashboard, Tablet
from tests.browser.stations import Crew, Ward
from tests.browser.test_privacy import KEPT
from tests.browser.whole import readings, script
from tests.browser.whole.readings import FIELDS, STAGES, words_for
from tests.browser.whole.script import (
    CASUALTIES,
    DISPUTED,
    FIRST_RED,
    FOUND_IN_THE_OUTAGE,
    FOUND_OFFLINE,
    GENERAL,
    PRESSED_WEARER,
    RESTLESS_WEARER,
    SCANNED_WEARER,
    TRAUMA,
    those,
)
from tests.clients import Client, Incident, event, succeeded, triaged
from tests.fleets import SCENE, Hospital, Vehicle, north, step
from tests.radios import virtual_radio
from tests.servers import eventually

CARS = {"Grey estate": 0, "Hatchback": 12, "Delivery van": 25}
NAMES = re.compile("|".join(script.GIVEN_NAMES + script.SURNAMES))


@pytest.mark.timeout(1200)
def test_a_whole_exercise(server, device, coap_port, tmp_path):
    story = Story(server, device)
    story.the_scene_is_prepared()
    story.three_cars_alert_and_ambulances_go(coap_port, tmp_path)
    story.responders_join_by_the_qr_code()
    with virtual_radio(server, story.office, tmp_path) as radio:
        story.triage_begins_with_printed_and_wearable_tags(radio)
        story.the_server_is_killed_and_nothing_is_lost()
        story.a_conflict_is_resolved()
        story.a_strap_is_cut()
        story.the_rest_are_found()
        story.an_ambulance_breaks_down_and_its_patient_is_admitted()
        story.the_others_are_distributed()
        story.the_responders_and_the_hospital_agree()
        story.the_commanders_screens_agree(CASUALTIES)
        story.a_partner_pulls_every_format(CASUALTIES)
        story.the_report_is_printed(CASUALTIES)
        story.the_incident_is_closed_and_anonymised()
    nameless = [one.anonymised() for one in CASUALTIES]
    story.the_commanders_screens_agree(nameless)
    story.a_partner_pulls_every_format(nameless)
    story.the_report_is_printed(nameless)
    story.no_name_is_left()


class Story:
    def __init__(self, server, device):
        self.server, self.device = server, device

    def the_scene_is_prepared(self):
        [link] = eventually(lambda: re.findall(r"https://\S+/setup#\w+", self.server.output))
        command = self.command = self.device(Dashboard, viewport=LAPTOP, reduced_motion="reduce")
        command.visit("/")
        command.sees("This server has no administrator yet")
        command.page.goto(link)
        command.fill("Username", "chief")
        command.fill("New password", PASSWORD)
        command.tap("Create")
        command.sees("Before the first incident")

        command.tap("Print tags")
        command.fill("Prefix", "DEBRS")
        command.fill("Tags", len(script.PRINTED))
        sheets = readings.printed(command.download("Make the PDF"))
        assert set(re.findall(r"DEBRS\d{6}", sheets.replace(" ", ""))) == set(script.PRINTED)
        command.tap("Start page")

        token = self.larrey("user", "add", "office", "--role", "admin", "--token").split()[-1]
        office = self.office = self.client(token)
        self.hospitals = {
            TRAUMA: Hospital(office, TRAUMA, north(5000), 20, 0, 0, exercise=True),
            GENERAL: Hospital(office, GENERAL, north(-4000), 0, 30, 50, exercise=True),
        }
        self.vehicles = [
            Vehicle(office, f"RTW {n}", north(n * 900), stretchers=2, exercise=True)
            for n in range(1, 5)
        ]
        bus = Vehicle(office, "Bus", north(6000), stretchers=0, seats=40, exercise=True)
        self.vehicles.append(bus)
        self.crew = self.device(Crew).enter(self.vehicles[0])
        self.ward = self.device(Ward, viewport=LAPTOP).enter(self.hospitals[TRAUMA])
        for station in (*self.vehicles[1:], self.hospitals[GENERAL]):
            station.client = self.entering("/station", code=station.code())

    def three_cars_alert_and_ambulances_go(self, coap_port, folder):
        for number, (name, metres) in enumerate(CARS.items()):
            vin, keys, at = f"WVWZZZ1KZAW00000{number}", folder / f"{number}.json", north(metres)
            new = {"kind": "alerting", "name": name, "identifier": vin, "exercise": True}
            car = succeeded(self.office.post("/systems", json=new), 201)["id"]
            keys.write_text(json.dumps(succeeded(self.office.post(f"/systems/{car}/oscore"), 201)))
            self.larrey(
                *("car", "send", f"coap://127.0.0.1:{coap_port}", "--credentials", keys),
                *("--vin", vin, "--lat", at["lat"], "--lon", at["lon"], "--passengers", 2),
            )

        command = self.command
        expect(command.region("New alerts")).to_contain_text("Exercise alerts: 3")
        command.tap("Open the inbox")
        for name in CARS:
            card = command.page.get_by_role("article", name=name)
            command.tap("Confirm and send help", card)
            expect(card).to_contain_text("RTW")

        [opened] = succeeded(self.office.get("/incidents"))["incidents"]
        assert (len(opened["isans"]), opened["exercise"]) == (3, True)
        self.incident = Incident(self.office, opened["id"])
        sent = {mission["vehicle_id"] for mission in self.missions("to_scene")}
        assert sent == {vehicle.id for vehicle in self.vehicles[:3]}
        self.crew.is_told("New mission")

    def responders_join_by_the_qr_code(self):
        command = self.command
        command.visit(f"/command/{self.incident.id}")
        command.tap("Let responders join")
        command.tap("New code")
        link = read_screen(command.page.get_by_role("img", name="QR code to join"))

        self.alpha = self.device(Tablet).join(link, "Alpha 1")
        self.bravo = self.device(Tablet).join(link, "Bravo 2")
        self.teams = [
            self.incident.through(self.entering("/join", code=link.split("#")[1], call_sign=name))
            for name in ("Charlie 3", "Delta 4", "Echo 5")
        ]
        expect(command.region("Devices")).to_contain_text("Echo 5")
        command.tap("Overview")

    def triage_begins_with_printed_and_wearable_tags(self, radio):
        radio.gateway("Tent")
        self.worn = {tag.id: tag for tag in [radio.tag(prefix="DEAIR") for _ in script.WEARABLE]}
        assert list(self.worn) == script.WEARABLE
        alpha, bravo = self.alpha, self.bravo

        bravo.go_offline()
        bravo.page.reload()
        bravo.triage(FOUND_OFFLINE.tag, "yellow")
        bravo.triage(DISPUTED.tag, "red")

        alpha.triage(DISPUTED.tag, "green")
        alpha.triage(FIRST_RED.tag, "red")
        alpha.describe(FIRST_RED.tag, {"Given name": FIRST_RED.name, "Surname": FIRST_RED.surname})
        alpha.add_photo(photo())
        alpha.tap("Scan")
        alpha.fire_scanner(f"LRYT:{SCANNED_WEARER.tag}")
        alpha.is_at(SCANNED_WEARER.tag)
        alpha.choose("red")
        eventually(lambda: self.worn[SCANNED_WEARER.tag].led == "red", "the LED")
        self.teams[0].store(event("registered", PRESSED_WEARER.tag))
        eventually(lambda: self.worn[PRESSED_WEARER.tag].bound, "the pairing")

        self.find(those(category="green"))
        self.command.shows_counts(red=2, green=61, white=1)

    def the_server_is_killed_and_nothing_is_lost(self):
        self.server.kill()
        expect(self.command.status).not_to_contain_text("Live")
        self.alpha.triage(FOUND_IN_THE_OUTAGE.tag, "yellow")
        self.worn[PRESSED_WEARER.tag].choose("yellow")
        expect(self.alpha.status).to_contain_text("waiting")

        self.server.start()

        self.alpha.is_settled()
        self.command.shows_counts(red=2, yellow=2, green=61)

    def a_conflict_is_resolved(self):
        self.bravo.go_online()
        self.bravo.is_settled()

        conflicts = self.command.region("Conflicts")
        expect(conflicts).to_contain_text(DISPUTED.tag)
        for responder in ("Alpha 1", "Bravo 2"):
            expect(conflicts).to_contain_text(responder)
        self.command.shows_counts(red=3, yellow=3, green=60)
        self.command.tap(WORDS["red"], conflicts)
        expect(conflicts).to_have_count(0)
        self.command.is_settled()

    def a_strap_is_cut(self):
        tag = self.worn[RESTLESS_WEARER.tag]
        eventually(lambda: tag.led == "green", "the LED")

        tag.cut_strap()

        alarm = self.command.region("Alarms").locator(".open li", has_text="Tag removed")
        expect(alarm).to_contain_text(tag.id)
        self.command.tap("Acknowledge", alarm)
        expect(alarm).to_have_count(0)
        tag.close_strap()

    def the_rest_are_found(self):
        known = {victim["id"] for victim in self.incident.victims()}
        self.find([one for one in CASUALTIES if one.tag not in known])
        named = (one for one in CASUALTIES if one != FIRST_RED)
        self.teams[1].store(
            *(event("described", one.tag, name=one.name, surname=one.surname) for one in named),
            event("noted", FIRST_RED.tag, text=f"Asks for {DISPUTED.name} {DISPUTED.surname}"),
        )
        staying = (one for one in CASUALTIES if one.stage not in ("found", "hospital"))
        self.teams[2].store(*(event("moved", one.tag, stage=one.stage) for one in staying))

    def an_ambulance_breaks_down_and_its_patient_is_admitted(self):
        crew, ward, relief = self.crew, self.ward, self.vehicles[3]
        self.vehicles[0].track(SCENE)
        crew.load(FIRST_RED.tag)
        expect(crew.region(FIRST_RED.tag)).to_contain_text(WORDS["red"])
        crew.leave()
        crew.has_task(TRAUMA)
        ward.expects(FIRST_RED.tag)

        crew.break_down()

        crew.has_task("RTW 4 is coming to you")
        expect(self.command.region("Alarms")).to_contain_text("RTW 1 has broken down")
        [mission] = relief.board()["missions"]
        relief.do(step(mission["id"], "departed", FIRST_RED.tag))
        crew.has_task("Broken down")
        expect(ward.inbound(FIRST_RED.tag)).to_contain_text("RTW 4")
        self.hand_over(relief)

    def the_others_are_distributed(self):
        """Two that the cars sent for are still there, and their crews take whom they find."""
        for vehicle, one in zip(self.vehicles[1:3], (DISPUTED, SCANNED_WEARER), strict=True):
            self.carry(vehicle, one.tag)

        command = self.command
        command.tap("Transport")
        expect(command.region("Waiting victims")).not_to_contain_text(SCANNED_WEARER.tag)
        command.tap("Propose who goes next")
        command.tap("Confirm trips: 4")
        expect(command.dialog).to_have_count(0)
        command.tap("Overview")

        vehicles = {vehicle.id: vehicle for vehicle in self.vehicles}
        # A hospital states no places for the expectant, so they are not the planner's to send.
        going = {one.tag for one in those(stage="hospital")}
        while missions := self.missions("to_scene"):
            for mission in missions:
                self.carry(vehicles[mission["vehicle_id"]], *mission["victims"])
            plan = succeeded(self.office.get(f"{self.incident.path}/distribution"))
            kept = [t for t in plan["trips"] if {one["tag"] for one in t["victims"]} <= going]
            if kept:
                confirmed = {"seq": plan["seq"], "trips": kept}
                path = f"{self.incident.path}/distribution"
                self.office.post(path, json=confirmed).raise_for_status()

    def the_responders_and_the_hospital_agree(self):
        for responder in (self.alpha, self.bravo):
            responder.tap("Victims")
            lists(responder.page.locator(".victim-list > li"), CASUALTIES, "category", "surname")

        here = those(hospital=TRAUMA)
        self.ward.sees(f"Arrived: {len(here)}")
        self.ward.sees("Nobody is on the way.")
        lists(self.ward.region("Arrived").locator("details"), here, "category", "surname")
        board = self.hospitals[GENERAL].board()
        admitted = {it["victim"]["id"] for it in board["patients"] if it["admission_id"]}
        assert admitted == {one.tag for one in those(hospital=GENERAL)}
        assert board["hospitals"][0]["free"] == {"red": 0, "yellow": 30 - 18, "green": 50 - 35}

    def the_commanders_screens_agree(self, casualties):
        command = self.command
        command.tap("Overview")
        counts(command, casualties)
        command.tap(command.page.get_by_role("button", name="Show more (40)"))
        rows = command.page.get_by_role("table", name="Victims").locator("tbody tr")
        lists(rows, casualties, "category", "stage", "name", "surname")

        command.tap("Replay")
        slider = command.page.get_by_role("slider")
        slider.press("Home")
        command.shows_counts()
        slider.press("End")
        counts(command, casualties)

        command.page.set_viewport_size(WALL)
        command.tap("Wall")
        counts(command, casualties)
        assert not NAMES.search(command.page.content())
        command.tap("Leave wall mode")
        command.page.set_viewport_size(LAPTOP)

    def a_partner_pulls_every_format(self, casualties):
        partner = self.incident.through(self.client(self.office.add_account("partner")["token"]))
        truth = {one.tag: {field: getattr(one, field) for field in FIELDS} for one in casualties}

        for reading in readings.EXPORTS:
            assert reading(partner) == truth, reading.__name__
        assert readings.socket(partner, self.server.ssl_context) == truth
        message = ElementTree.fromstring(readings.fetch(partner, f"victims/{DISPUTED.tag}/tep.xml"))
        assert readings.tep_message(message) == (DISPUTED.tag, truth[DISPUTED.tag])
        summary = partner.summary()
        assert summary["total"] == 100
        assert Counter(summary["counts"]) == Counter(one.category for one in casualties)

    def the_report_is_printed(self, casualties):
        self.command.tap("Incident")
        self.report = readings.printed(self.command.download("Save the report as a PDF"))

        figures, _, listing = self.report.partition("marks an unconfirmed identity")
        assert "100 Victims 97 Triaged 65 Transported 0 Open conflicts" in figures
        for category, word in WORDS.items():
            by_stage = [len(those(category=category, stage=stage)) for stage in STAGES]
            row = [word, sum(by_stage), *(count or "–" for count in by_stage)]
            assert " ".join(map(str, row)) in figures
        entries = re.split(r"(?=DE[A-Z]{3}\d{6})", listing)[1:]
        assert faults_of(entries, casualties, FIELDS) == []

    def the_incident_is_closed_and_anonymised(self):
        assert len(set(NAMES.findall(self.on_disk()))) == 20
        assert NAMES.search(self.alpha.page.evaluate(KEPT))

        self.command.tap("Close the incident")
        self.command.sees("Victims still at the scene: 6")
        self.command.tap("Close the incident", self.command.dialog)
        for responder in (self.alpha, self.bravo):
            responder.sees("This incident is closed")

        self.command.tap("Anonymise")
        self.command.fill("Type the incident's name", self.incident.summary()["name"])
        self.command.tap("Anonymise", self.command.dialog)
        self.command.sees("Closed and anonymised")

    def no_name_is_left(self):
        endings = ("csv", "geojson", "fhir.json", "tep.xml")
        places = {
            "the data folder": self.on_disk(),
            "the server's output": self.server.output,
            "the report": self.report,
            "the journal": str(self.incident.journal()),
            "the access log": readings.fetch(self.incident, "access-log").decode(),
            "a hospital's board": str(self.hospitals[GENERAL].board()),
            **{it: readings.fetch(self.incident, f"export.{it}").decode() for it in endings},
        }
        assert [place for place, text in places.items() if NAMES.search(text)] == []
        assert not any(victim["images"] for victim in self.incident.victims())

        self.command.tap("Overview")
        for who in ("command", "alpha", "bravo", "crew", "ward"):
            page = getattr(self, who).page
            eventually(
                lambda page=page: not NAMES.search(page.content() + page.evaluate(KEPT)),
                f"the names to leave {who}",
            )

    # What the chapters have in common.

    def larrey(self, *arguments):
        done = self.server.run(*arguments)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def client(self, token=None):
        return Client(self.server.url, token, verify=self.server.ssl_context)

    def entering(self, door, **code):
        guest = self.client()
        succeeded(guest.post(door, json=code), 201)
        return guest

    def find(self, casualties):
        for turn, team in enumerate(self.teams):
            share = casualties[turn :: len(self.teams)]
            team.store(
                *(event("registered", one.tag) for one in share),
                *(triaged(one.category, one.tag) for one in share if one.category != "white"),
            )

    def missions(self, state):
        listed = succeeded(self.office.get(f"{self.incident.path}/missions"))["missions"]
        return [mission for mission in listed if mission["state"] == state]

    def carry(self, vehicle, *tags):
        mission = vehicle.info()["mission_id"]
        vehicle.do(step(mission, "loaded", *tags), step(mission, "departed", *tags))
        self.hand_over(vehicle)

    def hand_over(self, vehicle):
        """At the hospital that the crew's board names, which scans each tag at its door."""
        [mission] = eventually(lambda: [m for m in vehicle.board()["missions"] if m["hospital_id"]])
        vehicle.do(step(mission["id"], "handed_over", *mission["aboard"]))
        for tag in mission["aboard"]:
            if mission["hospital_id"] == self.hospitals[GENERAL].id:
                succeeded(self.hospitals[GENERAL].admit(tag), 201)
            else:
                self.ward.admit(tag)

    def on_disk(self):
        """JSON may hold a letter as its escape."""
        files = (file for file in self.server.data_folder.rglob("*") if file.is_file())
        text = "".join(file.read_bytes().decode(errors="replace") for file in files)
        return re.sub(r"\\u([0-9a-f]{4})", lambda code: chr(int(code[1], 16)), text)


def counts(screen, casualties):
    screen.shows_counts(**Counter(one.category for one in casualties))
    rows = screen.page.get_by_role("table", name="By stage").locator("tbody tr")
    stages = Counter(one.stage for one in casualties)
    there = [stage for stage in STAGES if stages[stage]]
    expect(rows.locator("th")).to_have_text([STAGES[stage] for stage in there])
    expect(rows.locator("td:last-child")).to_have_text([str(stages[stage]) for stage in there])


def lists(entries, casualties, *fields):
    def faults():
        return faults_of(entries.all_text_contents(), casualties, fields)

    try:
        eventually(lambda: not faults(), "the list")
    finally:
        assert faults() == []


def faults_of(entries, casualties, fields):
    """Of a list for people to read, which is to have one entry for each."""
    if len(entries) != len(casualties):
        return [f"{len(entries)} entries"]
    return [
        (one.tag, word)
        for one in casualties
        for word in words_for(one, *fields)
        if not any(one.tag in entry and word in entry for entry in entries)
    ]
