"""Checks a rubric's fields against the schema, and sets the bad ones aside so that the rest can still be checked."""

import contextlib
import re
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from grader.rubric.faults import Faults, Where
from grader.rubric.schema import FORMAT, RubricSpec
from grader.rubric.suggestions import near_miss, replacing
from grader.vocabulary.lists import listed
from grader.wording import Message, say

_EXPECTED = {"string_type": "rubric.wants_text", "list_type": "rubric.wants_list"}


def check_shape(data: Any, model: type[RubricSpec], faults: Faults) -> RubricSpec:
    if not isinstance(data, dict) or not data:
        faults.add((), say("rubric.not_a_rubric"))
        faults.raise_any()
    if isinstance(version := data.get("format"), str) and version != str(FORMAT):
        newer = re.fullmatch(r"\d{1,9}", version) and int(version) > FORMAT
        faults.add(("format",), say("rubric.newer" if newer else "rubric.bad_format", found=version, known=FORMAT))
        faults.raise_any()
    while True:
        try:
            return model.model_validate(data)
        except ValidationError as invalid:
            errors = invalid.errors()
        news = [error for error in errors if error["type"] != "missing" or error["loc"][:-1] not in faults.damaged]
        misspelt = {
            (*error["loc"][:-1], _meant(model, error["loc"])) for error in errors if error["type"] == "extra_forbidden"
        }
        for error in news:
            if error["loc"] not in misspelt:
                faults.add(error["loc"], _message(model, error))
        faults.damaged |= {error["loc"][:-1] for error in errors}
        if not all([_set_aside(model, data, error) for error in errors]):  # noqa: C419 - each one must run
            faults.raise_any()


def _model_at(model: type[BaseModel], where: Where) -> type[BaseModel]:
    def models(annotation: Any) -> list[type[BaseModel]]:
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            return [annotation]
        return [model for argument in get_args(annotation) for model in models(argument)]

    keys = iter(where)
    for key in keys:
        annotation = model.model_fields[str(key)].annotation
        if "dict[" in str(annotation) or "list[" in str(annotation):
            next(keys, None)
        model = models(annotation)[0]
    return model


def _meant(model: type[BaseModel], where: Where) -> str | None:
    fields = _model_at(model, where[:-1]).model_fields
    if synonym := next((name for name in fields if str(where[-1]).lower() in listed(f"rubrics.field_{name}")), None):
        return synonym
    suggestion = near_miss(str(where[-1]), fields)
    return str(suggestion.fields["name"]) if isinstance(suggestion, Message) else None


def _message(model: type[BaseModel], error: ErrorDetails) -> Message:
    where, kind = error["loc"], error["type"]
    if kind == "missing":
        return say("rubric.missing", field=where[-1])
    if kind == "extra_forbidden" and error["input"] == "":
        return say("rubric.cut_at_comma", field=where[-1])
    if kind == "extra_forbidden":
        hint = (
            replacing("rubric.near_miss", str(where[-1]), meant, name=meant) if (meant := _meant(model, where)) else ""
        )
        return say("rubric.unknown_field", field=where[-1], hint=hint)
    if kind == "literal_error":
        allowed = re.findall(r"'(\w+)'", error.get("ctx", {}).get("expected", ""))
        found = str(error["input"])[:40]
        return say("rubric.not_one_of", found=found, allowed=", ".join(allowed), hint=near_miss(found, allowed))
    return say(_EXPECTED.get(kind, "rubric.wants_fields"))


def _set_aside(model: type[BaseModel], data: Any, error: ErrorDetails) -> bool:
    """Drop a bad field, or stand something empty in for a missing one. False if there is nothing left to check."""
    *path, last = error["loc"]
    parent = data
    with contextlib.suppress(KeyError, IndexError, TypeError):
        for key in path:
            parent = parent[key]
        if error["type"] == "missing":
            parent[last] = {"questions": [], "steps": [], "answer": [], "written": [], "parts": {}, "answers": {}}.get(
                str(last), ""
            )
        elif isinstance(parent, list):
            parent[int(last)] = "" if error["type"] == "string_type" else {}
        elif error["type"] == "extra_forbidden" and (meant := _meant(model, error["loc"])) and meant not in parent:
            parent[meant] = parent.pop(last)
        else:
            del parent[last]
        return True
    return False
