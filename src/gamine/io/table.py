"""Rows of a user's table that know where they came from, so that errors can say so."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Mask
from gamine.errors import InputError
from gamine.io.numbers import NumberFormat, UnreadableNumber


def header_key(name: object) -> str:
    """Names match whatever their case, padding, and choice of space, hyphen or underscore."""
    return "_".join(str(name).casefold().replace("-", " ").replace("_", " ").split())


@dataclass(frozen=True)
class Columns:
    required: Sequence[str]
    optional: Sequence[str] = ()

    def fit(self, header: Sequence[object]) -> bool:
        return set(map(header_key, self.required)) <= set(map(header_key, header))

    def locate(self, header: Sequence[object], origin: str) -> dict[str, int]:
        """The position of each wanted column that the header has."""
        if not self.fit(header):
            raise self.mismatch(header, origin)
        keys = [header_key(cell) for cell in header]
        wanted = [name for name in (*self.required, *self.optional) if header_key(name) in keys]
        for name in wanted:
            if keys.count(header_key(name)) > 1:
                raise InputError(f"{origin}: the header has more than one column {name!r}")
        return {name: keys.index(header_key(name)) for name in wanted}

    def mismatch(self, header: Sequence[object], origin: str) -> InputError:
        keys = set(map(header_key, header))
        missing = ", ".join(repr(name) for name in self.required if header_key(name) not in keys)
        found = ", ".join(repr(str(cell)[:30]) for cell in header[:8]) or "nothing"
        return InputError(
            f"{origin}: no column {missing}. The header must name {', '.join(self.required)}; "
            f"found {found}"
        )


@dataclass(frozen=True, eq=False)
class Table:
    origin: str  # a file name, or the name of a Python argument
    frame: pd.DataFrame  # indexed by row number
    number_format: NumberFormat = field(default_factory=NumberFormat)

    def __len__(self) -> int:
        return len(self.frame)

    def __contains__(self, column: str) -> bool:
        return column in self.frame

    def row(self, position: int) -> object:
        return self.frame.index[position]

    def cell(self, column: str, position: int) -> object:
        return self.frame[column].iloc[position : position + 1].tolist()[0]

    def fail(self, position: int, cause: str) -> NoReturn:
        raise InputError(f"{self.origin}, row {self.row(position)}: {cause}")

    def reject(self, bad: Mask | pd.Series, column: str, cause: str) -> None:
        """Fail at the first bad row, if any, quoting its cell."""
        positions = np.flatnonzero(np.asarray(bad))
        if len(positions):
            more = f" ({len(positions) - 1} more rows like it)" if len(positions) > 1 else ""
            self.fail(positions[0], f"{column} {self.cell(column, positions[0])!r} {cause}{more}")

    def empty_cells(self, column: str) -> Mask:
        cells = self.frame[column]
        return (cells.isna() | cells.isin([""])).to_numpy()

    def ids(self, column: str) -> pd.Series:
        empty = self.empty_cells(column)
        if empty.any():
            self.fail(int(empty.argmax()), f"{column} is empty")
        return self.frame[column]

    def unique_ids(self, column: str) -> pd.Index:
        ids = self.ids(column)
        repeated = ids.duplicated().to_numpy()
        if repeated.any():
            again = int(repeated.argmax())
            codes = pd.factorize(ids)[0]
            first = self.row(int(np.argmax(codes == codes[again])))
            self.fail(again, f"{column} {self.cell(column, again)!r} is already in row {first}")
        return pd.Index(ids.to_numpy(dtype=object), dtype=object, tupleize_cols=False)

    def numbers(
        self, column: str, low: float = 0, high: float = np.inf, *, allow_empty: bool = False
    ) -> Floats:
        """Finite numbers from `low` to `high`; an empty cell, where allowed, gives NaN."""
        try:
            values = self.number_format.parse(self.frame[column])
        except UnreadableNumber as error:
            self.fail(error.position, f"{column} {self.cell(column, error.position)!r} {error}")
        if not allow_empty:
            self.reject(np.isnan(values), column, "is empty or NaN, not a number")
        self.reject(np.isinf(values), column, "is not finite")
        limit = f"is below {low:g}" if high == np.inf else f"is outside [{low:g}, {high:g}]"
        self.reject((values < low) | (values > high), column, limit)
        return values
