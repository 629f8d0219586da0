import pytest

from tests.webhooks import Receiver


@pytest.fixture
def receiver():
    with Receiver() as running:
        yield running
