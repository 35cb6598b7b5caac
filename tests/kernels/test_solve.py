from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracle import Oracle
from random_problems import problems, random_problem
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve

from gamine.errors import ConvergenceError
from gamine.kernels.components import interleave, mutual_share, strong_components
from gamine.kernels.lanes import empty_blocks
from gamine.model import solver
from gamine.model.graph import Graph
from gamine.model.solver import Solver


@given(problems(40))
def test_components_match_scipy_and_follow_what_they_reach(problem):
    graph, n = problem.graph, problem.graph.node_count
    order, starts = strong_components(graph.offsets, graph.targets)
    component = np.empty(n, int)
    component[order] = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    matrix = sparse.csr_array((np.ones(graph.edge_count), graph.targets, graph.offsets), (n, n))
    expected = connected_components(matrix, connection="strong")[1]
    assert sorted(order) == list(range(n))
    assert np.array_equal(component[:, None] == component, expected[:, None] == expected)
    assert np.all(component[graph.targets] <= component[graph.sources])


@pytest.fixture
def bicgstab_alone(monkeypatch):
    monkeypatch.setattr(solver, "MOST_PASSES", 0)
    monkeypatch.setattr(solver, "MOST_FACTORISED", 0)


@pytest.mark.usefixtures("bicgstab_alone")
@given(problems(60))
def test_columns_and_rows_match_the_dense_inverse(problem):
    oracle = Oracle(problem)
    expected = oracle.fundamental(oracle.initial)
    columns, rows = Solver.pair(problem.graph)
    nodes = np.arange(oracle.n, dtype=np.int32)
    assert np.allclose(columns.units(nodes), expected.T, rtol=0, atol=1e-7 * expected.max())
    assert np.allclose(rows.units(nodes), expected, rtol=0, atol=1e-7 * expected.max())


@pytest.mark.parametrize("alpha", [0.05, 1e-3, 1e-6])
@pytest.mark.parametrize("shifts", [(1,), (1, -1), (1, 7), (1, -1, 50, -50)])
def test_slowly_mixing_rings_converge(alpha, shifts):
    n = 2500
    graph = Graph.regular((np.arange(n)[:, None] + shifts) % n, alpha)
    costs = (np.arange(n) < 3).astype(float)
    matrix = sparse.csc_array((graph.probabilities, (graph.sources, graph.targets)))
    expected = spsolve(sparse.eye_array(n, format="csc") - matrix, costs)
    assert np.allclose(
        Solver.for_columns(graph).solve(costs), expected, atol=1e-7 * expected.max(), rtol=0
    )


def test_gauss_seidel_takes_over_and_failure_is_loud(monkeypatch):
    problem = random_problem(3, n=60)
    oracle = Oracle(problem)
    monkeypatch.setattr(solver, "RESTARTS", 0)
    monkeypatch.setattr(solver, "MOST_FACTORISED", 0)
    found = Solver.for_columns(problem.graph).solve(problem.costs)
    assert found == pytest.approx(oracle.vectors(oracle.initial)[0], abs=1e-9)
    monkeypatch.setattr(solver, "MOST_PASSES", 2)
    with pytest.raises(ConvergenceError, match="larger alpha"):
        Solver.for_columns(problem.graph).solve(problem.costs)


@pytest.mark.parametrize("restarts", [0, 4])
@given(problems(60), st.sampled_from([1e-11, 4e-7]))
def test_a_solution_does_not_depend_on_the_other_lanes(restarts, problem, error):
    with mock.patch.object(solver, "RESTARTS", restarts):
        columns, nodes = Solver.for_columns(problem.graph), np.arange(problem.graph.node_count)
        together, alone = np.empty((2, len(nodes), len(nodes)))
        columns.solve_units(nodes, together, nodes.astype(np.int32), error)
        for node in nodes[:, None].astype(np.int32):
            columns.solve_units(node, alone, node, error)
    assume(columns._direct is None)
    assert np.array_equal(together, alone)


def test_blocks_start_on_a_cache_line():
    assert all(empty_blocks(2, rows).ctypes.data % 64 == 0 for rows in range(1, 30))


@given(problems(300))
def test_interleaving_keeps_each_component_in_its_place(problem):
    graph = problem.graph
    order, starts = strong_components(graph.offsets, graph.targets)
    component_start = np.empty_like(order)
    component_start[order] = np.repeat(starts[:-1], np.diff(starts))
    mixed = interleave(order, graph.sources, graph.targets, component_start)
    assert sorted(mixed) == sorted(order)
    assert np.array_equal(component_start[mixed], component_start[order])


@pytest.mark.parametrize(("shifts", "expected"), [((1, 2), 0), ((1, -1), 1), ((1, -1, 3, 5), 0.5)])
def test_the_share_of_mutual_edges(shifts, expected):
    graph = Graph.regular((np.arange(900)[:, None] + shifts) % 900, 0.1)
    components = strong_components(graph.offsets, graph.targets)
    assert mutual_share(graph.offsets, graph.targets, *components) == expected
