"""Arrange a run's findings for reading, so that the templates only have to lay them out."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from gamine.replication.judging.scopes import JOINED, SYNTHETIC, all_news
from gamine.replication.judging.verdicts import (
    DEPENDS,
    FAILS,
    HOLDS,
    TOO_CLOSE,
    UNTESTED,
    Tally,
    Verdict,
)
from gamine.replication.measures.saved import load_table, with_remarks
from gamine.replication.pages.datasets import about_dataset, cautions_about
from gamine.replication.studies import grid
from gamine.replication.studies.in_order import CLAIMS, PARTS
from gamine.replication.study import Claim, Part
from gamine.wording import listed

# A page starts with the share of the exposure left in these parts. The words name the cost.
LEADING_PARTS = {"1a": "", "8a": ", under the more favourable of the costs B1 and R2"}


class Run(NamedTuple):
    """What the reports need to know about a run of the whole pipeline."""

    preset: str
    budget: int
    gaps: list[str]  # sentences on which data is missing, and what cannot be made without it
    notes: Mapping[str, str] = {}  # what to say beside a dataset's name
    labels: Mapping[str, str] = {}  # of the methods that have one
    omissions: Mapping[str, list[str]] = {}  # the figures and tables that it lacks, by reason
    facts: Path | None = None  # the measure of what was read


@dataclass(frozen=True, eq=False)
class Row:
    """A part's verdict, in words and by dataset."""

    verdict: Verdict
    unmet: list[str]  # the part's premises that some dataset does not meet

    @property
    def sentence(self) -> str:
        tally, factors = self.verdict.tally(), [f"the {name}" for name in self.verdict.factors]
        if tally.word == UNTESTED:
            needs = list(filter(None, [self.verdict.part.needs, *self.unmet]))
            return f"{UNTESTED}; it needs {listed(needs) or 'a dataset that it is about'}"
        if tally.word != DEPENDS:
            return tally.word
        return f"holds in {tally.share}; {DEPENDS} on {listed(factors or ['the dataset'])}"

    def on(self, dataset: str) -> Tally:
        """Return the tally for one dataset. A finding on several datasets counts for each."""
        findings = self.verdict.findings
        return self.verdict.tally(
            findings.loc[[dataset in self.subjects(name) for name in findings.dataset]]
        )

    def subjects(self, name: str) -> list[str]:
        """List the datasets that a finding of this name is about."""
        return name.split(JOINED) if self.verdict.part.scope is all_news else [name]

    @property
    def joint(self) -> bool:
        """Whether any finding is about several datasets together."""
        return any(len(self.subjects(name)) > 1 for name in self.verdict.findings.dataset)

    @property
    def variants(self) -> list[str]:
        return list(self.verdict.findings.variant.unique())

    @property
    def breakdown(self) -> dict[str, list[Tally]]:
        """For each dataset, a tally for each ALS setting."""
        return {
            str(dataset): [self.verdict.tally(rows[rows.variant == name]) for name in self.variants]
            for dataset, rows in self.verdict.findings.groupby("dataset", sort=False)
        }


class Overview:
    """A run's verdicts, with a `Row` for each part to show, and the sentences that sum them up."""

    def __init__(self, run: Run, tables: list[Path]) -> None:
        self.run = run
        self.all_findings = load_findings(tables)  # includes the numbers that belong to no claim
        self.findings = self.all_findings.dropna(subset="claim").astype({"holds": bool})
        facts = load_table(run.facts) if run.facts else pd.DataFrame(columns=["dataset"])
        self._facts = {str(name): rows for name, rows in facts.groupby("dataset", sort=False)}
        verdicts = [Verdict.of(part, self.findings) for part in (*PARTS, *grid.PARTS)]
        self._judges_main_parts = any(v.word != UNTESTED for v in verdicts if not v.part.is_repeat)
        is_whole = self._judges_main_parts or any(t.stem == "findings" for t in tables)
        self.rows = {
            verdict.part.name: Row(verdict, self._unmet(verdict.part))
            for verdict in sorted(verdicts, key=lambda verdict: verdict.part.claim)
            if verdict.word != UNTESTED or (is_whole and not verdict.part.is_repeat)
        }

    def _unmet(self, part: Part) -> list[str]:
        facts = self._facts.values() if part.is_about_graphs else []
        return list(filter(None, dict.fromkeys(map(part.premises.unmet, facts))))

    @property
    def about_datasets(self) -> dict[str, str]:
        """A paragraph on what was read of each dataset, by its label."""
        return {
            with_remarks(name, any(rows.simulated), self.run.notes): " ".join(about_dataset(rows))
            for name, rows in self._facts.items()
        }

    @property
    def cautions(self) -> list[str]:
        """The sentences on missing data, and on data that cannot test what it seems to."""
        about_data = (line for rows in self._facts.values() for line in cautions_about(rows))
        return [*self.run.gaps, *about_data]

    @property
    def claims(self) -> list[tuple[int, Claim, list[Row]]]:
        by_claim = groupby(self.rows.values(), lambda row: row.verdict.part.claim)
        claims = {claim.number: claim for claim in CLAIMS}
        return [(number, claims[number], list(rows)) for number, rows in by_claim]

    @property
    def datasets(self) -> list[str]:
        """The names of all judged datasets, with the synthetic graphs last."""
        names = dict.fromkeys(
            subject
            for row in self.rows.values()
            for name in row.verdict.findings.dataset
            for subject in row.subjects(name)
        )
        return sorted(names, key=SYNTHETIC.__eq__)

    def label(self, dataset: str) -> str:
        flags = self.findings.simulated[self.findings.dataset == dataset]
        return with_remarks(dataset, bool(len(flags) and flags.all()), self.run.notes)

    @property
    def only_stand_ins(self) -> bool:
        """Whether all findings, apart from those on synthetic graphs, rest on simulated data."""
        about_graphs = [name for name, row in self.rows.items() if row.verdict.part.is_about_graphs]
        flags = self.findings.simulated[self.findings.part.isin(about_graphs)]
        return bool(len(flags) and flags.all())

    def counts(self, *, on_stand_ins: bool = False) -> Counter[str]:
        """Count the parts with each verdict. Repeats count only if no other part was judged."""
        verdicts = (
            row.verdict
            for row in self.rows.values()
            if row.verdict.part.is_repeat != self._judges_main_parts
        )
        return Counter(v.word for v in verdicts if v.on_stand_ins == on_stand_ins)

    @property
    def lead(self) -> list[str]:
        """The sentences that a page starts with."""
        real, simulated = self.counts(), self.counts(on_stand_ins=True)
        untested = real.pop(UNTESTED, 0)
        sentences = self._highlights()
        if simulated:
            mixed = simulated[DEPENDS] + simulated[TOO_CLOSE]
            sentences.append(
                f"Simulated data shows the paper's pattern throughout in {simulated[HOLDS]} of "
                f"{simulated.total()} parts of its claims, in some cases in {mixed}, "
                f"and never in {simulated[FAILS]}. That is no verdict on the paper."
            )
        if real:
            about = " about synthetic graphs" if self.only_stand_ins else ""
            outcomes = {
                HOLDS: real[HOLDS],
                f"{DEPENDS} on the dataset, a setting or the seed": real[DEPENDS],
                FAILS: real[FAILS],
                TOO_CLOSE: real[TOO_CLOSE],
            }
            summary = "; ".join(f"{words} ({count})" for words, count in outcomes.items() if count)
            sentence = (
                f"{real.total()} parts of the paper's claims{about} are judged here: {summary}."
            )
            if untested:
                sentence += f" This data cannot test {untested} more."
            sentences.append(sentence)
        return sentences or ["These runs test none of the paper's claims."]

    def _highlights(self) -> list[str]:
        """Return a sentence on each of the `LEADING_PARTS`."""
        sentences = []
        for name, cost in LEADING_PARTS.items():
            if name in self.rows and (verdict := self.rows[name].verdict).word != UNTESTED:
                tally = verdict.tally()
                datasets = verdict.findings.dataset.unique()
                ends = dict.fromkeys(f"{end:.0%}" for end in (tally.low, tally.high))
                sentences.append(
                    f"On {listed(list(map(self.label, datasets)))}, {self.run.budget} rewirings at "
                    f"q = 0.95 are predicted to leave {' to '.join(ends)} of the exposure to "
                    f"harm{cost}."
                )
        return sentences


def load_findings(tables: list[Path]) -> pd.DataFrame:
    """Load tables of findings into one.

    Rows that belong to no claim have no counts. Nullable integers keep those gaps from turning the
    other rows' counts into floats.
    """
    counts = dict.fromkeys(("claim", "settings", "settings_met"), "Int64")
    return pd.concat(map(load_table, tables), ignore_index=True).astype(counts)
