"""The options that turn a user's graph into a problem."""

from dataclasses import dataclass

from gamine.options.checks import require_choice, require_count, require_fraction
from gamine.options.model import Discount, RelativeTo, Shape, require_alpha


@dataclass(frozen=True)
class ProblemOptions:
    """How users walk, what counts as harmful, and which rewirings are permitted.

    The defaults give the paper's problem. Those of `rewire` are stricter.
    """

    alpha: float = 0.05  # the chance that a walk ends at each step
    shape: Shape = "uniform"
    quality: float = 0.0  # the least nDCG of a changed list
    discount: Discount | None = "position"  # None means "weight" if the edges have weights
    relative_to: RelativeTo = "ideal"  # with "current", `quality` is a share of a list's own nDCG
    max_per_target: int | None = None
    max_per_source: int | None = None
    avoid_sinks: bool = False
    avoid_harmful: bool = False
    harm_threshold: float | None = None  # the least cost that counts as harmful; see model/harm.py

    def __post_init__(self) -> None:
        require_alpha(self.alpha)
        require_choice("shape", self.shape, Shape)
        require_fraction("quality", self.quality, allow_zero=True)
        if self.harm_threshold is not None:
            require_fraction("harm threshold", self.harm_threshold, allow_zero=False)
        if self.max_per_target is not None:
            require_count("max_per_target", self.max_per_target)
        if self.max_per_source is not None:
            require_count("max_per_source", self.max_per_source)
