"""Turn Pydantic's errors about a preset into lines with the key, the cause and a suggestion."""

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
            value = context.get("tag", problem["input"])
            cause = no_such("value", value, re.findall(r"'([^']*)'", choices))
        else:
            cause = str(context.get("error", problem["msg"]))
        # An error from a check of the whole preset has no location, and names the key itself.
        yield (
            f"{'.'.join(str(key) for key in place if key != '[key]')}: {cause}" if place else cause
        )


def _keys_at(place: Sequence[str | int], model: type[BaseModel]) -> list[str]:
    """List the keys that are allowed at a place such as ("datasets", "mine", "video")."""
    models = [model]
    for part in place:
        fields = [
            candidate.model_fields[part] for candidate in models if part in candidate.model_fields
        ]
        inner = [candidate for field in fields for candidate in _models_in(field.annotation)]
        of_kind = [candidate for candidate in models if part in _kinds_of(candidate)]
        # A part that is neither a key nor a kind is a name that the user chose.
        models = inner or of_kind or models
    return [key for candidate in models for key in candidate.model_fields]


def _models_in(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for argument in get_args(annotation) for model in _models_in(argument)]


def _kinds_of(model: type[BaseModel]) -> tuple[str, ...]:
    return get_args(model.model_fields["kind"].annotation) if "kind" in model.model_fields else ()
