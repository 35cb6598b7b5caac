"""Load the published results, for the tests of what the manual says about them."""

import pandas as pd
from manual import ROOT

from gamine.replication.measures.saved import load_table
from gamine.replication.pages.publish import PATHS

README, FINDINGS, GALLERY = "README.md", "docs/replication.md", "docs/gallery.md"


def measure(*names):
    table = pd.concat((load_table(ROOT / PATHS.measure(name)) for name in names), ignore_index=True)
    return table.astype(dict.fromkeys(table.select_dtypes("category"), str))


def with_sites(name):
    return measure(name, f"{name}_on_sites")


def findings(part):
    rows = measure("findings", "further_findings")
    return rows[rows.part == part]


def on(rows, *prefixes):
    """Keep the rows of the datasets whose names start with one of these."""
    return rows[rows.dataset.str.startswith(prefixes)]


def finally_left(curves, *keys):
    return curves.groupby([*keys]).left.last()


def leaderboard():
    runs = measure("experiment_leaderboard_runs")
    return runs.pivot_table("left", ["budget", "quality", "dataset"], "algorithm")


def demotion_leaves(method):
    return findings(f"demotion-{method}-left").set_index(["variant", "dataset"]).value.sort_index()
