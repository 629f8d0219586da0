from pathlib import Path
from typing import Any, get_args

from django.core.management import BaseCommand, CommandError, CommandParser

from alerts.services import actions, shapes
from webapi.bodies import parse_form
from webapi.errors import Refusal


def _names(formats: Any) -> tuple[str, ...]:
    return get_args(get_args(formats)[0])


class Command(BaseCommand):
    help = "Parse, generate, convert, compare or draw ISANs, with the data folder's map."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        services = parser.add_subparsers(dest="service", required=True)
        explain = services.add_parser("parse", help="print what an ISAN means, as JSON")

        generate = services.add_parser("generate", help="print a new ISAN")
        generate.add_argument("--time", help="ISO 8601 with an offset (default: now)")
        generate.add_argument("--time-uncertainty-s", type=int, metavar="N")
        for number in "lat", "lon", "location-uncertainty-m", "altitude-m", "altitude-uncertainty":
            generate.add_argument(f"--{number}", type=float, metavar="N")
        generate.add_argument("--floor", type=int, metavar="N")
        generate.add_argument("--address", help="twelve parts between ^")
        generate.add_argument("--identifier", help="default: ten random digits")
        generate.add_argument("--identifier-kind", choices=_names(shapes.IdentifierName))

        convert = services.add_parser("convert", help="print it in other formats (default: tag 0)")
        convert.add_argument("--time-format", choices=_names(shapes.TimeName))
        convert.add_argument("--time-uncertainty-format", choices=_names(shapes.DurationName))
        convert.add_argument("--location-format", choices=_names(shapes.LocationName))
        convert.add_argument("--code-length", type=int, metavar="N", help="default: 11")

        compare = services.add_parser("compare", help="print whether two may be one event, as JSON")
        compare.add_argument("a", metavar="ISAN")
        compare.add_argument("b", metavar="ISAN")

        draw = services.add_parser("map", help="write a JPEG of its point and circle")
        for service in (explain, convert, draw):
            service.add_argument("isan", metavar="ISAN")
        draw.add_argument("file", type=Path, metavar="FILE.jpg", help="must not exist yet")

    def handle(self, *, service: str, **options: Any) -> None:
        given = {name: value for name, value in options.items() if value is not None}
        try:
            self.stdout.write(self._serve(service, given))
        except Refusal as refusal:
            raise CommandError(refusal.problem.message) from refusal

    def _serve(self, service: str, given: dict[str, Any]) -> str:
        match service:
            case "parse":
                meaning = actions.explain(parse_form(shapes.GivenIsan, given))
                return meaning.model_dump_json(indent=2)
            case "generate":
                values = parse_form(shapes.IsanValues, given)
                return actions.generate(values.model_dump(exclude_unset=True)).isan
            case "convert":
                converted = actions.convert(parse_form(shapes.IsanConversion, given))
                if converted.note:
                    self.stderr.write(converted.note)
                return converted.isan
            case "compare":
                return actions.compare(parse_form(shapes.IsanPair, given)).model_dump_json(indent=2)
        jpeg = actions.draw(parse_form(shapes.GivenIsan, given))
        try:
            with given["file"].open("xb") as file:
                file.write(jpeg)
        except OSError as error:
            raise CommandError(f"Cannot write {given['file']}: {error.strerror}.") from error
        return f"Wrote {given['file']}."
