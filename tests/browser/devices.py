"""Browsers, driven as their users would drive them."""

import re

from playwright.sync_api import expect

PHONE = {"width": 390, "height": 780}
TABLET = {"width": 820, "height": 1180}
LAPTOP = {"width": 1440, "height": 900}
WALL = {"width": 1920, "height": 1080}

WORDS = {
    "red": "Immediate",
    "yellow": "Urgent",
    "green": "Minor",
    "silver": "Not breathing",
    "blue": "Expectant",
    "black": "Dead",
    "white": "Not triaged",
}
# The app drops a second tap on the same spot within 400 ms.
BETWEEN_TAPS_MS = 450


class Device:
    def __init__(self, context, origin):
        self.context, self.origin = context, origin
        self.taps = 0
        self.faults = []
        self._last_box = None
        context.on("weberror", lambda error: self.faults.append(error.error))
        context.on("request", self._check_destination)
        self.page = context.new_page()

    def _check_destination(self, request):
        if not re.match(
            r"(blob:|data:|https?://(127\.0\.0\.1|localhost|[\w.]+\.test)\b)", request.url
        ):
            self.faults.append(f"fetched from outside: {request.url}")

    def visit(self, path):
        self.page.goto(self.origin + path)

    def control(self, name, within=None):
        scope = within or self.page
        button = scope.get_by_role("button", name=name, exact=True)
        return button.or_(scope.get_by_role("link", name=name, exact=True))

    def tap(self, target, within=None):
        control = self.control(target, within) if isinstance(target, str) else target
        control.scroll_into_view_if_needed()
        box, last = control.bounding_box(), self._last_box
        if box and last and abs(box["y"] + box["height"] / 2 - last["y"] - last["height"] / 2) < 40:
            self.page.wait_for_timeout(BETWEEN_TAPS_MS)
        control.click()
        self._last_box = box
        self.taps += 1

    def fill(self, label, text):
        self.page.get_by_label(label, exact=True).fill(str(text))

    def sees(self, text, **options):
        expect(self.page.get_by_text(text).first).to_be_visible(**options)

    @property
    def dialog(self):
        return self.page.get_by_role("dialog")

    def region(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    @property
    def status(self):
        return self.page.locator(".status")

    def is_settled(self):
        expect(self.status).to_have_text("All sentLive")

    def go_offline(self):
        """Once the app is stored, as it would be a moment after joining."""
        self.page.wait_for_function("navigator.serviceWorker.controller !== null")
        self.context.set_offline(True)
        expect(self.status).to_contain_text("Offline")

    def go_online(self):
        self.context.set_offline(False)

    def sign_in(self, account, password):
        self.fill("Username", account["username"])
        self.fill("Password", password)
        self.tap("Sign in")
        expect(self.page.get_by_label("Password")).to_have_count(0)


class Tablet(Device):
    def join(self, address, call_sign):
        self.page.goto(address)
        self.fill("Call sign", call_sign)
        self.tap("Join")
        self.is_settled()
        return self

    def is_at(self, tag):
        expect(self.region("Victim").get_by_role("heading")).to_have_text(tag)

    def scan(self, tag):
        """With a scanner that acts as a keyboard."""
        expect(self.control("Scan")).to_be_visible()
        self.page.evaluate("document.activeElement.blur()")
        self.page.keyboard.type(f"{tag}\n")
        self.is_at(tag)

    def choose(self, category):
        self.tap(WORDS[category])
        if category == "black":
            self.tap("Confirm dead")
        expect(self.region("Last triage")).to_be_visible()

    def triage(self, tag, category):
        self.scan(tag)
        self.choose(category)

    def describe(self, tag, fields):
        self.scan(tag)
        self.tap("Details")
        for label, text in fields.items():
            self.fill(label, text)
        self.tap("Save")
        expect(self.control("Saved")).to_be_visible()


class Dashboard(Device):
    def shows_counts(self, **counts):
        for category in WORDS:
            tile = self.page.locator(f".tile[data-category={category}] strong")
            expect(tile).to_have_text(str(counts.get(category, 0)))
        expect(self.page.locator(".tile.total strong")).to_have_text(str(sum(counts.values())))

    @property
    def listed(self):
        return self.page.get_by_role("table", name="Victims").get_by_role("link")
