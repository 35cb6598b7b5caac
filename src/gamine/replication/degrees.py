"""A dataset's lists: cut to a length d, or whole; in one of the paper's shapes, or weighted."""

import math
from collections.abc import Sequence
from typing import Final, Literal

WHOLE: Final = "all"
USUAL_DEGREE = 5
WEIGHTED = "weighted"  # in a table of results, the shape of lists that have weights of their own

Degree = int | Literal["all"]


def as_degree(given: int | str) -> Degree:
    return WHOLE if given == WHOLE else int(given)


def most_edges(degree: Degree) -> float:
    """Return how many edges a list may keep. This also serves to sort degrees."""
    return math.inf if degree == WHOLE else degree


def usual_among(degrees: Sequence[Degree]) -> Degree:
    """Return the paper's usual d, or else the first of these, which then stands in for it."""
    return USUAL_DEGREE if USUAL_DEGREE in degrees else degrees[0]
