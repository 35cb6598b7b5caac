"""Scores as recommenders export them: distances, ranks, masks, logits, and scores of users."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist, squareform

import gamine

DEMOTE = "demote scores --costs costs.csv --price 0.1 --no-frontier --out out"
REWIRE = "rewire edges.csv --relevance scores --quality 0.9 --costs costs.csv --budget 2 --out out"


@pytest.fixture
def scores(example):
    return pd.read_csv("relevance.csv")


def save(table):
    table.to_csv("scores", index=False)


@pytest.mark.parametrize(
    ("column", "shuffled", "command", "sign"),
    [
        ("cosineDistance", True, DEMOTE, "their column is called 'cosineDistance'"),
        ("Rank", True, DEMOTE, "their column is called 'Rank'"),
        ("value", False, DEMOTE, "they rise down each source's rows"),
        ("value", True, REWIRE, "the lists of edges.csv hold the lowest-scored candidates"),
    ],
)
def test_each_sign_that_lower_is_better_is_refused(scores, cli, column, shuffled, command, sign):
    scores = scores.assign(relevance=1 - scores.relevance).rename(columns={"relevance": column})
    save(scores.sample(frac=1, random_state=0) if shuffled else scores)
    said = cli(f"{command} --columns relevance={column}", status=2).stderr
    assert f"lower may be better, since {sign}. " in said
    assert ("1 / (1 + x)" in said, "start below quality" in said) == (True, False)
    cli(f"{command} --columns relevance={column} --accept scores")


@pytest.mark.parametrize("column", ["rank_score", "PageRank", "similarity"])
def test_sound_scores_pass(scores, cli, column):
    save(scores.sample(frac=1, random_state=0).rename(columns={"relevance": column}))
    assert "lower may" not in cli(f"{REWIRE} --columns relevance={column}").stderr


def test_lists_that_are_merely_poor_are_not_blamed_on_the_scores(scores, cli):
    save(scores)
    poor = scores.groupby("source").tail(5).sample(frac=1, random_state=0)
    poor[["source", "target"]].to_csv("edges.csv", index=False)
    said = cli(REWIRE).stderr
    assert ("lower may" in said, "start below quality" in said) == (False, True)


@pytest.mark.parametrize("command", [DEMOTE, REWIRE])
@pytest.mark.parametrize("mask", ["-inf", "-Infinity", "-Inf"])
def test_masked_rows_are_counted_and_left_out(scores, cli, command, mask):
    save(scores)
    cli(command)
    expected = Path("out/edges.csv").read_text()
    masked = scores.head(3).assign(relevance=mask, target=["padding", *scores.target[1:3]])
    save(pd.concat([masked, scores]))
    assert " 3 score" in cli(command).stderr
    assert Path("out/edges.csv").read_text() == expected
    assert "-inf" in json.dumps(json.loads(Path("out/summary.json").read_text()))


def test_a_matrix_may_mask_its_diagonal():
    matrix = np.array([[-np.inf, 2, 1], [1, -np.inf, -np.inf], [1, 2, -np.inf]])
    demotion = gamine.demote(matrix, [0, 0, 1], length=1, price=0)
    assert (demotion.edges.target.tolist(), "4 scores of -inf" in demotion.read) == (
        [1, 0, 1],
        True,
    )


@pytest.mark.parametrize(
    ("low", "high", "advice"),
    [
        (-1, 1, "use (cos + 1)/2"),
        (-0.5, 3, "the logistic function"),
        (-9, -0.1, "for log-probabilities, exp(x)"),
        (-1e9, 1, "write -inf"),
        (0, np.inf, "is not finite"),
    ],
)
def test_the_advice_on_negative_scores_fits_their_range(scores, cli, low, high, advice):
    save(scores.head(3).assign(relevance=[high, max(low, min(-0.2, high)), low]))
    said = cli(DEMOTE, status=2).stderr
    assert (advice in said, "cos +" in said) == (True, "cos" in advice)


@pytest.mark.parametrize("command", [DEMOTE, "exposure scores --costs costs.csv"])
@pytest.mark.parametrize("flags", ["", "--drop-sinks", "--unlabelled 0"])
def test_scores_of_users_are_refused(scores, cli, command, flags):
    save(scores.assign(source="user of " + scores.source))
    said = cli(f"{command} {flags}", status=2).stderr
    assert "No source is also a target" in said
    assert ("item-to-item" in said, "--unlabelled" in said, "one-way" in said) == (
        True,
        False,
        False,
    )
    cli(f"{command} --unlabelled 0 --accept users")


def test_sound_scores_may_be_sorted_upwards_if_the_lists_vouch_for_them(scores, cli):
    save(scores)
    cli(REWIRE)
    expected = Path("out/rewirings.csv").read_text()
    save(scores[::-1])
    cli(REWIRE)
    assert Path("out/rewirings.csv").read_text() == expected


@given(st.integers(0, 10**6), st.integers(20, 150), st.sampled_from(["euclidean", "cosine"]))
def test_a_matrix_of_distances_is_refused_and_its_similarities_pass(seed, count, metric):
    points = np.random.default_rng(seed).normal(size=(count, 3))
    distances, costs = squareform(pdist(points, metric)), np.arange(count) % 2
    options = {"price": 0, "frontier": False}
    with pytest.raises(gamine.InputError, match="as with distances"):
        gamine.demote(distances, costs, **options)
    assert len(gamine.demote(1 / (1 + distances), costs, **options).nodes) == count


def test_counts_of_popular_pairs_are_no_distances():
    popularity = 1 + (rng := np.random.default_rng(0)).pareto(1.5, 60)
    counts = np.triu(1 + rng.poisson(5 * np.outer(popularity, popularity)), 1)
    assert len(gamine.demote(counts + counts.T, np.arange(60) % 2, price=0).nodes) == 60


def test_similarities_in_one_direction_are_refused_but_a_tree_of_edges_is_sound(scores, cli):
    save(scores[scores.source < scores.target])
    assert "--accept one-way" in cli(DEMOTE, status=2).stderr
    assert "--accept one-way" in cli(REWIRE, status=2).stderr
    cli(f"{DEMOTE} --accept one-way")
    cli("rewire scores --relevance scores --costs costs.csv --out plan")


@pytest.mark.parametrize("command", [DEMOTE, REWIRE])
def test_scores_that_are_all_0_are_refused(scores, cli, command):
    save(scores.assign(relevance=0))
    assert "every score is 0" in cli(command, status=2).stderr
