"""A plan on a graph that it was not made for, against a dense restatement."""

import re
from itertools import pairwise, takewhile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from oracle import total_exposure

import gamine

pytestmark = pytest.mark.filterwarnings("ignore::gamine.InputWarning")
CRAWL = "crawl.txt --columns source=1,target=2,node=Domain,cost=Rating --repeats sum --drop-sinks "
CRAWL += "--costs ratings.tsv --label false=1 --label *=0 --unlabelled 0 --budget 5 --out out"


def random_edges(rng, nodes):
    """Weights, by edge."""
    pairs = {tuple(rng.choice(nodes, 2).tolist()) for _ in range(3 * len(nodes))}
    return {pair: rng.random() + 0.1 for pair in sorted(pairs | {(4, 5)})}


def frame(edges):
    return pd.DataFrame(
        [(*pair, w) for pair, w in edges.items()], columns=["source", "target", "weight"]
    )


def replayed(edges, nodes, plan):
    edges, applied = dict(edges), 0
    for source, old, new in plan[["source", "old_target", "new_target"]].to_numpy().tolist():
        if (source, old) in edges and new in nodes and (source, new) not in edges:
            edges[source, new] = edges.pop((source, old))
            applied += 1
    return edges, applied


def without(edges, blocked):
    lasting = {source for source, target in edges if target not in blocked}
    kept = {(s, t): w for (s, t), w in edges.items() if t not in blocked or s not in lasting}
    return kept, len(edges) - len(kept)


@given(st.integers(0, 2**32), st.integers(0, 6))
def test_all_three_methods_match_the_oracle_where_nodes_appear_and_vanish(seed, budget):
    rng = np.random.default_rng(seed)
    here, there = random_edges(rng, range(9)), random_edges(rng, range(3, 12))
    there |= {pair: w for pair, w in here.items() if min(pair) >= 3 and rng.random() < 0.7}
    labels = {4: 1.0, 5: rng.random(), 6: 0.0}
    costs_here, costs_there = (
        {node: 0.05 for pair in edges for node in pair} | labels for edges in (here, there)
    )

    def total(edges, costs):
        return total_exposure(frame(edges).itertuples(index=False), costs)

    def left(edges, before, costs):
        return total(edges, costs) / total(before, costs)

    options = {"budget": budget, "unlabelled": 0.05}
    result = gamine.rewire(frame(here), labels, later=frame(there), **options)
    plan, block, replan = result.transfer.drop(columns=["test", "method"]).to_numpy().tolist()

    changed, applied = replayed(there, costs_there, result.rewirings)
    steps, share = len(result.rewirings), result.final_exposure / result.initial_exposure
    assert plan == pytest.approx([steps, applied, share, left(changed, there, costs_there)])

    harm = {
        n: total(here, dict.fromkeys(costs_here, 0) | {n: c}) for n, c in costs_here.items() if c
    }
    order = sorted(harm, key=lambda node: -harm[node])
    assume(all(harm[a] - harm[b] > 1e-6 for a, b in pairwise(order)))
    counts = [without(here, order[: count + 1])[1] for count in range(len(order))]
    blocked = order[: max(len(list(takewhile(lambda links: links <= steps, counts))), 1)]
    (kept_here, changes), (kept_there, removed) = without(here, blocked), without(there, blocked)
    shares = [left(kept_here, here, costs_here), left(kept_there, there, costs_there)]
    assert block == pytest.approx([changes, removed, *shares])

    new = gamine.rewire(frame(there), labels, **options)
    assert replan[3] == pytest.approx(new.final_exposure / new.initial_exposure)


def test_halves_of_two_samples_are_those_samples_as_later_graphs():
    rng, costs = np.random.default_rng(0), dict.fromkeys(range(9), 0) | {4: 1, 7: 0.5}
    days = [frame(random_edges(rng, range(9))) for _ in range(2)]
    log = pd.concat([day.assign(Day=name) for name, day in zip("ab", days, strict=True)])
    found = gamine.rewire(log, costs, 3, repeats="sum", holdout="day").transfer
    assert found.test.unique().tolist() == [f"holdout-{number}" for number in range(1, 6)]
    ways = [gamine.rewire(a, costs, 3, later=b).transfer for a, b in (days, days[::-1])]
    expected = {tuple(way.left_there.round(9)) for way in ways}
    assert {tuple(own.left_there.round(9)) for _, own in found.groupby("test")} == expected


def test_the_summary_and_the_report_show_the_result_or_name_the_flags(example, cli):
    cli("rewire edges.csv --costs costs.csv --out out")
    cli("report out")
    page = Path("out/report.html").read_text()
    assert re.search("given lists alone.*--later.*--holdout", page, re.DOTALL)
    said = cli(f"rewire {CRAWL} --holdout 3 --later crawl.txt").stderr
    table = pd.read_csv("out/transfer.csv")
    assert list(table) == ["test", "method", "changes", "applied", "left_here", "left_there"]
    assert table.left_there[:3].tolist() == pytest.approx(table.left_here[[0, 1, 0]].tolist())
    sentence = "On the later graph: 5 of 5 rewirings apply, and are predicted to leave "
    sentence += f"{table.left_here[0]:.1%}"
    cli("report out")
    page = Path("out/report.html").read_text()
    assert sentence in said and sentence in page
    assert (page.count('class="left_there"'), "given lists alone" in page) == (6, False)


def test_the_new_plan_keeps_its_limits_whether_or_not_scores_cover_the_later_graph(files, cli):
    scores = "source,target,relevance\na,b,1\nb,a,1\n"
    files(edges="source,target\na,b\nb,a\n", later="source,target\na,b\nb,a\nnew,a\n")
    files(costs="node,cost\nb,1\n", keep="source,target\nb,a\n")
    flags = "--costs costs --unlabelled 0 --relevance scores --quality 0.9 --keep keep --out out"
    for more, covered in (("", False), ("new,a,1\n", True)):
        files(scores=scores + more)
        said = cli(f"rewire edges --later later {flags}").stderr
        assert ("they stay as they are" in said) != covered
        assert pd.read_csv("out/transfer.csv").changes[2] == 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--holdout week", "no column 'week' for --holdout; its other columns are 'day', 'gap'"),
        ("--holdout day", "needs at least two samples in 'day'"),
        ("--holdout gap", "edges, row 3: gap is empty"),
        ("--later later", "edges and later have no node in common"),
    ],
)
def test_what_cannot_be_tested_is_refused_before_any_search(
    files, cli, monkeypatch, flags, message
):
    files(edges="source,target,day,gap\na,b,1,x\nb,a,1,\n", later="source,target\nc,d\n")
    files(costs="node,cost\na,0\nb,1\nc,0\nd,0\n")
    monkeypatch.delattr("gamine.analysis.solution.rewire")
    assert message in cli(f"rewire edges --costs costs --out out {flags}", status=2).stderr
    assert not Path("out").exists()
