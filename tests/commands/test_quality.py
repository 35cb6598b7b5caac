"""Measures of quality for lists that were not made from the scores."""

import json
import re
from html import unescape
from pathlib import Path

import pandas as pd
import pytest

import gamine

CRAWL = "crawl.txt --columns source=1,target=2 --repeats sum --drop-sinks"
RATED = "--costs ratings.tsv --columns node=Domain,cost=Rating,name=Title --unlabelled 0 "
RATED += "--label reliable=0 --label mixed=0.5 --label false=1"


def test_relative_to_current_q_trades_quality_for_exposure_on_the_crawl(example, cli):
    def run(flags):
        said = cli(f"rewire {CRAWL} {RATED} --relevance s.csv --budget 10 --out out {flags}").stderr
        return json.loads(Path("out/summary.json").read_text()), said

    cli(f"relevance {CRAWL} --out s.csv")
    assert run("--quality 0.9")[1].count("--relative-to current") == 1
    left = []
    for quality in (0.5, 0.9, 1):
        summary, said = run(f"--quality {quality} --relative-to current")
        nodes = pd.read_csv("out/nodes.csv")
        assert (nodes.quality_after >= quality * nodes.quality_before - 1e-9).all()
        assert summary["min_quality_kept"] >= quality - 1e-9
        assert "--relative-to" not in said
        left.append(summary["final_exposure"])
    assert left[0] < left[1] < left[2]


@pytest.fixture
def heavy(files):
    files(
        edges="source,target,weight\nhub,a,3\nhub,bad,97\na,hub,1\nbad,hub,1\nfar,a,1\n",
        costs="node,cost,name\nhub,0,The hub\na,0,\nbad,1,<b>Bad\nfar,0,Far off\n",
        scores="source,target,relevance\n"
        "hub,a,1\nhub,bad,1\nhub,far,0.2\na,hub,1\nbad,hub,1\nfar,a,1\n",
    )
    return "edges --costs costs --relevance scores --quality 0.6 --out out"


def test_a_heavy_link_counts_by_its_clicks_unless_the_user_says_otherwise(heavy, cli):
    said = cli(f"rewire {heavy} --discount position").stderr
    assert "'hub' ('The hub') -> 'bad' ('<b>Bad') has 97% of its list's clicks" in said
    assert "With --discount weight" in said
    Path("out/rewirings.csv").rename("plan.csv")
    said = cli(f"evaluate {heavy} --rewirings plan.csv --discount weight", status=2).stderr
    assert f"would fall from 1 to {0.03 + 0.97 * 0.2:.6g}, below 0.6" in said
    said = cli(f"rewire {heavy} --budget 1").stderr
    assert "Warning" not in said
    assert "bad" not in set(pd.read_csv("out/rewirings.csv").old_target)
    result = gamine.rewire("edges", "costs", 1, relevance="scores", quality=0.6)
    assert result.rewirings.old_target.tolist() == ["a"]


def test_a_rewiring_has_its_names_and_scores_and_the_report_every_warning(heavy, cli):
    warnings = re.findall("Warning: (.*)", cli(f"rewire {heavy} --discount position").stderr)
    row = pd.read_csv("out/rewirings.csv").iloc[0].to_dict()
    names = [row[f"{end}_name"] for end in ("source", "old_target", "new_target")]
    assert names == ["The hub", "<b>Bad", "Far off"]
    assert (row["old_relevance"], row["new_relevance"]) == (1, 0.2)
    cli("report out")
    page = Path("out/report.html").read_text()
    assert len(warnings) == 1
    assert re.findall('class="caution">(.*)\\.</p>', unescape(page)) == warnings
    assert "1&nbsp;→&nbsp;0.2" in page
