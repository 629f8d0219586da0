from exchange import records
from exchange.annex_c import attributes
from exchange.fhir import bundle
from exchange.tep import writing
from tests.clients import event, succeeded, triaged
from tests.exchange.casualties import populate, stored
from tests.triage.test_photos import photo


def test_records_are_the_victims_as_they_were_when_the_export_began(incident, monkeypatch):
    monkeypatch.setattr(records, "FAMILIES_AT_ONCE", 2)
    before = populate(incident).victims()

    reading = records.of_incident(stored(incident))
    first = next(reading)
    incident.store(event("linked", tag="YELLOW"), triaged("red", "WHITE"), triaged("red", "ZZ"))

    assert [record.victim.model_dump(mode="json") for record in (first, *reading)] == before


def test_without_identities_no_format_holds_anything_that_was_typed_of_a_person(incident):
    image = succeeded(populate(incident).upload(photo()), 201)["id"]
    typed = [
        "Jürgen",
        "Παπα",
        "Anchor",
        "Penicillin",
        "Thrown",
        "Petra",
        "CAT",
        "Tent",
        "Elsewhere",
    ]

    def everything(**options):
        found = list(records.of_incident(stored(incident), **options))
        text = b"".join([*bundle.write(found), *writing.write(found)]).decode()
        return found[0], text + str(attributes.table(found, 0))

    (_, whole), (a1, bare) = everything(), everything(identities=False)

    assert [word for word in [*typed, image] if word not in whole or word in bare] == []
    assert (a1.victim.age, a1.age_band, a1.victim.lat) == (None, "30–39", 52.271)
    assert (a1.vehicle.name, a1.hospital.name) == ("RTW 1", "St Anne")


def test_a_partner_reads_every_standard_changes_nothing_and_is_logged(incident, caller):
    image = succeeded(populate(incident).upload(photo()), 201)["id"]
    partner, before = caller("partner"), incident.journal()
    doors = {
        f"/cwa{incident.path}/victims": ("list", None),
        f"/cwa{incident.path}/victims/a1-second": ("victim", "A1"),
        f"/cwa/images/{image}": ("photo", "A1"),
        f"/cwa/images/{image}/thumbnail": ("thumbnails", None),
        f"{incident.path}/export.fhir.json": ("export", None),
        f"{incident.path}/victims/RED/tep.xml": ("export", "RED"),
        f"{incident.path}/victims/BLUE/fhir.json": ("export", "BLUE"),
    }

    assert {partner.get(path).status_code for path in doors} == {200}
    update = {"incident_id": incident.id, "victim_id": "A1", "Name": "Eve"}
    assert partner.put("/cwa/victims", json=update).status_code == 403

    assert incident.journal() == before
    log = incident.client.get(f"{incident.path}/access-log", params={"person": "partner"})
    assert {(line["action"], line["tag"]) for line in succeeded(log)["lines"]} == {*doors.values()}
