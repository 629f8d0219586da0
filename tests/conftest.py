import gc
import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, connection
from hypothesis import settings

from accounts import actions
from accounts.shapes import NewAccount
from incidents import access_log, writer
from larrey import databases
from tests import passes, wheels
from tests.clients import Client, admin_of
from tests.servers import Server, migrated_postgres
from tests.services import ON_POSTGRES

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")
Server.may_fork = True


if ON_POSTGRES:

    @pytest.fixture(scope="session")
    def django_db_setup(django_test_environment):
        connection.settings_dict.update(databases.postgres(migrated_postgres()))
        from larrey.postgres import sessions

        # A whole test is one transaction, which stands idle while a map is imported.
        sessions.SETUP += "; SET idle_in_transaction_session_timeout = 0"


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """A real server that tests share, each in an incident of its own."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
    assert "Traceback" not in running.output


@pytest.fixture(scope="session")
def server_admin(server):
    with admin_of(server) as client:
        yield client


@pytest.fixture
def live_incident(server_admin):
    return server_admin.open_incident()


@pytest.fixture
def radio(server, server_admin, tmp_path):
    from tests.radios import virtual_radio  # Bumble takes a second to import.

    with virtual_radio(server, server_admin, tmp_path) as running:
        yield running


@pytest.fixture
def caller(db, monkeypatch):
    """Makes clients of Django in this process: `caller("mer")`, or `caller()` with no token."""
    site = WSGIHandler()

    def make(role=None, name=None, *, password=None, address="127.0.0.1"):
        token = None
        if role:
            user = actions.add_account(
                NewAccount(username=name or role, role=role, password=password)
            )
            _, token = actions.issue_token(user)
        transport = httpx.WSGITransport(site, remote_addr=address)
        return Client("http://testserver", token, transport=transport)

    # The writer's thread cannot see into this test's transaction, and would write into the next.
    at_once = SimpleNamespace(write=writer.write, submit=writer.begin)
    monkeypatch.setattr(access_log, "writer", at_once)
    # As Django's own test client does, or a request would close the test's transaction.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    yield make
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


@pytest.fixture
def admin(caller):
    return caller("admin")


@pytest.fixture
def incident(admin):
    return admin.open_incident()


@pytest.fixture(scope="session")
def run_folder(tmp_path_factory):
    """For what is built once. Each worker of xdist has a folder of its own within it."""
    folder = tmp_path_factory.getbasetemp()
    return folder.parent if "PYTEST_XDIST_WORKER" in os.environ else folder


@pytest.fixture(scope="session")
def maps(run_folder):
    """`maps.give(server.data_folder, "town")`, or "braunschweig" or "hersfeld"."""
    from tests.maps.library import Library

    return Library(run_folder)


@pytest.fixture
def installed(run_folder, tmp_path, monkeypatch):
    """The Python of an installed wheel, or `LARREY_TEST_PYTHON`. It cannot see the checkout."""
    named = os.environ.get("LARREY_TEST_PYTHON")
    python = Path(named).absolute() if named else wheels.installed_in(run_folder / "wheel")
    for name in wheels.OF_THE_CHECKOUT:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)
    return python


@pytest.fixture
def use_map(maps, db, settings):
    """`use_map("town")` gives Django in this process a map, until the test ends."""
    yield lambda name="town": maps.give(settings.DATA_FOLDER, name)
    shutil.rmtree(settings.DATA_FOLDER / "map", ignore_errors=True)


def pytest_collection_finish():
    """What is imported stays for good, so the collector need not walk it again and again."""
    gc.freeze()


def pytest_ignore_collect(collection_path):
    return passes.is_left_out(collection_path) or None


def pytest_collection_modifyitems(config, items):
    if ON_POSTGRES:
        config.hook.pytest_deselected(items=[i for i in items if not passes.has_database(i)])
        items[:] = filter(passes.has_database, items)
    # The longest tests go first, or the other workers would end up waiting for them.
    items.sort(key=lambda item: "installed" not in item.fixturenames)
