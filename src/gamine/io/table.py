"""Rows of a user's table that know where they came from, so that errors can say so."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import NoReturn, Self

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Indices, Mask
from gamine.errors import InputError
from gamine.io.columns import OTHER, header_key
from gamine.io.numbers import NumberFormat, UnreadableNumber
from gamine.options.tables import Heading

ROWS_PER_CHUNK = 500_000


@dataclass(frozen=True, eq=False)
class Table:
    """Some columns of a user's table, with what an error needs to name the file and the row.

    The frame's columns are named by their labels, such as `source`. `headings` maps each label to
    the user's column name. io/columns.py explains both terms.
    """

    origin: str  # a file name, or the name of a Python argument
    frame: pd.DataFrame  # indexed by row number, or by part and row number
    number_format: NumberFormat = field(default_factory=NumberFormat)
    headings: Mapping[str, object] = field(default_factory=dict)  # of all columns, read or not
    names: Mapping[str, str] = field(default_factory=dict)  # a graph file's node names, by id
    nodes: Collection[object] = ()  # those that a graph or matrix declares, even without an edge
    undirected: bool = False  # whether the file declares that all its edges go both ways

    def __len__(self) -> int:
        return len(self.frame)

    def __contains__(self, column: str) -> bool:
        return column in self.frame

    @property
    def others(self) -> dict[str, object]:
        """The user's names for the columns that were not asked for, by label."""
        return {label: name for label, name in self.headings.items() if label.startswith(OTHER)}

    def other_column(self, heading: Heading) -> str | None:
        """Return the label of the column with this name or position, among `others`."""
        for label, name in self.others.items():
            if header_key(name) == header_key(heading) or label == f"{OTHER}{heading}":
                return label
        return None

    def take(self, rows: Indices | Mask) -> Self:
        return replace(self, frame=self.frame.iloc[rows])

    def assign(self, columns: Mapping[str, object]) -> Self:
        return replace(self, frame=self.frame.assign(**columns))  # type: ignore[arg-type]

    def as_headed(self) -> pd.DataFrame:
        """Return the frame with the user's column names in place of the labels."""
        return self.frame.set_axis([self.headings.get(str(n), n) for n in self.frame], axis=1)

    def row(self, position: int) -> str:
        """How a message should name the row at this position."""
        return row_name(self.frame.index[position])

    def cell(self, column: str, position: int) -> object:
        """Return one cell as a Python value, so that a message shows 7 and not np.int64(7)."""
        return self.frame[column].iloc[position : position + 1].tolist()[0]

    def fail(self, position: int, cause: str) -> NoReturn:
        """Raise an `InputError` that names the table and the row at this position."""
        raise InputError(f"{self.origin}, row {self.row(position)}: {cause}")

    def reject(self, bad: Mask | pd.Series, column: str, cause: str) -> None:
        """Fail at the first bad row, if any, quoting its cell."""
        positions = np.flatnonzero(np.asarray(bad))
        if len(positions):
            more = f" ({len(positions) - 1} more rows like it)" if len(positions) > 1 else ""
            self.fail(
                positions[0], f"{column} {shown(self.cell(column, positions[0]))} {cause}{more}"
            )

    def empty_cells(self, column: str) -> Mask:
        cells = self.frame[column]
        if cells.dtype.kind in "biufmM":
            return cells.isna().to_numpy()
        return (cells.isna() | cells.isin([""])).to_numpy()

    def ids(self, column: str) -> pd.Series:
        """Return a column of ids. Refuse a cell that is empty, is a list, or may be rounded."""
        if (cells := self.frame[column]).dtype == object:
            self.reject(~cells.map(pd.api.types.is_hashable).astype(bool), column, "is not one id")
        if (empty := self.empty_cells(column)).any():
            self.fail(int(empty.argmax()), f"{column} is empty")
        self.require_exact(column)
        return cells

    def require_exact(self, column: str) -> None:
        """Refuse float ids so large that two different ids could have been rounded to one."""
        cells = self.frame[column]
        if cells.dtype == object:
            cells = pd.Series([cell if isinstance(cell, float) else 0.0 for cell in cells])
        if cells.dtype.kind == "f":
            kind = getattr(cells.dtype, "numpy_dtype", cells.dtype)
            rounded = cells.abs().fillna(0) >= 2.0 ** (np.finfo(kind).nmant + 1)  # type: ignore[type-var]
            self.reject(rounded, column, "is a float too large to be exact; store ids as text")

    def unique_ids(self, column: str) -> pd.Index:
        """Return a column of ids as an index. An id that appears twice is an error."""
        ids = self.ids(column)
        repeated = ids.duplicated().to_numpy()
        if repeated.any():
            repeat = int(repeated.argmax())
            codes = pd.factorize(ids)[0]
            first = self.row(int(np.argmax(codes == codes[repeat])))
            self.fail(repeat, f"{column} {self.cell(column, repeat)!r} is already in row {first}")
        return pd.Index(ids.to_numpy(dtype=object), dtype=object, tupleize_cols=False)

    def numbers(
        self,
        column: str,
        low: float = 0,
        high: float = np.inf,
        *,
        allow_empty: bool = False,
        allow_minus_infinity: bool = False,
        remedy: Callable[[object], str] = lambda cell: "",
    ) -> Floats:
        """Finite numbers from `low` to `high`; an empty cell, where allowed, gives NaN.

        `remedy` gives the end of the message about a cell that is no such number.
        """
        try:
            values = self.number_format.parse(self.frame[column])
        except UnreadableNumber as error:
            cell = self.cell(column, error.position)
            self.fail(error.position, f"{column} {shown(cell)} {error}{remedy(cell)}")
        if not allow_empty:
            self.reject(np.isnan(values), column, "is empty or NaN, not a number")
        self.reject(
            values == np.inf if allow_minus_infinity else np.isinf(values), column, "is not finite"
        )
        limit = f"is below {low:g}" if high == np.inf else f"is outside [{low:g}, {high:g}]"
        if (outside := (values < low) | (values > high)).any():
            self.reject(outside, column, limit + remedy(values[outside][0]))
        return values


def shown(cell: object) -> str:
    """Quote a cell for a message. A long cell is cut down to its two ends."""
    text = repr(cell.tolist() if isinstance(cell, np.ndarray) else cell)
    return text if len(text) <= 200 else f"{text[:120]} ... {text[-60:]}"


def row_name(label: object) -> str:
    """Name a row for a message: `7`, or `7 of part-0.csv` for a row in a folder."""
    return (
        f"{label[1]} of {label[0]}" if isinstance(label, tuple) and len(label) == 2 else str(label)
    )
