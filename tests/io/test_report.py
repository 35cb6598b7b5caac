import re
from pathlib import Path

import pandas as pd

REWIRE = "rewire edges.csv --costs costs.csv --relevance relevance.csv --budget 9 --out out"


def test_the_page_is_offline_complete_and_escapes_ids(example, cli):
    for file in example.glob("*.csv"):
        file.write_text(file.read_text().replace("simulated-", "<script>&{{7*7}}"))
    cli(REWIRE)
    cli("report out")
    page, nodes = (
        Path("out/report.html").read_text(),
        pd.read_csv("out/nodes.csv", index_col="node"),
    )
    assert not re.search(r"<script|src=|href=|url\(", page)
    assert len(re.search(r'<polyline points="(.*?)"', page)[1].split()) == 10
    change = nodes.visits_after - nodes.visits_before
    for title, node in {
        "Items that gain most visits": change.idxmax(),
        "Items that lose most visits": change.idxmin(),
        "Harmless items that lose most visits": change[nodes.cost == 0].idxmin(),
    }.items():
        first_row = re.search(f'{title}.*?<td class="text">(.*?)</td>', page, re.DOTALL)[1]
        assert first_row == node.replace("<script>&", "&lt;script&gt;&amp;")


def test_a_folder_without_usable_results_is_refused(example, cli):
    assert "no summary.json" in cli("report .", status=2).stderr
    cli(REWIRE)
    summary = Path("out/summary.json")
    summary.write_text(summary.read_text().replace('"format_version": 1', '"format_version": 99'))
    assert "format version 99" in cli("report out", status=2).stderr
