"""How the OpenAPI schema is drawn from the views and their shapes."""

import json
from typing import Any

from drf_spectacular.contrib.pydantic import PydanticExtension
from drf_spectacular.drainage import error as complain
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import ResolvedComponent
from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema

from accounts.access import COOKIE, TokenAuthentication, roles_for
from incidents.kinds import KINDS
from webapi.errors import ErrorBody

# Nothing that a path can name is longer.
LONGEST_NAME_IN_PATH = 200

_drawn: dict[str, str] = {}


class Untitled(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema(shape: type[BaseModel]) -> tuple[dict[str, Any], dict[str, Any]]:
    """A shape's schema, and those of the shapes inside it."""
    schema = shape.model_json_schema(
        ref_template="#/components/schemas/{model}", schema_generator=Untitled
    )
    parts = schema.pop("$defs", {})
    for name, part in ({shape.__name__: schema} | parts).items():
        _claim(name, part)
    return schema, parts


def _claim(name: str, schema: dict[str, Any]) -> None:
    """Components go by class name, so one shape would be described as its namesake."""
    text = json.dumps(schema, sort_keys=True)
    if _drawn.setdefault(name, text) != text:
        complain(f"Two different shapes are named {name}. Rename one.")


class ShapeExtension(PydanticExtension):  # type: ignore[no-untyped-call]
    """Describes what a shape accepts. The stock extension describes output, without limits."""

    priority = 1

    def map_serializer(self, auto_schema: AutoSchema, direction: str) -> dict[str, Any]:
        schema, parts = json_schema(self.target)
        for name, part in parts.items():
            component = ResolvedComponent(name, ResolvedComponent.SCHEMA, part, name)  # type: ignore[no-untyped-call]
            auto_schema.registry.register_on_missing(component)
        return schema


class TokenScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = TokenAuthentication
    name = ["token", "cookie"]

    def get_security_requirement(self, auto_schema: AutoSchema) -> list[dict[str, list[Any]]]:
        is_public = roles_for(auto_schema.view, auto_schema.method) is None
        return [{}] if is_public else [{"token": []}, {"cookie": []}]

    def get_security_definition(self, auto_schema: AutoSchema) -> list[dict[str, str]]:
        return [
            {"type": "http", "scheme": "bearer"},
            {"type": "apiKey", "in": "cookie", "name": COOKIE},
        ]


class Schema(AutoSchema):
    """Adds to each operation the roles that may call it, and the shape of its errors."""

    def get_operation_id(self) -> str:
        words = self.path.removeprefix("/api/v1/").replace("-", "_").split("/")
        named = ("one" if word.startswith("{") else word for word in words)
        return "_".join([self.method.lower(), *named])

    def get_description(self) -> str:  # type: ignore[override]
        roles = roles_for(self.view, self.method)
        return "Needs no credentials." if roles is None else f"Roles: {', '.join(sorted(roles))}."

    def _get_response_bodies(self, direction: Any = "response") -> Any:
        shape = self.get_response_serializers()
        if self.method == "DELETE" and isinstance(shape, type):  # Which it would take for a 204.
            return {"200": self._get_response_for_code(shape, "200")}  # type: ignore[no-untyped-call]
        return super()._get_response_bodies(direction)

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        if operation := super().get_operation(*args, **kwargs):
            for parameter in operation.get("parameters", ()):
                if parameter["in"] == "path" and parameter["schema"] == {"type": "string"}:
                    parameter["schema"] = {"type": "string", "maxLength": LONGEST_NAME_IN_PATH}
            error = self.resolve_serializer(ErrorBody, "response").ref  # type: ignore[arg-type]
            operation["responses"]["4XX"] = {
                "description": "Refused. The message names the field or the cause.",
                "content": {"application/json": {"schema": error}},
            }
        return operation


def add_event_kinds(result: dict[str, Any], **kwargs: Any) -> dict[str, Any]:
    schemas = result["components"]["schemas"]
    for kind in KINDS.values():
        schema, parts = json_schema(kind.shape)
        schemas.update(parts)
        schemas[kind.shape.__name__] = schema | {"title": f"data of `{kind.name}`"}
    return result
