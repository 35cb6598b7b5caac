"""`gamine relevance`."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gamine
from gamine.scoring.encoder import Encoder

pytestmark = pytest.mark.filterwarnings("ignore::gamine.InputWarning")
RING = "source,target\na,b\nb,c\nc,d\nd,a\n"
VECTORS = pd.DataFrame({"node": [*"abcd"], "embedding": [[1, 0], [0, 2], [3, 4], [-1, 0]]})
COSINES = {("a", "c"): 0.8, ("a", "b"): 0.5, ("b", "c"): 0.9, ("c", "b"): 0.9, ("c", "d"): 0.2}
COSINES |= {("d", "b"): 0.5, ("d", "a"): 0}


def scores(table):
    return table.set_index(["source", "target"]).relevance.to_dict()


@given(st.integers(0, 2**32), st.integers(1, 12))
def test_cosines_cover_every_edge_and_the_best_candidates(seed, count):
    rng = np.random.default_rng(seed)
    matrix, vectors = rng.random((10, 10)) < 0.2, rng.normal(size=(10, 3))
    matrix[0, 1:] = True
    units = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    similar, expected = (units @ units.T + 1) / 2, {}
    for i in np.flatnonzero(matrix.any(axis=1)):
        best = [j for j in np.argsort(-similar[i]) if j != i][:count]
        expected |= {(i, j): similar[i, j] for j in (*best, *np.flatnonzero(matrix[i]))}
    found = gamine.relevance(matrix, embeddings=vectors, candidates=count)
    assert scores(found) == pytest.approx(expected, abs=1e-6)
    assert len(found) == len(expected)


@pytest.mark.parametrize(
    "content",
    [
        VECTORS.to_parquet(),
        VECTORS.to_csv(index=False),
        VECTORS.to_json(orient="records", lines=True),
        "node,x,y\na,1,0\nb,0,2\nc,3,4\nd,-1,0\nelsewhere,1,1\n",
    ],
)
def test_embeddings_may_be_lists_or_columns(files, cli, content):
    files(edges=RING, vectors=content)
    cli("relevance edges --embeddings vectors --candidates 1 --out scores.csv")
    assert scores(pd.read_csv("scores.csv")) == COSINES


def test_a_further_numeric_column_is_left_out_of_a_series_and_else_refused(files, cli):
    rows = "a,1,2019,0\nb,0,2020,2\nc,3,2021,4\nd,-1,1999,0\n"
    command = "relevance edges --embeddings vectors --candidates 1 --out scores.csv"
    files(edges=RING, vectors=f"node,e0,year,e1\n{rows}")
    assert "left out 'year'" in cli(command).stderr
    assert scores(pd.read_csv("scores.csv")) == COSINES
    for header in ("x,year,y", "e.1,e,e.2"):
        files(vectors=f"node,{header}\n{rows}")
        assert "not named alike" in cli(command, status=2).stderr
    cli(f"{command} --accept columns")
    assert scores(pd.read_csv("scores.csv")) != COSINES


def test_under_als_a_self_loop_scores_as_its_lists_best_candidate():
    matrix = (np.random.default_rng(0).random((30, 30)) < 0.2) | np.eye(30, dtype=bool)
    found = gamine.relevance(matrix)
    loops, others = (found.query(f"source {test} target") for test in ("==", "!="))
    best = others.groupby("source").relevance.max()
    assert loops.relevance.tolist() == best[loops.source].tolist()
    assert (best > 0).all()


def test_a_node_without_an_embedding_is_reported_and_never_recommended(files, cli):
    files(edges=RING, vectors=VECTORS[:3].to_parquet())
    said = cli("relevance edges --embeddings vectors --out scores.csv").stderr
    assert "nothing usable for 1 node of the graph, such as 'd'" in said
    found = scores(pd.read_csv("scores.csv"))
    assert {node for pair in found for node in pair} == {"a", "b", "c"}


@pytest.mark.parametrize("name", ["scores.csv", "scores.parquet", "scores.xlsx"])
def test_als_keeps_a_plan_within_its_topic(files, cli, name):
    """Items link within their topic, and the last topic has no harm."""
    rng = np.random.default_rng(0)
    lists = {i: rng.choice([j for j in range(i % 3, 60, 3) if j != i], 8, False) for i in range(60)}
    edges = "".join(f"{i} {j}\n" for i in lists for j in lists[i])
    files(edges=edges, costs="node,cost\n0,1\n1,1\n3,1\n4,1\n")
    flags = "edges --columns source=1,target=2"
    assert "by ALS with 3 factors" in cli(f"relevance {flags} --out {name} --factors 3").stderr
    crossing = []
    for more in ("", f"--relevance {name} --quality 0.9"):
        cli(f"rewire {flags} --costs costs --unlabelled 0 --budget 10 --out out {more}")
        plan = pd.read_csv("out/rewirings.csv")
        crossing.append(((plan.source % 3 != plan.new_target % 3).sum(), len(plan)))
    assert crossing == [(10, 10), (0, 10)]


def test_the_name_of_the_output_gives_its_format(files, cli):
    assert "must end in .csv" in cli("relevance edges --out scores.txt", status=2).stderr


def test_embedding_texts_resumes_after_an_interruption(files, cli, monkeypatch):
    asked = []

    class Table(Encoder):
        identity = "the vectors above"

        def cannot_read(self, texts):
            return np.zeros(len(texts), bool)

        def encode(self, texts):
            asked.append(texts)
            if len(asked) == 2:
                raise OSError("interrupted")
            return np.array([VECTORS.embedding["ABCD".index(text)] for text in texts], np.float32)

    monkeypatch.setattr("gamine.analysis.contents.find_encoder", lambda _: Table(Path(), "test"))
    monkeypatch.setattr("gamine.analysis.contents.PIECE", 2)
    files(edges=RING, texts="node,text\na,A\nb,B\nc,C\nd,D\n")
    for status in (2, 0):
        cli("relevance edges --texts texts --candidates 1 --out out/scores.csv", status=status)
    assert asked == [["A", "B"], ["C", "D"], ["C", "D"]]
    assert scores(pd.read_csv("out/scores.csv")) == COSINES
    assert {path.name for path in Path("out").iterdir()} == {"scores.csv", ".scores.csv.json"}


@pytest.mark.parametrize(
    ("flags", "package"), [("", "'implicit<0.8,"), ("--texts texts", "sentence-transformers")]
)
def test_a_missing_extra_gives_the_command_that_installs_it(
    files, cli, monkeypatch, flags, package
):
    files(edges=RING, texts="node,text\na,A\nb,B\n")
    monkeypatch.setattr("gamine.extras.find_spec", lambda _: None)
    said = cli(f"relevance edges --out scores.csv {flags}", status=2).stderr
    assert package in said.partition("-m pip install")[2]


@pytest.mark.parametrize(
    ("vectors", "flags", "message"),
    [
        (
            "node,x,y\na,1,1\nb,0,0\n",
            "",
            "fewer than two nodes have a text, or a vector that is not 0",
        ),
        ("node,x,title\na,1,hello\nb,1,2\n", "", "row 2: column 'title': 'hello' is not a number"),
        (",node,x\n0,a,1\n1,b,2\n", "", "a column has no name"),
        ('node,embedding\na,"[1, 2]"\nb,[1]\n', "", "row 3: embedding ['1'] is not a list of 2"),
        ("node,x\nA1,1\nB1,2\n", "", "fewer than two of its nodes are in edges"),
        ("", "--texts vectors", "not both"),
        ("", "--factors 3", "for ALS, not for cosines"),
    ],
)
def test_bad_input_is_named(files, cli, vectors, flags, message):
    files(edges=RING, vectors=vectors)
    command = f"relevance edges --embeddings vectors --out scores.csv {flags}"
    assert message in cli(command, status=2).stderr
