"""Column names that differ only in a number, such as rec_1 and rec_2, or v1 and v2."""

import re
from collections import defaultdict
from collections.abc import Iterable

from gamine.errors import examples
from gamine.io.columns import Header, header_key, numbered


def longest_series(names: Iterable[object]) -> list[object]:
    """Return the largest group of names that are alike but for their digits."""
    by_stem = defaultdict(list)
    for name in names:
        by_stem[header_key(re.sub(r"\d+", "0", str(name)))].append(name)
    return max(by_stem.values(), key=len, default=[])


def list_columns(header: Header) -> list[object]:
    """Return numbered columns, such as rec_1 and rec_2, that seem to hold one list between them.

    The result is empty unless there are at least two of them, and at least one other column.
    """
    # The names that stand in for a missing header are numbered too, but say nothing.
    real_names = (name for name in header if name not in numbered(len(header)))
    series = longest_series(name for name in real_names if re.fullmatch(r"\D*\d+", str(name)))
    return series if 1 < len(series) < len(header) else []


def about_list_columns(series: list[object]) -> str:
    return (
        f"If {examples(list(map(str, series)))} hold one list, give each target a row under "
        '`target`, or put the whole list there, as in ["a", "b"]'
    )
