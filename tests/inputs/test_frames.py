"""Frames and graphs of other libraries, in Python."""

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from oracle import total_exposure
from scipy import sparse

import gamine
from gamine.options.tables import MAX_NODES

EDGES = [(0, 1, 3), (0, 2, 1), (1, 0, 1), (2, 3, 2), (3, 2, 1), (3, 1, 4)]
COSTS = {0: 0.0, 1: 1.0, 2: 0.0, 3: 0.5}
FRAME = pd.DataFrame(EDGES, columns=["source", "target", "weight"])
TOTAL = pytest.approx(total_exposure(EDGES, COSTS))
FRAMES = {
    "arrow types": lambda frame: frame.convert_dtypes(dtype_backend="pyarrow"),
    "nullable types": pd.DataFrame.convert_dtypes,
    "categories": lambda frame: frame.astype({frame.columns[0]: "category"}),
    "polars": pl.from_pandas,
    "arrow": pa.Table.from_pandas,
}


@pytest.mark.parametrize("convert", FRAMES.values(), ids=FRAMES)
def test_a_frame_comes_back_as_its_own_kind(convert):
    costs = convert(pd.DataFrame(COSTS.items(), columns=["node", "cost"]))
    result = gamine.rewire(graph := convert(FRAME.assign(day="mon")), costs, 1)
    assert result.initial_exposure == TOTAL
    assert result.read.startswith("Read 4 nodes and 6 weighted edges")
    assert type(result.graph) is type(graph)
    days = pa.table(result.graph)["day"].to_pylist()
    assert (days.count("mon"), days.count(None)) == (5, 1)
    assert gamine.exposure(result.graph, costs).exposure.sum() == pytest.approx(
        result.final_exposure
    )


@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas])
def test_a_row_may_hold_a_list(convert):
    lists = convert(FRAME.groupby("source", as_index=False).agg(list))
    assert gamine.exposure(lists, COSTS).exposure.sum() == TOTAL


def test_polars_may_hold_lists_of_text():
    lists = pl.DataFrame({"source": ["a", "b"], "target": [["b"], ["a"]]})
    assert gamine.exposure(lists, {"a": 0, "b": 1}).exposure.sum() == pytest.approx(20)


def test_an_attribute_that_looks_like_a_weight_is_used_only_when_named():
    graph = nx.DiGraph([(source, target, {"Weight": w}) for source, target, w in EDGES])
    with pytest.raises(gamine.InputError, match="'Weight' is not used"):
        gamine.exposure(graph, COSTS)
    result = gamine.rewire(graph, COSTS, 1, columns={"weight": "Weight"})
    assert result.initial_exposure == TOTAL
    assert total_exposure(result.graph.edges(data="Weight"), COSTS) == pytest.approx(
        result.final_exposure
    )


def test_a_matrix_says_that_it_has_no_order():
    matrix = sparse.csr_array((np.ones(4), [2, 1, 0, 0], [0, 2, 3, 4]))
    with pytest.raises(gamine.InputError, match="a matrix has no list order"):
        gamine.exposure(matrix, [0, 1, 0], shape="skewed")


@pytest.mark.parametrize(
    ("graph", "costs", "message"),
    [
        (
            FRAME.assign(source=2.0**53),
            COSTS | {2**53: 0},
            "row 0: source .* too large to be exact",
        ),
        (FRAME, pd.Series([False, True, None, True], dtype="boolean"), "row 2: cost"),
        (pl.from_pandas(FRAME).lazy(), COSTS, "not polars.LazyFrame"),
    ],
)
def test_a_refusal_blames_the_right_thing(graph, costs, message):
    with pytest.raises(gamine.InputError, match=message):
        gamine.exposure(graph, costs)


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(gamine.InputWarning, match="every cost is 0") as caught:
        gamine.rewire(FRAME, dict.fromkeys(COSTS, 0))
    assert caught[0].filename == __file__


@pytest.mark.parametrize("index", [["weight"], ["source", "weight"], ["weight", "target"]])
def test_a_named_index_counts_as_a_column(index):
    assert gamine.exposure(FRAME.set_index(index), COSTS).exposure.sum() == TOTAL


def test_a_log_may_have_its_times_in_the_index():
    times = pd.to_datetime(["2024-01-01 09:02", "2024-01-01 09:00", "2024-01-01 09:01"])
    log = pd.DataFrame({"walk": 1, "node": [3, 0, 2]}, times.rename("time"))
    with pytest.warns(gamine.InputWarning, match="too few walks"):
        assert gamine.fit(log, FRAME).alpha == pytest.approx(1 / 3)


def test_masked_entries_are_no_edges_and_no_costs():
    matrix = np.full((4, 4), 9.0)
    matrix[FRAME.source, FRAME.target] = FRAME.weight
    masked, costs = np.ma.masked_equal(matrix, 9), list(COSTS.values())
    assert gamine.exposure(masked, costs).exposure.sum() == TOTAL
    with pytest.raises(gamine.InputError, match="row 1: cost nan is empty"):
        gamine.exposure(masked, np.ma.masked_equal(costs, 1))


def test_repeated_entries_of_a_small_type_do_not_overflow():
    rows = FRAME.loc[FRAME.index.repeat(256 * FRAME.weight)]
    matrix = sparse.coo_array((np.ones(len(rows), np.uint8), (rows.source, rows.target)))
    assert gamine.exposure(matrix, list(COSTS.values())).exposure.sum() == TOTAL


def test_a_matrix_of_a_huge_shape_is_refused_at_once():
    matrix = sparse.coo_array(([1, 1], ([0, 1], [1, 0])), shape=(MAX_NODES + 1,) * 2)
    for function in (gamine.exposure, gamine.demote):
        with pytest.raises(gamine.InputError, match="nodes, above the limit"):
            function(matrix, {0: 1}, unlabelled=0)


def test_a_mark_for_a_missing_id_may_be_an_integer():
    padded = pd.concat([FRAME, FRAME.head(1).assign(target=-1)])
    assert gamine.exposure(padded, COSTS, missing=[-1]).exposure.sum() == TOTAL


@pytest.mark.filterwarnings("ignore::gamine.InputWarning")
def test_a_log_may_have_arrows_dates():
    days = pd.array(pa.array([3, 1, 2], pa.date32()), pd.ArrowDtype(pa.date32()))
    log = pd.DataFrame({"walk": 1, "node": [3, 0, 2], "time": days})
    assert gamine.fit(log, FRAME, max_pause=86_400).alpha == pytest.approx(1 / 3)


def test_an_unknown_argument_is_named_with_its_function():
    with pytest.raises(TypeError, match=r"rewire\(\) got an unexpected keyword argument 'depth'"):
        gamine.rewire(FRAME, COSTS, depth=2)


def test_a_random_search_and_a_demoted_list_have_limits():
    with pytest.raises(gamine.InputError, match="limit of 1,000,000"):
        gamine.rewire(FRAME, COSTS, 10**9, algorithm="bl1")
    scores = pd.DataFrame({"source": 0, "target": range(1, 2002), "relevance": 1})
    with pytest.raises(gamine.InputError, match="2,001 items, above the limit"):
        gamine.demote(scores, {0: 1}, unlabelled=0, length=55_000)
