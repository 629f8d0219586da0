"""What goes into a backup and comes out again, and the files that are refused."""

import hashlib
import io
import json
import stat
import uuid
import zipfile

import pytest
from django.core.management import CommandError
from django.db.models import JSONField, Value

from backups import aftermath, archive, taking
from incidents.models import Access, Incident
from tests.backups.conftest import command, contents
from tests.clients import event, succeeded, triaged
from tests.fleets import Hospital, Mission, Vehicle
from tests.servers import DATABASE, Server
from tests.triage.test_photos import photo
from triage.models import ProtocolFile, VictimRow

LONG_AGO = "2026-03-01 10:00:00.123456+00:00"


def packed(members, /, **manifest):
    """Version 1 of the format, spelt out: every later Larrey has to read this."""
    listed = {
        name: {"size": len(content), "sha256": hashlib.sha256(content).hexdigest()}
        for name, content in members.items()
    }
    usual = {"format": "larrey-backup", "version": 1, "larrey": "0.1.0", "made_at": LONG_AGO}
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as zipped:
        zipped.writestr("larrey-backup", "")
        for name, content in members.items():
            zipped.writestr(name, content)
        zipped.writestr("manifest.json", json.dumps(usual | {"members": listed} | manifest))
    return file.getvalue()


def repacked(backup, changes=(), **manifest):
    """With checksums that fit. None takes a member out."""
    with zipfile.ZipFile(io.BytesIO(backup)) as zipped:
        own = json.loads(zipped.read("manifest.json"))
        members = {name: zipped.read(name) for name in own["members"]} | dict(changes)
    kept = {name: content for name, content in members.items() if content is not None}
    return packed(kept, **{"migrations": own["migrations"]} | manifest)


def files_in(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def test_every_row_and_file_comes_back_as_it_was(
    laptops, admin, incident, maps, settings, monkeypatch
):
    incident.store(triaged("red"), event("described", surname="Παπαδόπουλος 🚑", age=0))
    incident.store(*(event("noted", f"B{number}", text="a\nb") for number in range(3)))
    for _ in range(5):
        succeeded(incident.upload(photo()), 201)
    Mission(incident, "A1", to=Hospital(admin), by=Vehicle(admin))
    VictimRow.objects.filter(tag="B0").update(state=Value(None, JSONField()))
    VictimRow.objects.filter(tag="B1").update(state=None)
    ProtocolFile.objects.create(name="own", version=1, text="")
    ProtocolFile.objects.update(added_at=LONG_AGO)
    maps.give(laptops.folder, "town")
    (laptops.folder / "stable-name").write_text("medic-1")
    before, files = contents(), files_in(laptops.folder)
    monkeypatch.setattr("backups.tables.ROWS_AT_ONCE", 2)
    monkeypatch.setattr(aftermath, "make_safe", lambda made_at: None)

    laptops.back_up()
    laptops.restore()

    assert contents() == before
    assert [row.tag for row in VictimRow.objects.filter(state__isnull=True)] == ["B1"]
    assert ProtocolFile.objects.get().added_at.microsecond == 123456
    assert files_in(laptops.folder) == files | {"secret-key": settings.SECRET_KEY.encode()}
    for path in (laptops.file, *(laptops.folder / name for name in files)):
        assert stat.S_IMODE(path.stat().st_mode) == 0o600
    incident.store(triaged("green", "C1"))


def test_a_backup_of_an_earlier_version_is_migrated(laptops):
    id = str(uuid.uuid4())
    state = json.dumps({"stage": "hospital", "hospital_id": "St Anne"})
    tables = {
        "accounts.user": "password last_login id username name role is_guest is_active created_at",
        "accounts.token": "id user_id digest label in_browser created_at expires_at revoked_at",
        "accounts.attempt": "id address target at",
        "incidents.incident": "id name lat lon exercise opened_at closed_at"
        " anonymised_at epoch seq",
        "incidents.incidentisan": "id incident_id text key",
        "incidents.event": "row incident_id seq id kind victim data at device_at received_at"
        " author device relayed_by late",
        "incidents.device": "id incident_id token_id call_sign joined_at synced_at clock_offset_s",
        "incidents.invitation": "incident_id nonce expires_at",
        "incidents.access": "row id incident_id at action tag person role device relayed_by",
        "triage.victimrow": "id incident_id tag family victim category state",
        "triage.photo": "id incident_id thumbnail picture",
        "triage.protocolfile": "id name version text added_by added_at",
    }
    rows = {
        "incidents.incident": [[id, "Flood", 52.0, 10.0, False, LONG_AGO, None, None, id, 0]],
        "triage.victimrow": [[7, id, "A1", "A1", "A1", "red", state]],
    }
    members = {
        f"tables/{name}.jsonl": "".join(
            json.dumps(line) + "\n" for line in [columns.split(), *rows.get(name, [])]
        ).encode()
        for name, columns in tables.items()
    }
    migrations = [[app, "0001_initial"] for app in ("accounts", "incidents", "triage")]
    laptops.file.write_bytes(packed(members | {"files/secret-key": b"k"}, migrations=migrations))

    laptops.restore()

    row = VictimRow.objects.get()
    assert (row.incident.name, row.stage, row.hospital_id) == ("Flood", "hospital", "St Anne")
    assert files_in(laptops.folder) == {"secret-key": b"k"}


def test_a_bad_file_gets_a_clear_error_and_changes_nothing(laptops, incident):
    incident.store(triaged("red"))
    good = laptops.back_up()
    events, incidents = "tables/incidents.event.jsonl", "tables/incidents.incident.jsonl"
    with zipfile.ZipFile(laptops.file) as zipped:
        lines, header = zipped.read(events), zipped.read(incidents).splitlines(True)[0]
        within = zipped.getinfo(events).header_offset + 120
        manifest = json.loads(zipped.read("manifest.json"))
    foreign = io.BytesIO()
    with zipfile.ZipFile(foreign, "w") as zipped:
        zipped.writestr("sheet.xml", "")
    laptops.replace()
    (laptops.folder / "secret-key").write_text("its own")
    empty = contents()

    for content, message in [
        (b"", "not a Larrey backup"),
        (b"SQLite format 3\0", "not a Larrey backup"),
        (foreign.getvalue(), "not a Larrey backup"),
        (good[: len(good) // 2], "cut short"),
        (good[:-1], "cut short"),
        (good[:within] + bytes([good[within] ^ 1]) + good[within + 1 :], "event.jsonl. cannot be"),
        (
            repacked(good, {events: lines.replace(b"red", b"RED")}, members=manifest["members"]),
            "does not match its checksum",
        ),
        (repacked(good, members={}), "not those that its manifest lists"),
        (repacked(good, version=2, members=None), "newer Larrey .format 2"),
        (repacked(good, migrations=[["triage", "0099_later"]]), "newer Larrey.*0099_later"),
        (repacked(good, migrations=[["triage", "0002_whereabouts"]]), "has gaps"),
        (repacked(good, made_at="soon"), "manifest cannot be read"),
        *(
            (repacked(good, {f"files/{name}": b"x"}), "no place in a data folder")
            for name in ("../out", "/out", "map/../../out", "map/a\\..\\b", "larrey.sqlite3")
        ),
        (repacked(good, {"tables/../out": b"x"}), "is unknown"),
        (repacked(good, {"files/map/bomb": bytes(20_000_000)}), "far more than it can hold"),
        (repacked(good, {"files/secret-key": None}), "no secret key"),
        (repacked(good, {events: None}), "is missing"),
        (repacked(good, {events: lines + b"[1]\n"}), "does not fit its table"),
        (repacked(good, {events: lines + b"[1"}), "does not end"),
        (repacked(good, {events: lines + lines.splitlines(True)[1]}), "refuses a row"),
        (repacked(good, {incidents: header}), "refers to another that is missing"),
    ]:
        laptops.file.write_bytes(content)
        with pytest.raises(CommandError, match=f"{message}.*\nNothing was restored"):
            command("restore", laptops.file)

    assert contents() == empty
    assert files_in(laptops.folder) == {"secret-key": b"its own"}
    assert not list(laptops.root.rglob("out"))


def test_a_restore_that_fails_at_the_last_moment_leaves_the_old_files(
    laptops, incident, monkeypatch
):
    (laptops.folder / "tls").mkdir()
    (laptops.folder / "tls" / "authority.pem").write_text("the old laptop's")
    laptops.back_up()
    with pytest.raises(CommandError, match="is not empty: it holds"):
        command("restore", laptops.file)
    laptops.replace()
    (laptops.folder / "secret-key").write_text("its own")

    def fail(folder):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("backups.files.sync", fail)
        with pytest.raises(CommandError, match="No space left"):
            command("restore", laptops.file)
    assert files_in(laptops.folder) == {"secret-key": b"its own"}
    assert not Incident.objects.exists()

    command("restore", laptops.file)
    assert incident.summary()["name"] == "Bus crash"


def test_a_backup_replaces_nothing_unasked_and_leaves_no_half_file(laptops, monkeypatch):
    first = laptops.back_up()
    (letter := laptops.root / "letter.txt").write_text("Dear all")
    before = set(laptops.root.iterdir())

    for args, message in [
        ([laptops.file], "exists. Choose another name"),
        ([letter, "--replace"], "is not a backup"),
        ([laptops.root], "is a folder"),
        ([laptops.root / "no" / "where"], "No such file or directory"),
    ]:
        with pytest.raises(CommandError, match=message):
            command("backup", *args)
    monkeypatch.setattr(taking, "SPARED_BYTES", 2**60)
    with pytest.raises(CommandError, match="No space left"):
        laptops.back_up()

    assert (laptops.file.read_bytes(), letter.read_text()) == (first, "Dear all")
    assert set(laptops.root.iterdir()) == before


def test_no_backup_of_our_own_passes_for_a_bomb():
    file = io.BytesIO()
    with archive.writing(file, lambda size: None) as writer:
        writer.add("zeros", [bytes(2**20)] * 16)

    assert archive.MOST_GROWTH * file.tell() > 16 * 2**20


def test_each_download_is_in_the_access_log_and_can_be_restored(laptops, admin, incident):
    for _ in range(2):
        answer = admin.post("/backups")
    laptops.file.write_bytes(answer.content)
    laptops.restore()

    assert answer.status_code == 201
    assert int(answer.headers["Content-Length"]) == len(answer.content)
    assert list(Access.objects.values_list("person", "action")) == [("admin", "backup")] * 2


@pytest.mark.one_pass
def test_a_damaged_database_is_named_with_what_to_do(tmp_path):
    (tmp_path / DATABASE).write_bytes(b"Not a database. " * 1000)

    done = Server(tmp_path, env={"DATABASE_URL": ""}).run("restore", tmp_path / "scene.larrey")

    assert done.returncode == 1
    assert "restore a backup into a new one" in done.stderr
    assert "Traceback" not in done.stderr
