"""What a server says of all that it has stored, less what time or a restore changes."""

import hashlib

from tests.clients import Incident, succeeded

LISTS = {
    "/accounts": ("accounts", "id username name role is_active"),
    "/hospitals": ("hospitals", "id name lat lon exercise specialities capacity capacity_at"),
    "/vehicles": ("vehicles", "id call_sign exercise lat lon position_at stretchers seats"),
    "/systems": ("systems", "id kind name identifier sip_user oscore"),
    "/alerts": ("alerts", "id isan type incident_id mission_id system_id received_at vehicle"),
    "/tags": ("tags", "id number dynamic incident_id battery removed"),
    "/tags/print-runs": ("runs", "prefix first last printed_by printed_at"),
}
MISSION = "id state lat lon vehicle_id hospital_id victims created_at"
SUMMARY = "name lat lon exercise opened_at closed_at anonymised_at isans counts total"


def answers_of(admin):
    def listed(path, key, fields):
        return [_only(row, fields) for row in succeeded(admin.get(path))[key]]

    answers = {path: listed(path, *what) for path, what in LISTS.items()}
    answers["/map"] = _only(succeeded(admin.get("/map"))["map"], "version name bounds")
    for found in succeeded(admin.get("/incidents"))["incidents"]:
        incident = Incident(admin, found["id"])
        victims = incident.victims()
        images = (id for victim in victims for id in victim["images"])
        answers[incident.path] = {
            "summary": _only(incident.summary(), SUMMARY),
            "victims": victims,
            "journal": incident.journal(),
            "missions": listed(f"{incident.path}/missions", "missions", MISSION),
            "devices": listed(f"{incident.path}/devices", "devices", "id call_sign joined_at"),
            "photos": {
                id: hashlib.sha256(admin.get(f"/images/{id}").content).hexdigest() for id in images
            },
        }
    return answers


def _only(row, fields):
    return {field: row[field] for field in fields.split()}
