"""The options that several commands share, and how their values are written."""

import re
from collections.abc import Callable
from dataclasses import fields
from pathlib import Path
from typing import Any, TypeVar, get_args

import click

from gamine.options import DEFAULT_ALPHA, Heading, Repeats, Shape

PATH = click.Path(path_type=Path)
Command = Callable[..., None]
Group = TypeVar("Group")


def together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def take(kind: type[Group], arguments: dict[str, Any]) -> Group:
    """Move those arguments into a dataclass that it has fields for."""
    names = [field.name for field in fields(kind) if field.name in arguments]  # type: ignore[arg-type]
    return kind(**{name: arguments.pop(name) for name in names})


def _pairs(
    texts: list[str], form: str, split: Callable[[str, str], tuple[str, str, str]]
) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in texts:
        key, _, value = (part.strip() for part in split(text, "="))
        if not (key and value):
            raise click.BadParameter(f"{text!r} is not of the form {form}")
        if pairs.setdefault(key, value) != value:
            raise click.BadParameter(f"{key!r} is given as both {pairs[key]!r} and {value!r}")
    return pairs


def _headings(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, Heading]:
    """A number is a position, unless it is in quotes."""
    items = [item for text in texts for item in re.split(r",(?=\s*\w+\s*=)", text)]
    return {
        name: int(way) if way.isdecimal() else re.sub(r"""^(["'])(.*)\1$""", r"\2", way)
        for name, way in _pairs(items, "source=From", str.partition).items()
    }


def _costs(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, float]:
    pairs = _pairs(list(texts), "LABEL=COST", str.rpartition)
    if crowded := [label for label in pairs if re.search(r"=[\d.]+\s*,", label)]:
        raise click.BadParameter(f"{crowded[0]!r} holds several labels; give --label once for each")
    return {label: click.FLOAT(cost) for label, cost in pairs.items()}


edge_options = together(
    click.argument("edges", type=PATH),
    click.option(
        "--columns",
        multiple=True,
        callback=_headings,
        metavar="source=From,...",
        help="Your names for columns, or their positions from 1 in a file without a header.",
    ),
    click.option(
        "--repeats",
        type=click.Choice(get_args(Repeats)),
        default="error",
        help="Refuse repeated edges, or add them up; without weights, each row counts 1.",
    ),
    click.option("--drop-sinks", is_flag=True, help="Remove nodes without a list, repeatedly."),
)

graph_options = together(
    edge_options,
    click.option("--costs", type=PATH, required=True, help="Table node,cost; costs in [0, 1]."),
    click.option(
        "--label",
        multiple=True,
        callback=_costs,
        metavar="LABEL=COST",
        help="The cost column holds labels; give this once for each.",
    ),
    click.option("--unlabelled", type=float, metavar="COST", help="Cost of a node without one."),
    click.option("--alpha", default=DEFAULT_ALPHA, help="Chance that a walk ends at each step."),
    click.option(
        "--shape",
        type=click.Choice(get_args(Shape)),
        default="uniform",
        help="How clicks spread over a list that has no weights.",
    ),
    click.option("--start", type=PATH, help="Table node,weight: where walks begin."),
)
