from typing import Annotated

from pydantic import Field

from triage.guided.findings import finding_named
from triage.guided.interpreter import Findings
from triage.guided.protocol import Protocol, Version
from triage.guided.reading import MAX_BYTES
from triage.heads import Verdict
from webapi.errors import Invalid
from webapi.shapes import Flag, Name, Number, Shape, upload


class ProtocolInfo(Protocol):
    added_by: str | None
    """Null for one that is built in."""


class Protocols(Shape):
    protocols: list[ProtocolInfo]


class ProtocolUpload(Shape):
    file: Annotated[str, upload(MAX_BYTES)]


class Examination(Shape):
    findings: Annotated[dict[Name, Flag | Number | None], Field(max_length=64)]
    """By the name of a finding, or of a tablet's answer as it was stored. Null is not known."""
    version: Version | None = None
    """Of the protocol. Default: the highest."""

    def findings_for(self, protocol: Protocol) -> Findings:
        known = {name: value for name, value in self.findings.items() if value is not None}
        answers = protocol.answers()
        for name, value in known.items():
            try:
                _check(value, None if name in answers else finding_named(name).range)
            except ValueError as error:
                raise Invalid(f"findings.{name}: {error}") from error
        return known


def _check(value: bool | float, span: tuple[int, int] | None) -> None:
    if span is None:
        if not isinstance(value, bool):
            raise ValueError("must be true or false")
    elif isinstance(value, bool) or not span[0] <= value <= span[1]:
        raise ValueError(f"must be a number from {span[0]} to {span[1]}")


class Assessment(Shape):
    """It has either `category` or `ask`."""

    version: int
    category: Verdict | None = None
    ask: str | None = None
    """The next finding needed."""
