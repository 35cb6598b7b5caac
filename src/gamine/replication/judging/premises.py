"""What must be true of a graph, for a part's criterion to say anything about the paper."""

from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Premises:
    """Every part needs some harm. These fields ask for more."""

    quality: float = 0.0  # most lists must start at this q or above, or q has no say in them
    full_harm: bool = False  # whether some item must have the cost 1

    def unmet(self, facts: pd.DataFrame) -> str:
        """Complete "it needs ...", given a dataset's rows of the measure `facts`; or return ""."""
        if facts.empty:
            return ""
        if harmless := facts.cost_without_harm.iloc[0]:
            return f"some harm under the cost {harmless}"
        if self.full_harm and facts.highest_cost.iloc[0] < 1:
            return "items whose cost is 1"
        if facts.median_quality.min() < self.quality:
            return f"most lists to start at a quality of {self.quality:g} or more"
        return ""
