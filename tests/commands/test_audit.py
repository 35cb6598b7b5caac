"""`audit`, and further kinds of harm in `audit`, `rewire`, `evaluate` and `demote`."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracle import Oracle, total_exposure
from random_problems import problems

import gamine

pytestmark = pytest.mark.filterwarnings("ignore::gamine.InputWarning")

EDGES = "source,target\na,b\nb,a\nc,d\nd,c\n"
# Moving a's link from b to c avoids the main harm, and leads to spam.
COSTS = "node,cost,spam,hate\na,0,0,0\nb,1,0,0\nc,0,1,0\nd,0,0,0\n"
AUDIT = "audit edges --costs costs --out out"


def approx(expected):
    return pytest.approx(np.asarray(expected, float), rel=1e-7, abs=1e-9, nan_ok=True)


def ratio(part, whole):
    return part / whole if whole > 0 else np.nan


@given(problems(), st.integers(0, 2**32), st.sampled_from([0, 0.3, 1]))
def test_every_number_is_that_of_dense_inversion(problem, seed, assumed):
    oracle, rng = Oracle(problem), np.random.default_rng(seed)
    n, start, graph = oracle.n, oracle.start, problem.graph
    unlabelled, groups = rng.random(n) < 0.3, rng.choice([*"xyz"], n)
    spam = np.where(rng.random(n) < 0.3, np.nan, rng.random(n))
    given_costs = np.where(unlabelled, np.nan, problem.costs)
    labels = pd.DataFrame({"node": range(n), "cost": given_costs, "spam": spam, "kind": groups})
    weights = graph.probabilities if graph.alpha < 1 else 1
    edges = pd.DataFrame({"source": oracle.source, "target": oracle.initial, "weight": weights})
    sinks = pd.DataFrame({"source": np.flatnonzero(graph.degrees == 0)})
    found = gamine.audit(
        pd.concat([edges.astype(object), sinks.astype(object)], ignore_index=True),
        labels,
        also=["spam"],
        alpha=graph.alpha,
        start=pd.Series(start),
        unlabelled=assumed,
        columns={"group": "kind"},
        accept=["users"],
    )

    fundamental = oracle.fundamental(oracle.initial)
    costs, visits = np.nan_to_num(given_costs, nan=assumed), start @ fundamental
    exposure, views = fundamental @ costs, visits.sum()
    assert found.harm_share == approx(visits @ costs / views)
    assert found.unlabelled_share == approx(visits[unlabelled].sum() / views)
    ends = [visits @ np.nan_to_num(given_costs, nan=cost) / views for cost in (0, 1)]
    assert np.array(found.harm_share_range) == approx(ends)
    assert approx([exposure, visits]) == found.nodes[["exposure", "visits"]].to_numpy().T
    for row, harm in zip(
        found.harms.itertuples(), (costs, np.nan_to_num(spam, nan=assumed)), strict=True
    ):
        expected = [visits @ harm / views, ratio(start @ harm, visits @ harm)]
        assert np.array([row.harm_share, row.floor]) == approx(expected)
    clicks, targets = visits[oracle.source] * oracle.p, oracle.initial
    assert [*found.links.source, *found.links.target] == oracle.source + targets
    by_link = [clicks, clicks * costs[targets], clicks * exposure[targets]]
    assert approx(by_link) == found.links[["clicks", "harm", "onward"]].to_numpy().T
    assert found.links.harm.sum() == approx(start @ exposure - start @ costs)
    assert {*found.groups.group} == {*groups}
    for row in found.groups.itertuples():
        theirs = (start * (groups == row.group)) @ fundamental
        assert row.harm_share == approx(ratio(theirs @ costs, theirs.sum()))
        assert row.view_share == approx(visits[groups == row.group].sum() / views)


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_the_shell_writes_the_tables_and_a_report_in_which_names_stay_text(files, cli, extension):
    files(
        edges=EDGES + "a,e\n",
        costs="node,=<i>x,@y,name,kind\na,0,0,<b>Ay,=1+1\nb,1,0,Bee,<u>\nc,0,1,,\nd,0,,,\n",
    )
    reading = "--columns 'cost==<i>x,group=kind' --also @y --unlabelled 0"
    said = cli(f"{AUDIT} {reading} --format {extension}").stderr
    assert "the labels allow anything from" in said
    page = Path("out/report.html").read_text()
    assert not re.search(r"<(i>x|b>Ay|u>|script)", page)
    assert all(text in page for text in ("=&lt;i&gt;x", "&lt;b&gt;Ay", "&lt;u&gt;", "@y"))
    assert re.search(r"Label these next.*?<td class=\"text\">(.*?)<", page, re.S)[1] == "e"
    read = pd.read_csv if extension == "csv" else pd.read_excel
    mark = "'" * (extension == "csv")
    assert [*read(f"out/harms.{extension}").harm] == [f"{mark}=<i>x", f"{mark}@y"]
    assert f"{mark}=1+1" in {*read(f"out/groups.{extension}").group}
    assert ",".join(read(f"out/links.{extension}")) == "source,target,clicks,harm,onward"
    Path("out/report.html").unlink()
    cli("report out")
    assert Path("out/report.html").read_text() == page


def test_python_writes_what_the_shell_does(example, cli):
    costs = pd.read_csv("costs.csv")
    costs.assign(other=costs.cost[::-1].to_numpy()).to_csv("costs.csv", index=False)
    walks = "--alpha 0.1 --shape skewed --start start.csv --harm-threshold 0.7"
    cli(f"audit edges.csv --costs costs.csv --out shell --also other {walks}")
    options = {"alpha": 0.1, "shape": "skewed", "start": "start.csv", "harm_threshold": 0.7}
    gamine.audit("edges.csv", "costs.csv", also=["other"], **options).report("python")
    shell, python = (
        {f.name: f.read_text() for f in Path(n).iterdir()} for n in ("shell", "python")
    )
    assert shell == python


def test_labelling_the_most_viewed_items_narrows_the_range_as_predicted(example):
    labels = pd.read_csv("costs.csv")[::2]
    before = gamine.audit("edges.csv", labels, unlabelled=0, accept=["ids"])
    (step,) = json.loads((before.report("out").parent / "summary.json").read_text())["labelling"]
    chosen = before.nodes.query("unlabelled").nlargest(step["items"], "visits")[["node", "cost"]]
    after = gamine.audit("edges.csv", pd.concat([labels, chosen]), unlabelled=0, accept=["ids"])
    assert after.unlabelled_share == pytest.approx(step["unlabelled_share"])


def test_a_graph_without_harm_has_no_floor(files, cli):
    files(edges=EDGES, costs=COSTS)
    assert "harmful views: 0.0%" in cli(f"{AUDIT} --columns cost=hate").stderr
    assert json.loads(Path("out/summary.json").read_text())["floor"] is None


@pytest.mark.parametrize(
    ("row", "flags", "cause"),
    [
        ("", "--also scam", "no column 'scam'"),
        ("", "--also cost", "names the column 'cost', which already counts"),
        ("", "--also spam --also 3", "names the column 'spam', which already counts"),
        ("e,0,1.5,0", "--also hate,spam", "column 'spam', row 6: cost '?1.5'? is outside"),
        ("e,0,0,", "--also hate", "column 'hate', row 6: .* is empty .* --unlabelled"),
        ("a,0,1,0", "--also spam", "column 'spam', row 6: node 'a' is already in row 2"),
        ("e,0,yes!,0", "--also spam --label 0=0 --label 1=1", "'spam', row 6: no cost for"),
        ("", "--also hate --label 1=1 --label '*=0'", "column 'hate': the label '1' matches no"),
    ],
)
def test_a_further_column_gets_the_errors_of_the_main_cost(files, cli, row, flags, cause):
    files(edges=EDGES, costs=COSTS + row)
    assert re.search(cause, cli(f"{AUDIT} {flags}", status=2).stderr)


def test_each_column_may_have_its_own_labels_and_come_from_a_pipe(files, cli):
    files(edges=EDGES + "e,a\n")
    costs = 'node,cost,"a, b"\na,fine,NA\nb,hoax,fine\nc,fine,spam\nd,fine,fine\n'
    labels = "--label hoax=1 --label spam=0.5 --label '*=0' --missing NA --unlabelled 0.2"
    cli(f"""audit edges --costs - --out out --also '"a, b"' {labels}""", stdin=costs)
    edges = [*zip("abcde", "badca", strict=True)]
    expected = total_exposure(edges, dict(zip("abcde", [0.2, 0, 0.5, 0, 0.2], strict=True))) / 100
    assert pd.read_csv("out/harms.csv", index_col=0).harm_share["a, b"] == pytest.approx(expected)


def test_further_columns_need_a_table_and_a_list():
    with pytest.raises(gamine.InputError, match="costs must be a frame or a path"):
        gamine.audit(1 - np.eye(2), [0, 1], also=["spam"])
    with pytest.raises(gamine.InputError, match="also must be a list"):
        gamine.audit(1 - np.eye(2), [0, 1], also="spam")


@pytest.mark.parametrize(
    "command",
    [
        "rewire edges --budget 1",
        "evaluate edges --rewirings plan",
        "demote scores --length 1 --price 1",
    ],
)
def test_a_harm_that_rises_is_scored_and_named(files, cli, command):
    scores = "source,target,relevance\na,b,1\na,c,0.9\nb,a,1\nc,d,1\nd,c,1\n"
    files(edges=EDGES, costs=COSTS, scores=scores, plan="source,old_target,new_target\na,b,c\n")
    said = cli(f"{command} --costs costs --out out --also hate,spam").stderr
    harms, costs = pd.read_csv("out/harms.csv", index_col=0), pd.read_csv("costs", index_col=0)
    for end, file in (("initial", "edges"), ("final", "out/edges.csv")):
        totals = {
            h: total_exposure(pd.read_csv(file).to_numpy(), costs[h].to_dict()) for h in costs
        }
        assert harms[f"{end}_exposure"].to_dict() == pytest.approx(totals)
    rise = harms.final_exposure.spam / harms.initial_exposure.spam - 1
    assert f"Exposure to other harm rises: 'spam' by {rise:.1%}." in said
    cli("report out")
    assert f"<td>+{rise:.1%}</td>" in Path("out/report.html").read_text()
    assert "does not rise for 'hate'." in cli(f"{command} --costs costs --out out --also 4").stderr


def test_a_plan_gives_its_floor_and_weights_groups_by_their_starts(files, cli):
    costs = "node,cost,kind,name\na,0,x,Ay\nb,1,y,Bee\nc,0,x,Sea\nd,0,y,Dee\n"
    files(edges=EDGES, costs=costs, start="node,weight\na,1\nb,1\nc,9\n")
    flags = "--start start --columns group=kind --budget 1 --robustness"
    said = cli(f"rewire edges --costs costs --out out {flags}").stderr
    assert "The floor is 5.0% of the initial exposure" in said  # Walks from a and b meet 20 in all.
    assert "such as 'b' ('Bee')" in said
    cli("report out")
    page = Path("out/report.html").read_text()
    exposure = pd.read_csv("out/nodes.csv", index_col=0).exposure_before
    assert re.search(r'"Group">x<.*?"Exposure before">(.*?)<', page)[1] == f"{exposure.a / 10:.2f}"
    assert "weighted by the starts" in page
    assert re.search(r"most visits, &#39;[cd]&#39; \(&#39;(Sea|Dee)&#39;\), has cost 1", page)


def test_the_real_news_has_the_reference_values(real_data):
    found = gamine.audit(*(real_data / f"graphs/news/{name}.csv" for name in ("edges", "costs")))
    assert (round(found.harm_share, 4), round(found.floor, 4)) == (0.1243, 0.0477)
