"""From a part's findings to its verdict: it holds throughout, depends, or fails throughout."""

from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from gamine.replication.claims.parts import Part
from gamine.replication.claims.scopes import SYNTHETIC

HOLDS, DEPENDS, FAILS = "holds throughout", "depends", "fails throughout"
TOO_CLOSE, UNTESTED = "too close to call", "cannot be tested here"


class Tally(NamedTuple):
    met: int
    total: int
    low: float  # the range of the findings' values, each of which is the worst over its settings
    high: float
    too_close: bool = False  # whether repeated timings of one graph fall on both sides of the limit

    @property
    def word(self) -> str:
        if not self.total:
            return UNTESTED
        if self.too_close:
            return TOO_CLOSE
        return HOLDS if self.met == self.total else DEPENDS if self.met else FAILS

    @property
    def share(self) -> str:
        """The share that holds, never rounded to all or none."""
        return f"{min(max(self.met / self.total, 0.01), 0.99):.0%}"


@dataclass(frozen=True, eq=False)
class Verdict:
    part: Part
    findings: pd.DataFrame
    on_stand_ins: bool  # judged only on simulated stand-ins, and so no verdict on the paper

    @classmethod
    def of(cls, part: Part, findings: pd.DataFrame) -> "Verdict":
        """Simulated stand-ins count only where there is nothing else."""
        rows = findings[findings.part == part.name]
        stand_in = rows.simulated.astype(bool) & (rows.dataset != SYNTHETIC)
        only_stand_ins = len(rows) > 0 and bool(stand_in.all())
        return cls(part, rows if only_stand_ins else rows[~stand_in], only_stand_ins)

    def tally(self, rows: pd.DataFrame | None = None) -> Tally:
        """Count the findings that hold. A grid part has one per dataset, so count its settings."""
        rows = self.findings if rows is None else rows
        met, total = (
            (rows.settings_met, rows.settings.sum())
            if self.part.over_grid
            else (rows.holds, len(rows))
        )
        # Noise on one graph cannot undo a clear difference between two others.
        shares = rows.groupby("dataset").holds.mean()
        is_noisy, is_split = shares.between(0, 1, "neither").any(), {0, 1} <= {*shares}
        close = self.part.timed and is_noisy and not is_split
        return Tally(int(met.sum()), int(total), rows.value.min(), rows.value.max(), bool(close))

    @property
    def word(self) -> str:
        return self.tally().word

    @property
    def factors(self) -> list[str]:
        """What the outcome depends on.

        The seed counts if it ever changes the outcome. The dataset and the ALS setting count if
        they change the outcome of the majority of seeds. Over the grid, the other parameters
        take the place of the seed.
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
        return [factor for factor, found in matters.items() if found]
