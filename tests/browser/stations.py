"""A crew's phone and a hospital's screen."""

import itertools

from playwright.sync_api import expect

from tests.browser.devices import Tablet
from tests.clients import event, succeeded, triaged
from tests.fleets import Hospital, Mission, Vehicle, north

LONGITUDES = itertools.count(60)
KEPT = """async () => {
    const answer = (asked) => new Promise((done) => (asked.onsuccess = () => done(asked.result)));
    const db = await answer(indexedDB.open("larrey"));
    const tables = ["deeds", "boards", "delivered"].map((n) => db.transaction(n).objectStore(n));
    const rows = await Promise.all(tables.map((table) => answer(table.getAll())));
    db.close();
    return JSON.stringify([rows, Object.values(localStorage)]);
}"""


class Town:
    """A place of its own on the shared server, whose vehicles serve no other."""

    def __init__(self, client):
        self.client, self.stations = client, []
        self.scene = {"lat": -40, "lon": next(LONGITUDES)}
        self.incident = client.open_incident(**self.scene)
        self.incident.store(
            triaged("red"),
            event("described", surname="Quandt", age=34, contamination="chemical"),
            event("measured", spo2=97, heart_rate=96),
            event("treated", measure="tourniquet", region="left_leg", minutes_ago=20),
            triaged("yellow", "B2"),
            triaged("red", "C3"),
        )

    def hospital(self, name="St Anne", **more):
        self.stations.append(Hospital(self.client, name, north(6000, self.scene), **more))
        return self.stations[-1]

    def vehicle(self, call_sign="RTW 1", metres=2000):
        lat, lon = self.scene.values()
        corners = [(-0.2, -0.2), (-0.2, 0.2), (0.2, 0.2), (0.2, -0.2)]
        area = [{"lat": lat + up, "lon": lon + across} for up, across in corners]
        self.stations.append(Vehicle(self.client, call_sign, north(metres, self.scene), area=area))
        return self.stations[-1]

    def mission(self, *victims, **more):
        return Mission(self.incident, *victims, at=self.scene, **more)

    def clear(self):
        listed = succeeded(self.client.get(f"{self.incident.path}/missions"))["missions"]
        for station in self.stations:
            if isinstance(station, Vehicle):
                station.change(status="off_duty")
        for mission in listed:
            self.client.patch(f"/missions/{mission['id']}", json={"cancelled": True})
        for station in self.stations:
            self.client.delete(station.path)


class StationDevice(Tablet):
    def enter(self, station):
        """By the link in its QR code."""
        self.visit(f"/station#{station.code()}")
        self.tap("Sign in", self.page.locator("form"))
        self.is_settled()
        return self

    def kept(self):
        """All that is on its disk for stations, as text."""
        return self.page.evaluate(KEPT)

    def answer(self, opener, confirmation):
        self.tap(opener)
        self.tap(confirmation, self.dialog)
        expect(self.dialog).to_have_count(0)


class Crew(StationDevice):
    def has_task(self, heading):
        expect(self.page.locator(".crew-task h2, .crew-idle h2")).to_have_text(heading)

    def is_told(self, news):
        expect(self.page.locator(".crew-news strong")).to_have_text(news)
        self.tap("Seen")

    def load(self, code, tag=None):
        """With a scanner that acts as a keyboard."""
        self.fire_scanner(code)
        expect(self.region(tag or code)).to_contain_text("Aboard")

    def leave(self):
        self.answer("Loaded", "Leave")

    def hand_over(self):
        self.answer("Handed over", "Handed over")

    def break_down(self):
        self.answer("Breakdown", "Report the breakdown")


class Ward(StationDevice):
    def inbound(self, tag):
        return self.page.get_by_role("article", name=tag, exact=True)

    def expects(self, *tags):
        expect(self.region("Coming").get_by_role("heading", level=3)).to_have_text(list(tags))

    def admit(self, tag):
        """Someone who was announced, with a scanner that acts as a keyboard."""
        expect(self.page.get_by_text(tag, exact=True).first).to_be_visible()
        self.fire_scanner(tag)
        expect(self.region("Last scan")).to_contain_text(tag)
        self.says("Admitted")

    def says(self, outcome):
        expect(self.region("Last scan").get_by_role("status")).to_have_text(outcome)
