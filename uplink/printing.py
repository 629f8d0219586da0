"""Each server counts its own printed IDs, and two people with one ID are one victim.

So linked servers tell each other what they have printed.
"""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.dispatch import receiver

from tags import ranges
from tags.actions import refuse_worn, taking_ids
from tags.models import PrintRun
from tags.ranges import TagRange
from triage.models import VictimRow
from uplink.models import Link, Scene
from uplink.shapes import SceneState, Standing
from webapi.errors import Conflict


def beside(scene: Scene) -> list[TagRange]:
    """At headquarters: its own ranges, and then those of the incident's other scenes."""
    others = Scene.objects.filter(incident=scene.incident_id).exclude(id=scene.id)
    return [*ranges.printed(), *_of_scenes(others)][: ranges.MOST_RANGES]


@receiver(taking_ids)
def _keep_apart(run: PrintRun, **_: object) -> None:
    theirs = list(_of_scenes(Scene.objects.all()))
    for standing in Link.objects.values_list("theirs", flat=True):
        theirs += Standing.model_validate(standing).printed if standing else []
    for taken in ranges.in_both([TagRange.of(run)], theirs):
        raise Conflict(
            f"prefix: a linked server has printed {taken}. Use a prefix of this server's own, "
            "or a first number that the other will not reach."
        )
    # A laptop that takes another's place is not told what that one had printed.
    linked = VictimRow.objects.filter(incident__in=Link.objects.values("incident"))
    refuse_worn(run, linked)


def _of_scenes(scenes: QuerySet[Scene]) -> Iterator[TagRange]:
    for report in scenes.order_by("id").values_list("report", flat=True):
        yield from SceneState.model_validate(report).printed
