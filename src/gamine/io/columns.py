"""Find the requested columns in a header: by their usual names, by the user's, or by position.

Two terms recur in the code. A `heading` is the column name in the user's file, or the position that
the user gave for a column. A `label` is what the code calls the column: its usual name, such as
`source`, or `other 3` for a third column that was not asked for.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from gamine.errors import InputError, note
from gamine.options.tables import Heading

OTHER = "other "  # followed by a position from 1, this labels a column that was not asked for

Header = Sequence[object]


def header_key(name: object) -> str:
    """Return a key under which column names match.

    The key ignores case, padding, the choice of space, hyphen or underscore, and the apostrophe
    that keeps a spreadsheet from taking a name for a formula.
    """
    return "_".join(str(name).lstrip("'").casefold().replace("-", " ").replace("_", " ").split())


@dataclass(frozen=True)
class Columns:
    """The columns that a reader should look for."""

    required: Sequence[str]
    optional: Sequence[str] = ()
    # The names or positions to try for a column, in order. By default, that is its usual name.
    headings: Mapping[str, Sequence[Heading]] = field(default_factory=dict)
    others: bool = False  # whether to read the remaining columns too
    # Gives the advice that ends an error, from the absent columns and the header.
    remedy: Callable[[list[str], Header], str] = lambda absent, header: ""
    # A header may lack these required columns, since cells that hold lists can make up for them.
    # The caller checks that once it has the cells.
    dispensable: Sequence[str] = ()

    @property
    def headerless(self) -> bool:
        """Whether a file can do without a header."""
        return all(map(self._by_position, self._needed))

    def is_header(self, row: Header) -> bool:
        """Whether this row is the header, and not a title or data.

        Any row that is wide enough fits columns given by position. In that case, a header must also
        hold the name of a required column.
        """
        named = not self.among(row).keys().isdisjoint(self.required)
        return self.fit(row) and (named or not self.headerless)

    def fit(self, header: Header) -> bool:
        """Whether the header has every required column, apart from the dispensable ones."""
        return self._match(header).keys() >= {*self._needed}

    def matches(self, header: Header) -> int:
        """How many of the required columns the header has."""
        present = self._match(header)
        return sum(name in present for name in self.required)

    def heading(self, name: str) -> str:
        """Return the first name to try for this column; if there is none, its usual name."""
        return next((heading for heading in self._to_try(name) if isinstance(heading, str)), name)

    def among(self, names: Header) -> dict[str, object]:
        """Return those of `names` that name a requested column, by that column's label."""
        matched = {
            name: heading
            for name, heading in self._match(names).items()
            if isinstance(heading, str)
        }
        by_key = {header_key(name): name for name in names}
        return {name: by_key[header_key(heading)] for name, heading in matched.items()}

    def not_requiring(self, names: Collection[str]) -> Self:
        """Return a copy in which these columns are optional."""
        required = [name for name in self.required if name not in names]
        return replace(self, required=required, optional=[*self.optional, *names])

    def locate(self, header: Header, origin: str) -> dict[str, int]:
        """The position, from 0, of each column to read, by label."""
        if not self.fit(header):
            raise self.mismatch(header, origin)
        keys, places = [header_key(cell) for cell in header], dict[str, int]()
        for name, heading in self._match(header).items():
            if isinstance(heading, str) and keys.count(header_key(heading)) > 1:
                raise InputError(f"{origin}: the header has more than one column {heading!r}")
            place = keys.index(header_key(heading)) if isinstance(heading, str) else heading - 1
            first = self._to_try(name)[0]
            if type(heading) is not type(first) and first != place + 1:
                note(origin, f"column {place + 1}, {header[place]!r}, is the {name}")
            same_place = [other for other, taken in places.items() if taken == place]
            if same_place and {name, same_place[0]} == {"source", "target"}:
                raise InputError(f"{origin}: {header[place]!r} cannot be both source and target")
            if name in self.required or not same_place:
                places[name] = place
        return labelled(header, places) if self.others else places

    def mismatch(self, header: Header, origin: str) -> InputError:
        """Return the error that says which required columns the header lacks."""
        absent = [name for name in self.required if name not in self._match(header)]
        missing = ", ".join(" or ".join(map(repr, self._to_try(name))) for name in absent)
        if all(map(self._by_position, self.required)):
            return InputError(f"{origin}: no column {missing}; there are only {len(header)}")
        names = ", ".join(str(self._to_try(name)[0]) for name in self.required)
        first_cells = ", ".join(repr(str(cell)[:30]) for cell in header[:8]) or "nothing"
        message = (
            f"{origin}: no column {missing}. The header must name {names}; found {first_cells}"
        )
        return InputError(". ".join(filter(None, [message, self.remedy(absent, header)])))

    @property
    def _needed(self) -> list[str]:
        return [name for name in self.required if name not in self.dispensable]

    def _to_try(self, name: str) -> Sequence[Heading]:
        return self.headings.get(name, [name])

    def _by_position(self, name: str) -> bool:
        return all(isinstance(heading, int) for heading in self._to_try(name))

    def _has_usual_names(self, header: Header) -> bool:
        """Whether the header has the usual name of each required column given by position.

        If so, the names win. One --columns serves all tables, and its positions are meant for the
        files that have no header.
        """
        return set(filter(self._by_position, self.required)) <= set(map(header_key, header))

    def _match(self, header: Header) -> dict[str, Heading]:
        """For each requested column, return the first name or position that the header has."""
        available = {*map(header_key, header), *range(1, len(header) + 1)}
        names_win, matched = self._has_usual_names(header), {}
        for name in (*self.required, *self.optional):
            for heading in [name] if names_win and self._by_position(name) else self._to_try(name):
                key = header_key(heading) if isinstance(heading, str) else heading
                if name not in matched and key in available:
                    matched[name] = heading
        return matched


def labelled(header: Header, places: dict[str, int]) -> dict[str, int]:
    """Add a label and a position for every column that is not in `places`."""
    taken = set(places.values())
    return places | {f"{OTHER}{n + 1}": n for n in range(len(header)) if n not in taken}


def headings_of(header: Header, places: dict[str, int]) -> dict[str, object]:
    """Return the user's name for every column, requested or not, by label."""
    return {label: header[place] for label, place in labelled(header, places).items()}


def numbered(width: int) -> list[str]:
    """Return the names that stand in for a missing header: `column 1`, `column 2` and so on."""
    return [f"column {number + 1}" for number in range(width)]
