"""`gamine lists`, and the approximate search."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gamine
from gamine.scoring import approximate, ranking


def similarities(vectors):
    units = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    return (units @ units.T + 1) / 2 - 2 * np.eye(len(units))


@given(st.integers(0, 2**32), st.integers(1, 6), st.integers(1, 15))
def test_each_item_lists_those_most_like_it(seed, length, candidates):
    vectors = np.random.default_rng(seed).normal(size=(12, 4))
    made, similar = (
        gamine.lists(embeddings=vectors, length=length, candidates=candidates),
        similarities(vectors),
    )
    order = np.argsort(-similar)
    assert made.edges.target.tolist() == order[:, :length].ravel().tolist()
    pairs = made.relevance.source, made.relevance.target
    assert pairs[1].tolist() == order[:, : min(max(length, candidates), 11)].ravel().tolist()
    assert made.relevance.relevance.tolist() == pytest.approx(similar[pairs], abs=1e-6)


def test_its_files_are_written_in_blocks_and_are_input_for_a_plan(files, cli, monkeypatch):
    monkeypatch.setattr(ranking, "PAIRS_PER_BLOCK", 50)
    ids = [f"@{number:03}" for number in range(30)]
    vectors = np.random.default_rng(0).normal(size=(30, 5))
    files(
        items=pd.DataFrame({"node": ids, "embedding": list(vectors)}).to_parquet(),
        costs="node,cost\n@001,1\n",
    )
    cli("lists --embeddings items --length 3 --candidates 10 --out made")
    made = gamine.lists(embeddings="items", length=3, candidates=10)
    assert pd.read_csv("made/edges.csv").to_numpy().tolist() == made.edges.to_numpy().tolist()
    scored = "--relevance made/relevance.parquet --quality 0.9"
    cli(f"rewire made/edges.csv --costs costs --unlabelled 0 {scored} --out out")
    assert pd.read_csv("out/nodes.csv").quality_before.tolist() == pytest.approx([1] * 30)
    cli("relevance made/edges.csv --embeddings items --candidates 10 --out again.csv")
    again = pd.read_csv("again.csv").sort_values("source", kind="stable")
    assert again.target.tolist() == made.relevance.target.tolist()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "give embeddings or texts"),
        ("--embeddings items --length 2", "2 item(s) are too few for lists of 2"),
        ("--embeddings items --length 0", "length must be a whole number"),
        ("--embeddings twice", "row 3: node 'a' is already in row 2"),
    ],
)
def test_what_gives_no_lists_is_refused(files, cli, flags, message):
    files(items="node,v1\na,1\nb,2\n", twice="node,v1\na,1\na,2\n")
    assert message in cli(f"lists {flags} --out made", status=2).stderr
    assert not Path("made").exists()


@pytest.fixture
def many(files, monkeypatch):
    monkeypatch.setattr(ranking, "LEAST_NODES", 1000)
    vectors = np.random.default_rng(0).normal(size=(1500, 15))
    files(items=pd.DataFrame({"node": range(1500), "embedding": list(vectors)}).to_parquet())
    return similarities(vectors)


@pytest.mark.parametrize("hampered", [False, True])
def test_an_approximate_search_scores_exactly_and_says_its_true_recall(
    many, cli, monkeypatch, hampered
):
    if hampered:
        for name in ("LEAST_EFFORT", "MOST_EFFORT"):
            monkeypatch.setattr(approximate, name, approximate.Effort(4, 1))
    said = cli("lists --embeddings items --candidates 20 --search approximate --out made").stderr
    found = pd.read_parquet("made/relevance.parquet").astype({"source": int, "target": int})
    assert not found.duplicated(["source", "target"]).any()
    assert found.relevance.tolist() == pytest.approx(many[found.source, found.target], abs=1e-6)
    right = np.argsort(-many)[:, :20]
    recall = (right[found.source] == found.target.to_numpy()[:, None]).any(axis=1).mean()
    stored = json.loads(Path("made/lists.json").read_text())["recall"]["all"]
    assert stored == pytest.approx(recall, abs=0.04)
    assert f"{stored:.3f} for all candidates" in said
    assert ("has a recall of only" in said) == (recall < 0.95) == hampered


def test_als_is_searched_approximately_above_the_limit(many, cli, monkeypatch):
    cli("lists --embeddings items --out made")
    command = "relevance made/edges.csv --factors 9 --candidates 20 --out scores.parquet"
    monkeypatch.setattr(ranking, "MOST_FOR_EXACT_SEARCH", 1499)
    cli(command)
    found, stored = pd.read_parquet("scores.parquet"), Path(".scores.parquet.json")
    assert json.loads(stored.read_text())["recall"]["all"] > 0.95
    cli(f"{command} --search exact")
    both = pd.read_parquet("scores.parquet").merge(found, on=["source", "target"])
    assert len(both) > 0.95 * len(found)
    assert json.loads(stored.read_text())["recall"] is None
    assert both.relevance_x.tolist() == pytest.approx(both.relevance_y.tolist(), abs=2e-6)


def test_a_poor_recall_is_refused_unless_the_approximate_search_was_asked_for(
    many, cli, monkeypatch
):
    monkeypatch.setattr(ranking, "MOST_FOR_EXACT_SEARCH", 1499)
    monkeypatch.setattr(ranking, "LEAST_RECALL", 1.01)
    said = cli("lists --embeddings items --out made", status=2).stderr
    assert ("--search exact" in said, Path("made").exists()) == (True, False)
    said = cli("lists --embeddings items --search approximate --out made").stderr
    assert "Warning: the approximate search has a recall of only" in said
