"""Rows of a user's table that know where they came from, so that errors can say so."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np
import pandas as pd

from gamine.arrays import Floats, Mask
from gamine.errors import InputError, InputWarning
from gamine.io.numbers import NumberFormat, UnreadableNumber


def header_key(name: object) -> str:
    """Names match whatever their case, padding, and choice of space, hyphen or underscore."""
    return "_".join(str(name).casefold().replace("-", " ").replace("_", " ").split())


Heading = str | int  # a column's name, or its position from 1


@dataclass(frozen=True)
class Columns:
    required: Sequence[str]
    optional: Sequence[str] = ()
    # Where to look for a column, in order, if not under its own name.
    headings: Mapping[str, Sequence[Heading]] = field(default_factory=dict)

    @property
    def headerless(self) -> bool:
        """A file is taken to have no header if only positions are given."""
        return all(isinstance(way, int) for name in self.required for way in self._ways(name))

    def fit(self, header: Sequence[object]) -> bool:
        return self.matches(header) == len(self.required)

    def matches(self, header: Sequence[object]) -> int:
        found = self._found(header)
        return sum(name in found for name in self.required)

    def locate(self, header: Sequence[object], origin: str) -> dict[str, int]:
        """The position of each wanted column that the header has."""
        if not self.fit(header):
            raise self.mismatch(header, origin)
        keys, places = [header_key(cell) for cell in header], {}
        for name, way in self._found(header).items():
            if isinstance(way, str) and keys.count(header_key(way)) > 1:
                raise InputError(f"{origin}: the header has more than one column {way!r}")
            places[name] = keys.index(header_key(way)) if isinstance(way, str) else way - 1
            if isinstance(way, int) and isinstance(self._ways(name)[0], str):
                message = f"{origin}: taking column {way}, {header[way - 1]!r}, as the {name}"
                warnings.warn(message, InputWarning, stacklevel=2)
        return places

    def _ways(self, name: str) -> Sequence[Heading]:
        return self.headings.get(name, [name])

    def _found(self, header: Sequence[object]) -> dict[str, Heading]:
        there = {*map(header_key, header), *range(1, len(header) + 1)}
        ways = {
            name: [
                w for w in self._ways(name) if (header_key(w) if isinstance(w, str) else w) in there
            ]
            for name in (*self.required, *self.optional)
        }
        return {name: found[0] for name, found in ways.items() if found}

    def mismatch(self, header: Sequence[object], origin: str) -> InputError:
        absent = [name for name in self.required if name not in self._found(header)]
        missing = ", ".join(" or ".join(map(repr, self._ways(name))) for name in absent)
        if self.headerless:
            return InputError(f"{origin}: no column {missing}; there are only {len(header)}")
        names = ", ".join(str(self._ways(name)[0]) for name in self.required)
        found = ", ".join(repr(str(cell)[:30]) for cell in header[:8]) or "nothing"
        return InputError(
            f"{origin}: no column {missing}. The header must name {names}; found {found}"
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
