"""From bytes to a checked shape, and back."""

import json
import math
from collections.abc import Iterable, Mapping
from typing import IO, Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails, to_json
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request

from webapi.errors import Invalid, TooLarge

MAX_JSON_BYTES = 16 * 1024 * 1024
# Each takes up to a hundred bytes once it is parsed, and as few as two in the body.
MOST_VALUES = 1_000_000

S = TypeVar("S", bound=BaseModel)


def load_json(body: bytes) -> Any:
    if len(body) > MAX_JSON_BYTES:
        raise TooLarge(f"The body is larger than {MAX_JSON_BYTES // 2**20} MiB.")
    if len(body) > MOST_VALUES and sum(map(body.count, b",[{")) > MOST_VALUES:
        raise TooLarge(f"The body has more than {MOST_VALUES:,} commas and opening brackets.")
    try:
        # The standard parser lets NaN, broken surrogates and (so told) endless numbers through to
        # the shape's check, so that they cost one event and not its whole batch.
        return json.loads(
            body, parse_int=lambda digits: int(digits) if len(digits) < 99 else math.inf
        )
    except (ValueError, RecursionError) as error:
        raise Invalid(f"The body is not JSON: {error}") from error


def parse(shape: type[S], data: object, *, under: str = "") -> S:
    """`data` as a `shape`, or a refusal that names the faulty fields as found `under` a key."""
    try:
        return shape.model_validate(data)
    except ValidationError as error:
        faults = error.errors(include_url=False, include_input=False)[:5]
        raise Invalid("; ".join(_explain(fault, under) for fault in faults)) from error


def parse_form(shape: type[S], form: Mapping[str, Any]) -> S:
    """The same for a query string or a form, where other fields may stand beside ours."""
    return parse(shape, {name: form[name] for name in shape.model_fields if name in form})


def _explain(fault: ErrorDetails, under: str) -> str:
    field = ".".join(str(part)[:80] for part in (under, *fault["loc"]) if part != "")
    cause = {
        "extra_forbidden": "no such field",
        "model_type": "must be an object",
    }.get(fault["type"], fault["msg"].removeprefix("Value error, "))
    return f"{field or 'body'}: {cause.removeprefix(f'{field}: ')}"


class JSONParser(BaseParser):
    media_type = "application/json"

    def parse(self, stream: IO[Any], media_type: Any = None, parser_context: Any = None) -> Any:
        return load_json(stream.read(MAX_JSON_BYTES + 1))


class JSONRenderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self, data: Any, accepted_media_type: Any = None, renderer_context: Any = None
    ) -> bytes:
        return to_json(data)


class AlwaysJSON(DefaultContentNegotiation):
    """A client that asks only for `image/*` or a PDF must still reach the route that gives it."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: Any = None
    ) -> tuple[BaseRenderer, str]:
        renderer = next(iter(renderers))
        return renderer, renderer.media_type
