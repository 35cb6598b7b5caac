"""The options for reading a user's tables."""

import re
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, TypedDict

from gamine.doubts import Doubt
from gamine.errors import InputError
from gamine.options.checks import require_choice, require_fraction, require_heading
from gamine.options.tables import (
    ColumnName,
    DecimalMark,
    Heading,
    Repeats,
)


@dataclass(frozen=True)
class ReadOptions:
    """How to make a graph of the user's tables."""

    columns: Mapping[str, Heading] = field(default_factory=dict)  # the user's, by `ColumnName`
    repeats: Repeats = "error"
    label: Mapping[Hashable, float] = field(default_factory=dict)  # costs, by label
    unlabelled: float | None = None  # the cost of a node that has none
    drop_sinks: bool = False
    missing: Sequence[str] = ()  # what the tables write for a missing id or cost
    accept: Sequence[Doubt] = ()  # the kinds of doubt under which the input is meant as it stands
    # These describe text files. Where one is None, it is inferred from each file.
    delimiter: str | None = None
    decimal: DecimalMark | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        require_choice("repeats", self.repeats, Repeats)
        self._check_text_options()
        self._check_accepted()
        for name, mapping in (("columns", self.columns), ("label", self.label)):
            if not isinstance(mapping, Mapping):
                raise InputError(f"{name} must be a mapping, not {mapping!r}")
        for name, heading in self.columns.items():
            require_choice("a key of columns", name, ColumnName)
            require_heading(f"the {name} column", heading)
        for label, cost in self.label.items():
            require_fraction(f"the cost of the label {label!r}", cost, allow_zero=True)
        if self.unlabelled is not None:
            require_fraction("the cost of unlabelled nodes", self.unlabelled, allow_zero=True)

    def _check_accepted(self) -> None:
        """Check `accept`, and make it a list."""
        names = [self.accept] if isinstance(self.accept, str) else self.accept
        if not isinstance(names, Collection):
            raise InputError(f"accept must be a list of names, not {self.accept!r}")
        for name in names:
            require_choice("each name in accept", name, Doubt)
        vars(self).update(accept=list(names))

    def _check_text_options(self) -> None:
        """Check the options for text files, and normalise `missing` and `delimiter`."""
        marks = [self.missing] if isinstance(self.missing, str) else self.missing
        if not (
            isinstance(marks, Collection) and all(isinstance(m, str | Integral) for m in marks)
        ):
            raise InputError(f"missing must be a list of texts or integers, not {self.missing!r}")
        delimiter = "\t" if self.delimiter in ("\\t", "tab") else self.delimiter
        if delimiter is not None and not re.fullmatch(r'[^"\r\n]', str(delimiter)):
            raise InputError(f"delimiter must be one character, or tab, not {delimiter!r}")
        if self.decimal is not None:
            require_choice("decimal", self.decimal, DecimalMark)
        try:
            "".encode(self.encoding or "utf-8")
        except (LookupError, TypeError, ValueError):
            raise InputError(f"encoding must be a name like utf-8, not {self.encoding!r}") from None
        vars(self).update(missing=list(map(str, marks)), delimiter=delimiter)


class ReadKeywords(TypedDict, total=False):
    """The fields of `ReadOptions`, so that a type checker knows them as keyword arguments."""

    columns: Mapping[str, Heading]
    repeats: Repeats
    label: Mapping[Any, float]
    unlabelled: float | None
    drop_sinks: bool
    missing: Sequence[Any]
    accept: Sequence[Doubt]
    delimiter: str | None
    decimal: DecimalMark | None
    encoding: str | None


def read_options_of(function: str, keywords: ReadKeywords) -> ReadOptions:
    """Build the options from the further keyword arguments of a public function."""
    for name in keywords.keys() - ReadKeywords.__annotations__.keys():
        raise TypeError(f"{function}() got an unexpected keyword argument {name!r}")
    return ReadOptions(**keywords)
