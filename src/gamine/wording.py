"""Put counts, shares and column names into words for messages."""

from collections.abc import Iterator

from gamine.errors import examples

MOST_UNUSED_LISTED = 8


def counted(count: int, thing: str) -> str:
    """Return a count with its noun, as in "1 node" or "1,200 nodes"."""
    return f"1 {thing}" if count == 1 else f"{count:,} {thing}s"


def percent(share: float) -> str:
    """Format a share as a percentage. A tiny one reads "under 0.1%", and never "0.0%"."""
    return "under 0.1%" if 0 < share < 0.001 else f"{share:.1%}"


def precise_percent(share: float) -> str:
    """Format a share as a percentage with at least two significant digits."""
    return f"{share:.1%}" if share >= 0.01 or share == 0 else f"{100 * share:#.2g}%"


def unused_columns(column_names: list[object]) -> Iterator[str]:
    """Yield the clause that lists the columns that were not used, if there are any."""
    if column_names:
        yield f"not used: {examples(list(map(str, column_names)), MOST_UNUSED_LISTED)}"


def listed(words: list[str]) -> str:
    """Join words as in "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
