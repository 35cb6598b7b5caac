"""Find the wanted columns in a header: by their usual names, by the user's, or by position."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gamine.errors import InputError, warn
from gamine.options import Heading

OTHER = "other "  # with its position, the label of a column that was not asked for

Header = Sequence[object]


def header_key(name: object) -> str:
    """Names match whatever their case, padding, and choice of space, hyphen or underscore."""
    return "_".join(str(name).casefold().replace("-", " ").replace("_", " ").split())


@dataclass(frozen=True)
class Columns:
    required: Sequence[str]
    optional: Sequence[str] = ()
    # Where to look for a column, in order, if not under its own name.
    headings: Mapping[str, Sequence[Heading]] = field(default_factory=dict)
    others: bool = False  # whether to read the remaining columns too
    remedy: str = ""  # for a missing column

    @property
    def headerless(self) -> bool:
        """Whether a file can do without a header."""
        return all(map(self._by_position, self.required))

    def is_header(self, row: Header) -> bool:
        return self.fit(row) and (not self.headerless or self._has_usual_names(row))

    def fit(self, header: Header) -> bool:
        return self.matches(header) == len(self.required)

    def matches(self, header: Header) -> int:
        found = self._found(header)
        return sum(name in found for name in self.required)

    def locate(self, header: Header, origin: str) -> dict[str, int]:
        """The position of each column to read."""
        if not self.fit(header):
            raise self.mismatch(header, origin)
        keys, places = [header_key(cell) for cell in header], dict[str, int]()
        for name, way in self._found(header).items():
            if isinstance(way, str) and keys.count(header_key(way)) > 1:
                raise InputError(f"{origin}: the header has more than one column {way!r}")
            place = keys.index(header_key(way)) if isinstance(way, str) else way - 1
            first = self._ways(name)[0]
            if type(way) is not type(first) and first != place + 1:
                warn(f"{origin}: taking column {place + 1}, {header[place]!r}, as the {name}")
            twins = [other for other, taken in places.items() if taken == place]
            if twins and {name, twins[0]} == {"source", "target"}:
                raise InputError(f"{origin}: {header[place]!r} cannot be both source and target")
            if name in self.required or not twins:
                places[name] = place
        return labelled(header, places) if self.others else places

    def mismatch(self, header: Header, origin: str) -> InputError:
        absent = [name for name in self.required if name not in self._found(header)]
        missing = ", ".join(" or ".join(map(repr, self._ways(name))) for name in absent)
        if self.headerless:
            return InputError(f"{origin}: no column {missing}; there are only {len(header)}")
        names = ", ".join(str(self._ways(name)[0]) for name in self.required)
        found = ", ".join(repr(str(cell)[:30]) for cell in header[:8]) or "nothing"
        message = f"{origin}: no column {missing}. The header must name {names}; found {found}"
        return InputError(". ".join(filter(None, [message, self.remedy])))

    def _ways(self, name: str) -> Sequence[Heading]:
        return self.headings.get(name, [name])

    def _by_position(self, name: str) -> bool:
        return all(isinstance(way, int) for way in self._ways(name))

    def _has_usual_names(self, header: Header) -> bool:
        """Then they count: positions are for the files that have no header."""
        return set(filter(self._by_position, self.required)) <= set(map(header_key, header))

    def _found(self, header: Header) -> dict[str, Heading]:
        there = {*map(header_key, header), *range(1, len(header) + 1)}
        usual, found = self._has_usual_names(header), {}
        for name in (*self.required, *self.optional):
            for way in [name] if usual and self._by_position(name) else self._ways(name):
                if (
                    name not in found
                    and (header_key(way) if isinstance(way, str) else way) in there
                ):
                    found[name] = way
        return found


def labelled(header: Header, places: dict[str, int]) -> dict[str, int]:
    """These places, and then all others."""
    taken = set(places.values())
    return places | {f"{OTHER}{n + 1}": n for n in range(len(header)) if n not in taken}


def headings_of(header: Header, places: dict[str, int]) -> dict[str, object]:
    return {label: header[place] for label, place in labelled(header, places).items()}


def numbered(width: int) -> list[str]:
    """The header of a file that has none."""
    return [f"column {number + 1}" for number in range(width)]
