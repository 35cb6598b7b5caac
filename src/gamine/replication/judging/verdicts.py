"""Sum up a part's findings in a verdict, such as "holds throughout" or "depends"."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

if TYPE_CHECKING:
    from gamine.replication.study import Part

HOLDS, DEPENDS, FAILS = "holds throughout", "depends", "fails throughout"
TOO_CLOSE, UNTESTED = "too close to call", "cannot be tested here"


class Tally(NamedTuple):
    """How many findings (or settings of the grid) meet a criterion, out of how many."""

    met: int
    total: int
    low: float  # the range of the findings' values, each of which is the worst over its settings
    high: float
    too_close: bool = False  # whether repeated timings of one graph fall on both sides of the limit

    @property
    def word(self) -> str:
        """The verdict, in the words that the reports use."""
        if not self.total:
            return UNTESTED
        if self.too_close:
            return TOO_CLOSE
        return HOLDS if self.met == self.total else DEPENDS if self.met else FAILS

    @property
    def share(self) -> str:
        """The share that holds, as a percentage that is never rounded to 0% or 100%."""
        return f"{min(max(self.met / self.total, 0.01), 0.99):.0%}"


@dataclass(frozen=True, eq=False)
class Verdict:
    """A part, together with the findings that count towards its verdict."""

    part: "Part"
    findings: pd.DataFrame
    on_stand_ins: bool  # judged only on simulated stand-ins, and so no verdict on the paper

    @classmethod
    def of(cls, part: "Part", findings: pd.DataFrame) -> "Verdict":
        """Select a part's findings from the table of all findings.

        Findings on simulated stand-ins for real data count only if the part has no others. The
        paper's own synthetic graphs are not stand-ins.
        """
        rows = findings[findings.part == part.name]
        stand_in = rows.simulated.astype(bool) & part.is_about_graphs
        only_stand_ins = len(rows) > 0 and bool(stand_in.all())
        return cls(part, rows if only_stand_ins else rows[~stand_in], only_stand_ins)

    def tally(self, rows: pd.DataFrame | None = None) -> Tally:
        """Count the findings that hold, among `rows` or by default among all.

        A part that is judged over the grid has one finding per dataset, so its settings are counted
        instead.
        """
        rows = self.findings if rows is None else rows
        met, total = (
            (rows.settings_met, rows.settings.sum())
            if self.part.over_grid
            else (rows.holds, len(rows))
        )
        # Timings are too close to call if the repeats on some dataset disagree. The exception is
        # when one dataset always holds and another always fails: that difference is not noise.
        shares = rows.groupby("dataset").holds.mean()
        is_noisy, is_split = shares.between(0, 1, "neither").any(), {0, 1} <= {*shares}
        close = self.part.timed and is_noisy and not is_split
        return Tally(int(met.sum()), int(total), rows.value.min(), rows.value.max(), bool(close))

    @property
    def word(self) -> str:
        return self.tally().word

    @property
    def factors(self) -> list[str]:
        """Name what the outcome depends on: the dataset, the ALS setting, the seed, or several.

        The seed counts if it ever changes the outcome. The dataset and the ALS setting count if
        they change the outcome of the majority of seeds. Over the grid, the other parameters take
        the place of the seed; for a timed part, noise in the timings does.
        """
        rows = self.findings
        outcomes = rows.settings_met / rows.settings if self.part.over_grid else rows.holds
        shares = outcomes.groupby([rows.dataset, rows.variant]).mean()
        majority, mixed = shares > 0.5, shares.between(0, 1, inclusive="neither").any()
        repeat = "noise in the timings" if self.part.timed else "seed"
        matters = {
            "dataset": (majority.groupby("variant").nunique() > 1).any(),
            "ALS setting": (majority.groupby("dataset").nunique() > 1).any(),
            "other parameters" if self.part.over_grid else repeat: mixed,
        }
        return [factor for factor, has_effect in matters.items() if has_effect]
