"""Two people with one ID are one victim, so linked servers compare what they have printed."""

from datetime import timedelta

from django.utils import timezone

from backups import aftermath
from tags import ranges
from tags.actions import take_ids
from tags.shapes import PrintOrder
from tests.backups.conftest import command
from tests.clients import moment, refusal, succeeded, triaged
from tests.uplink.pairs import link_of


def printing(side, **order):
    return side.client.post("/tags/print-runs", json={"prefix": "ZZUPL", "count": 2} | order)


def test_ids_that_two_servers_printed_are_warned_of_on_both_and_no_more_are_added(pair):
    assert printing(pair.there, count=4).is_success
    assert printing(pair.here, first=101).is_success
    pair.there.store(triaged("red", "ZZUPL000050"))
    assert pair.settle()["printed_twice"] == []
    assert "already on a victim" in refusal(printing(pair.here, first=49), 409)
    assert "ZZUPL000004–000004" in refusal(printing(pair.here, first=4), 409)
    assert "ZZUPL000101–000101" in refusal(printing(pair.there, first=100), 409)

    for side, first in ((pair.here, 103), (pair.there, 104)):  # While neither hears the other.
        assert printing(side, first=first).is_success
    south = {"prefix": "ZZUPL", "first": 90, "last": 101, "printed_at": moment()}
    report = {"state": {"printed": [south]}}
    succeeded(pair.another_scene().client.put(f"/relay/{pair.there.id}", json=report))

    twice = ["ZZUPL000101–000101", "ZZUPL000104–000104"]
    assert pair.settle()["printed_twice"] == twice
    assert [s["printed_twice"] for s in link_of(pair.there)["scenes"]] == [twice, twice[:1]]
    assert twice[1] in command("uplink", "status")


def test_two_servers_from_one_backup_share_its_paper_and_not_what_each_printed_since(db):
    def take(**order):
        take_ids(PrintOrder(prefix="GREKB", count=10, **order), "test")

    take(), take()
    [original] = ranges.printed()
    original.last += 10
    aftermath.make_safe(timezone.now() - timedelta(hours=1))
    assert ranges.in_both(ranges.printed(), [original]) == []

    take(first=21)
    assert ranges.in_both(ranges.printed(), [original]) == ["GREKB000021–000030"]
