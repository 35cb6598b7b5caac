"""Word what Pydantic finds wrong with a preset: the key's place, the cause, the nearest name."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from gamine.replication.spelling import no_such, suggestion


def problems(error: ValidationError, model: type[BaseModel]) -> Iterator[str]:
    """Yield a line for each problem in the data that was given for this model."""
    for problem in error.errors():
        place, context = problem["loc"], problem.get("ctx", {})
        if problem["type"] == "extra_forbidden":
            cause = "unknown key" + suggestion(place[-1], _keys_at(place[:-1], model))
        elif choices := context.get("expected") or context.get("expected_tags"):
            given = context.get("tag", problem["input"])
            cause = no_such("value", given, re.findall(r"'([^']*)'", choices))
        else:
            cause = str(context.get("error", problem["msg"]))
        # A check of the whole preset names the place itself.
        yield f"{'.'.join(map(str, place))}: {cause}" if place else cause


def _keys_at(place: Sequence[str | int], model: type[BaseModel]) -> list[str]:
    """List the keys that are allowed at a place such as ("datasets", "mine", "video")."""
    models = [model]
    for part in place:
        fields = [each.model_fields[part] for each in models if part in each.model_fields]
        inner = [each for field in fields for each in _models_in(field.annotation)]
        of_kind = [each for each in models if part in _kinds_of(each)]
        # A part that is neither a key nor a kind is a name that the user chose.
        models = inner or of_kind or models
    return [key for each in models for key in each.model_fields]


def _models_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models_in(argument)]


def _kinds_of(model: type[BaseModel]) -> tuple[str, ...]:
    return get_args(model.model_fields["kind"].annotation) if "kind" in model.model_fields else ()
