import secrets
import string

from django.db import transaction
from django.db.models import Max, QuerySet
from django.dispatch import Signal

from incidents.models import Restoration
from tags import sheet
from tags.models import PrintRun
from tags.shapes import LAST_NUMBER, PrintOrder
from triage.models import VictimRow
from webapi.errors import Conflict

# Sent with the `run` before its IDs are given out. A receiver may refuse.
taking_ids = Signal()


def print_tags(order: PrintOrder, printed_by: str) -> tuple[PrintRun, bytes]:
    """Take fresh IDs and draw them. A PDF that gets lost leaves a gap, never a repeat."""
    run = take_ids(order, printed_by)
    return run, sheet.render(run.tag_ids(), paper=order.paper, language=order.language)


@transaction.atomic
def take_ids(order: PrintOrder, printed_by: str) -> PrintRun:
    prefix = order.prefix or _usual_prefix()
    first = order.first or _next_number(prefix, is_named=bool(order.prefix))
    last = first + order.count - 1
    if last > LAST_NUMBER:
        raise Conflict(f"count: {prefix} has no numbers beyond {LAST_NUMBER}. Use another prefix.")
    if earlier := PrintRun.objects.filter(prefix=prefix, first__lte=last, last__gte=first).first():
        raise Conflict(f"first: {earlier} are already printed.")
    run = PrintRun(prefix=prefix, first=first, last=last, printed_by=printed_by)
    if Restoration.objects.exists():
        # Tablets bring back the victims of tags whose print run was lost.
        refuse_worn(run, VictimRow.objects.all())
    taking_ids.send(None, run=run)
    run.save()
    return run


def refuse_worn(run: PrintRun, among: QuerySet[VictimRow]) -> None:
    for tag in among.filter(tag__in=run.tag_ids()).values_list("tag", flat=True):
        raise Conflict(f"first: {tag} is already on a victim. Begin with a higher number.")


def _usual_prefix() -> str:
    if run := PrintRun.objects.filter(restored=False).order_by("id").last():
        return run.prefix
    # XX is no country. Drawing the rest keeps two unconfigured servers from printing alike.
    while True:
        prefix = "XX" + "".join(secrets.choice(string.ascii_uppercase) for _ in range(3))
        if not PrintRun.objects.filter(prefix=prefix).exists():
            return prefix


def _next_number(prefix: str, *, is_named: bool) -> int:
    own = PrintRun.objects.filter(prefix=prefix, restored=False)
    highest: int = own.aggregate(highest=Max("last", default=0))["highest"]
    if highest or (restoration := Restoration.objects.last()) is None:
        return highest + 1
    if is_named:  # No gap would be safe: the same backup may be restored on a second laptop.
        raise Conflict(
            f"first: this server was restored from {restoration}, and cannot know which {prefix} "
            "tags were printed since. Print from a first number above all of them, or leave the "
            "prefix out to get a new one."
        )
    # Should that second laptop draw the same prefix, it will hardly draw the same numbers.
    return secrets.randbelow(900) * 1000 + 1
