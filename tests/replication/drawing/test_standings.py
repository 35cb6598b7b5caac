"""An experiment's table and figures, from runs that are made up here."""

import pandas as pd

from gamine.replication.cells.cell import cells
from gamine.replication.drawing import curves, experiment, style
from gamine.replication.drawing.standings import exposure_left, seconds_taken
from gamine.replication.drawing.standings_files import to_latex, to_markdown

SETTING = {"d": 5, "alpha": 0.05, "shape": "uniform", "quality": 0.0, "budget": 10}


def runs(*rows):
    table = pd.DataFrame(rows, columns=["dataset", "cost", "algorithm", "left"])
    return table.assign(**SETTING, simulated=table.dataset == "b", seed=0, stop_reason="budget")


def test_the_best_is_bold_with_ties_and_the_bound_comes_last():
    standings = exposure_left(
        runs(
            *[("a", "B1", "bound", 0.1), ("a", "B1", "gamine", 0.2004), ("a", "B1", "x", 0.1996)],
            *[("a", "B1", "bl1", left) for left in (0.5, 0.7, 0.9)],
            *[("b", "R", "bound", 0.3), ("b", "R", "gamine", 0.4), ("b", "R", "x", 0.3)],
        )
    )
    assert to_markdown(standings, "Title", standings.legend).splitlines()[4:] == [
        "## d = 5, α = 0.05, uniform shape, q = 0, budget 10",
        "",
        "| Method | a (cost B1) | b (simulated, cost R) |",
        "|---|--:|--:|",
        "| Gamine | **0.200** | 0.400 |",
        "| x | **0.200** | **0.300** |",
        "| BL1 | 0.700 ± 0.200 | – |",
        "| Bound | 0.100 | 0.300 |",
    ]
    assert "over 3 seeds" in standings.legend
    latex = to_latex(standings, "Title", "", "tab:x")
    assert r"Gamine & \textbf{0.200} & 0.400 \\" in latex
    assert " & cost B1 & cost R \\\\\n &  & simulated \\\\" in latex


def test_digits_tell_close_methods_apart():
    table = runs(("a", "B1", "gamine", 0.2004), ("a", "B1", "x", 0.2001))
    (block,) = exposure_left(table, digits=4).blocks()
    assert [row for _, row in block.rows] == [[("0.2004", False)], [("0.2001", True)]]


def test_a_method_that_stops_early_is_marked_and_is_not_the_quickest():
    table = runs(("a", "B1", "gamine", 0.2), ("a", "B1", "mms-0.6", 1.0))
    table["stop_reason"] = ["budget", "no_segregation_gain"]
    standings = seconds_taken(table, table.assign(seconds=[2.0, 0.0]))
    (block,) = standings.blocks()
    assert [row for _, row in block.rows] == [[("2.000", True)], [("0.000†", False)]]
    assert "† marks a method that stopped" in standings.legend


def test_several_costs_of_a_dataset_are_several_settings():
    table = runs(("a", "B1", "gamine", 0.2), ("a", "R1", "gamine", 0.3), ("b", "R1", "gamine", 0.4))
    blocks = [*exposure_left(table).blocks()]
    assert ["cost B1" in block.setting for block in blocks] == [True, False]
    assert [[entry.text for entry in block.rows[0][1]] for block in blocks] == [
        ["0.200", "–"],
        ["0.300", "0.400"],
    ]


def test_a_method_has_one_look_in_every_figure_and_shares_it_with_no_other():
    def looks(figure):
        lines = (line for panel in figure.axes for line in panel.lines)
        return {line.get_label(): (line.get_color(), line.get_marker()) for line in lines}

    def by_budget(methods):
        style.use_style(own_methods=own)
        return looks(experiment.by_budget(runs(*[("a", "B1", name, 0.5) for name in methods])))

    own = ["x", "y", "z"]
    methods = ["gamine", "batch", "busiest-link", "bl1", "bl2", "bl3", "bl4", "mms-1.0", *own]
    every = by_budget([*methods, "bound"])
    assert [len(set(each)) for each in zip(*every.values(), strict=True)] == [len(methods)] * 2
    assert by_budget(["z", "bl4", "bound"]).items() <= every.items()
    table = pd.DataFrame(map(vars, cells("a", algorithm=["y", "bl3"])))
    curve = curves.by_panel(table.assign(step=1, budget=1, left=0.5), ["d"], "algorithm")
    assert {*looks(curve).values()} == {every["y"], every["BL3"]}
