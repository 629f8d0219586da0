import pytest


@pytest.fixture(autouse=True)
def log_at_once(monkeypatch):
    """The writer's thread cannot see into a test's transaction."""
    monkeypatch.setattr("incidents.access_log.writer.submit", lambda job: job())
