"""Who wears a tag, as a subquery, so that hundreds of tags are looked at in one query."""

from django.db.models import OuterRef, QuerySet, Subquery

from triage.models import VictimRow


def wearer(tag_field: str) -> QuerySet[VictimRow]:
    """The victim who counts and has the outer row's tag, in the outer row's incident."""
    named = VictimRow.objects.filter(
        incident=OuterRef(OuterRef("incident")), tag=OuterRef(OuterRef(tag_field))
    )
    counted = VictimRow.objects.filter(incident=OuterRef("incident")).exclude(category="")
    return counted.filter(tag=Subquery(named.values("victim")))
