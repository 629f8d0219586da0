"""The work of a write and of telling the screens, counted in SQLite's own steps and never timed."""

from uuid import UUID

import pytest
from django.db import connection

from incidents import journal
from tests.clients import event, triaged
from triage import victims


def steps_of(work):
    steps = []
    connection.connection.set_progress_handler(lambda: steps.append(1), 1)
    try:
        work()
    finally:
        connection.connection.set_progress_handler(None, 1)
    return len(steps)


@pytest.mark.parametrize("kind", ["measured", "linked"])
def test_a_write_takes_no_more_steps_in_a_large_incident(incident, kind):
    id = UUID(incident.id)

    def write_and_tell(tag, seq):
        data = {"spo2": 90} if kind == "measured" else {"tag": f"{tag}-B"}
        incident.store(event(kind, tag, **data))
        assert len(journal.read(id, after=seq, up_to=seq + 1, limit=200)) == 1
        assert victims.touched_by(id, {tag}) == [victims.by_tag(id, tag)]

    incident.store(*(triaged("green", f"V{number}") for number in range(10)))
    small = steps_of(lambda: write_and_tell("V1", 10))
    incident.store(*(triaged("green", f"W{number}") for number in range(1000)))
    large = steps_of(lambda: write_and_tell("V2", 1011))

    assert 100 < large < small * 1.2
