"""Browsers, driven as their users would drive them."""

import re
import time

from playwright.sync_api import expect

from tests.servers import eventually

PHONE = {"width": 390, "height": 780}
TABLET = {"width": 820, "height": 1180}
LAPTOP = {"width": 1440, "height": 900}
WALL = {"width": 1920, "height": 1080}

API = "**/api/v1/**"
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
BETWEEN_TAPS_S = 0.42
# Only the wall clock, as when someone sets it: timers and `performance.now` run on.
LYING_CLOCK = """{
    const now = () => TrueDate.now() + Number(localStorage.clockErrorMs ?? 0);
    const TrueDate = Date;
    Date = new Proxy(TrueDate, {
        construct: (_, parts) => new TrueDate(...(parts.length ? parts : [now()])),
        get: (_, name) => (name === "now" ? now : TrueDate[name]),
    });
}"""

NO_WEBGL = """{
    const getContext = HTMLCanvasElement.prototype.getContext;
    HTMLCanvasElement.prototype.getContext = function (kind, options) {
        return kind.startsWith("webgl") ? null : getContext.call(this, kind, options);
    };
}"""
# Storing the app is a quarter of a short test's work, so it waits for `has_the_app`.
STORE_LATER = """if (navigator.serviceWorker) {
    const register = navigator.serviceWorker.register.bind(navigator.serviceWorker);
    const wanted = new Promise((now) => addEventListener("storetheapp", now));
    navigator.serviceWorker.register = (script) => wanted.then(() => register(script));
}"""
# What is below a list moves when that arrives, and a tap at that moment is lost.
CENTRE_AT_REST = """(element) => {
    if (document.querySelector("section[aria-busy=true]")) return null;
    element.scrollIntoView({ block: "center", inline: "nearest" });
    const { x, y, width, height } = element.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
}"""
# As an uncaught error, which fails the test even where the page has coped.
REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", (it) => reportError(new Error(
    `Content-Security-Policy: ${it.effectiveDirective} blocked ${it.blockedURI} in ${it.sourceFile}`
)))"""


class Device:
    def __init__(self, context, origin):
        self.context, self.origin = context, origin
        self.taps = 0
        self.faults = []
        self._last_tap = (0, 0, 0)
        context.on("weberror", lambda error: self.faults.append(error.error))
        context.add_init_script(REPORT_VIOLATIONS)
        context.on("console", self._check_permissions)
        context.on("request", self._check_destination)
        self.page = context.new_page()

    def _check_permissions(self, message):
        if "permissions policy" in message.text.lower():
            self.faults.append(message.text)

    def _check_destination(self, request):
        if not re.match(
            r"(blob:|data:|https?://(127\.0\.0\.1|[\w.]*localhost|[\w.]+\.test)\b)", request.url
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
        x, y = eventually(lambda: control.evaluate(CENTRE_AT_REST), "the page to load")
        last_x, last_y, then = self._last_tap
        if abs(x - last_x) < 60 and abs(y - last_y) < 120:
            time.sleep(max(0, then + BETWEEN_TAPS_S - time.monotonic()))
        control.click()
        self._last_tap = (x, y, time.monotonic())
        self.taps += 1

    def confirm(self, name, within=None):
        self.tap(name, within)
        self.tap(name, self.dialog)
        expect(self.dialog).to_have_count(0)

    def download(self, name):
        with self.page.expect_download() as started:
            self.tap(name)
        return started.value.path().read_bytes()

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def fill(self, label, text):
        self.field(label).fill(str(text))

    def sees(self, text, **options):
        expect(self.page.get_by_text(text).first).to_be_visible(**options)

    @property
    def dialog(self):
        return self.page.get_by_role("dialog")

    @property
    def alert(self):
        return self.page.get_by_role("alert")

    def region(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    @property
    def status(self):
        return self.page.locator(".status")

    def is_settled(self):
        expect(self.status).to_have_text("All sentLive")

    def save_file(self):
        self.tap(self.status)
        return self.download("Save as a file")

    def has_waiting(self, count):
        expect(self.status.locator("strong")).to_have_text(f"{count} waiting")

    def shows_photo(self, within):
        expect(within.locator("img.picture").first).not_to_have_js_property("naturalWidth", 0)

    def until(self, condition):
        """Polled from here, since the page's timers may be under a test's control."""
        eventually(lambda: self.page.evaluate(condition), condition)

    def has_the_app(self):
        self.until("dispatchEvent(new Event('storetheapp')), !!navigator.serviceWorker.controller")

    def set_clock(self, error):
        """Makes the clock wrong by a timedelta, from now on and after a reload."""
        if not self.page.evaluate("'clockErrorMs' in localStorage"):
            self.context.add_init_script(f"if (location.host) {LYING_CLOCK}")
            self.page.evaluate(f"() => {LYING_CLOCK}")
        self.page.evaluate(f"localStorage.clockErrorMs = {error.total_seconds() * 1000}")

    def go_offline(self):
        """Once the app is stored, as it would be a moment after joining."""
        self.has_the_app()
        # Just after a reload, a request can slip out before Chromium is told again.
        self.context.route(API, lambda route: route.abort())
        self.context.set_offline(True)
        expect(self.status).to_contain_text("Offline")

    def go_online(self):
        self.context.unroute(API)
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
        self.fire_scanner(tag)
        self.is_at(tag)

    def fire_scanner(self, code):
        """At whatever has the focus."""
        # Stamped as hardware stamps them, or a busy machine would put pauses between the keys.
        keyboard, now = self.context.new_cdp_session(self.page), time.time()
        for key, text in [*zip(code, code, strict=True), ("Enter", "\r")]:
            keyboard.send(
                "Input.dispatchKeyEvent",
                {"type": "keyDown", "key": key, "text": text, "timestamp": now},
            )
        keyboard.detach()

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

    def add_photo(self, file):
        """On the details of a victim."""
        gallery = self.page.locator(".gallery img")
        before = gallery.count()
        expect(self.page.locator("label[aria-busy=true]")).to_have_count(0)
        self.field("Add a photo").set_input_files(file)
        expect(gallery).to_have_count(before + 1)


class Dashboard(Device):
    def tap(self, target, within=None):
        """Most tabs are behind a tap of their own."""
        if isinstance(target, str) and not within:
            tab = self.page.locator("nav[data-folded=true] a").get_by_text(target, exact=True)
            self.control(target).or_(tab).first.wait_for(state="attached")
            if tab.count() and not self.control(target).count():
                super().tap(self.page.locator("nav[data-folded] button"))
        super().tap(target, within)

    def shows_counts(self, **counts):
        for category in WORDS:
            tile = self.page.locator(f".tile[data-category={category}] strong")
            expect(tile).to_have_text(str(counts.get(category, 0)))
        expect(self.page.locator(".tile.total strong")).to_have_text(str(sum(counts.values())))

    def import_file(self, content):
        self.visit("/")
        file = {"name": "tablet.json", "mimeType": "application/json", "buffer": content}
        self.field("Import a tablet's file").set_input_files(file)

    @property
    def listed(self):
        return self.page.get_by_role("table", name="Victims").get_by_role("link")
