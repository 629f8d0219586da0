from drf_spectacular.utils import OpenApiParameter
from pydantic import BaseModel

_OWN = ("title", "description")


def parameters_of(shape: type[BaseModel]) -> list[OpenApiParameter]:
    """For the schema: the query that a shape reads, with its limits."""
    schema = shape.model_json_schema()
    return [
        OpenApiParameter(
            name,
            # A query cannot say null, which is the last of the choices.
            {
                key: value
                for key, value in field.get("anyOf", [field])[0].items()
                if key not in _OWN
            },
            required=name in schema.get("required", ()),
            description=field.get("description", ""),
        )
        for name, field in schema["properties"].items()
    ]
