"""A researcher's own method in a cell."""

import os
import re
from types import SimpleNamespace

import pandas as pd
import pytest
from hypothesis import given
from oracle import Oracle, moved
from random_problems import fully_relevant, problems, random_problem

import gamine
from gamine.io.records import read_record
from gamine.options.search import SearchOptions
from gamine.own_method import run_method, time_method
from gamine.replication.cells.methods import Method
from gamine.replication.cells.run import run_cells
from gamine.replication.datasets.store import Dataset

BUSIEST = """
import numpy as np
import gamine

def busiest_first(task):
    while True:
        exposure, edges = task.exposure(), task.transitions().tocoo()
        flow = task.visits()[edges.row] * edges.data * task.costs[edges.col]
        for edge in np.argsort(-flow, kind="stable")[: np.count_nonzero(flow)]:
            source, old = edges.row[edge], edges.col[edge]
            permitted = task.permitted(source, old)
            if len(permitted) and exposure[permitted].min() < exposure[old]:
                yield gamine.Rewiring(source, old, permitted[exposure[permitted].argmin()])
                break
        else:
            return
"""
PARALLEL_METHOD = """
import multiprocessing, numba

@numba.njit(cache=True)
def double(x):
    return 2 * x

def work(x):
    return double(x)

def method(task):
    with multiprocessing.Pool(1) as pool:
        doubled = pool.map(work, [1, 2])
    if task.quality:
        raise KeyError(doubled)
    return []
"""


def test_a_method_joins_the_grid_and_figure_3(project):
    (project.folder / "busiest.py").write_text(BUSIEST)
    (project.folder / "mine.yaml").write_text(
        "methods: {busiest: {file: busiest.py, function: busiest_first}}"
    )
    command = ["fig03", "grid", "--configfile", "workflow/presets/prepared.yaml", "mine.yaml"]
    results = project.folder / "results/prepared"
    project.preset = None
    project.run(*command)
    grid = pd.read_csv(results / "grid.csv")
    assert grid.groupby("algorithm").size().to_dict() == {"busiest": 5, "gamine": 5}
    assert (grid.min_quality >= grid.quality - 1e-9).all()
    assert grid.query("algorithm == 'busiest'").left.min() < 0.9
    assert "busiest" in set(pd.read_parquet(results / "measures/baselines.parquet").algorithm)
    broken = BUSIEST.replace("permitted[exposure[permitted].argmin()]", "source")
    (project.folder / "busiest.py").write_text(broken)
    said = project.run(*command, succeeds=False)
    assert re.search(
        r"example/busiest/d5\S+: step 1, .* is illegal: it would make a self-loop", said
    )


def test_a_presets_measure_of_quality_reaches_its_cells(tmp_path):
    problem = random_problem(3, n=30, quality=0.9, discount="weight", relative_to="current")
    graph, costs = problem.graph, {"harm": problem.costs}
    lists = (graph.offsets, graph.targets, graph.probabilities)
    Dataset({"simulated": True}, costs, problem.relevance, lists).save(
        tmp_path / "a", pd.DataFrame()
    )
    (tmp_path / "busiest.py").write_text(BUSIEST)
    path, plans = tmp_path / "a/busiest/d4_alpha0.05_uniform_harm_q0.9.json", []
    for settings in ({}, {"discount": "weight", "relative_to": "current"}):
        run_cells(
            tmp_path,
            settings,
            Method("busiest", tmp_path / "busiest.py", "busiest_first"),
            outputs=[path],
        )
        plans.append(read_record(path)["steps"])
    assert plans[0] != plans[1]
    oracle = Oracle(problem)
    targets = oracle.initial
    for move in zip(plans[1]["edge"], plans[1]["new_target"], strict=True):
        assert oracle.permits(targets, *move)
        targets = moved(targets, *move)


def test_a_method_may_cache_kernels_and_use_a_pool_and_its_failure_names_the_cell(tiny):
    (tiny.folder / "mine.py").write_text(PARALLEL_METHOD)
    said = tiny.with_real_python().run(
        "measure_grid",
        *("--config", "methods={mine: {file: mine.py, function: method}}"),
        succeeds=False,
    )
    assert "own/mine/d5_alpha0.05_uniform_harm_q0.9: KeyError([2, 4])" in said
    assert list(tiny.folder.glob("__pycache__/mine.double*.nbi"))


def test_a_breakpoint_works_in_the_printed_command(tiny):
    (tiny.folder / "my method.py").write_text("def f(task):\n    breakpoint()\n    return []\n")
    cell = "results/tiny/cells/own/mine/d5_alpha0.05_uniform_harm_q0.9.json"
    config = ("--config", "methods={mine: {file: my method.py, function: f}}")
    said = tiny.with_real_python().run(cell, "--dry-run", "--printshellcmds", *config)
    assert "(Pdb) 0.9\n" in tiny.paste(said, typed="p task.quality\ncontinue\n")
    assert read_record(tiny.folder / cell)["stop_reason"] == "end_of_plan"


def test_an_edit_to_a_helper_reruns_only_that_methods_cells(tiny):
    (helpers := tiny.folder / "helpers").mkdir()
    (tiny.folder / "mine.py").write_text("from helpers.plans import f")
    (helpers / "plans.py").write_text("from . import steps\ndef f(task): return steps.NONE")
    (helpers / "steps.py").write_text("NONE = []")
    grid = ("measure_grid", "--config", "methods={mine: {file: mine.py, function: f}}")
    tiny.run(*grid)
    assert tiny.planned(*grid) == {}
    (helpers / "steps.py").write_text("NONE = ()")
    os.utime(helpers / "steps.py", (1e9, 1e9))
    before = tiny.cell_times()
    tiny.run(*grid)
    remade = [path for path, date in tiny.cell_times().items() if date != before[path]]
    assert [path.parent.name for path in remade] == ["mine", "mine"]


@given(problems())
def test_a_task_follows_the_rewirings_and_cannot_be_tampered_with(problem):
    oracle, made = Oracle(problem), []

    def method(task):
        targets = oracle.initial.copy()
        while moves := oracle.moves(targets):
            edge, new = moves[len(moves) // 2]
            source, (x, y) = oracle.source[edge], oracle.vectors(targets)
            assert task.exposure() == pytest.approx(x, abs=1e-6 * x.max() + 1e-12)
            assert task.visits() == pytest.approx(y, abs=1e-6 * y.max())
            assert (task.transitions().toarray() == oracle.transitions(targets)).all()
            assert task.targets(source).tolist() == oracle.listed(targets, source)
            assert set(task.permitted(source, targets[edge])) == {k for e, k in moves if e == edge}
            assert task.relevance[source, new] == oracle.scores[source].get(new, 0)
            for array in (
                task.costs,
                task.exposure(),
                task.transitions().indices,
                task.targets(source),
            ):
                array[:] = 0
            made.append(edge)
            yield gamine.Rewiring(source, targets[edge], new)
            targets[edge] = new

    outcome = run_method(method, problem, SearchOptions(budget=3))
    assert outcome.edges.tolist() == made
    expected = oracle.exposure(outcome.graph.targets)
    assert outcome.final_exposure == pytest.approx(
        expected, abs=1e-6 * outcome.totals.max() + 1e-12
    )


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        (None, "must yield or return rewirings"),
        ([(0, 1, 2)], "not a gamine.Rewiring"),
        ([gamine.Rewiring(0, 1, -1)], "-1 is not a node"),
        ([gamine.Rewiring(0, 1, 2)] * 3, "more than the budget"),
    ],
)
def test_a_method_cannot_cheat(returned, message):
    with pytest.raises(gamine.InputError, match=message):
        run_method(
            lambda _: returned, fully_relevant([[1], [0], []], [0, 1, 0]), SearchOptions(budget=2)
        )


def test_a_methods_time_leaves_out_our_checks(monkeypatch):
    """The clock is ours: it moves by 1 in the method, and by 100 in each check."""
    clock = SimpleNamespace(now=0)

    def method(task):
        for rewiring in (gamine.Rewiring(0, 1, 2), gamine.Rewiring(1, 0, 2)):
            clock.now += 1
            yield rewiring

    def check(*_):
        clock.now += 100

    monkeypatch.setattr("gamine.own_method.time", SimpleNamespace(perf_counter=lambda: clock.now))
    monkeypatch.setattr("gamine.own_method.apply_step", check)
    assert time_method(method, fully_relevant([[1], [0], []], [0, 1, 0]), SearchOptions()) == 2
    assert clock.now == 202
