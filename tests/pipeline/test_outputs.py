"""Every output of the miniature preset."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import rankdata

from gamine.datasets.store import Dataset
from gamine.experiments import claims, timing
from gamine.experiments.saved import load_table
from gamine.experiments.synthetic import ranks
from gamine.figures import render, typeset
from gamine.figures.timing import time_per_rewiring
from gamine.plan.outputs import FIGURES, TABLES


@pytest.fixture(scope="module")
def tables(finished):
    return {path.stem: path for path in finished.folder.glob("results/miniature/measures/*")}


@pytest.mark.parametrize("output", FIGURES, ids=lambda output: output.name)
def test_each_figure_is_drawn_and_names_its_data(finished, tables, output):
    paths = [tables[name] for name in output.measures.split()]
    figure = render.draw_figure(output.function, paths, output.caption)
    assert all(axes.has_data() for axes in figure.axes)
    assert ("simulated)" in figure.get_supxlabel()) == (
        "diagrams" not in output.function.__module__
    )
    for suffix in ("pdf", "png"):
        assert (finished.folder / f"figures/miniature/{output.stem}.{suffix}").stat().st_size > 5000


@pytest.mark.parametrize("output", TABLES, ids=lambda output: output.name)
def test_each_table_is_written_in_both_forms(finished, output):
    path = finished.folder / f"results/miniature/tables/{output.stem}.csv"
    table, latex = pd.read_csv(path, keep_default_na=False), path.with_suffix(".tex").read_text()
    assert len(table) > 1
    assert not table.isin([""]).any(axis=None)
    assert latex.count(r" \\") == len(table) + 1
    assert "simulated)" in latex


def test_unpruned_mms_is_scaled_from_a_sample_where_it_is_too_large(finished, monkeypatch):
    folders = [finished.folder / "data/miniature/datasets" / name for name in ("small", "large")]
    harmful = [int(Dataset.load(folder).costs["B1"].sum()) for folder in folders]
    monkeypatch.setattr(timing, "MOST_UNPRUNED", harmful[0])
    (table,) = timing.by_size(folders, "position", 1)
    scaled = table[table.too_large]
    assert {*zip(scaled.dataset, scaled.algorithm, strict=True)} == {("large", "mms-unpruned")}
    assert table.filter(like="_seconds").notna().all(axis=None)
    for rows, marked in ((table, True), (table[~table.too_large], False)):
        labels = [text.get_text() for text in time_per_rewiring(rows).legends[0].get_texts()]
        assert ("scaled from\na sample" in labels) == marked


@given(st.lists(st.integers(0, 9), min_size=1))
def test_ranks_match_scipy(values):
    assert np.array_equal(ranks(np.array(values, float)), rankdata(values))


def test_users_text_stays_text_in_tables():
    table = pd.DataFrame({"category": ["=cmd()", r"\input{x} 5% & $_"], "c_B1": [0.5, -1.0]})
    assert typeset.to_csv(table).splitlines()[1:] == ["'=cmd(),0.5", r"\input{x} 5% & $_,-1.0"]
    assert r"\textbackslash{}input\{x\} 5\% \& \$\_ & -1.000" in typeset.to_latex(table, "")


def test_the_gadgets_walks_have_the_papers_fractions(tables):
    levels = load_table(tables["gadget_walks"]).query("root == 'i'").drop_duplicates("depth")
    assert (levels.harmful_walks / levels.walks).tolist() == pytest.approx([0, 1 / 3, 0, 1 / 9, 0])


def test_on_stand_ins_only_the_claim_on_synthetic_graphs_is_decided(finished):
    page = (finished.folder / "results/miniature/replication.md").read_text()
    verdicts = re.findall(r"^\| (\d+) \|.*\| (.+) \|$", page, re.MULTILINE)
    assert len(verdicts) == 15
    assert [number for number, verdict in verdicts if verdict != "not testable"] == ["11"]


def test_verdicts_follow_the_numbers(tables):
    halving, baselines = load_table(tables["halving"]), load_table(tables["baselines"])
    assert claims.halves(halving.assign(left=0.5)).holds
    assert not claims.halves(halving.assign(left=0.5 + 0.01 * (halving.cost == "B2"))).holds
    ranking = {"gamine": 0.3, "bl4": 0.4, "bl3": 0.5, "bl2": 0.8, "bl1": 0.9}
    for change, holds in (({}, True), ({"bl4": 0.2}, False), ({"bl2": 0.45}, False)):
        left = baselines.algorithm.map(ranking | change)
        assert claims.beats_baselines(baselines.assign(left=left)).holds == holds
    timing, by_quality = load_table(tables["timing"]), load_table(tables["timing_by_quality"])
    by_quality["rewiring_seconds"] = 2 - by_quality.quality
    for power, holds in ((2, True), (1, False)):
        seconds = timing.d * timing.nodes ** timing.algorithm.map({"gamine": 1}).fillna(power)
        assert claims.scales(timing.assign(rewiring_seconds=seconds), by_quality).holds == holds
    assert claims.outlet_counts(counts := load_table(tables["news_categories"])).holds
    assert not claims.outlet_counts(counts.assign(outlets=1)).holds
