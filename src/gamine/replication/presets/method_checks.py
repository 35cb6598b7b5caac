"""Check each method's function and parameters as the preset loads, and so before any job runs."""

import inspect
import re
import sys
from collections.abc import Callable, Collection
from contextlib import redirect_stdout, suppress
from numbers import Real
from pathlib import Path
from traceback import extract_tb
from types import SimpleNamespace
from typing import Any, get_type_hints

from pydantic import PydanticUserError, TypeAdapter, ValidationError

from gamine.errors import InputError
from gamine.options.problem import ProblemOptions
from gamine.options.search import SearchOptions
from gamine.replication.cells.cell import NUMBER_PATTERN
from gamine.replication.cells.methods import BUILT_IN, options_of
from gamine.replication.cells.own_method import imported
from gamine.replication.presets.grids import MethodSpec, MetricSpec
from gamine.replication.spelling import no_such

Params = dict[str, Any]
NUMBER_AS_TEXT = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")


class MissingPackage(InputError):
    """A method cannot be imported here. That is no mistake in the preset."""


def with_checked_params(name: str, method: MethodSpec) -> MethodSpec:
    """Return the method with its parameters converted to the types that its code expects.

    Numbers may arrive as text, since `--config` passes every nested value so.
    """
    place = f"methods.{name}"
    if method.file and method.function:
        function = _function(method.file, method.function, place)
        params = _checked_arguments(function, method.params, f"{place}.params")
    else:
        params = _checked_options(str(method.algorithm), method.params, place)
    return method.model_copy(update={"params": params})


def check_metric(name: str, metric: MetricSpec) -> None:
    place = f"metrics.{name}"
    _checked_arguments(_function(metric.file, metric.function, place), {}, place)


def _checked_options(algorithm: str, params: Params, place: str) -> Params:
    """Check and convert the parameters of a variant of a built-in algorithm."""
    if algorithm not in BUILT_IN and not re.fullmatch(
        f"mms(-unpruned)?(-{NUMBER_PATTERN})?", algorithm
    ):
        raise InputError(f"{place}.algorithm: {no_such('built-in algorithm', algorithm, BUILT_IN)}")
    checked = {}
    for key, value in params.items():
        if key not in options_of(algorithm):
            cause = no_such(f"option of {algorithm} named", key, options_of(algorithm))
            raise InputError(f"{place}.params.{key}: {cause}")
        options_class = ProblemOptions if key == "harm_threshold" else SearchOptions
        checked[key] = _converted(
            value, get_type_hints(options_class)[key], f"{place}.params.{key}"
        )
        try:
            options_class(**{key: checked[key]})
        except InputError as error:
            raise InputError(f"{place}.params.{key}: {error}") from None
    return checked


def _function(file: Path, name: str, place: str) -> Callable[..., object]:
    """Import the named function from a user's file, or raise an `InputError` that says why not."""
    try:
        # What the file prints must not end up in the output of `snakemake --dag`.
        with redirect_stdout(sys.stderr):
            module = imported(file.resolve())
    except (Exception, SystemExit) as error:
        frames = [f for f in extract_tb(error.__traceback__) if f.filename == str(file.resolve())]
        line = f", line {frames[-1].lineno}" if frames else ""
        kind = MissingPackage if isinstance(error, ImportError) else InputError
        raise kind(f"{place}.file: {file}{line}: {type(error).__name__}: {error}") from None
    if not callable(function := getattr(module, name, None)):
        functions = [key for key, value in vars(module).items() if inspect.isfunction(value)]
        raise InputError(f"{place}.function: in {file}, {no_such('function', name, functions)}")
    return function


def _checked_arguments(function: Callable[..., object], params: Params, place: str) -> Params:
    """Check that the user's function accepts the parameters, and convert their values."""
    signature, hints = inspect.signature(function), _type_hints(function, params)
    parameters = list(signature.parameters.values())[1:]  # The first one takes the task.
    named = {p.name: p for p in parameters if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)}
    takes_any = any(parameter.kind == parameter.VAR_KEYWORD for parameter in parameters)
    if not takes_any and (unknown := [key for key in params if key not in named]):
        raise InputError(f"{place}.{unknown[0]}: {no_such('parameter', unknown[0], named)}")
    try:
        signature.bind("the task", **params)
    except TypeError as error:
        raise InputError(f"{place}: the function cannot be called with a task: {error}") from None
    checked = {}
    for key, value in params.items():
        default = named[key].default if key in named else None
        checked[key] = _converted(
            value, hints.get(key, _type_like(default, value)), f"{place}.{key}"
        )
        unsure = key not in hints and not isinstance(default, str)
        if unsure and isinstance(checked[key], str) and NUMBER_AS_TEXT.fullmatch(checked[key]):
            raise InputError(
                f"{place}.{key}: {value!r} could be a number or text. Annotate the parameter in "
                "the function, as float, int or str"
            )
    return checked


def _type_hints(function: Callable[..., object], names: Collection[str]) -> dict[str, Any]:
    """Resolve the annotations of these parameters alone. That of the task would import Numba."""
    annotations = getattr(function, "__annotations__", {})
    chosen = SimpleNamespace(__annotations__={n: annotations[n] for n in names if n in annotations})
    with suppress(NameError, TypeError):  # An annotation may name a type that is never imported.
        return get_type_hints(chosen, getattr(inspect.unwrap(function), "__globals__", {}))
    return {}


def _type_like(default: object, value: object) -> Any:
    """Guess the type of a parameter without an annotation, from its default.

    Only text is converted, and only if the default is a number or a flag.
    """
    if not (isinstance(value, str) and isinstance(default, Real)):
        return Any
    if isinstance(default, bool):
        return bool
    return int if isinstance(default, int) and value.lstrip("+-").isdigit() else float


def _converted(value: Any, kind: Any, place: str) -> Any:
    try:
        adapter = TypeAdapter(kind)
    except PydanticUserError:
        return value  # The annotation is a class of the user's, which we cannot judge.
    try:
        return adapter.dump_python(adapter.validate_python(value), mode="json")
    except ValidationError as error:
        raise InputError(f"{place}: {error.errors()[0]['msg']}, not {value!r}") from None
