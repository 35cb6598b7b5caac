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


def test_an_attribute_that_looks_like_a_weight_is_used_only_when_named():
    graph = nx.DiGraph([(source, target, {"Weight": w}) for source, target, w in EDGES])
    with pytest.warns(gamine.InputWarning, match="'Weight' is not used") as caught:
        assert gamine.exposure(graph, COSTS).exposure.sum() != TOTAL
    assert caught[0].filename == __file__
    result = gamine.rewire(graph, COSTS, 1, columns={"weight": "Weight"})
    assert result.initial_exposure == TOTAL
    assert total_exposure(result.graph.edges(data="Weight"), COSTS) == pytest.approx(
        result.final_exposure
    )


def test_a_matrix_says_that_it_has_no_order():
    matrix = sparse.csr_array((np.ones(4), [2, 1, 0, 0], [0, 2, 3, 4]))
    with pytest.warns(gamine.InputWarning, match="a matrix has no list order"):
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
