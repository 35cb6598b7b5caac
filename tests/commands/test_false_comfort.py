"""Results that are right, but from which a hurried reader would conclude something wrong."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest

import gamine

REWIRE = "rewire edges --costs costs --out out"
TRAP = "source,target\nx,bad\nbad,x\ny,x\n"


@pytest.mark.parametrize(("row", "applied"), [("", 0), ("old,\n", 1), ("y,old\n", 1)])
def test_an_item_that_has_gone_is_a_target_for_neither_plan(files, cli, row, applied):
    files(
        edges="source,target\nx,bad\nbad,x\nold,y\ny,old\n",
        later="source,target\nx,bad\nbad,x\ny,bad\n" + row,
        costs="node,cost\nx,0\nbad,1\nold,0\ny,1\n",
        plan="source,old_target,new_target\nx,bad,old\n",
    )
    cli("evaluate edges --costs costs --rewirings plan --later later --out out")
    found = pd.read_csv("out/transfer.csv", index_col="method")
    assert found.applied["plan"] == applied
    assert (found.left_there[["plan", "replan"]] < 0.5).tolist() == [bool(applied)] * 2


def test_an_unscored_link_freezes_its_list_and_no_other(example, cli):
    later = pd.read_csv("edges.csv")
    later.loc[0, "target"] = next(
        node
        for node in later.source[5:]
        if node not in pd.read_csv("relevance.csv").target.head(12).tolist()
    )
    later.to_csv("later.csv", index=False)
    given = {"costs": "costs.csv", "relevance": "relevance.csv", "budget": 10, "quality": 0.99}
    with pytest.warns(gamine.InputWarning, match="1 of 60 list.* without a score"):
        result = gamine.rewire("edges.csv", later="later.csv", **given)
    scores = pd.concat([pd.read_csv("relevance.csv"), later.head(1).assign(relevance=0)])
    frozen = gamine.rewire(later, keep=[later.source[0]], **given | {"relevance": scores})
    found = result.transfer.set_index("method")
    assert found.left_there["replan"] == pytest.approx(
        frozen.final_exposure / frozen.initial_exposure
    )
    links = found.applied
    assert f"{links['block']} link(s) against the plan's {links['plan']}, with no check" in str(
        result
    )


def test_a_classifiers_scores_give_a_mean_and_shaded_marks(files, cli):
    files(edges=TRAP, costs="node,cost\nx,0.01\nbad,0.9\ny,0.02\n")
    assert "edges; mean cost 0.31, highest for 'bad', 'y'; 0 without" in cli(REWIRE).stderr
    assert "1 harmful (33.3%) at a cost of 0.5" in cli(f"{REWIRE} --harm-threshold 0.5").stderr
    cli("report out")
    page = Path("out/report.html").read_text()
    assert set(re.findall(r'fill-opacity="(.*?)"', page)) == {"0.01", "0.02", "0.9"}
    assert "Harmless (cost below 0.5)" in page


@pytest.mark.parametrize(
    ("cost", "flags", "steps", "warned"),
    [
        (1, "--no-avoid-harmful", 1, "1 of 1 rewirings add a link to a harmful item"),
        (1, "", 0, ""),
        (0.7, "", 0, ""),
        (0.7, "--harm-threshold 0.8", 1, ""),
    ],
)
def test_a_link_to_harm_is_forbidden_or_else_named(files, cli, cost, flags, steps, warned):
    files(
        edges="source,target\nx,loop\nloop,more\nmore,loop\nonce,y\ny,z\nz,y\n",
        costs=f"node,cost\nx,0\ny,0\nz,0\nloop,1\nmore,1\nonce,{cost}\n",
    )
    files(
        scores=Path("edges").read_text().replace("\n", ",1\n").replace("t,1", "t,relevance")
        + "x,once,1\n"
    )
    said = cli(f"{REWIRE} --relevance scores --quality 0.9 {flags}").stderr
    assert warned in said
    assert said.count("Warning") == bool(warned)
    costs = pd.read_csv("out/rewirings.csv")[["old_cost", "new_cost"]]
    assert costs.to_numpy().tolist() == [[1, cost]] * steps


def test_unlabelled_new_targets_are_counted(files, cli):
    files(edges=TRAP + "new,y\nnew,other\nother,new\n", costs="node,cost\nx,0.4\nbad,1\ny,0.4\n")
    said = cli(f"{REWIRE} --unlabelled 0 --budget 3").stderr
    count = pd.read_csv("out/rewirings.csv").new_target.isin(["new", "other"]).sum()
    assert count > 0
    assert f"{count} of 3 new links point at an unlabelled item" in said


def test_the_headline_is_a_prediction_with_its_conditions(example, cli):
    first = "rewire edges.csv --costs costs.csv --relevance relevance.csv --quality 0.95 --budget 5"
    said = cli(f"{first} --alpha 0.2 --start start.csv --trade-off 0.9,0.99 --out out").stderr
    assert "Warning" not in said
    assert re.search(r"\nPredicted .*\n.*start as given, click at random, .* chance 0.2 ", said)
    cli("report out")
    table = Path("out/report.html").read_text().partition("The price of quality")[2]
    rows = re.findall(r"</svg>([^<\n]+)</td><td>5</td><td>([\d.]+)", table)
    assert [name for name, _ in rows] == ["0.9", "0.95 (this plan)", "0.99"]
    final = json.loads(Path("out/summary.json").read_text())["final_exposure"]
    assert rows[1][1] == f"{final:.2f}"
