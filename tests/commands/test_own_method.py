"""An own method as the `algorithm` of `gamine.rewire`."""

from functools import partial

import oracle
import pandas as pd
import pytest

import gamine

pytestmark = pytest.mark.filterwarnings("ignore::gamine.InputWarning")


def away_from_harm(task, steps=100):
    for source in range(min(steps, len(task.costs))):
        exposure = task.exposure()
        old = max(task.targets(source), key=exposure.__getitem__)
        if len(permitted := task.permitted(source, old)):
            yield gamine.Rewiring(source, old, permitted[exposure[permitted].argmin()])


def test_its_plan_comes_back_in_the_users_ids_and_within_the_limits(example):
    limits = {"relevance": "relevance.csv", "quality": 0.9, "max_per_target": 1}
    result = gamine.rewire(
        "edges.csv", "costs.csv", 8, algorithm=away_from_harm, trade_off=[0], **limits
    )
    costs = pd.read_csv("costs.csv", index_col="node").cost.to_dict()
    assert result.final_exposure == pytest.approx(
        oracle.total_exposure(result.graph.to_numpy(), costs)
    )
    assert (result.stop_reason, result.rewirings.new_target.nunique()) == ("budget", 8)
    assert gamine.evaluate("edges.csv", "costs.csv", result.rewirings, **limits).min_quality >= 0.9
    assert "the own method away_from_harm" in result.report("out").read_text()


def test_it_ends_at_the_goal_or_when_it_proposes_no_more(example):
    run = partial(gamine.rewire, "edges.csv", "costs.csv")
    result = run(algorithm=away_from_harm, until=0.9)
    left = result.rewirings.exposure / result.initial_exposure
    assert (result.stop_reason, (left <= 0.9).sum()) == ("until", 1)
    assert run(algorithm=away_from_harm, until=1).rewirings.empty
    result = run(algorithm=partial(away_from_harm, steps=2))
    assert (result.stop_reason, len(result.rewirings)) == ("end_of_plan", 2)
    assert "Stopped because the method proposes no more" in str(result)


def test_its_task_has_the_seed_and_no_relevance_unless_given(example):
    tasks = []
    for relevance in (None, "relevance.csv"):
        method = lambda task: tasks.append(task) or []  # noqa: E731
        gamine.rewire("edges.csv", "costs.csv", algorithm=method, relevance=relevance, seed=4)
    assert (tasks[0].relevance, tasks[1].relevance.nnz, tasks[0].seed) == (None, 720, 4)


@pytest.mark.parametrize(
    ("method", "options", "cause"),
    [
        (lambda task: [gamine.Rewiring(0, task.targets(0)[0], 0)], {}, "step 1, .* self-loop"),
        (lambda task: [gamine.Rewiring("a", "b", "c")], {}, "nodes are whole numbers below 60"),
        (lambda task: None, {}, "must yield or return rewirings"),
        (lambda task: [None] * 3, {"budget": 2}, "more than the budget"),
        (away_from_harm, {"refine": True}, "does not apply to the own method away_from_harm"),
    ],
)
def test_it_gets_the_checks_of_the_pipeline(example, method, options, cause):
    with pytest.raises(gamine.InputError, match=cause):
        gamine.rewire("edges.csv", "costs.csv", algorithm=method, **options)


@pytest.mark.parametrize(
    ("name", "advice"), [("refined", "refine=True"), ("mms-1.0", "harm_threshold=1")]
)
def test_a_name_from_the_pipeline_is_answered_with_what_to_write(example, name, advice):
    with pytest.raises(gamine.InputError, match=advice):
        gamine.rewire("edges.csv", "costs.csv", algorithm=name)
