"""Write replication.md: every claim, decided by its criterion."""

import inspect
from collections import Counter
from pathlib import Path

import pandas as pd

from gamine.experiments.claims import CLAIMS, HALF, Claim, finals
from gamine.experiments.saved import data_names, load_table
from gamine.io.atomic import write_text

NOT_TESTABLE = "not testable"


def verdict(holds: object, *, on_stand_in: bool) -> str:
    if holds is None or on_stand_in:
        return NOT_TESTABLE
    return "holds" if holds else "does not hold"


def write_verdicts(
    preset: str, tables: dict[str, Path], budget: int, gaps: list[str], output: Path
) -> None:
    judged = [_judge(claim, tables) for claim in CLAIMS]
    tally = Counter(word for word, _ in judged)
    lines = [
        f"# Replication verdict: {preset}",
        "",
        f"Of {len(CLAIMS)} claims, {tally['holds']} hold, {tally['does not hold']} do not hold, "
        f"and {tally[NOT_TESTABLE]} are not testable. "
        f"Each verdict is about the data named with it, after {budget} rewirings. "
        '"Left" is the share of the initial exposure that remains. A claim about real data is not '
        "testable on simulated stand-ins, whatever number they give.",
        "",
        "| # | Claim | Verdict |",
        "|---|---|---|",
    ]
    numbered = list(enumerate(zip(CLAIMS, judged, strict=True), 1))
    lines += [
        f"| {number} | {claim.statement} | {word} |" for number, (claim, (word, _)) in numbered
    ]
    if gaps:
        lines += ["", "## What is missing", "", *(f"- {gap}" for gap in gaps)]
    for number, (claim, (_, details)) in numbered:
        lines += ["", f"## {number}. {claim.statement}", "", *details]
    if "als_sensitivity" in tables:
        lines += _als_sensitivity(load_table(tables["als_sensitivity"]))
    write_text(output, "\n".join(lines) + "\n")


def _judge(claim: Claim, tables: dict[str, Path]) -> tuple[str, list[str]]:
    names = inspect.signature(claim.check).parameters
    if not set(names) <= set(tables):
        return NOT_TESTABLE, [f"- Verdict: **{NOT_TESTABLE}**, since its data is missing"]
    used = [load_table(tables[name]) for name in names]
    finding = claim.check(*used)
    on_stand_in = claim.about_real_data and any(table.simulated.any() for table in used)
    word = verdict(finding.holds, on_stand_in=on_stand_in)
    return word, [
        f"- Criterion: {' '.join(str(claim.check.__doc__).split())}",
        f"- Paper: {claim.paper}",
        f"- Ours: {finding.ours}",
        f"- Data: {data_names(*used)}",
        f"- Verdict: **{word}**",
    ]


def _als_sensitivity(curves: pd.DataFrame) -> list[str]:
    lines = [
        "",
        "## Claim 1 under other ALS settings",
        "",
        "The paper gives none. A suffix names the change to ours: another seed; `observed` keeps "
        "observed pairs among the candidates; `observed-log` does too, with confidence "
        "1 + 10·ln(1 + count). Costs are c_B1, and q = 0.95.",
        "",
        "| Data | Left | Verdict |",
        "|---|---|---|",
    ]
    for _, run in curves.groupby("dataset", sort=False):
        left = finals(run, "dataset").item()
        word = verdict(left <= HALF, on_stand_in=bool(run.simulated.any()))
        lines.append(f"| {data_names(run)} | {left:.3f} | {word} |")
    return lines
