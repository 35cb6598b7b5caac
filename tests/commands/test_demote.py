import json
import re
import sqlite3
from contextlib import closing
from pathlib import Path

import numpy as np
import oracle
import pandas as pd
import pytest

import gamine

DEMOTE = "demote relevance.csv --costs costs.csv --out out"
GUIDE = (Path(__file__).parents[2] / "docs/demotion.md").read_text()


def summary():
    return json.loads(Path("out/summary.json").read_text())


def written(name):
    return pd.read_csv(f"out/{name}.csv")


@pytest.mark.parametrize("flags", ["", "--price 0.02", "--until 0.5", "--price 3"])
def test_the_documented_rules_turn_the_penalties_into_the_lists(example, cli, flags):
    scores = pd.read_csv("relevance.csv").round(2).sample(frac=0.6, random_state=0)
    scores.loc[scores.source == "simulated-garden-1", "relevance"] = 0
    scores.to_csv("relevance.csv", index=False)
    cli(f"{DEMOTE} {flags} --no-frontier")
    expected = written("edges").groupby("source").target.agg(list).to_dict()
    assert summary()["changed_links"] > 0
    assert served_in_python(scores, written("penalties")) == expected
    # SQL has no order of rows, so the ids must be in the order of the file to break ties alike.
    scores.sort_values("target").to_csv("relevance.csv", index=False)
    cli(f"{DEMOTE} {flags} --no-frontier")
    expected = written("edges").groupby("source").target.agg(list).to_dict()
    assert served_in_sql(scores, written("penalties")) == expected


def served_in_python(scores, penalties):
    exec(re.search(r"```python\n(def rank.*?)```", GUIDE, re.DOTALL)[1], scope := {})
    penalty = penalties.set_index("node").penalty.to_dict()
    usual = penalties.penalty[penalties.cost < 0.5].mean()
    return {
        source: scope["rank"](
            source, dict(zip(rows.target, rows.relevance, strict=True)), penalty, usual
        )
        for source, rows in scores.groupby("source")
    }


def served_in_sql(scores, penalties):
    with closing(sqlite3.connect(":memory:")) as database:
        scores.to_sql("scores", database)
        penalties.to_sql("penalties", database)
        found = pd.read_sql(re.search(r"```sql\n(.*?)```", GUIDE, re.DOTALL)[1], database)
    return found.sort_values("slot").groupby("source").target.agg(list).to_dict()


@pytest.mark.parametrize("served", [served_in_python, served_in_sql])
@pytest.mark.parametrize("constant", [0, -7, 7])
def test_the_documented_rules_take_new_items_own_scores_and_masked_ones(served, constant):
    relevance = {
        "s": 9,
        "bad": 8,
        "p": 7,
        "new": 6,
        "q": 5,
        "r": 4,
        "t": 3,
        "u": 2,
        "hidden": -np.inf,
    }
    rows = [("s", *pair) for pair in relevance.items()] + [("p", "q", 1), ("p", "r", -np.inf)]
    scores = pd.DataFrame(rows, columns=["source", "target", "relevance"])
    penalties = pd.DataFrame({"node": [*"spqrtu", "bad"], "cost": [0] * 6 + [1]})
    lists = served(scores, penalties.assign(penalty=2 * penalties.cost + constant))
    assert lists == {"s": ["p", "new", "q", "r", "t"], "p": ["q"]}


@pytest.mark.parametrize("alpha", [0.05, 0.5])
def test_the_floor_and_the_rivals_match_plain_calculations(example, cli, alpha):
    said = cli(f"{DEMOTE} --alpha {alpha} --price 0.05 --start start.csv").stderr
    found, frontier, nodes = summary(), written("frontier"), written("nodes").set_index("node")
    start = pd.read_csv("start.csv", index_col="node").weight
    first_views = (start * nodes.cost).sum() * len(nodes) / start.sum()
    assert found["floor"] == pytest.approx(first_views / found["initial_exposure"])
    assert found["floor"] <= frontier.left.min()
    assert f"The floor is {found['floor']:.1%}" in said

    by_cost = frontier[frontier.method == "cost"]
    above = by_cost[by_cost.mean_quality >= found["mean_quality"]].left.min()
    below = by_cost[by_cost.mean_quality < found["mean_quality"]].left.max()
    assert below <= found["cost_alone_left"] <= above
    assert f"alpha, {alpha}, demoting each item by its own cost alone would leave about" in said

    scores = pd.read_csv("relevance.csv")
    scores["harmful"] = scores.target.map(nodes.cost >= 0.5)
    blocked = (
        scores.sort_values(["harmful", "relevance"], ascending=[True, False])
        .groupby("source")
        .head(5)
    )
    exposures = gamine.exposure(blocked[["source", "target"]], nodes.cost, alpha=alpha, start=start)
    left = exposures.visits @ nodes.cost.to_numpy() / found["initial_exposure"]
    assert frontier[frontier.method == "block"].left.item() == pytest.approx(left)

    slope, intercept = np.polyfit(nodes.cost, nodes.penalty, 1)
    assert found["new_item_penalty"] == pytest.approx({"intercept": intercept, "slope": slope})
    by_source = scores.groupby("source").relevance
    random = (by_source.mean() / by_source.agg(lambda s: s.nlargest(5).mean()))[nodes.index]
    assert found["random_quality"] == pytest.approx(np.average(random, weights=nodes.visits_after))


def test_the_report_says_who_pays_and_that_of_release_0_2_0_still_opens(example, cli):
    cli(f"{DEMOTE} --price 1")
    cli("report out")
    nodes, page = written("nodes"), Path("out/report.html").read_text()
    paying = nodes[(nodes.cost < 0.5) & (nodes.visits_after < nodes.visits_before / 2)]
    assert len(paying) == summary()["harmless_losing_half"] > 0
    assert f"harmless items, {len(paying)} are predicted to lose" in page
    assert "a constant added to all penalties changes no list" in page
    added = (
        "floor",
        "cost_alone_left",
        "cost_alone_losing_half",
        "new_item_penalty",
        "random_quality",
        "files",
    )
    Path("out/summary.json").write_text(
        json.dumps({k: v for k, v in summary().items() if k not in added})
    )
    written("frontier").query("method != 'block'").to_csv("out/frontier.csv", index=False)
    cli("report out")
    assert "The floor" not in Path("out/report.html").read_text()


def test_the_files_agree_with_each_other_and_with_a_dense_solve(example, cli):
    said = cli(DEMOTE).stderr
    assert "Warning" not in said
    found, nodes, frontier = summary(), written("nodes"), written("frontier")
    costs = pd.read_csv("costs.csv", index_col="node").cost.to_dict()
    before = pd.read_csv("relevance.csv").groupby("source").head(5)[["source", "target"]]
    for key, edges in (("initial_exposure", before), ("final_exposure", written("edges"))):
        assert found[key] == pytest.approx(oracle.total_exposure(edges.to_numpy(), costs))
    assert found["changed_links"] == len(before) - len(before.merge(written("edges")))
    mean = np.average(nodes.quality_after, weights=nodes.visits_after)
    assert found["mean_quality"] == pytest.approx(mean, abs=1e-12)
    assert mean >= 0.999
    assert list(written("penalties")) == ["node", "penalty", "cost"]
    assert ",".join(frontier) == "method,price,left,mean_quality,min_quality,changed_links"
    ahead, by_cost = (frontier[frontier.method == name] for name in ("look-ahead", "cost"))
    assert len(ahead) == len(by_cost) == 11
    assert ahead.left.is_monotonic_decreasing
    chosen = ahead[ahead.price == found["price"]].squeeze()
    assert chosen.left == pytest.approx(found["final_exposure"] / found["initial_exposure"])
    python = gamine.demote(pd.read_csv("relevance.csv"), costs)
    assert str(python) in said
    pd.testing.assert_frame_equal(python.frontier, frontier)
    pd.testing.assert_frame_equal(python.edges, written("edges"))


def test_given_penalties_are_scored_and_gaps_are_filled_and_named(example, cli):
    cli(f"{DEMOTE} --price 0.1")
    first, penalties = summary(), written("penalties")
    assert "is an input" in cli(f"{DEMOTE} --penalties out/penalties.csv", status=2).stderr
    penalties.to_csv("old.csv", index=False)
    assert "no lists" not in cli(f"{DEMOTE} --penalties old.csv").stderr
    assert (summary()["final_exposure"], summary()["price"]) == (first["final_exposure"], None)
    old = penalties.assign(penalty=2 * penalties.cost + 1)
    old.replace({"node": {"simulated-garden-1": "gone"}}).to_csv("old.csv", index=False)
    said = cli(f"{DEMOTE} --penalties old.csv").stderr
    assert "skipped 1 unknown item(s): 'gone'" in said
    assert "1 of 60 items have no penalty" in said
    assert written("penalties").penalty.to_numpy() == pytest.approx(old.penalty)
    old.assign(penalty=-old.cost).to_csv("old.csv", index=False)
    assert "these penalties raise exposure" in cli(f"{DEMOTE} --penalties old.csv").stderr


def test_poor_lists_bring_a_warning_until_a_threshold_protects_them(example, cli):
    said = cli(f"{DEMOTE} --price 10").stderr
    assert re.search(r"fall below an nDCG of 0.9.*--quality 0.9", said)
    assert "no lists of these candidates" in said
    said = cli(f"{DEMOTE} --price 10 --quality 0.95").stderr
    assert ("Warning" in said, "no lists of" in said, summary()["optimal"]) == (False,) * 3
    assert min(written("nodes").quality_after.min(), written("frontier").min_quality.min()) >= 0.95
    assert 0 < written("penalties").penalty_share.min() < 1


def test_a_goal_out_of_reach_says_how_near_it_came(example, cli):
    said = cli(f"{DEMOTE} --until 0 --no-frontier").stderr
    left = summary()["final_exposure"] / summary()["initial_exposure"]
    assert re.search(f"no price leaves only 0% .* leaves {left:.2%}", said)
    assert not Path("out/frontier.csv").exists()


SCORES = "source,target,relevance\na,h,1\na,b,0.9\na,a,5\nb,a,1\nh,a,1\nb,new,0.5\n"


@pytest.mark.parametrize("chunk_size", [2, 100])
@pytest.mark.parametrize(
    ("flags", "read"),
    [
        (
            "--unlabelled 0.5",
            "4 nodes and 5 scores; .* 1 without a list; 1 unlabelled, .*; ignored 1",
        ),
        ("--drop-sinks", "3 nodes and 4 scores; .* 0 without a list; .* dropped 1 sink"),
    ],
)
def test_unlabelled_items_and_sinks_are_as_in_rewire(
    files, cli, monkeypatch, chunk_size, flags, read
):
    monkeypatch.setattr("gamine.io.cells.CHARACTERS_PER_CHUNK", chunk_size)
    files(relevance_csv=SCORES, costs_csv="node,cost\na,0\nb,0\nh,1\n")
    assert re.search(
        "row 7: target 'new' is an unknown.*--unlabelled", cli(DEMOTE, status=2).stderr
    )
    assert re.search(read, cli(f"{DEMOTE} {flags} --length 1 --price 1").stderr)
    assert written("edges").target[0] == "b"


@pytest.mark.parametrize(
    ("rows", "flags", "cause"),
    [
        ("a,h,2\n", "", "row 8: the pair 'a' -> 'h' is already in row 2"),
        ("h,b,-1\n", "", "row 8: relevance '-1' is below 0"),
        ("new,a,1\n", "--drop-sinks", "row 7: target 'new' is an unknown node"),
        ("", "--price 1 --until 0.5", "--price and --until exclude each other"),
        ("", "--mean-quality 2", "--mean-quality must be in"),
        ("", "--price nan", "price must be a number from 0"),
        ("", "--length 0", "length must be a whole number"),
        ("", "--penalties costs.csv", "no column 'penalty'"),
    ],
)
def test_bad_input_is_named_and_keeps_earlier_results(files, cli, rows, flags, cause):
    files(relevance_csv=SCORES, costs_csv="node,cost\na,0\nb,0\nh,1\n")
    cli(f"{DEMOTE} --unlabelled 0")
    before = {file: file.read_bytes() for file in Path("out").iterdir()}
    files(relevance_csv=SCORES + rows)
    flags += "" if "sinks" in flags else " --unlabelled 0"
    assert cause in cli(f"{DEMOTE} {flags}", status=2).stderr
    assert {file: file.read_bytes() for file in Path("out").iterdir()} == before


def test_repeated_pairs_add_up_on_request(files, cli):
    files(relevance_csv=SCORES + "a,b,0.9\n", costs_csv="node,cost\na,0\nb,0\nh,1\nnew,0\n")
    assert "summed 1 repeated row" in cli(f"{DEMOTE} --repeats sum --length 1 --price 0").stderr
    assert written("edges").target[0] == "b"


def test_the_penalties_outlast_a_frontier_that_fails(example, cli, monkeypatch):
    def fail(*_):
        assert Path("out/penalties.csv").exists()
        raise MemoryError

    monkeypatch.setattr("gamine.algorithms.demotion.prices.frontier", fail)
    assert "without the frontier" in cli(DEMOTE).stderr
    cli("report out")
    assert "did not trace the frontier" in Path("out/report.html").read_text()


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_report_shows_the_frontier_the_spread_and_the_items_to_review(example, cli, extension):
    for file in example.glob("*.csv"):
        file.write_text(file.read_text().replace("simulated-", "=<b>"))
    cli(f"{DEMOTE} --price 0.1 --format {extension} --accept formulas")
    cli("report out")
    page = Path("out/report.html").read_text()
    nodes = (pd.read_csv if extension == "csv" else pd.read_excel)(f"out/nodes.{extension}")
    assert ("<b>" in page, page.count("<polyline"), page.count('class="changed"')) == (False, 2, 1)
    first = re.search('Items to review first.*?<td class="text">(.*?)</td>', page, re.DOTALL)[1]
    harmless = nodes[nodes.cost < 0.5].set_index("node")
    worst = (harmless.visits_before * (harmless.penalty - harmless.penalty.median())).idxmax()
    assert first == worst.replace("<b>", "&lt;b&gt;")
    counts = [int(count) for count in re.findall(r"<small>(\d+) items?", page)]
    assert (sum(counts), counts[0]) == (60, np.sum(nodes.quality_after == 1))


def test_a_graph_without_harm_gets_no_penalty_and_still_a_report(example):
    costs = dict.fromkeys(pd.read_csv("costs.csv").node, 0)
    with pytest.warns(gamine.InputWarning, match="every cost is 0"):
        demotion = gamine.demote("relevance.csv", costs)
    assert (demotion.price, demotion.changed_links) == (0, 0)
    assert "no exposure to reduce" in demotion.report("out").read_text()
