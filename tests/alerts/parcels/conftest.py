import pytest

from tests.alerts.parcels.keyed import Keyed


@pytest.fixture
def car(admin):
    return Keyed(admin, alert_types=["crash"])


@pytest.fixture
def control(admin):
    return Keyed(admin, "responding", "Control").listen()


@pytest.fixture
def alert(car, control):
    """One that `control` has accepted."""
    raised = car.alert()
    control.answer(True)
    return raised
