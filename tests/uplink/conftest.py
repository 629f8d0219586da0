import pytest
from django.db import connection

from tests.browser.network import Network
from tests.uplink.pairs import Pair


@pytest.fixture
def network(server, db):
    if connection.vendor == "postgresql":
        # The test's own transaction is idle for as long as it waits for the other server.
        connection.cursor().execute("SET LOCAL idle_in_transaction_session_timeout = 0")
    with Network(server) as proxy:
        yield proxy


@pytest.fixture
def pair(admin, server_admin, live_incident, network):
    """A scene that has joined an incident of headquarters."""
    return Pair(admin, server_admin, network, live_incident.id)
