"""With no option but its files, a command gives a result that is safe to act on."""

import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracle import Oracle, moved, total_exposure
from random_problems import random_problem

import gamine
from gamine.inputs.graph_pairs import halvings
from gamine.inputs.loader import Inputs
from gamine.model.graph import Graph
from gamine.model.limits import Limits
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadOptions

pytestmark = pytest.mark.filterwarnings("ignore::gamine.InputWarning")

PAPER = {"quality": 0, "discount": "position", "avoid_harmful": False, "avoid_sinks": False}
TRAP = "source,target\nx,bad\nbad,x\ny,x\n"
COSTS = "node,cost\nx,0\nbad,1\ny,0\n"


@given(st.integers(0, 2**32), st.booleans(), st.booleans())
def test_each_step_is_the_oracles_best_by_default_and_by_the_papers_rules(seed, weighted, paper):
    problem = random_problem(seed)
    graph, relevance, n = problem.graph, problem.relevance, problem.graph.node_count
    assume(graph.edge_count and relevance.scores.any())
    edges = pd.DataFrame({"source": graph.sources, "target": graph.targets})
    if weighted:
        edges["weight"] = graph.probabilities
    else:
        graph = Graph.from_lists(graph.offsets, graph.targets, graph.alpha)
    sources = np.repeat(np.arange(n), np.diff(relevance.offsets))
    scores = pd.DataFrame(
        {"source": sources, "target": relevance.candidates, "relevance": relevance.scores}
    )
    assume(not (scores.source == scores.target).any())
    result = gamine.rewire(
        pd.concat([edges.astype(object), pd.DataFrame({"source": range(n)})]),
        dict(enumerate(problem.costs)),
        3,
        relevance=scores,
        accept=["scores", "one-way", "users"],
        **(PAPER if paper else {}),
    )
    problem = replace(problem, graph=graph, start=None)
    if not paper:
        limits = Limits((problem.costs >= 0.5) | (graph.degrees == 0), np.zeros(len(edges), bool))
        discount = "weight" if weighted else "position"
        problem = replace(problem, quality=0.95, discount=discount, limits=limits)
    oracle = Oracle(problem)
    targets = oracle.initial
    for step in result.rewirings.itertuples():
        edge = oracle.offsets[step.source] + oracle.listed(targets, step.source).index(
            step.old_target
        )
        gains = oracle.gains(targets)
        assert gains[edge, step.new_target] == pytest.approx(step.gain, abs=1e-6)
        assert oracle.estimates(targets)[edge, step.new_target] == pytest.approx(
            max(value for (e, _), value in oracle.estimates(targets).items() if e == edge)
        )
        targets = moved(targets, edge, step.new_target)
    assert result.final_exposure == pytest.approx(oracle.exposure(targets), abs=1e-6)
    if result.stop_reason == "no_gain":
        assert max(oracle.gains(targets).values(), default=0) < 1e-5


def test_the_shell_has_the_safe_defaults_and_evaluate_has_the_papers(example, cli):
    def rules(command):
        cli(f"{command} --costs costs.csv --out out")
        parameters = json.loads(Path("out/summary.json").read_text())["parameters"]
        return {name: parameters[name] for name in PAPER}

    pd.read_csv("edges.csv").assign(weight=1.5).to_csv("weighted.csv", index=False)
    Path("plan.csv").write_text("source,old_target,new_target\n")
    safe, scored = PAPER | {"avoid_harmful": True, "avoid_sinks": True}, "--relevance relevance.csv"
    assert rules("rewire edges.csv") == safe
    assert rules(f"rewire weighted.csv {scored}") == safe | {"quality": 0.95, "discount": "weight"}
    assert rules(f"evaluate weighted.csv {scored} --rewirings plan.csv") == PAPER
    flags = "--quality 0 --discount position --no-avoid-harmful --no-avoid-sinks"
    assert rules(f"rewire weighted.csv {scored} {flags}") == PAPER


def test_a_list_with_an_unscored_link_stays_as_it_is_under_any_threshold(files):
    scores = pd.DataFrame(
        [("x", "y", 0.1), ("bad", "x", 1), ("y", "x", 1)], columns=["source", "target", "relevance"]
    )
    files(edges=TRAP, costs=COSTS)
    result = gamine.rewire("edges", "costs", relevance=scores)
    assert (len(result.rewirings), result.min_quality) == (0, 1)
    free = gamine.rewire("edges", "costs", relevance=scores, quality=0, trade_off=[0, 0.5])
    assert free.trade_off.groupby("quality").step.max().tolist() == [1, 0]
    with pytest.raises(gamine.InputError, match="row 2: the edge 'x' -> 'bad' has no score"):
        gamine.rewire("edges", "costs", relevance=scores[:1])


def test_a_label_without_an_edge_is_left_out_unless_something_else_names_it(files, cli, exposure):
    files(edges=TRAP, costs=COSTS)
    expected = exposure()[0]
    files(costs=COSTS + "far,1\nfarther,1\n")
    total, said = exposure()
    assert (total, "left out 2 labelled items" in said) == (expected, True)
    files(start="node,weight\nx,1\nbad,1\ny,1\nfar,1\nfarther,0\n")
    assert exposure("--start start")[0] == pytest.approx(expected + 1)
    files(plan="source,old_target,new_target\nx,bad,far\n", avoid="node\nfarther\n")
    command = "evaluate edges --costs costs --rewirings plan --avoid avoid --out out"
    assert "Read 4 nodes" in cli(command).stderr
    files(scores="source,target,relevance\nx,bad,1\nbad,x,1\ny,x,1\ny,far,1\n")
    for command in ("rewire edges --relevance scores", "demote scores"):
        assert "Read 4 nodes" in cli(f"{command} --costs costs --out out").stderr
    files(edges=TRAP + "far,\n")
    assert exposure()[0] == pytest.approx(expected + 1)


def test_graphs_and_matrices_keep_their_nodes(files):
    graph = nx.DiGraph([(0, 1), (1, 0)])
    graph.add_node(2)
    nx.write_graphml(graph, "graph")
    costs, matrix = {0: 0, 1: 1, 2: 1, 3: 1}, nx.to_numpy_array(graph)
    assert gamine.exposure(graph, costs).node.tolist() == [0, 1, 2]
    assert len(gamine.exposure("graph", {str(node): costs[node] for node in costs})) == 3
    assert (
        len(gamine.exposure(matrix, [0, 1, 1])) == len(gamine.demote(matrix, [0, 1, 1]).nodes) == 3
    )


def test_an_item_that_loses_its_last_link_stays_in_the_returned_edges():
    edges = pd.DataFrame({"source": [1, 1, 2, 3], "target": [2, 9, 1, 1]})
    costs = {1: 0, 2: 0, 3: 0, 9: 1}
    result, edited = gamine.rewire(edges, costs), gamine.edit(edges, costs, gamine.Deletion(1, 9))
    assert result.graph.source.tolist() == [1, 1, 2, 3, 9]
    for graph in (result.graph, edited.graph):
        assert gamine.exposure(graph, costs).exposure.sum() == pytest.approx(1)


@given(
    st.sets(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1),
    st.dictionaries(st.integers(0, 6), st.sampled_from([0, 0, 0, 0.5])),
    st.sampled_from([0, 0.5]),
)
def test_safe_is_empty_where_it_rests_on_a_missing_label_or_list(edges, labels, unlabelled):
    graph = nx.DiGraph(sorted(edges))
    assume(labels.keys() & graph)
    found = gamine.exposure(graph, labels, unlabelled=unlabelled, accept=["users"])
    for node, safe in zip(found.node, found.safe, strict=True):
        reached = {node, *nx.descendants(graph, node)}
        if any(labels.get(other, 0) > 0 for other in reached):
            assert not safe
        elif all(other in labels and graph.out_degree(other) for other in reached):
            assert safe
        else:
            assert safe is pd.NA


def test_a_list_that_lost_a_sink_is_not_known_to_be_safe(files, cli):
    files(edges="source,target\na,a\na,gone\nb,b\n", costs="node,cost\na,0\nb,0\n")
    rows = cli("exposure edges --costs costs --drop-sinks").stdout.splitlines()
    assert [row.rpartition(",")[2] for row in rows] == ["safe", "", "True"]


@pytest.mark.parametrize("summed", [False, True])
def test_few_counts_lead_with_a_test_on_held_out_counts(example, cli, summed):
    rows = pd.read_csv("edges.csv").sample(400, replace=True, random_state=0)
    if summed:
        rows = rows.value_counts(sort=False).rename("weight").reset_index()
    rows.to_csv("seen.csv", index=False)
    options = {} if summed else {"repeats": "sum"}
    result = gamine.rewire("seen.csv", "costs.csv", 5, **options)
    tests = result.transfer[result.transfer.method == "plan"]
    assert result.held_out_left == pytest.approx(tests.left_there.mean())
    assert result.held_out_left > result.final_exposure / result.initial_exposure
    headline = f"On held-out counts, a plan is predicted to leave {result.held_out_left:.1%}"
    assert str(result).startswith(headline)
    assert f"<strong>{headline}" in result.report("python").read_text()
    flags = "" if summed else "--repeats sum"
    said = cli(f"rewire seen.csv --costs costs.csv --budget 5 {flags} --out out").stderr
    assert said.index(headline) < said.index("Exposure goes from")
    with pytest.warns(gamine.InputWarning, match="hold only for these very counts"):
        gamine.evaluate("seen.csv", "costs.csv", result.rewirings, **options)


def test_halves_of_the_counts_add_up_and_have_the_exposure_of_their_own_edges(example):
    edges = pd.read_csv("edges.csv").assign(weight=np.arange(300) % 3 + 1)
    instance = Inputs(ReadOptions(), edges, "costs.csv").instance(ProblemOptions())
    pair, costs = next(halvings(instance, 0)), pd.read_csv("costs.csv", index_col="node").cost
    halves = [half.edges.table.frame for half in (pair.here, pair.there)]
    summed = pd.concat(halves).groupby(["source", "target"]).weight.sum()
    assert summed.to_dict() == edges.set_index(["source", "target"]).weight.to_dict()
    found = Oracle(pair.there.problem).exposure(pair.there.problem.graph.targets)
    its_costs = costs[costs.index.isin([*halves[1].source, *halves[1].target])].to_dict()
    assert found == pytest.approx(total_exposure(halves[1].to_numpy(), its_costs))


@pytest.mark.parametrize("weight", [1, 50, 0.5])
def test_ample_counts_and_other_weights_need_no_test(example, weight):
    result = gamine.rewire(pd.read_csv("edges.csv").assign(weight=weight), "costs.csv", 1)
    assert (result.held_out_left, result.transfer) == (None, None)


def test_counts_that_cannot_be_halved_say_so_and_such_samples_are_refused(files, cli):
    files(edges="source,target,day\nx,bad,1\nbad,x,2\n", costs=COSTS)
    command = "rewire edges --costs costs --repeats sum --drop-sinks --out out"
    assert "no plan can be tested" in cli(f"{command} --holdout day", status=2).stderr
    assert not Path("out").exists()
    assert "too few to test a plan on half of them" in cli(command).stderr
