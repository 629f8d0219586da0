from django.db import transaction
from django.utils import timezone

from maps import closures, roadworks, store
from maps.barriers import REACH_M
from maps.models import Closure
from maps.shapes import ClosurePart, ClosureTerms, NewClosure, RoadworksProblem, RoadworksReport
from webapi.errors import Conflict, Invalid, Refusal

MOST_STRETCHES = 2000


def close(new: NewClosure, author: str) -> Closure:
    """The same closure again gives the one that is there, so that a retry is harmless."""
    closure = _checked(new, [ClosurePart.of(new)], author)
    with transaction.atomic():
        return _twin(closure) or _add(closure)


def reopen(closure: Closure) -> None:
    closure.delete()


def import_roadworks(content: bytes, exercise: bool, author: str) -> RoadworksReport:
    report = RoadworksReport(imported=0, unchanged=0, problems=[])
    checked = []

    def note(feature: roadworks.Feature, cause: Refusal) -> None:
        problem = RoadworksProblem(feature=feature.number, name=feature.name, cause=str(cause))
        report.problems.append(problem)

    # Finding the roads takes time, which a transaction would take from every other writer.
    for feature in roadworks.features(content):
        try:
            closure = _checked(feature.terms(exercise), feature.parts(), author)
            if _closed_stretches(closure) == 0:
                raise Invalid(f"The map has no road within {REACH_M} m of it.")
            checked.append((feature, closure))
        except Refusal as cause:
            note(feature, cause)
    with transaction.atomic():
        for feature, closure in checked:
            try:
                if _twin(closure):
                    report.unchanged += 1
                else:
                    _add(closure)
                    report.imported += 1
            except Refusal as cause:
                note(feature, cause)
    report.problems.sort(key=lambda problem: problem.feature)
    return report


def _checked(terms: ClosureTerms, parts: list[ClosurePart], author: str) -> Closure:
    if terms.ends_at and terms.ends_at <= timezone.now():
        raise Invalid(f"ends_at: it has already ended, at {terms.ends_at:%Y-%m-%d %H:%M} UTC.")
    closure = Closure(
        **terms.model_dump(include=set(ClosureTerms.model_fields)),
        parts=closures.PARTS.dump_json(parts).decode(),
        created_by=author,
    )
    if (_closed_stretches(closure) or 0) > MOST_STRETCHES:
        raise Invalid(f"It closes more than {MOST_STRETCHES} stretches of road. Draw it smaller.")
    return closure


def _closed_stretches(closure: Closure) -> int | None:
    held = store.current()
    if not held or not held.info.routing:
        return None
    return len(closures.barriers_of(closure.parts, held.folder))


def _twin(closure: Closure) -> Closure | None:
    fields = [*ClosureTerms.model_fields, "parts"]
    return Closure.objects.filter(**{name: getattr(closure, name) for name in fields}).first()


def _add(closure: Closure) -> Closure:
    world = Closure.objects.standing(closure.exercise).filter(exercise=closure.exercise)
    if world.count() >= closures.MOST_CLOSURES:
        raise Conflict(f"There are {closures.MOST_CLOSURES} closures already. Remove some first.")
    closure.save(force_insert=True)
    return closure
