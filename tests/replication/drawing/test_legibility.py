"""Figures are legible, and show their numbers. These tests draw the published measures."""

from itertools import combinations
from pathlib import Path

import declared
import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from declared import exhibit
from matplotlib.figure import Figure

from gamine.replication.drawing import categories, experiment, numbers, render, style, synthetic
from gamine.replication.drawing.exhibit import Context
from gamine.replication.measures.saved import load_table
from gamine.replication.paths import Paths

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


@pytest.mark.parametrize("inches", [7, 3.3])
@pytest.mark.parametrize("name", ["fig02", "fig04", "fig05", "fig08", "fig17", "fig33", "fig35"])
def test_titles_panels_and_legend_do_not_overlap(name, inches, tmp_path):
    (tmp_path / "style").write_text(f"figure.figsize: {inches}, 3")
    figure = drawn(name, str(tmp_path / "style"))
    figure.draw_without_rendering()
    titles = [panel.title for panel in figure.axes if panel.get_title()]
    assert [title.get_text()[:3] for title in titles[:2]] == ["(a)", "(b)"]
    boxes = [artist.get_window_extent() for artist in (*figure.legends, *titles)]
    assert all(figure.bbox.padded(2).contains(*corner) for box in boxes for corner in box.corners())
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    assert figure.texts == [] and figure.get_figwidth() == inches


def test_timings_have_a_panel_for_each_problem():
    titles = [panel.get_title() for panel in drawn("fig05").axes]
    assert titles == ["(a) REM, q = 0", "(b) QREM, q = 0.99"]


def test_counts_by_category_add_up_on_the_same_axes():
    rewirings = measure("rewired_nodes")
    panels = drawn("fig08").axes
    counts = [sum(int(text.get_text().strip("↓↑")) for text in panel.texts) for panel in panels]
    assert counts == rewirings.groupby("quality", sort=False).size().tolist()
    assert len({(panel.get_xlim(), panel.get_ylim()) for panel in panels}) == 1


def test_the_grids_figure_shows_single_runs_and_their_differences():
    left = (
        measure("grid").groupby(["dataset", "d", "alpha", "shape", "cost", "quality"]).left.last()
    )
    usual = 100 * left["crawl-100k", 5, 0.05, :, "B1"]
    panels = {panel.get_title()[4:]: panel for panel in reversed(drawn("fig33").axes)}
    first_rows = {title: panel.images[0].get_array()[0] for title, panel in panels.items()}
    assert list(first_rows["Left, %"]) == pytest.approx(list(usual["uniform"]))
    difference = usual["skewed"] - usual["uniform"]
    assert list(first_rows["skewed minus uniform"]) == pytest.approx(list(difference))


def test_demotions_curves_pass_through_the_values_that_are_read_off_them():
    panels = drawn("fig35").axes
    for above, below in zip(panels[:4], panels[4:], strict=True):
        read, curve = (
            next(line for line in panel.lines if line.get_label() == "Look-ahead")
            for panel in (above, below)
        )
        crossing = np.interp(np.log(0.001), np.log(curve.get_xdata()), curve.get_ydata())
        assert crossing == pytest.approx(read.get_ydata()[0], abs=0.002)


def test_an_experiments_points_stand_at_their_budgets():
    runs = measure("experiment_leaderboard_runs").query("dataset == 'sites' and quality == 0")
    shares, differences = experiment.by_budget(runs).axes
    assert {x for line in shares.lines + differences.lines for x in line.get_xdata()} == {
        10,
        100,
        1000,
    }
    assert min(min(line.get_ydata()) for line in differences.lines) == 0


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


def test_binary_costs_on_sh_leave_no_node_between_none_and_all():
    graphs = measure("synthetic_exposures").query("model == 'SH' and cost == 'B' and nodes > 100")
    shares = (graphs.value * graphs.alpha).round(6)
    assert set(shares) == {0, 1}


def test_a_graph_without_safe_nodes_still_gets_its_table():
    counts = numbers.safe_counts(measure("graphs_on_sites").eval("safe = 0 * safe"))
    panel, _ = categories.safe_nodes(counts).axes
    assert [text.get_text() for text in panel.texts] == ["0"] * len(counts)


def test_gamine_and_mms_share_eight_panels_with_all_three_objectives():
    usual = [style.METHOD_LOOKS[method][0] for method in ("gamine", "mms") for _ in range(3)]
    panels = drawn("fig04").axes
    assert len(panels) == 8 and len({panel.get_ylim() for panel in panels}) == 1
    for panel in panels:
        assert [line.get_color() for line in panel.lines if len(line.get_xdata()) > 1] == usual


def test_a_users_matplotlibrc_changes_no_figure(tmp_path):
    def pixels(name):
        files = [tmp_path / f"{name}.{suffix}" for suffix in ("png", "csv")]
        shown = exhibit("fig02", Paths("x"), MEASURES) | {"outputs": files}
        render.render_figure(shown, Context(cells={"folder": "", "budget": 100, "seed": 0}))
        return shown["outputs"][0].read_bytes()

    plain = pixels("plain")
    mpl.rcParams.update({"text.usetex": True, "savefig.bbox": "tight", "axes.grid": True})
    assert pixels("changed") == plain
