"""This package's dataclasses to and from JSON. The names of their fields are therefore part of the stored format."""

from functools import cache
from typing import Any, TypeVar, cast

from pydantic import TypeAdapter, ValidationError

T = TypeVar("T")


def to_json(value: object) -> Any:
    """Plain data, without the fields that have their default."""
    return _adapter(cast(Any, type(value))).dump_python(value, exclude_defaults=True)


def from_json(kind: type[T], data: object) -> T:
    """Raises a `ValueError` that names the first field at fault."""
    try:
        return cast(T, _adapter(cast(Any, kind)).validate_python(data))
    except ValidationError as error:
        raise ValueError(".".join(map(str, error.errors()[0]["loc"]))) from error


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
