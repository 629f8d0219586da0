"""The formats in which a whole incident is exported, by the ending of the file's name."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple
from zoneinfo import ZoneInfo

from exchange import geojson, records
from exchange.fhir import bundle
from exchange.records import Record, Scene
from exchange.sheets import csv_out
from exchange.sheets.columns import Layout
from exchange.tep import writing
from incidents.models import Incident
from webapi.shapes import Shape, TimeZone


class ExportOptions(Shape):
    identities: bool = True
    """False leaves out names, exact ages and all free text."""
    tz: TimeZone = "UTC"
    """The zone in which a table gives its times, each with its offset."""


class Format(NamedTuple):
    media_type: str
    write: Callable[[Scene, Iterable[Record], Layout], Iterator[bytes]]
    corrects: bool = False
    """It can tell a receiver that a victim was entered in error, so it gets the withdrawn too."""

    def of(self, incident: Incident, options: ExportOptions) -> Iterator[bytes]:
        layout = Layout(options.identities, ZoneInfo(options.tz))
        victims = records.of_incident(
            incident, identities=layout.identities, withdrawn=self.corrects
        )
        return self.write(Scene.of(incident), victims, layout)


def _workbook(scene: Scene, victims: Iterable[Record], layout: Layout) -> Iterator[bytes]:
    from exchange.sheets import xlsx_out  # openpyxl would slow every start of the server.

    return xlsx_out.write(scene, victims, layout)


FORMATS = {
    "csv": Format("text/csv; charset=utf-8", lambda _, them, how: csv_out.write(them, how)),
    "xlsx": Format("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", _workbook),
    "geojson": Format("application/geo+json", geojson.write),
    "fhir.json": Format(bundle.MEDIA_TYPE, lambda _, them, __: bundle.write(them), corrects=True),
    "tep.xml": Format(writing.MEDIA_TYPE, lambda _, them, __: writing.write(them)),
}
