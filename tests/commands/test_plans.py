"""Limits, `gamine evaluate`, and the analyses of a plan."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from oracle import total_exposure

import gamine
from gamine.analysis.robustness import wrong_labels
from gamine.model.solver import Solver

GRAPH = "edges.csv --costs costs.csv"
SCORED = f"{GRAPH} --relevance relevance.csv --quality 0.9"
EDGES = "source,target\na,b\na,c\nb,a\nc,a\nd,b\n"
COSTS = "node,cost\na,0\nb,1\nc,0\nd,0\ne,0\n"


def summary(folder):
    return json.loads(Path(folder, "summary.json").read_text())


def exposure_of(edges, alpha=0.05, **changed_costs):
    costs = pd.read_csv("costs.csv", index_col="node").cost.to_dict() | changed_costs
    return total_exposure(pd.read_csv(edges).to_numpy(), costs, alpha)


def test_all_limits_hold_from_the_command_line_and_from_python(example, cli):
    cli(f"rewire {GRAPH} --budget 12 --out free")
    free = pd.read_csv("free/rewirings.csv")
    avoid, edge, whole = free.new_target[0], (free.source[0], free.old_target[0]), free.source[2]
    Path("avoid.csv").write_text(f"node\n{avoid}\n")
    Path("keep.csv").write_text(f"source,target\n{edge[0]},{edge[1]}\n{whole},\n")
    flags = "--max-per-target 2 --max-per-source 1 --avoid avoid.csv --keep keep.csv --until 0.5"
    cli(f"rewire {GRAPH} {flags} --out out")
    plan, record = pd.read_csv("out/rewirings.csv"), summary("out")
    assert (plan.new_target.value_counts().max(), plan.source.value_counts().max()) == (2, 1)
    assert avoid not in set(plan.new_target)
    assert whole not in set(plan.source)
    assert edge not in set(zip(plan.source, plan.old_target, strict=True))
    assert plan.exposure.iloc[-1] <= 0.5 * record["initial_exposure"] < plan.exposure.iloc[-2]
    assert (record["stop_reason"], record["bound_budget"]) == ("until", len(plan))
    limits = {"max_per_target": 2, "max_per_source": 1, "avoid": [avoid], "keep": [edge, whole]}
    result = gamine.rewire(pd.read_csv("edges.csv"), pd.read_csv("costs.csv"), until=0.5, **limits)
    pd.testing.assert_frame_equal(result.rewirings, plan)


def test_a_plan_that_leans_on_one_sink_names_both_flags(files, cli):
    ring = "".join(f"{i},{(i + 1) % 9}\n{i},9\n" for i in range(9))
    files(edges=f"source,target\n{ring}9,0\nunseen,\n", costs="node,cost\n9,1\nunseen,0\n")
    command = "rewire edges --costs costs --unlabelled 0 --budget 4 --out out"
    said = cli(f"{command} --no-avoid-sinks").stderr
    assert "4 of 4 rewirings point at 'unseen'; --max-per-target" in said
    assert "use --avoid-sinks" in said
    assert "rewirings point at" not in cli(f"{command} --max-per-target 2").stderr
    assert "unseen" not in Path("out/rewirings.csv").read_text()


def test_ids_that_are_tuples_can_be_kept_and_avoided():
    graph = nx.DiGraph([((0, 1), "b"), ("b", (0, 1)), ("c", "b"), ("d", "c")])
    costs = {(0, 1): 0, "b": 1, "c": 0, "d": 0}
    plan = gamine.rewire(graph, costs, keep=[(0, 1), "b"], avoid=[(0, 1)]).rewirings
    assert plan.iloc[:, 1:4].to_numpy().tolist() == [["c", "b", "d"]]


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_evaluating_a_found_plan_gives_its_folder_again(example, cli, extension):
    cli(f"rewire {SCORED} --budget 9 --format {extension} --out found")
    said = cli(
        f"evaluate {SCORED} --rewirings found/rewirings.{extension} --format {extension} --out out"
    ).stderr
    assert "Every step is legal." in said
    assert "expected" not in said
    read = pd.read_csv if extension == "csv" else pd.read_excel
    for name in ("rewirings", "edges", "nodes"):
        pd.testing.assert_frame_equal(
            *(read(f"{folder}/{name}.{extension}") for folder in ("found", "out"))
        )
    assert summary("out")["gain_bound"] == summary("found")["gain_bound"]
    cli("report out")


def test_a_plan_is_scored_under_other_costs_and_another_alpha(example, cli):
    cli(f"rewire {GRAPH} --budget 9 --out found")
    costs = pd.read_csv("costs.csv")
    costs.assign(cost=1 - costs.cost).to_csv("costs.csv", index=False)
    said = cli(f"evaluate {GRAPH} --alpha 0.2 --rewirings found/rewirings.csv --out out").stderr
    record = summary("out")
    assert record["initial_exposure"] == pytest.approx(exposure_of("edges.csv", 0.2))
    assert record["final_exposure"] == pytest.approx(exposure_of("found/edges.csv", 0.2))
    assert "9 of them raise exposure.\nAs a whole, this plan raises exposure." in said
    assert "The plan's own table expected" in said


@pytest.mark.parametrize(
    ("steps", "flags", "message"),
    [
        ("a,d,e", "", "row 2: cannot rewire 'a' -> 'd' to 'e': there is no such edge"),
        (
            "a,b,d\na,b,e",
            "",
            "row 3: cannot rewire 'a' -> 'b' to 'e': an earlier step has replaced",
        ),
        ("a,b,a", "", "self-loop"),
        ("a,b,c", "", "in the list already"),
        ("a,b,x", "", "row 2: new_target 'x' is an unknown node"),
        ("a,b,", "", "row 2: new_target is empty"),
        ("a,b,e", "--drop-sinks", "new_target 'e' was removed by --drop-sinks"),
        ("a,b,e", "--avoid-sinks", "to be avoided"),
        ("a,b,d", "--keep keep", "to be kept"),
        (
            "a,b,e\nd,b,e",
            "--max-per-target 1",
            "row 3: cannot rewire 'd' -> 'b' to 'e': the new target has had",
        ),
        ("a,b,e\na,c,d", "--max-per-source 1", "the list has had its 1"),
        ("a,b,e", "--relevance scores --quality 0.9", "has no relevance score"),
        (
            "a,b,d",
            "--relevance scores --quality 0.9",
            "nDCG would fall from 1 to 0.693426, below 0.9",
        ),
        ("a,b,d", "--keep absent", "absent, row 2: target 'e' is not in the list of its source"),
        ("a,b,d", "--avoid keep", "no column 'node'"),
        ("a,b,d", "--max-per-target -1", "whole number of at least 0"),
        ("a,b,d", "--trade-off 0.9", "needs relevance"),
    ],
)
def test_an_illegal_step_is_named_and_nothing_is_written(files, cli, steps, flags, message):
    files(
        edges=EDGES,
        costs=COSTS,
        plan=f"source,old_target,new_target\n{steps}\n",
        scores="source,target,relevance\n"
        + EDGES.partition("\n")[2].replace("\n", ",1\n")
        + "a,d,0.5\n",
        keep="source\na\n",
        absent="source,target\na,e\n",
    )
    command = f"evaluate edges --costs costs --rewirings plan --out out {flags}"
    assert message in cli(command, status=2).stderr
    assert not Path("out").exists()


def test_a_plan_out_of_order_and_a_misnamed_column_to_keep_are_refused_together(files, cli):
    plan = "step,source,old_target,new_target\n2,a,b,d\n1,d,b,c\n"
    files(edges=EDGES, costs=COSTS, plan=plan, keep="source,to\nb,a\n")
    said = cli("evaluate edges --costs costs --rewirings plan --keep keep --out out", 2).stderr
    assert "not that of `step`" in said
    assert "whole lists are kept, since 'to' is not named target" in said


@pytest.mark.parametrize(
    "plan", [[gamine.Rewiring(0, 1, 2)], [(0, 1, 2)], np.array([[0, 1, 2]]), []]
)
def test_python_evaluates_a_list(plan):
    result = gamine.evaluate(np.eye(3)[[1, 0, 0]], [0, 1, 0], plan)
    edges = [(0, 2 if len(plan) else 1), (1, 0), (2, 0)]
    assert result.final_exposure == pytest.approx(total_exposure(edges, {0: 0, 1: 1, 2: 0}))


def test_the_trade_off_has_the_runs_of_each_threshold_and_solves_less(example, monkeypatch):
    solved, solve = [], Solver.solve_units
    monkeypatch.setattr(
        Solver, "solve_units", lambda *given: (solved.extend(given[1]), solve(*given))
    )
    edges, costs, relevance = (
        pd.read_csv(f"{name}.csv") for name in ("edges", "costs", "relevance")
    )
    options = {"relevance": relevance, "budget": 8, "max_per_target": 2}
    alone = {q: gamine.rewire(edges, costs, quality=q, **options) for q in (0, 0.9, 0.99)}
    separately = len(solved)
    result = gamine.rewire(edges, costs, quality=0.9, trade_off=list(alone), **options)
    assert len(solved) - separately < separately
    for quality, curve in result.trade_off.groupby("quality"):
        assert curve.exposure.tolist()[1:] == alone.pop(quality).rewirings.exposure.tolist()
    assert not alone


def test_robustness_scores_the_same_plan_under_other_assumptions(example, cli):
    cli(f"rewire {SCORED} --budget 9 --robustness --out out")
    table = pd.read_csv("out/robustness.csv", index_col="scenario")
    nodes = pd.read_csv("out/nodes.csv", index_col="node")
    change = (nodes.visits_after - nodes.visits_before)[pd.read_csv("out/rewirings.csv").new_target]
    busiest = change.idxmax()
    planned = 1 - exposure_of("out/edges.csv") / exposure_of("edges.csv")
    for scenario, options in {
        "alpha is halved, to 0.025": {"alpha": 0.025},
        "alpha is doubled, to 0.1": {"alpha": 0.1},
        f"the new target that gains most visits, {busiest!r}, has cost 1": {busiest: 1},
    }.items():
        before, after = (exposure_of(edges, **options) for edges in ("edges.csv", "out/edges.csv"))
        assert table.loc[scenario].tolist() == pytest.approx(
            [0, before, after, (1 - after / before) / planned]
        )
    assert table.index.str.contains("labels are on the wrong nodes").sum() == 60


@pytest.mark.parametrize("harmful", [40, 95])
def test_wrong_labels_move_a_share_of_the_harm_and_keep_its_total(harmful):
    costs = np.linspace(1, 0.1, 100) * (np.arange(100) < harmful)
    for scenario, _, swapped in wrong_labels(costs, 0):
        assert sorted(swapped) == sorted(costs)
        assert np.sum(swapped != costs) == 2 * np.ceil(harmful * int(scenario.split("%")[0]) / 100)
