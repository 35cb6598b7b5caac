"""Keep a spreadsheet that opens a CSV file from running its text as formulas."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from gamine.doubts import doubt
from gamine.errors import examples

_START = r"[\t\r]|\s*[-=+@]"
_NUMBER = r"^\s*[-+][\d.,]*(\d[eE][-+]?\d+)?%?$"
# Without a bracket or an operator, an id such as -dQw4w9 or @handle can call nothing.
_HARMLESS_ID = r"^[-+@][\pL\pM\pN_.@-]*$"


def escaped(cells: pa.Array) -> pa.Array:
    """Put an apostrophe before each text that a spreadsheet would take for a formula."""
    if not pc.any(is_formula := _are_formulas(cells, unless=_NUMBER)).as_py():
        return cells
    return pc.if_else(is_formula, pc.utf8_replace_slice(cells, 0, 0, "'"), cells)


def unescaped(cells: pd.Series) -> pd.Series:
    """Remove the apostrophes that `escaped` adds."""
    return cells.str.replace(f"^'({_START})", r"\1", regex=True)


def doubt_formulas(ids: pd.Index) -> None:
    """Doubt the ids that could run as formulas. Programs join on ids, so none can be escaped."""
    texts = pa.array([name for name in ids.tolist() if isinstance(name, str)], pa.large_string())
    if formulas := texts.filter(_are_formulas(texts, unless=f"{_HARMLESS_ID}|{_NUMBER}")):
        doubt(
            "formulas",
            f"a spreadsheet would run {len(formulas):,} id(s) in the CSV output as formulas: "
            f"{examples(formulas[:4].to_pylist())}. Rename them, or write xlsx or Parquet, where "
            "the command offers that",
        )


def _are_formulas(cells: pa.Array, unless: str) -> pa.Array:
    """Mark the texts that start like a formula, and do not match the pattern `unless`."""
    starts = pc.match_substring_regex(cells, f"^({_START})")
    return pc.and_not(starts, pc.match_substring_regex(cells, unless))
