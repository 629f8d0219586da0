import ast
import json
import threading
from datetime import UTC, datetime, timedelta

import pytest
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from health import doctor
from health.doctor import bluetooth, certificate, clock, database, map, redis
from incidents.models import Event
from larrey.network import certificates
from larrey.network.tls import OwnAuthority
from maps import store
from tests.clients import moment, triaged
from tests.needs import ROOT
from tests.servers import Server
from tests.services import Redis


def said(findings):
    return [(each.level, each.text.format_map(each.values)) for each in findings]


def issued(folder, days_ago):
    file, then = folder / "given.pem", datetime.now(UTC) - timedelta(days=days_ago)
    file.write_bytes(certificates.issue(certificates.new_authority(), [".local"], then).public_pem)
    return file


def test_the_command_says_what_to_do_sets_its_status_and_leaves_no_trace(tmp_path):
    server = Server(tmp_path / "data", env={"DATABASE_URL": ""})

    ended = server.run("doctor", "--cert", issued(tmp_path, 400))

    assert ended.returncode == 2, ended.stderr
    [fault] = [line for line in ended.stdout.splitlines() if line.startswith("fault")]
    assert "The certificate ended on" in fault
    assert "renew the certificate" in fault
    assert "There is no data folder" in ended.stdout
    assert not server.data_folder.exists()


@pytest.mark.parametrize(
    ("days_ago", "level"), [(0, "ok"), (360, "warning"), (366, "fault"), (-60, "fault")]
)
def test_a_certificate_is_judged_by_its_dates(tmp_path, days_ago, level):
    [finding] = certificate.Stored(issued(tmp_path, days_ago)).look()

    assert finding.level == level


def test_it_gives_the_fingerprint_that_a_device_compares(tmp_path, settings):
    settings.DATA_FOLDER = tmp_path
    installed = OwnAuthority(tmp_path).authority_file

    finding = next(certificate.Presented().look())

    assert finding.values == {"fingerprint": certificates.fingerprint(installed)}


def test_a_damaged_authority_is_a_fault(tmp_path, settings):
    settings.DATA_FOLDER = tmp_path
    (tmp_path / "tls").mkdir()
    (tmp_path / "tls" / "authority.pem").write_text("half of it")

    assert [each.level for each in certificate.Stored(None).look()] == ["fault", "note"]


def test_the_clock_is_held_against_devices_the_journal_and_files(
    caller, incident, tmp_path, monkeypatch
):
    def doubts():
        return [text for level, text in said(clock.look(source)) if level in ("warning", "fault")]

    source = certificate.Stored(issued(tmp_path, 0))
    incident.through(caller("mer")).store(triaged("red"), sent_at=moment(3600))
    assert doubts() == []

    incident.through(caller("meo")).store(sent_at=moment(3610))
    assert doubts() == ["2 devices agree on a time that is 60 min from this clock."]

    Event.objects.update(received_at=timezone.now() + timedelta(hours=1))
    assert "earlier than an entry" in doubts()[0]

    monkeypatch.setattr(timezone, "now", lambda: datetime(1970, 1, 2, tzinfo=UTC))
    assert {"installation,", "certificate,", "entry"} < set(" ".join(doubts()).split())


def test_migrations_that_are_due_or_unknown_are_named(db):
    applied = MigrationRecorder.Migration.objects
    assert said(database.look())[1] == ("ok", "All migrations are applied.")

    applied.filter(app="health").delete()
    assert said(database.look())[1] == ("warning", "Migrations that are not applied yet: 1.")

    applied.create(app="incidents", name="9999_from_the_future")
    assert said(database.look())[1][0] == "fault"


def test_a_map_must_be_whole_and_cover_the_open_incidents(use_map, admin, settings):
    assert [each.level for each in map.look()] == ["note"]
    use_map()
    admin.open_incident(lat=-30, lon=20)
    assert ("warning", "Open incidents that lie outside the map: 1.") in said(map.look())

    (pointer := store.root() / store.POINTER).unlink()
    pointer.write_text("gone")

    assert said(map.look()) == [("fault", "The map is damaged.")]


def test_redis_is_asked_and_its_address_is_never_shown(settings):
    with Redis() as service:
        settings.REDIS_URL = service.url
        assert said(redis.look()) == [("ok", "Redis answers.")]
        service.kill()
        [(level, text)] = said(redis.look())

    assert (level, "refused" in text, str(service.port) in text) == ("warning", True, False)


def test_bluetooth_is_tried_in_a_process_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", f"unix:path={tmp_path / 'no-bus'}")
    monkeypatch.setattr(bluetooth, "PATIENCE_S", 90)

    assert "Bluetooth service" in bluetooth.trouble()


def test_a_check_that_hangs_or_fails_is_a_fault_and_is_not_begun_twice(monkeypatch):
    monkeypatch.setattr(doctor, "PATIENCE_S", 0)
    monkeypatch.setattr(doctor, "_under_way", {})
    release, begun = threading.Event(), []

    def stuck():
        begun.append(1)
        release.wait()
        raise KeyError

    for _ in range(2):
        [check] = doctor.examine({"disk": stuck}).checks
        assert said(check.findings) == [("fault", "No answer within 0 s.")]
    release.set()

    assert said(doctor._under_way["disk"].result()) == [
        ("fault", "It cannot be examined: KeyError.")
    ]
    assert begun == [1]


@pytest.mark.parametrize("language", ["de", "fr"])
def test_every_finding_has_its_translation(language):
    known = json.loads((ROOT / f"frontend/src/i18n/{language}.json").read_bytes())
    sentences = set()
    for file in (ROOT / "health" / "doctor").glob("*.py"):
        nodes = list(ast.walk(ast.parse(file.read_bytes())))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts = [n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings]
        sentences |= {text for text in texts if str(text).endswith(".")}

    assert len(sentences) > 50
    assert sentences - set(known) == set()
