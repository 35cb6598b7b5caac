"""Find the wanted columns in a header: by their usual names, by the user's, or by position.

A heading is what the user's file calls a column. A label is what the code calls it: the usual name,
such as `source`, or `other 3` for a third column that was not asked for.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from gamine.errors import InputError, warn
from gamine.options import Heading

OTHER = "other "  # followed by a position from 1, this labels a column that was not asked for

Header = Sequence[object]


def header_key(name: object) -> str:
    """Names match whatever their case, padding, and choice of space, hyphen or underscore."""
    return "_".join(str(name).casefold().replace("-", " ").replace("_", " ").split())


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
    # A header may lack these required columns. Only the cells show whether lists make up for them.
    dispensable: Sequence[str] = ()

    @property
    def headerless(self) -> bool:
        """Whether a file can do without a header."""
        return all(map(self._by_position, self._needed))

    def is_header(self, row: Header) -> bool:
        """Any row fits columns given by position, so a header must also name a column."""
        named = not self.among(row).keys().isdisjoint(self.required)
        return self.fit(row) and (named or not self.headerless)

    def fit(self, header: Header) -> bool:
        """Whether the header has every column that is indispensable."""
        return self._found(header).keys() >= {*self._needed}

    def matches(self, header: Header) -> int:
        """How many of the required columns the header has."""
        found = self._found(header)
        return sum(name in found for name in self.required)

    def heading(self, name: str) -> str:
        """What a header would best call this column."""
        return next((heading for heading in self._to_try(name) if isinstance(heading, str)), name)

    def among(self, names: Header) -> dict[str, object]:
        """Those of these names that are headings of wanted columns, by label."""
        found = {
            name: heading
            for name, heading in self._found(names).items()
            if isinstance(heading, str)
        }
        by_key = {header_key(name): name for name in names}
        return {name: by_key[header_key(heading)] for name, heading in found.items()}

    def not_requiring(self, names: Collection[str]) -> Self:
        required = [name for name in self.required if name not in names]
        return replace(self, required=required, optional=[*self.optional, *names])

    def locate(self, header: Header, origin: str) -> dict[str, int]:
        """The position, from 0, of each column to read, by label."""
        if not self.fit(header):
            raise self.mismatch(header, origin)
        keys, places = [header_key(cell) for cell in header], dict[str, int]()
        for name, heading in self._found(header).items():
            if isinstance(heading, str) and keys.count(header_key(heading)) > 1:
                raise InputError(f"{origin}: the header has more than one column {heading!r}")
            place = keys.index(header_key(heading)) if isinstance(heading, str) else heading - 1
            first = self._to_try(name)[0]
            if type(heading) is not type(first) and first != place + 1:
                warn(f"{origin}: taking column {place + 1}, {header[place]!r}, as the {name}")
            twins = [other for other, taken in places.items() if taken == place]
            if twins and {name, twins[0]} == {"source", "target"}:
                raise InputError(f"{origin}: {header[place]!r} cannot be both source and target")
            if name in self.required or not twins:
                places[name] = place
        return labelled(header, places) if self.others else places

    def mismatch(self, header: Header, origin: str) -> InputError:
        absent = [name for name in self.required if name not in self._found(header)]
        missing = ", ".join(" or ".join(map(repr, self._to_try(name))) for name in absent)
        if all(map(self._by_position, self.required)):
            return InputError(f"{origin}: no column {missing}; there are only {len(header)}")
        names = ", ".join(str(self._to_try(name)[0]) for name in self.required)
        found = ", ".join(repr(str(cell)[:30]) for cell in header[:8]) or "nothing"
        message = f"{origin}: no column {missing}. The header must name {names}; found {found}"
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

    def _found(self, header: Header) -> dict[str, Heading]:
        """For each column that the header has, the first name or position that matches."""
        there = {*map(header_key, header), *range(1, len(header) + 1)}
        usual, found = self._has_usual_names(header), {}
        for name in (*self.required, *self.optional):
            for heading in [name] if usual and self._by_position(name) else self._to_try(name):
                key = header_key(heading) if isinstance(heading, str) else heading
                if name not in found and key in there:
                    found[name] = heading
        return found


def labelled(header: Header, places: dict[str, int]) -> dict[str, int]:
    """Add a label and a position for every column that is not in `places`."""
    taken = set(places.values())
    return places | {f"{OTHER}{n + 1}": n for n in range(len(header)) if n not in taken}


def headings_of(header: Header, places: dict[str, int]) -> dict[str, object]:
    """The heading of every column, wanted or not, by label."""
    return {label: header[place] for label, place in labelled(header, places).items()}


def numbered(width: int) -> list[str]:
    """The header of a file that has none."""
    return [f"column {number + 1}" for number in range(width)]
