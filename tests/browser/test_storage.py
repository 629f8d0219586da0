"""What is saved on a device stays there: through failures, restarts, upgrades and second tabs."""

import mimetypes

from playwright.sync_api import expect

from tests.browser.devices import Tablet
from tests.browser.network import Network, answer
from tests.needs import ROOT
from tests.servers import eventually

FAILING_DATABASE = """
    const { transaction } = IDBDatabase.prototype;
    IDBDatabase.prototype.transaction = function (...parts) {
        if (localStorage.fault === "gone") throw new DOMException("Lost", "UnknownError");
        if (localStorage.fault === "closed" && parts[1] === "readwrite") {
            delete localStorage.fault;
            this.close();
        }
        return transaction.apply(this, parts);
    };
    // A full disk lets the write succeed, and then fails its commit.
    const { commit } = IDBTransaction.prototype;
    IDBTransaction.prototype.commit = function () {
        if (localStorage.fault !== "full") commit.call(this);
    };
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = function (...parts) {
        const request = add.apply(this, parts);
        if (localStorage.fault === "full") request.addEventListener("success", () =>
            queueMicrotask(() => { try { this.transaction.abort() } catch {} }));
        return request;
    };
"""


def test_a_failing_database_reconnects_or_says_so_and_never_says_saved(tablet, live_incident):
    responder = tablet()
    responder.page.add_init_script(FAILING_DATABASE)
    responder.go_offline()
    responder.page.reload()

    def fail(how):
        responder.page.evaluate("how => localStorage.fault = how", how)

    responder.scan("A1")
    fail("closed")
    responder.choose("red")
    responder.has_waiting(2)

    responder.scan("A2")
    fail("full")
    responder.tap("Urgent")
    responder.sees("NOT saved")
    expect(responder.region("Victim")).to_contain_text("New victim")
    responder.has_waiting(2)
    fail("")
    responder.choose("yellow")
    expect(responder.page.get_by_text("NOT saved")).to_have_count(0)

    responder.tap("Batch")
    responder.tap("Urgent")
    fail("full")
    responder.fire_scanner("B1")
    responder.sees("B1 was NOT saved")
    fail("")
    responder.fire_scanner("A2")
    expect(responder.region("Last scan")).to_contain_text("A2")
    responder.tap("Finish")
    expect(responder.alert).to_have_text("B1 was NOT saved. Scan it again.")
    responder.tap("Dismiss")
    expect(responder.alert).to_have_count(0)

    fail("gone")
    responder.page.reload()
    expect(responder.status).to_contain_text("Storage unreadOffline")
    fail("")
    responder.has_waiting(4)
    responder.triage("A3", "green")

    responder.go_online()
    responder.is_settled()
    assert [victim["category"] for victim in live_incident.victims()] == ["red", "yellow", "green"]


def test_events_outlast_a_closed_browser_and_follow_the_name_to_a_new_address(
    device, launch_options, server, network, live_incident, tmp_path
):
    def start(address):
        rules = f"MAP larrey.localhost 127.0.0.1:{address.port}, MAP * ~NOTFOUND"
        args = [*launch_options["args"], f"--host-resolver-rules={rules}"]
        return device(Tablet, "http://larrey.localhost", profile=tmp_path, args=args)

    before = start(network)
    before.join(f"{before.origin}/join#{live_incident.join_code()}", "Alpha 1")
    before.go_offline()
    before.triage("A1", "red")
    before.context.close()
    network.server_close()

    with Network(server) as elsewhere:
        elsewhere.on("", lambda request: None)
        after = start(elsewhere)
        after.visit("/")
        after.tap("Triage")
        after.has_waiting(2)
        after.triage("A2", "green")
        elsewhere.heal()
        after.is_settled()

    assert [victim["category"] for victim in live_incident.victims()] == ["red", "green"]


def next_version():
    """The built screens with other words, under the new names that a build would give."""
    folder = ROOT / "larrey" / "screens"
    files = {f"/{f.relative_to(folder).as_posix()}": f.read_bytes() for f in folder.rglob("*.*")}
    [script] = [path for path in files if path.startswith("/assets/index") and path.endswith(".js")]
    files["/assets/next.js"] = files.pop(script).replace(b"Type ID", b"Key in an ID")
    [desk] = [path for path in files if path.startswith("/assets/desk") and path.endswith(".js")]
    files["/assets/next-desk.js"] = files.pop(desk)
    for path in ("/index.html", "/sw.js", "/assets/next.js", "/assets/next-desk.js"):
        for old, new in ((script, b"next.js"), (desk, b"next-desk.js")):
            files[path] = files[path].replace(old.removeprefix("/assets/").encode(), new)
    files["/sw.js"] = files["/sw.js"].replace(b'revision:"', b'revision:"next')
    return files


def test_an_upgrade_keeps_waiting_events_and_every_screen_opens_offline(
    tablet, network, live_incident, stored_at_once
):
    cut_short = []
    network.on(r"^GET \S+\.wasm", cut_short.append)
    responder = tablet(origin=network.url)
    eventually(lambda: cut_short, "the first install to fail")
    network.heal()
    responder.has_the_app()
    network.on("^POST", lambda request: None)
    responder.triage("A1", "red")
    files = next_version()

    def serve(request):
        if request.path not in files:
            return answer(404, "")
        return answer(200, files[request.path], mimetypes.guess_type(request.path)[0])

    network.on("^GET /(?!api|ws)", serve)
    responder.page.evaluate("navigator.serviceWorker.ready.then(r => r.update()).then(() => {})")
    responder.sees("A new version is ready")
    responder.sees("Type ID")
    network.on("", lambda request: None)
    files.clear()
    responder.tap("Update")

    responder.sees("Key in an ID")
    home = f"/respond/{live_incident.id}"
    for path, text in {
        "/": "Bus crash",
        "/join": "Call sign",
        "/device": "Entries waiting to be sent: 2",
        f"/command/{live_incident.id}": "1 of 1 victims",
        f"{home}/victims": "1 of 1 victims",
        f"{home}/victims/A1": "Not breathing",
        f"{home}/victims/A1/details": "Add a photo",
        f"{home}/victims/A1/history": "not sent yet",
    }.items():
        responder.visit(path)
        responder.sees(text)
    network.heal()
    responder.is_settled()
    assert live_incident.victim()["category"] == "red"


def test_two_tabs_share_one_outbox_and_send_each_event_once(tablet, live_incident):
    first = tablet()
    second = Tablet(first.context, first.origin)
    second.visit(f"/respond/{live_incident.id}")
    second.is_settled()
    first.go_offline()

    first.triage("A1", "red")
    second.triage("A2", "green")

    for tab in (first, second):
        tab.has_waiting(4)
        tab.tap("Victims")
        tab.sees("2 of 2 victims")
    first.go_online()
    first.is_settled()
    second.is_settled()
    assert len(live_incident.journal()) == 4
