"""Parse and check the values of flags."""

import re
from collections.abc import Callable
from typing import Any

import click

from gamine.options.tables import Heading


def one_value(
    parse: Callable[..., Any] | None,
    context: click.Context,
    flag: click.Parameter,
    values: tuple[Any, ...],
) -> Any:
    """Return a flag's one value, after `parse` if there is one. Refuse several."""
    if len(set(values)) > 1:
        raise click.BadParameter(f"it takes one value, but got {' and '.join(map(str, values))}")
    value = values[0] if values else None
    return parse(context, flag, value) if parse else value


def _pairs(
    texts: list[str], form: str, split: Callable[[str, str], tuple[str, str, str]]
) -> dict[str, str]:
    """Parse texts of the form KEY=VALUE. `split` decides which of several `=` divides the two."""
    pairs: dict[str, str] = {}
    for text in texts:
        key, _, value = (part.strip() for part in split(text, "="))
        if not (key and value):
            raise click.BadParameter(f"{text!r} is not of the form {form}")
        if pairs.setdefault(key, value) != value:
            raise click.BadParameter(f"{key!r} is given as both {pairs[key]!r} and {value!r}")
    return pairs


def headings(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, Heading]:
    """Parse --columns. A number is a position, unless it is in quotes."""
    # A column name may contain commas, so split only at a comma that the next `name=` follows.
    items = [item for text in texts for item in re.split(r",(?=\s*\w+\s*=)", text)]
    pairs = _pairs(items, "source=From", str.partition)
    return {name: _heading(value) for name, value in pairs.items()}


def heading_list(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> list[Heading]:
    """Parse --also. Commas separate the columns, unless they are within double quotes."""
    items = [item for text in texts for item in re.findall(r'(?:"[^"]*"|[^,])+', text) or [""]]
    return [_heading(item.strip()) for item in items]


def _heading(text: str) -> Heading:
    return int(text) if text.isdecimal() else re.sub(r"""^(["'])(.*)\1$""", r"\2", text)


def label_costs(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, float]:
    """Parse --label. A label may contain `=`, so its cost follows the last one."""
    pairs = _pairs(list(texts), "LABEL=COST", str.rpartition)
    if crowded := [label for label in pairs if re.search(r"=[\d.]+\s*,", label)]:
        raise click.BadParameter(f"{crowded[0]!r} holds several labels; give --label once for each")
    return {label: click.FLOAT(cost) for label, cost in pairs.items()}


def numbers(_: click.Context, __: click.Parameter, text: str | None) -> list[float]:
    """Parse numbers that are separated by commas, as for --trade-off."""
    return [] if text is None else [click.FLOAT(item) for item in text.split(",")]
