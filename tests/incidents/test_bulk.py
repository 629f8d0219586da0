"""The plain SQL does what the ORM would."""

import uuid

from incidents import bulk
from incidents.models import Event, Incident
from tests.clients import event


def test_selecting_gives_the_orms_values_of_that_incident_alone(admin):
    one, other = admin.open_incident(), admin.open_incident()
    notes = [event("noted", tag, text=f"Müller's 100% {tag}") for tag in ("A1", "B2", "C3")]
    for incident in one, other:
        incident.store(*notes)
    names = [field.name for field in Event._meta.concrete_fields]
    ids = [uuid.UUID(notes[0]["id"]), uuid.UUID(notes[2]["id"]), uuid.uuid4()]

    rows = bulk.select(Event, names, uuid.UUID(one.id), id=ids)

    expected = Event.objects.filter(incident=one.id, id__in=ids).values_list(*names)
    assert sorted(map(tuple, rows)) == sorted(expected)
    assert len(rows) == 2
    assert bulk.select(Event, names, uuid.UUID(one.id), id=[]) == []


def test_updating_changes_one_column_of_one_row(admin):
    one, other = (Incident.objects.get(id=admin.open_incident().id) for _ in range(2))
    before = {one.id: (99, one.name), other.id: (other.seq, other.name)}
    one.seq, one.name = 99, "Not to be saved"

    bulk.update(one, "seq")

    assert {it.id: (it.seq, it.name) for it in Incident.objects.all()} == before
