"""An instance of the paper's problems: REM at quality 0, QREM above."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gamine.arrays import Floats
from gamine.model.graph import Graph
from gamine.model.harm import PAPER_THRESHOLD
from gamine.model.limits import Limits
from gamine.model.quality import ListQuality
from gamine.model.relevance import Relevance
from gamine.model.solve_cache import SolveCache
from gamine.options.checks import require_choice
from gamine.options.model import Discount, RelativeTo, require_quality


@dataclass(frozen=True, eq=False)
class Problem:
    """A graph with costs, and the rules that its rewirings must obey.

    `quality` is the threshold q: the least nDCG that a changed list must keep.
    """

    graph: Graph
    costs: Floats
    relevance: Relevance | None = None
    quality: float = 0.0
    discount: Discount = "position"
    start: Floats | None = None  # how many walks begin at each node, summing to n; else one each
    solve_cache: SolveCache | None = None  # set where several problems on this graph share solves
    limits: Limits | None = None
    relative_to: RelativeTo = "ideal"
    harm_threshold: float | None = None  # the least cost that counts as harmful, if one was given

    def __post_init__(self) -> None:
        require_quality(self.quality, has_relevance=self.relevance is not None)
        require_choice("discount", self.discount, Discount)
        require_choice("relative_to", self.relative_to, RelativeTo)

    @property
    def mu(self) -> float:
        """The least cost that counts as harmful for MMS and for segregation."""
        return self.harm_threshold or PAPER_THRESHOLD

    @property
    def walks(self) -> Floats:
        """How many walks start at each node: the vector s of docs/method.md."""
        return np.ones(self.graph.node_count) if self.start is None else self.start

    @cached_property
    def initial_quality(self) -> ListQuality | None:
        """The quality of the lists before any rewiring; None without relevance scores."""
        if self.relevance is None:
            return None
        return ListQuality(
            self.graph, self.relevance, self.quality, self.discount, self.relative_to
        )
