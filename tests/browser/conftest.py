import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import chromium
from tests.browser.camera import Camera
from tests.browser.devices import LAPTOP, NO_WEBGL, PHONE, STORE_LATER, Dashboard, Tablet
from tests.browser.network import Network
from tests.browser.stations import Town

PASSWORD = "a tent by the rails"
PATIENCE_MS = 30_000
UNWANTED = [
    # The browser's own address bar, which would cost two more processes for each device.
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "SpareRendererForSitePerProcess"),
    # Our list takes the place of Playwright's, of which these matter here.
    *("HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable", "PaintHolding"),
]

expect.set_options(timeout=PATIENCE_MS)


# Playwright keeps an event loop running in this thread, and Django's ORM refuses to work beside
# one. So it lives no longer than this package's tests.
@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as running:
        yield running


@pytest.fixture(scope="package")
def lens(tmp_path_factory):
    return Camera(tmp_path_factory.mktemp("camera") / "view.y4m")


@pytest.fixture
def webgl():
    """Drawing a base map in software takes both cores, so only a test that asks for it pays."""


@pytest.fixture
def stored_at_once():
    """Devices store the app as soon as it opens, as for a user, and not only once they need it."""


@pytest.fixture
def camera(lens):
    yield lens
    lens.cover()


@pytest.fixture(scope="package")
def launch_options(playwright, lens):
    arguments = [
        f"--disable-features={','.join(UNWANTED)}",
        "--use-fake-device-for-media-stream",
        f"--use-file-for-fake-video-capture={lens.path}",
        # Names that are not localhost to the browser, and still never leave this machine.
        "--host-resolver-rules=MAP *.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    return {"executable_path": chromium.executable(playwright), "args": arguments}


@pytest.fixture(scope="package")
def browser(playwright, launch_options):
    launched = playwright.chromium.launch(**launch_options)
    yield launched
    launched.close()


@pytest.fixture(scope="package")
def shell(request, playwright, launch_options):
    """The same engine without a browser's windows, which are costly even when nobody sees them."""
    if not (path := chromium.headless_shell()):
        yield request.getfixturevalue("browser")
        return
    launched = playwright.chromium.launch(**launch_options | {"executable_path": path})
    yield launched
    launched.close()


@pytest.fixture
def network(server):
    """Devices made with `origin=network.url` reach the server through it."""
    with Network(server) as proxy:
        yield proxy


@pytest.fixture
def device(request, playwright, launch_options, server):
    """Makes browsers that share nothing. None may throw, break a policy or fetch from outside.

    With a `profile` folder it is a process of its own, whose storage outlasts it.
    """
    made = []
    # Searching frames for codes takes most of a core, so only a test with a camera pays for it.
    permissions = ["camera"] if "camera" in request.fixturenames else []
    needs_all = {"camera", "webgl"} & {*request.fixturenames}
    browser = request.getfixturevalue("browser" if needs_all else "shell")

    def make(kind=Tablet, origin=server.url, *, profile=None, **options):
        defaults = {"viewport": PHONE, "permissions": permissions, "locale": "en-GB"}
        if profile:
            launch = playwright.chromium.launch_persistent_context
            context = launch(profile, **launch_options | defaults | options)
        else:
            context = browser.new_context(**defaults | options)
        context.set_default_timeout(PATIENCE_MS)
        if "webgl" not in request.fixturenames:
            context.add_init_script(NO_WEBGL)
        if not (profile or {"stored_at_once", "installed"} & {*request.fixturenames}):
            context.add_init_script(STORE_LATER)
        made.append(kind(context, origin))
        return made[-1]

    yield make
    for one in made:
        one.context.close()
    assert [fault for one in made for fault in one.faults] == []


@pytest.fixture
def tablet(device, live_incident):
    """Makes tablets that have joined the incident."""

    def make(call_sign="Alpha 1", *, incident=live_incident, origin=None, **options):
        origin = origin or incident.client.origin
        address = f"{origin}/join#{incident.join_code()}"
        return device(Tablet, origin, **options).join(address, call_sign)

    return make


@pytest.fixture
def dashboard(device, live_incident):
    """Makes dashboards that are signed in and show the incident."""

    def make(role="mec", *, incident=live_incident, origin=None, **options):
        account = incident.client.add_account(role, "Commander", PASSWORD)
        made = device(Dashboard, origin or incident.client.origin, **{"viewport": LAPTOP} | options)
        made.visit(f"/command/{incident.id}")
        made.sign_in(account, PASSWORD)
        made.is_settled()
        return made

    return make


@pytest.fixture
def town(server_admin):
    made = Town(server_admin)
    yield made
    made.clear()
