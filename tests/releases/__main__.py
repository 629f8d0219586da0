"""`python -m tests.releases` records this version, for every later one to be tested against."""

import json
import os
import re
import shutil
import sys
import tempfile
import zipfile
from importlib.metadata import version
from pathlib import Path

import django
from playwright.sync_api import expect, sync_playwright

from scripts import chromium
from tests.browser.camera import photo
from tests.browser.devices import NO_WEBGL, PHONE, Tablet
from tests.clients import Client, Incident, event, succeeded, triaged
from tests.releases import interface
from tests.releases.answers import answers_of
from tests.releases.release import PASSWORD, USERNAME, Release
from tests.servers import Server, eventually


def play_demo(scratch):
    """The data folder that a demo leaves when it is killed, and an administrator's token."""
    with Server(scratch, command="demo", env={"TMPDIR": str(scratch)}) as demo:
        folder = Path(eventually(lambda: re.search(r"Data folder +(.+)", demo.output))[1])
        token = Server(folder).run("user", "add", "first", "--role", "admin", "--token")
        admin = Client(demo.url, token.stdout.split()[-1])
        entry = eventually(lambda: succeeded(admin.get("/site"))["demo"])
        incident = Incident(admin, entry["incident_id"])
        for stage in ("treatment", "transport", "hospital"):
            eventually(lambda stage=stage: stage in {v["stage"] for v in incident.victims()}, stage)
        demo.kill()
    return folder, admin.token, incident.id


def add_what_the_demo_lacks(admin, incident):
    account = {"username": USERNAME, "role": "mec", "password": PASSWORD}
    succeeded(admin.post("/accounts", json=account), 201)
    mistake = event("measured", "TWIN-1", resp_rate=50)
    incident.store(
        triaged("yellow", "TWIN-1"),
        event("linked", "TWIN-1", tag="TWIN-2"),
        event("measured", "TWIN-2", resp_rate=0),
        event("noted", "TWIN-2", text="=1+1\nMüller"),
        mistake,
        event("retracted", "TWIN-1", event=mistake["id"]),
    )
    past = admin.open_incident("Last year's flood")
    past.store(triaged("green"), event("described", surname="Erased", age=34))
    succeeded(admin.patch(past.path, json={"closed": True}))
    return past


def fill_tablet(incident):
    """What a tablet holds that has recorded two victims offline."""
    expect.set_options(timeout=60_000)
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium.on_path())
        context = browser.new_context(viewport=PHONE, locale="en-GB")
        context.add_init_script(NO_WEBGL)
        origin = incident.client.origin
        tablet = Tablet(context, origin).join(f"{origin}/join#{incident.join_code()}", "Keeper 1")
        tablet.go_offline()
        tablet.triage("KEPT-2", "green")
        tablet.triage("KEPT-1", "red")
        tablet.describe("KEPT-1", {"Surname": "Παπαδόπουλος"})
        tablet.add_photo(photo())
        file = json.loads(tablet.save_file())
        storage = context.storage_state(indexed_db=True)
    for cookie in storage["cookies"]:
        cookie["expires"] = -1
    [database] = (it for it in storage["origins"][0]["indexedDB"] if it["name"] == "larrey")
    [outbox] = (store for store in database["stores"] if store["name"] == "outbox")
    ids = [row["value"]["event"]["id"] for row in outbox["records"]]
    return {"storage": storage, "file": file, "sent_ids": ids}


def record(release, scratch):
    folder, token, incident_id = play_demo(scratch)
    with Server(folder) as server:
        admin = Client(server.url, token)
        incident = Incident(admin, incident_id)
        past = add_what_the_demo_lacks(admin, incident)
        assert server.run("anonymise", past.id, "--yes").returncode == 0
        release.write("tablet", fill_tablet(incident))
        with server.database() as database:  # Or the tests would stop passing in a month.
            database.execute("UPDATE accounts_token SET expires_at = NULL")
        release.write("openapi", succeeded(admin.get("/openapi.json")))
        answers = answers_of(admin)
        release.write("answers", {"token": token, "incident": incident_id, "answers": answers})
        assert server.run("backup", release.backup).returncode == 0
        server.kill()  # So that some of it is still in SQLite's log.
    with zipfile.ZipFile(release.folder / "data-folder.zip", "w", zipfile.ZIP_LZMA) as zipped:
        for file in sorted(filter(Path.is_file, folder.rglob("*"))):
            if not re.search(r"\.lock$|-shm$|^reserve$|^gateway", file.name):
                zipped.write(file, file.relative_to(folder))


def main():
    release = Release(version("larrey"))
    if release.folder.exists():
        sys.exit(f"{release.version} is recorded already. Raise the version in pyproject.toml.")
    release.folder.mkdir()
    try:
        with tempfile.TemporaryDirectory() as scratch:
            record(release, Path(scratch))
        os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
        django.setup()
        release.write("commands", interface.commands())
    except BaseException:
        shutil.rmtree(release.folder)
        raise


main()
