"""Files as recommenders, classifiers and their libraries write them."""

import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import oracle
import pandas as pd
import pytest
import torch
from hypothesis import given
from hypothesis import strategies as st

import gamine
from gamine.io.written_lists import parse_list

LISTS = {10: [(20, 0.9), (30, 0.7)], 20: [(30, 0.8), (10, 0.2)], 30: [(10, 0.5)]}
COSTS = "node,cost\n10,0\n20,0\n30,1\n"
ROWS = [(source, *pair) for source, pairs in LISTS.items() for pair in pairs]
TOTAL = oracle.total_exposure([row[:2] for row in ROWS], {10: 0, 20: 0, 30: 1})
VECTORS = {"p": [1, 0, 0.25], "q": [0.75, 0.25, 0], "r": [0, 1, 0.25], "s": [0.25, 0.75, 0]}
LISTS_OF_1 = "lists --embeddings vectors --length 1 --out out"


def frame(item):
    cells = [[item(*pair) for pair in pairs] for pairs in LISTS.values()]
    return pd.DataFrame({"source": list(LISTS), "target": cells})


def record(node, score):
    return {"rating": score, "movieId": node}


@pytest.mark.parametrize(
    "write",
    [
        lambda path: Path(path).write_text(json.dumps(LISTS)),
        lambda path: frame(record).to_json(path, orient="records", lines=True),
        lambda path: frame(record).to_parquet(path),
        lambda path: frame(lambda *pair: pair).to_parquet(path),
        lambda path: frame(lambda *pair: pair).to_csv(path, index=False),
        lambda path: frame(lambda n, s: (np.int64(n), np.float32(s))).to_csv(path, index=False),
        lambda path: frame(record).to_csv(path, index=False),
    ],
)
def test_scored_lists_serve_as_edges_and_as_relevance(files, cli, exposure, write):
    files(costs=COSTS, plan="source,old_target,new_target\n30,10,20\n")
    write("edges")
    total, said = exposure()
    assert (total, "Warning" in said, "not used: 'relevance'" in said) == (
        pytest.approx(TOTAL),
        False,
        True,
    )
    cli("evaluate edges --costs costs --relevance edges --rewirings plan --out out")
    assert pd.read_csv("out/rewirings.csv").old_relevance.tolist() == [0.5]
    cli("demote edges --costs costs --length 1 --price 9 --out demoted")
    assert pd.read_csv("demoted/nodes.csv").quality_after[1] == pytest.approx(0.2 / 0.8)


def test_in_python_tuples_are_pairs_unless_they_are_ids():
    costs = {10: 0, 20: 0, 30: 1}
    assert gamine.exposure(frame(lambda *pair: pair), costs).exposure.sum() == pytest.approx(TOTAL)
    grid = pd.DataFrame({"source": [(0, 1), (1, 0)], "target": [[(1, 0)], [(0, 1)]]})
    assert gamine.exposure(grid, {(0, 1): 1, (1, 0): 1}).exposure.sum() == pytest.approx(40)


IDS = st.text(st.characters(codec="utf-8"), max_size=5)


@given(
    st.lists(IDS)
    | st.lists(st.tuples(IDS, IDS).map(list))
    | st.lists(st.fixed_dictionaries({"id": IDS}))
)
def test_a_written_list_is_read_back(items):
    assert parse_list(repr(items)) == parse_list(json.dumps(items)) == items


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ("['a' 'b c'\n 'd']", ["a", "b c", "d"]),
        ('{007,"a,b",New York}', ["007", "a,b", "New York"]),
        ("tensor([ 1.0000, -2.5e-03], device='cuda:0')", ["1.0000", "-2.5e-03"]),
        ("[Row(item=2, rating=0.5)]", [{"item": "2", "rating": "0.5"}]),
        *((text, None) for text in ("[1, 2", "[1] and [2]", "(1, 2)", "[1]]", '{"a": 1}', "a")),
    ],
)
def test_other_spellings_of_lists(text, items):
    assert parse_list(text) == items


@pytest.mark.parametrize(
    ("edges", "flags", "cause", "never"),
    [
        ("source,target\n10,20\n20,-1\n", "", "--missing=-1", "--unlabelled"),
        (
            'source,target\n10,"[20,30]"\n20,"[31,11"\n30,[10]\n',
            "",
            "row 3: target '[31,11'",
            "--unlabelled",
        ),
        (
            'source,target\n10,"[(20, 1, 2)]"\n',
            "",
            "['20', '1', '2'] is not an id with its score",
            "--",
        ),
        (
            'source,target\n10,x\n20,"[(30, 1)]"\n30,"[(10, 1)]"\n',
            "",
            "row 2: target 'x' is not an id with",
            "--",
        ),
        ("source,item1,item2\n10,20,30\n", "", "'item1', 'item2' hold one list", "--columns"),
        (
            pd.DataFrame(ROWS, columns=["source", "target", "x"]).to_json(),
            "",
            "orient='records'",
            "--",
        ),
    ],
)
def test_a_refusal_shows_the_cell_and_gives_no_wrong_advice(
    files, refusal, edges, flags, cause, never
):
    files(edges=edges, costs=COSTS)
    said = refusal(flags)
    assert (cause in said, never in said) == (True, False)


def test_padding_is_skipped_on_request_and_refused_otherwise(files, exposure, refusal):
    files(edges="source,target\n10,30\n10,-1\n30,10\n", costs=COSTS)
    assert exposure("--missing=-1")[0] == pytest.approx(20)
    assert "--missing=-1" in refusal("--unlabelled 0")
    with pytest.raises(gamine.InputError, match=r"missing=\['-1'\]"):
        gamine.exposure(pd.read_csv("edges"), {10: 0, 30: 1}, unlabelled=0)


def test_one_column_of_a_wide_list_is_refused(files, refusal):
    files(edges="source,item1,item2\n10,20,30\n", costs=COSTS)
    assert "only 'item1' is read" in refusal("--columns target=item1")


@pytest.mark.parametrize("write", [pd.DataFrame.to_csv, pd.DataFrame.to_parquet])
def test_a_label_that_matches_no_row_is_refused(files, refusal, write):
    files(edges="source,target\na,b\n")
    write(
        pd.DataFrame({"node": ["a", "b"], "cost": [["ok"], ["ok", "Spam"]]}), "costs", index=False
    )
    said = refusal("--label spam=1 --label '*=0'")
    assert "the label 'spam' matches no row, while * gives 0 to \"['ok', 'Spam']" in said


def test_repeated_costs_count_once_if_they_agree(files, exposure, refusal):
    files(edges=pd.DataFrame(ROWS)[[0, 1]].to_csv(index=False, header=["source", "target"]))
    files(costs=COSTS + "30,1.0\n10,0\n")
    total, said = exposure()
    assert (total, "2 row(s) repeat a node" in said) == (pytest.approx(TOTAL), True)
    files(costs=COSTS + "30,0\n")
    assert "row 5: node '30' is already in row 4, and the costs '1' and '0' disagree" in refusal()


@pytest.mark.parametrize("labels", [("", "", 'label "x"'), ('label "same"', 'label "same"', "")])
def test_gml_goes_by_its_ids_unless_each_node_has_a_label_of_its_own(files, exposure, labels):
    text = (
        "graph [ directed 1 node [ id 10 {0} ] node [ id 30 {1} ] edge [ source 10 target 30 {2} ]"
    )
    files(edges=(text + " edge [ source 30 target 10 {2} ] ]").format(*labels), costs=COSTS)
    assert exposure()[0] == pytest.approx(20)


def test_decimal_ids_lose_their_padding(files, cli):
    ids = [Decimal(text) for text in ("0.0000000000", "100.0000000000", "2.5000000000")]
    pd.DataFrame({"source": ids, "target": ids[1:] + ids[:1]}).to_parquet("edges")
    files(costs="node,cost\n0,0\n100,0\n2.5,1\n")
    assert "3 nodes and 3 unweighted" in cli("exposure edges --costs costs").stderr


def as_column(spell, heading="embedding"):
    cells = [spell(vector) for vector in VECTORS.values()]
    return pd.DataFrame({"node": list(VECTORS), heading: cells}).to_csv(index=False)


WIDE = pd.DataFrame(VECTORS).T


@pytest.mark.parametrize(
    ("text", "flags", "noted"),
    [
        (as_column(lambda v: str(np.array(v))), "", ""),
        (as_column(lambda v: str(list(np.float32(v)))), "", ""),
        (as_column(lambda v: "{" + ",".join(map(str, v)) + "}"), "", ""),
        (as_column(lambda v: repr(torch.tensor(v))), "", ""),
        (as_column(str, "features"), "", "the lists in 'features'"),
        (as_column(str) + 'zero,"[0,0,0]"\nnone,\n', "", "left out 2 item(s)"),
        (WIDE.to_csv(index_label="node") + "none,,,\n", "", "left out 1 item(s)"),
        (WIDE.assign(tags='["x"]').to_csv(index_label="node"), "", "left out 'tags'"),
        (WIDE.to_csv(), "--columns node=1", "so it is the header"),
        (WIDE.to_csv(index_label="id"), "--columns node=1", "so it is the header"),
        (WIDE.to_csv(header=False, sep=" "), "--columns node=1 --delimiter ' '", ""),
    ],
)
def test_embeddings_in_their_usual_spellings(files, cli, text, flags, noted):
    files(vectors=text)
    said = cli(f"{LISTS_OF_1} {flags}").stderr
    assert (noted in said, said.count("Warning")) == (True, 0)
    assert pd.read_csv("out/edges.csv").sum(axis=1).tolist() == ["pq", "qp", "rs", "sr"]


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (
            as_column(str) + "t,[1 ... 2]\n",
            "",
            "row 6: embedding ['1 ... 2'] is not a list of 3 numbers",
        ),
        (
            as_column(str) + "t,1;2;3\n",
            "",
            "row 6: embedding '1;2;3' is not a list of numbers, such as",
        ),
        ("p 1 0\nq 0 1\n", "--columns node=1", "only 'p 1 0'. Give each node a list"),
        ("2 2\np 1 0\nq 0 1\n", "--columns node=1 --delimiter ' '", "word2vec's two counts"),
    ],
)
def test_unreadable_embeddings_show_the_cell_and_the_form(files, cli, text, flags, cause):
    files(vectors=text)
    assert cause in cli(f"{LISTS_OF_1} {flags}", status=2).stderr


@pytest.mark.parametrize("kind", [torch.float64, torch.bfloat16])
def test_embeddings_may_be_tensors(kind):
    tensor = torch.tensor(list(VECTORS.values()), dtype=kind, requires_grad=True)
    for given_as in (tensor, dict(enumerate(tensor))):
        assert gamine.lists(embeddings=given_as, length=1).edges.target.tolist() == [1, 0, 3, 2]
