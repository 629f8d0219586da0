import secrets
import string

from django.db import transaction
from django.db.models import Max

from tags import sheet
from tags.models import PrintRun
from tags.shapes import LAST_NUMBER, PrintOrder
from webapi.errors import Conflict


def print_tags(order: PrintOrder, printed_by: str) -> tuple[PrintRun, bytes]:
    """Take fresh IDs and draw them. A PDF that gets lost leaves a gap, never a repeat."""
    run = take_ids(order, printed_by)
    return run, sheet.render(run.tag_ids(), paper=order.paper)


@transaction.atomic
def take_ids(order: PrintOrder, printed_by: str) -> PrintRun:
    prefix = order.prefix or _usual_prefix()
    runs = PrintRun.objects.filter(prefix=prefix)
    first = order.first or runs.aggregate(highest=Max("last", default=0))["highest"] + 1
    last = first + order.count - 1
    if last > LAST_NUMBER:
        raise Conflict(f"count: {prefix} has no numbers beyond {LAST_NUMBER}. Use another prefix.")
    if earlier := runs.filter(first__lte=last, last__gte=first).first():
        raise Conflict(f"first: {earlier} are already printed.")
    return PrintRun.objects.create(prefix=prefix, first=first, last=last, printed_by=printed_by)


def _usual_prefix() -> str:
    if run := PrintRun.objects.order_by("id").last():
        return run.prefix
    # XX is no country. Drawing the rest keeps two unconfigured servers from printing alike.
    return "XX" + "".join(secrets.choice(string.ascii_uppercase) for _ in range(3))
