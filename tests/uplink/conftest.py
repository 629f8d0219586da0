import pytest

from tests.browser.network import Network
from tests.uplink.pairs import Pair


@pytest.fixture
def network(server):
    with Network(server) as proxy:
        yield proxy


@pytest.fixture
def pair(admin, server_admin, live_incident, network):
    """A scene that has joined an incident of headquarters."""
    return Pair(admin, server_admin, network, live_incident.id)
