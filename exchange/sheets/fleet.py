"""Registering hospitals and vehicles from a table."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal, get_args

from exchange.importing import Remark, Report
from exchange.sheets import cells
from exchange.sheets.table import Cell, Table
from transport import registry
from transport.models import Hospital, Vehicle
from transport.shapes import Bed, NewHospital, NewVehicle
from webapi.bodies import parse
from webapi.errors import Conflict, TooLarge

MOST_STATIONS = 1_000

Stations = Literal["hospitals", "vehicles"]
New = NewHospital | NewVehicle

_READERS: dict[str, Callable[[str], object]] = {
    **dict.fromkeys(("lat", "lon"), cells.number),
    **dict.fromkeys((*get_args(Bed), "stretchers", "seats"), cells.count),
    "specialities": lambda text: [cells.word("speciality", part) for part in cells.several(text)],
}


def take(subject: Stations, table: Table, *, exercise: bool, preview: bool) -> Report:
    """One that is registered already stays as it is: a list is older than what it reports."""
    if len(table.lines) > MOST_STATIONS:
        raise TooLarge(f"file: it has more than {MOST_STATIONS:,} {subject}")
    stations = Hospital.objects.all() if subject == "hospitals" else Vehicle.objects.all()
    registered = {str(it).casefold() for it in stations.filter(retired=False, exercise=exercise)}
    report = Report()
    firsts: dict[str, tuple[int, New]] = {}
    for read in table.read(partial(_station, subject, exercise)):
        if isinstance(read, Remark):
            report.problems.append(read)
            continue
        number, new = read
        name = new.name if isinstance(new, NewHospital) else new.call_sign
        first_number, first = firsts.setdefault(name.casefold(), read)
        try:
            if first != new:
                raise Conflict(f"It disagrees with row {first_number}, which is also {name}.")
            if first_number != number:
                continue
            if name.casefold() in registered:
                cause = f"{name} is registered already, and stays as it is."
                report.remarks.append(Remark(row=number, cause=cause))
            else:
                if not preview:
                    _register(new)
                report.new += 1
            report.imported += 1
        except Conflict as refusal:
            report.problems.append(Remark(row=number, cause=str(refusal)))
    return report


def _station(
    subject: Stations, exercise: bool, number: int, filled: dict[str, Cell]
) -> tuple[int, New]:
    said: dict[str, Any] = {
        name: cell.read(_READERS.get(name, cells.name))
        for name, cell in filled.items()
        if not cells.is_blank(cell.text)
    } | {"exercise": exercise}
    if subject == "vehicles":
        return number, parse(NewVehicle, said)
    capacity = {bed: said.pop(bed) for bed in get_args(Bed) if bed in said}
    return number, parse(NewHospital, said | {"capacity": capacity})


def _register(new: New) -> None:
    if isinstance(new, NewHospital):
        registry.add_hospital(new)
    else:
        registry.add_vehicle(new)
