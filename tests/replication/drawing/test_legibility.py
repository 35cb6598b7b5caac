"""Figures can be read on their own. These tests draw published measures, and run no workflow."""

from itertools import combinations
from pathlib import Path

import declared
import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from declared import exhibit
from matplotlib.figure import Figure

from gamine.replication.drawing import categories, comparisons, numbers, render, style, synthetic
from gamine.replication.drawing.exhibit import Context
from gamine.replication.drawing.terms import explain_terms
from gamine.replication.measures.saved import load_table
from gamine.replication.paths import Paths
from gamine.replication.studies.timing import figures as timing

MEASURES = Path(__file__).parents[3] / "results/published/measures"


@pytest.fixture(autouse=True)
def _our_style():
    with mpl.rc_context():
        style.use_style()
        yield


def measure(name: str) -> pd.DataFrame:
    return load_table(MEASURES / f"{name}.parquet")


def drawn(name: str, style_file: str | None = None) -> Figure:
    return declared.drawn(exhibit(name, Paths("x"), MEASURES), style_file)


def test_a_figure_explains_the_terms_that_it_uses_and_no_others():
    terms = explain_terms(drawn("fig03"))
    assert all(term in terms for term in ("q:", "d:", "α:", "BL3", "B1", "predicts"))
    assert not any(term in terms for term in ("MMS", "β", "ALS"))


@pytest.mark.parametrize(("name", "inches"), [("fig02", 7), ("fig02", 4), ("fig27", 7)])
def test_panels_legend_and_notes_do_not_overlap(name, inches, tmp_path):
    (tmp_path / "style").write_text(f"figure.figsize: {inches}, 3")
    figure = drawn(name, str(tmp_path / "style"))
    figure.draw_without_rendering()
    around = [artist.get_window_extent() for artist in (*figure.legends, *figure.texts)]
    assert all(figure.bbox.contains(*corner) for box in around for corner in box.corners())
    assert not any(first.overlaps(second) for first, second in combinations(around, 2))
    assert not any(panel.get_tightbbox().overlaps(box) for panel in figure.axes for box in around)


def test_timings_have_a_panel_for_each_dataset_and_a_short_legend():
    timings = measure("timing")
    figure = timing.time_per_rewiring(numbers.least_times(timings))
    assert len(figure.axes) == timings.dataset.nunique()
    assert len(figure.legends[0].get_texts()) <= 6


def test_counts_by_category_have_sums_and_no_empty_row():
    rewirings = measure("rewired_nodes")
    panel = categories.categories_in_rewirings(numbers.counted_rewirings(rewirings)).axes[0]
    counts = rewirings[rewirings.quality == 0].old_target_category.value_counts()
    sums = [int(text.get_text()) for text in panel.texts if text.get_fontweight() == "bold"]
    assert len(panel.get_yticks()) == len(counts) + 1
    assert sorted(sums[: len(counts)]) == sorted(counts)
    assert sums[-1] == counts.sum()


@pytest.mark.parametrize(
    ("draw", "reduce", "name"),
    [
        (categories.categories_in_rewirings, numbers.counted_rewirings, "rewired_nodes"),
        (categories.cost_classes, numbers.class_shares, "cost_classes"),
    ],
)
def test_runs_without_a_rewiring_are_named(draw, reduce, name):
    runs = measure(name).drop_duplicates(["dataset", "quality"])
    runs = runs.assign(**dict.fromkeys(runs.filter(regex="_(cost|category)$"), np.nan))
    panel = draw(reduce(runs)).axes[0]
    assert "no rewiring made" in panel.get_title() + "".join(t.get_text() for t in panel.texts)


def test_each_density_curve_has_an_area_of_one():
    curves = synthetic.beta_mixture(measure("beta_draws")).axes[0].lines
    areas = [np.convolve(line.get_ydata(), [0.5, 0.5], "valid").mean() for line in curves]
    assert areas == pytest.approx([1, 1], abs=0.01)


def test_histograms_fill_their_panel():
    graphs = measure("synthetic_exposures").query("dataset == 'SU-1000' and cost == 'R'")
    panel = synthetic.synthetic_exposures(graphs, graphs[:0]).axes[0]
    values = graphs.value[graphs.alpha == graphs.alpha.iloc[0]]
    assert np.ptp(values) > 0.9 * np.ptp(panel.get_xlim())


def test_a_sentence_replaces_a_table_of_zeros():
    graphs = measure("graphs_on_sites").assign(safe=0)
    (panel,) = categories.safe_nodes(numbers.safe_counts(graphs)).axes
    assert not panel.patches
    assert panel.texts[0].get_text().startswith("No node is safe in sites")


def test_gamine_and_mms_have_one_curve_each_in_a_panel_with_their_usual_looks():
    usual = [style.METHOD_LOOKS[method][:2] for method in ("gamine", "mms")]
    for panel in comparisons.mms_on_news(measure("mms_news")).axes:
        curves = [line for line in panel.lines if line.get_label() != style.STOPS_EARLY]
        assert [(line.get_color(), line.get_marker()) for line in curves] == usual


def test_a_users_matplotlibrc_changes_no_figure(tmp_path):
    def pixels(name):
        files = [tmp_path / f"{name}.{suffix}" for suffix in ("png", "csv")]
        shown = exhibit("fig02", Paths("x"), MEASURES) | {"outputs": files}
        render.render_figure(shown, Context(cells={"folder": "", "budget": 100, "seed": 0}))
        return shown["outputs"][0].read_bytes()

    plain = pixels("plain")
    mpl.rcParams.update({"text.usetex": True, "savefig.bbox": "tight", "axes.grid": True})
    assert pixels("changed") == plain
