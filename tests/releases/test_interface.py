"""A program written against a release keeps working."""

import copy
from collections import Counter

import pytest

from tests.clients import succeeded
from tests.releases import interface
from tests.releases.release import RELEASES

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda it: it.version)


@each_release
@pytest.mark.one_pass
def test_no_route_role_or_kind_of_event_has_changed_in_a_breaking_way(release, server_admin):
    today = succeeded(server_admin.get("/openapi.json"))

    assert interface.breaks(release.read("openapi"), today) == []


def test_a_breaking_change_is_found_and_an_addition_is_not():
    old = RELEASES[0].read("openapi")
    new = copy.deepcopy(old)
    shapes, paths = new["components"]["schemas"], new["paths"]
    shapes["PostedIncident"]["properties"]["weather"] = {"type": "string"}
    shapes["Victim"]["properties"]["category"]["enum"].append("violet")
    paths["/api/v1/accounts"]["get"]["description"] = "Roles: admin, mec."
    del paths["/api/v1/isan/compare"]
    del shapes["Receipt"]["properties"]["now"]
    shapes["NotedData"]["properties"]["text"]["maxLength"] = 10
    paths["/api/v1/incidents"]["post"]["description"] = "Roles: admin."

    assert {found.partition(":")[0] for found in interface.breaks(old, new)} == {
        "POST /api/v1/isan/compare",
        "POST /roles/post/api/v1/isan/compare",
        "POST /api/v1/incidents/{incident_id}/events",
        "POST /kinds/noted",
        "POST /roles/post/api/v1/incidents",
    }


@each_release
def test_every_command_still_takes_its_options_and_insists_on_no_more(release):
    today = interface.commands()

    for words, then in release.read("commands").items():
        assert words in today
        assert set(then["options"]) <= set(today[words]["options"]), words
        assert Counter(today[words]["required"]) <= Counter(then["required"]), words
