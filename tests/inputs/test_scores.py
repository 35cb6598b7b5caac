"""Scores as recommenders export them: distances, ranks, masks, logits, and scores of users."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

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
def test_each_sign_that_lower_is_better_brings_a_warning(
    scores, cli, column, shuffled, command, sign
):
    scores = scores.assign(relevance=1 - scores.relevance).rename(columns={"relevance": column})
    save(scores.sample(frac=1, random_state=0) if shuffled else scores)
    said = cli(f"{command} --columns relevance={column}").stderr
    assert f"lower may be better, since {sign}. " in said
    assert ("1 / (1 + x)" in said, "start below quality" in said) == (True, False)


@pytest.mark.parametrize("column", ["rank_score", "PageRank", "similarity"])
def test_sound_scores_bring_none(scores, cli, column):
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
@pytest.mark.parametrize(("flags", "status"), [("", 2), ("--drop-sinks", 2), ("--unlabelled 0", 0)])
def test_scores_of_users_are_named_as_such(scores, cli, command, flags, status):
    save(scores.assign(source="user of " + scores.source))
    said = cli(f"{command} {flags}", status).stderr
    assert "No source is also a target" in said
    assert ("Item-to-item" in said, "--unlabelled" in said) == (True, False)
