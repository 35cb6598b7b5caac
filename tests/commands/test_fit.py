import json
from collections import Counter
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gamine
from gamine.algorithms.fitting import HeldOutClicks, Trails
from gamine.model.graph import Graph

FIT = "fit log --edges edges --out out"
EDGES = "source,target\na,b\na,c\nb,a\nb,c\nc,a\nc,end\n"
WALKS = [["a", "b", "b", "a", "c"], ["b", "c", "b", "a"], ["a", "c", "end"], ["c", "x", "a", "b"]]
ROWS = pd.DataFrame(
    [(f"w{n}", node) for n, w in enumerate(WALKS) for node in w], columns=["walk", "node"]
)
TIMES = pd.Series(pd.date_range("2021-12-31 23:55", periods=len(ROWS), freq="min"))


def fitted():
    record = json.loads(Path("out/fit.json").read_text())
    return record, *(pd.read_csv(f"out/{name}.csv") for name in ("edges", "start"))


def test_a_small_log_by_hand_and_the_command_that_comes_next(files, cli):
    files(edges=EDGES, log=ROWS.to_csv(index=False), costs_csv="node,cost\na,0\nb,1\nc,0\nend,0\n")
    said = cli(f"{FIT} --smoothing 1").stderr
    record, edges, start = fitted()
    assert "Read 16 views in 4 walks; 1 reload, left out; 1 unknown node ('x')" in said
    assert "8 steps followed a link, and 1 did not" in said
    assert edges.weight.tolist() == [2.5, 2.5, 2.5, 1.5, 0.5, 1.5]
    assert start.to_numpy().tolist() == [["a", 3], ["b", 2], ["c", 1]]
    assert record["alpha"] == pytest.approx(5 / 13)
    files(relevance_csv=EDGES.replace("\n", ",1\n").replace("target,1", "target,relevance"))
    assert "but not each link's clicks" in said
    for line in said.splitlines()[-2:]:
        cli(line.removeprefix("gamine "))
    demoted = json.loads(Path("out/demoted/summary.json").read_text())
    assert (demoted["parameters"]["alpha"], demoted["given_starts"]) == (0.3846, True)
    assert json.loads(Path("out/plan/summary.json").read_text())["parameters"]["alpha"] == 0.3846


def shuffled(times):
    return ROWS.assign(time=times).sample(frac=1, random_state=1)


@pytest.mark.parametrize(
    "write",
    [
        lambda path: shuffled(np.arange(len(ROWS)) * 0.75 + 10**9).to_csv(path, index=False),
        lambda path: shuffled(TIMES).to_csv(path, index=False),
        lambda path: shuffled(TIMES.dt.strftime("%d.%m.%Y %H:%M")).to_csv(
            path, sep=";", index=False
        ),
        lambda path: shuffled(TIMES.dt.strftime("%m/%d/%Y %I:%M %p")).to_csv(path, index=False),
        lambda path: shuffled(
            [t.tz_localize("UTC").tz_convert(f"Etc/GMT+{t.minute % 5}") for t in TIMES]
        ).to_csv(path, index=False),
        lambda path: shuffled(TIMES.dt.tz_localize("Asia/Tokyo")).to_parquet(path),
        lambda path: shuffled(2**61 + np.arange(len(ROWS))).to_parquet(path),
        lambda path: shuffled(TIMES).to_excel(path, index=False, engine="openpyxl"),
        lambda path: ROWS.iloc[np.argsort(ROWS.groupby("walk").cumcount(), stable=True)].to_csv(
            path, index=False
        ),
        lambda path: pd.DataFrame({"node": WALKS}).to_parquet(path),
        lambda path: pd.DataFrame({"walk": [*"1234"], "node": WALKS, "time": 7}).to_csv(
            path, index=False
        ),
        lambda path: Path(path).write_text(json.dumps(dict(zip("pqrs", WALKS, strict=True)))),
        lambda path: pd.DataFrame({"walk": [*"1234"], "node": map(";".join, WALKS)}).to_csv(
            path, index=False
        ),
    ],
)
def test_every_form_of_a_log_gives_the_same(files, cli, write):
    files(edges=EDGES)
    write("log.xlsx")
    said = cli("fit log.xlsx --edges edges --out out --smoothing 1").stderr
    record, edges, start = fitted()
    expected = gamine.fit(WALKS, "edges", smoothing=1)
    assert "Warning" not in said
    assert (record["alpha"], record["reloads"]) == (expected.alpha, 1)
    assert edges.weight.tolist() == expected.edges.weight.tolist()
    assert start.weight.tolist() == expected.start.weight.tolist()


@pytest.mark.parametrize(
    ("log", "status", "cause"),
    [
        (
            "walk,node\n1,A\n1,B\n1,A\n",
            2,
            "do not match: only 0 of 2 steps (0%) follow a link. 3 views are of unknown",
        ),
        ("walk,node\n1,end\n1,c\n1,b\n", 2, "100% would backwards"),
        ("walk,node\n1,a\n2,b\n2,b\n", 2, "no walk has two different views"),
        ("walk,node\n", 2, "there are no views"),
        ("user,node\n1,a\n1,b\n", 2, "no column 'walk'"),
        ("walk,node\n1,a\n,b\n", 2, "row 3: walk is empty"),
        ("walk,node,time\n1,a,1\n1,b,soon\n", 2, "row 3: time 'soon' is not a number"),
        ("walk,node,time\n1,a,2021-01-01\n1,b,soon\n", 2, "row 3: time 'soon' is not a time"),
        ("walk,node,time\n1,a,1\n1,b,1\n", 0, "1 view(s) have the time of the one before"),
        ("walk,node,seenAt\n1,a,1\n1,b,2\n", 0, "not used: 'seenAt'"),
        ("walk,node\n1,a\n1,b\n1,A\n", 2, "a similar id, such as 'A' and 'a'"),
        ("walk,node\n1,a\n1,b\n", 0, "too few walks to test"),
        ("walk,node\n1,a\n1,b\n1,end\n1,a\n", 2, "only 1 of 3 steps (33%)"),
        ("walk,node\n1,a\n1,c\n1,end\n", 2, "no walk ends at a node with a list"),
    ],
)
def test_what_is_wrong_is_refused_and_what_is_odd_is_said(files, cli, log, status, cause):
    files(edges=EDGES, log=log)
    assert cause in cli(FIT, status).stderr
    assert Path("out").exists() == (status == 0)


def test_a_node_without_links_and_a_list_without_clicks_stay_valid_input(files, cli):
    files(edges=EDGES + "alone,\n", log="walk,node\n1,a\n1,b\n2,alone\n", costs="node,cost\nb,1\n")
    cli(f"{FIT} --smoothing 0")
    assert fitted()[1].weight.dropna().tolist() == [1, 0, 0.5, 0.5, 0.5, 0.5]
    assert (
        "alone"
        in cli("exposure out/edges.csv --start out/start.csv --costs costs --unlabelled 0").stdout
    )


@pytest.mark.parametrize(("evenness", "count"), [(0.3, 30_000), (5, 30_000)])
def test_a_known_chain_is_recovered(evenness, count):
    """Shares that are drawn from a Dirichlet law are best smoothed by the sum of its parameters."""
    rng, n, d = np.random.default_rng(0), 400, 5
    targets = (
        np.arange(n)[:, None] + rng.permuted(np.tile(np.arange(1, n), (n, 1)), axis=1)[:, :d]
    ) % n
    shares, start = rng.dirichlet(np.full(d, evenness), n), rng.dirichlet(np.ones(n))
    walks, places, steps = np.arange(count), rng.choice(n, count, p=start), []
    while len(walks):
        steps.append(pd.DataFrame({"walk": walks, "node": places, "time": len(steps)}))
        staying = rng.random(len(walks)) > 0.2
        walks, places = walks[staying], places[staying]
        places = targets[places, rng.multinomial(1, shares[places]).argmax(axis=1)]
    edges = pd.DataFrame({"source": np.arange(n).repeat(d), "target": targets.ravel()})
    fit = gamine.fit(pd.concat(steps), edges, time_format="s")
    found = edges.merge(fit.edges).weight.to_numpy().reshape(n, d)
    assert fit.alpha == pytest.approx(0.2, abs=0.004)
    assert np.abs(found / found.sum(axis=1, keepdims=True) - shares).mean() < 0.025
    starts = fit.start.set_index("node").weight.reindex(range(n), fill_value=0)
    assert np.abs(starts / count - start).sum() < 0.1
    assert d * evenness / 2.5 <= fit.smoothing <= d * evenness * 2.5
    assert 1 < fit.times_uniform < d


@given(st.integers(0, 2**32), st.sampled_from([0.1, 3]))
def test_counts_and_held_out_clicks_match_a_plain_count(seed, smoothing):
    rng = np.random.default_rng(seed)
    lists = [rng.permutation(6)[: rng.integers(1, 6)].tolist() for _ in range(5)] + [[]]
    graph = Graph.from_lists(np.cumsum([0, *map(len, lists)]), np.concatenate(lists), 0.5)
    walks = [rng.integers(-1, 6, rng.integers(1, 9)).tolist() for _ in range(25)]
    numbers = np.repeat(np.arange(25), list(map(len, walks)))
    trails = Trails.of(graph, numbers, np.concatenate(walks).astype(np.int32))
    once = [[node for node, _ in groupby(walk)] for walk in walks]
    clicks = [[(a, b) for a, b in pairwise(w) if a >= 0 and b in lists[a]] for w in once]
    every = Counter(click for walk in clicks for click in walk)
    assert trails.clicks.tolist() == [every[a, b] for a in range(6) for b in lists[a]]
    views = Counter(node for walk in once for node in walk)
    arrivals = Counter(b for _, b in every.elements())
    assert trails.starts.tolist() == [views[node] - arrivals[node] for node in range(6)]
    assert trails.alpha == pytest.approx(1 - every.total() / sum(views[node] for node in range(5)))
    clicks, losses = list(filter(None, clicks)), []
    for number, walk in enumerate(clicks):
        others = Counter(c for n, w in enumerate(clicks) if (n - number) % 5 for c in w)
        for a, b in walk:
            total = sum(others[a, target] for target in lists[a])
            losses.append(-np.log((others[a, b] + smoothing / len(lists[a])) / (total + smoothing)))
    assert HeldOutClicks.of(trails).log_loss(smoothing) == pytest.approx(np.mean(losses))
