import ast
import doctest
import inspect
import pickle
import re
import tracemalloc
from pathlib import Path

import networkx as nx
import numpy as np
import oracle
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import gamine


@pytest.fixture
def tables(example):
    costs = pd.read_csv("costs.csv", index_col="node").cost
    return pd.read_csv("edges.csv"), costs, pd.read_csv("relevance.csv")


def as_matrix(frame, costs, values):
    ends = (costs.index.get_indexer(frame.source), costs.index.get_indexer(frame.target))
    return sparse.coo_array((values, ends), shape=(len(costs), len(costs)))


def test_python_and_the_command_line_agree(tables, cli):
    edges, costs, relevance = tables
    cli("rewire edges.csv --costs costs.csv --relevance relevance.csv --quality 0.9 --out out")
    result = gamine.rewire(edges, costs, relevance=relevance, quality=0.9)
    pd.testing.assert_frame_equal(result.rewirings, pd.read_csv("out/rewirings.csv"))
    assert result.gain_bound is None


def test_a_misspelt_keyword_is_refused():
    with pytest.raises(TypeError, match="unlabeled"):
        gamine.exposure(1 - np.eye(2), [0, 1], unlabeled=0)


@pytest.mark.parametrize("shape", ["uniform", "skewed"])
@pytest.mark.parametrize(
    "kind", [sparse.csr_array, sparse.csc_matrix, sparse.lil_array, np.ndarray, nx.DiGraph]
)
def test_every_form_of_graph_gives_the_same_and_is_left_alone(tables, kind, shape):
    edges, costs, relevance = tables
    options = {"budget": 5, "quality": 0.9, "shape": shape}
    expected = gamine.rewire(edges, costs, relevance=relevance, **options)
    if kind is nx.DiGraph:
        graph, costs = nx.DiGraph(edges.to_numpy().tolist()), costs.to_dict()
    else:
        matrix = as_matrix(edges, costs, np.ones(len(edges)))
        graph = matrix.toarray() if kind is np.ndarray else kind(matrix)
        relevance, costs = as_matrix(relevance, costs, relevance.relevance), costs.to_numpy()
    before = pickle.loads(pickle.dumps(graph))
    result = gamine.rewire(graph, costs, relevance=relevance, **options)
    assert result.final_exposure == pytest.approx(expected.final_exposure)
    assert type(result.graph) is kind
    assert gamine.exposure(
        result.graph, costs, shape=shape if kind is nx.DiGraph else "uniform"
    ).exposure.sum() == pytest.approx(result.final_exposure)
    assert (
        nx.utils.graphs_equal(graph, before) if kind is nx.DiGraph else (graph != before).sum() == 0
    )


def test_ids_may_be_any_hashable():
    graph = nx.DiGraph([((0, 1), "b"), ("b", 3), (3, (0, 1))])
    graph.add_node(4.5, colour="red")
    result = gamine.rewire(graph, {(0, 1): 0, "b": 1, 3: 0, 4.5: 0}, 1, bound=True)
    assert result.rewirings.iloc[0, 1:3].tolist() == [(0, 1), "b"]
    assert result.graph.nodes[4.5] == {"colour": "red"}
    assert result.gain_bound >= result.initial_exposure - result.final_exposure


@pytest.mark.parametrize(
    ("graph", "costs", "options", "message"),
    [
        (np.ones((2, 3)), [0, 1], {}, "must be square"),
        (1 - np.eye(2), [0, 1, 0], {}, "costs has the shape"),
        (1 - np.eye(2), [0, None], {}, "row 1: cost nan is empty or NaN"),
        (np.eye(2) - 1, [0, 1], {}, "weight -1.0 is below 0"),
        (1 - np.eye(2), [0, 1], {"start": [0, 0]}, "no weight is above 0"),
        (1 - np.eye(2), [0, 1], {"algorithm": "best"}, "algorithm must be one of"),
        (1 - np.eye(2), [0, 1], {"budget": 2.5}, "whole number"),
        (nx.Graph([(0, 1)]), {0: 0, 1: 1}, {}, "must be directed"),
        (nx.DiGraph([(0, 1)]), {0: 0}, {}, "no cost for the node 1"),
        (nx.DiGraph([(0, 1)]), [0, 1], {}, "mapping or Series"),
        ([(0, 1)], {0: 0, 1: 1}, {}, "not list"),
    ],
)
def test_bad_arguments_are_named(graph, costs, options, message):
    with pytest.raises(gamine.InputError, match=message):
        gamine.rewire(graph, costs, **options)


def test_one_huge_list_does_not_multiply_memory():
    n = 100_002
    ring = np.arange(1, n)
    ends = (np.append(np.zeros(n - 2, int), ring), np.append(ring[1:], (ring + 1) % n))
    graph = sparse.csr_array((np.ones(len(ends[0])), ends))
    tracemalloc.start()
    result = gamine.rewire(graph, np.arange(n) % 3 == 0, 3, alpha=0.3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(result.rewirings) == 3
    assert peak < 1e9  # mostly address space for cached vectors; padding all lists would take 40 GB


@given(st.integers(0, 2**32), st.sampled_from([0.05, 0.5]), st.sampled_from("rdi"))
def test_edits_match_appendix_b(seed, alpha, kind):
    rng = np.random.default_rng(seed)
    matrix = (0.2 + rng.random((8, 8))) * (rng.random((8, 8)) < 0.5) * (1 - np.eye(8))
    matrix[0, 1:4], matrix[0, 7] = 1, 0
    matrix *= (1 - alpha) / np.maximum(matrix.sum(axis=1, keepdims=True), 1e-9)
    costs, after, listed = rng.random(8), matrix.copy(), matrix[0] > 0
    if kind == "r":
        change, after[0, 7], after[0, 1] = gamine.Rewiring(0, 1, 7), matrix[0, 1], 0
    elif kind == "d":
        after[0, listed] += matrix[0, 1] / (listed.sum() - 1)
        change, after[0, 1] = gamine.Deletion(0, 1), 0
    else:
        after[0, listed] -= 0.02 / listed.sum()
        change, after[0, 7] = gamine.Insertion(0, 7, 0.02), 0.02
    edited = gamine.edit(sparse.csr_array(matrix), costs, change, alpha=alpha)
    old, new = (np.linalg.solve(np.eye(8) - p, costs).sum() for p in (matrix, after))
    assert edited.gain == pytest.approx(old - new, abs=1e-9 * old)
    assert np.allclose(edited.graph.toarray(), after)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (gamine.Rewiring("a", "b", "a"), "self-loop"),
        (gamine.Rewiring("a", "b", "c"), "in the graph already"),
        (gamine.Rewiring("a", "b", "z"), "unknown node"),
        (gamine.Deletion("a", "d"), "no such edge"),
        (gamine.Deletion("b", "c"), "only edge"),
        (gamine.Insertion("a", "d", 0.5), "negative"),
        (gamine.Insertion("d", "a", 0.1), "no edge that could give up"),
    ],
)
def test_impossible_edits_are_refused(change, message):
    edges = pd.DataFrame({"source": [*"aab"], "target": [*"bcc"], "weight": [9, 1, 1]})
    with pytest.raises(gamine.InputError, match=message):
        gamine.edit(edges, dict.fromkeys("abcd", 0.5), change)


@pytest.mark.parametrize("name", [name for name in gamine.__all__ if name != "Task"])
def test_each_public_name_explains_its_parameters_and_its_example_runs(name, files):
    public = getattr(gamine, name)
    if isinstance(public, type) and issubclass(public, Exception):
        assert public.__doc__
        return
    described = " ".join(re.findall(r"^[\w*, ]+(?= :|$)", inspect.getdoc(public), re.MULTILINE))
    wanted = {own for own in inspect.signature(public).parameters if not own.startswith("_")}
    assert wanted <= set(re.findall(r"\w+", described))
    runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
    outcomes = [runner.run(test) for test in doctest.DocTestFinder().find(public, globs={})]
    assert sum(outcome.attempted for outcome in outcomes) > 0
    assert sum(outcome.failed for outcome in outcomes) == 0


def test_messages_in_python_name_arguments_and_no_message_spells_out_a_flag():
    edges = pd.DataFrame({"source": [*"aa"], "target": [*"bb"]})
    with pytest.raises(gamine.InputError, match="unlabelled=COST"):
        gamine.rewire(edges, {"a": 0})
    with pytest.raises(gamine.InputError, match="use repeats='sum'"):
        gamine.rewire(edges, {"a": 0, "b": 1})
    package = Path(gamine.__file__).parent
    for folder in ("io", "inputs", "algorithms", "analysis", "commands", "scoring", "api"):
        for path in (package / folder).rglob("*.py"):
            nodes = list(ast.walk(ast.parse(path.read_text())))
            docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
            texts = [n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings]
            assert not re.search(r"(?<![\w-])--[a-z]", str(texts)), path


@pytest.mark.parametrize(("cost", "words"), [(1, "share of harmful views"), (0.5, "cost per view")])
def test_a_result_leads_with_the_share_of_harm_and_writes_its_report(files, cost, words):
    edges = pd.DataFrame({"source": ["a", "a", "<b>", "d"], "target": ["<b>", "c", "a", None]})
    with pytest.warns(gamine.InputWarning, match="avoid_sinks=True"):
        result = gamine.rewire(
            edges, {"a": 0, "<b>": cost, "c": 0, "d": 0}, np.int64(1), avoid_sinks=False
        )
    for graph, share in (
        (edges, result.initial_harm_share),
        (result.graph, result.final_harm_share),
    ):
        ids, pairs = ["a", "<b>", "c", "d"], graph.dropna().to_numpy()
        views = oracle.total_exposure(pairs, dict.fromkeys(ids, 1))
        harm = oracle.total_exposure(pairs, dict.fromkeys(ids, 0) | {"<b>": cost})
        assert share == pytest.approx(harm / views)
    assert words in str(result).splitlines()[0]
    assert "<td>&lt;b&gt;</td>" in result._repr_html_()
    page = result.report("out").read_text()
    assert re.search(f"<strong>[^<]*{words}", page)
    assert "point at a node without a list" in page
    assert [page.count(f'class="link {kind}"') for kind in ("old", "new", "same")] == [1, 1, 4]
