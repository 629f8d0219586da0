from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from uuid import UUID

from django.utils import timezone

from exchange.importing import past, sorting
from exchange.importing.plan import Plan
from exchange.importing.registers import Register
from exchange.importing.report import Remark, Report
from exchange.importing.rows import Row
from exchange.models import Echo
from incidents import journal, writer
from incidents.models import Incident
from transport.models import Hospital, Vehicle
from webapi.errors import Conflict
from webapi.lookup import one

# Responders' writes queue behind each job, so a job stays short.
ROWS_PER_JOB = 25
ENTRIES_PER_JOB = 100


def take(
    incident_id: UUID,
    rows: Iterable[Row | Remark],
    caller: journal.Writer,
    preview: bool = False,
    source: str | None = None,
) -> Report:
    """Turn rows into events. A `Remark` stands for a row that its reader could not make out.

    A preview reports the same and writes nothing. An import that is cut short is simply repeated.
    """
    incident = one(Incident.objects.all(), id=incident_id)
    if incident.anonymised_at:
        raise Conflict("This incident is anonymised, and takes no more imports.")
    read = [_unless_staged(row, incident) for row in rows]
    run = _Run(incident, caller)
    run.report.problems = [row for row in read if isinstance(row, Remark)]
    queue: list[tuple[str, Row]] = []
    sound = [row for row in read if isinstance(row, Row)]
    run.report.untagged = sum(row.tag is None for row in sound)
    for tag, its_rows in sorting.by_tag(sound, source).items():
        settled, problems = sorting.settle(tag, its_rows)
        run.report.problems += problems
        queue += [(tag, row) for row in settled]
    for part in _jobs(queue):
        run.note(run.plan(part) if preview else writer.write(partial(run.store, part)))
    return run.finish()


def _unless_staged(row: Row | Remark, incident: Incident) -> Row | Remark:
    if isinstance(row, Row) and row.exercise and not incident.exercise:
        return Remark(row=row.number, cause="It comes from an exercise, and this incident is real.")
    return row


def _jobs(queue: Iterable[tuple[str, Row]]) -> Iterator[list[tuple[str, Row]]]:
    part: list[tuple[str, Row]] = []
    entries = 0
    for tag, row in queue:
        part.append((tag, row))
        entries += len([*row.other_tags, *row.injuries, *row.treatments, *row.notes])
        if len(part) == ROWS_PER_JOB or entries >= ENTRIES_PER_JOB:
            yield part
            part, entries = [], 0
    if part:
        yield part


class _Run:
    def __init__(self, incident: Incident, caller: journal.Writer) -> None:
        self.incident, self.caller, self.report = incident, caller, Report()
        self.taken: set[str] = set()
        self.new: set[str] = set()
        self.changed: set[str] = set()
        # An exercise takes no real vehicle or bed, and the other way round.
        ours = {"exercise": incident.exercise}
        self.registers = {
            "vehicle": Register(Vehicle.objects.filter(**ours)),
            "hospital": Register(Hospital.objects.filter(**ours)),
        }

    def plan(self, part: Sequence[tuple[str, Row]]) -> list[Plan]:
        known = past.read(self.incident, {t for tag, row in part for t in (tag, *row.other_tags)})
        now, plans = timezone.now(), []
        for tag, row in part:
            plan = Plan(tag, row, known.setdefault(tag, past.Past({tag})), now)
            plan.make(self.registers, known)
            plans.append(plan)
        return plans

    def store(self, part: Sequence[tuple[str, Row]]) -> list[Plan]:
        incident = journal.lock(self.incident.id)
        plans = self.plan(part)
        journal.append(incident, [draft for plan in plans for draft in plan.drafts], self.caller)
        Echo.objects.bulk_create(
            Echo(incident=incident, tag=plan.tag, event=id) for plan in plans for id in plan.echoes
        )
        return plans

    def note(self, plans: Iterable[Plan]) -> None:
        for plan in plans:
            self.taken.add(plan.tag)
            if plan.drafts:
                is_new = plan.drafts[0].kind.name == "registered"
                (self.new if is_new else self.changed).add(plan.tag)
            self.report.remarks += [Remark(row=plan.row.number, cause=r) for r in plan.remarks]

    def finish(self) -> Report:
        report = self.report
        report.imported, report.new = len(self.taken), len(self.new)
        report.changed = len(self.changed - self.new)
        report.problems.sort(key=lambda problem: problem.row)
        report.remarks.sort(key=lambda remark: remark.row)
        return report
