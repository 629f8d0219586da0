from contextlib import ExitStack, closing

import pytest

from tests.alerts.sip.agents import Agent
from tests.clients import admin_of, succeeded
from tests.servers import Server, free_port
from tests.systems import System


def sip_server(folder, **options):
    ports = set()
    while len(ports) < 3:
        ports.add(free_port())
    port, plain, secure = ports
    server = Server(
        folder,
        port=port,
        args=["--sip-port", plain, "--sips-port", secure],
        # Tests move an offer's deadline themselves, so that a slow machine misses none.
        env={"LARREY_ACCEPT_S": "600"},
        **options,
    )
    server.sip_ports = {"UDP": plain, "TCP": plain, "TLS": secure}
    return server


@pytest.fixture(scope="package")
def platform(tmp_path_factory):
    with sip_server(tmp_path_factory.mktemp("sip")) as server, admin_of(server) as server.admin:
        yield server
    assert "Traceback" not in server.output


@pytest.fixture
def system(platform):
    """Registers systems for one test, so that no alert or offer reaches the next."""
    made = []

    def make(kind="alerting", name="Car", **more):
        made.append(System(platform.admin, kind, name, **more))
        return made[-1]

    yield make
    for alert in succeeded(platform.admin.get("/alerts"))["alerts"]:
        if alert["state"] == "open":
            succeeded(platform.admin.patch(f"/alerts/{alert['id']}", json={"state": "closed"}))
    for each in made:
        succeeded(platform.admin.delete(each.path))


@pytest.fixture
def agent(platform):
    with ExitStack() as stack:

        def connect(system=None, transport="UDP"):
            trust = platform.ssl_context if transport == "TLS" else None
            made = Agent(platform.sip_ports[transport], system, transport, trust)
            return stack.enter_context(closing(made))

        yield connect
