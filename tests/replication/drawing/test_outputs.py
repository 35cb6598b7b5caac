"""Every output of the miniature preset."""

import re

import pandas as pd
import pytest
import yaml
from declared import FIGURES, TABLES, drawn, exhibit

from gamine.replication.catalogue import catalogue_of
from gamine.replication.datasets.store import Dataset
from gamine.replication.drawing import typeset
from gamine.replication.drawing.latex import latex_forms
from gamine.replication.measures.saved import load_table
from gamine.replication.paths import Paths
from gamine.replication.presets.loading import load_preset
from gamine.replication.studies.timing import measures as timing
from gamine.replication.studies.timing.figures import time_per_rewiring
from gamine.replication.studies.timing.study import BOTH_METHODS


@pytest.fixture(scope="module")
def tables(finished):
    return {path.stem: path for path in finished.folder.glob("results/miniature/measures/*")}


@pytest.mark.parametrize(
    "output",
    [figure for figure in FIGURES if figure.target != "fig33"],
    ids=lambda output: output.target,
)
def test_each_figure_is_drawn_and_names_its_data(finished, tables, output):
    shown = exhibit(output.target, Paths("miniature"), tables["graphs"].parent)
    figure = drawn(shown)
    assert all(axes.has_data() or axes.texts for axes in figure.axes)
    assert (figure.get_suptitle() == "Simulated data") == ("diagrams" not in output.make.path)
    assert output.caption
    for suffix in ("pdf", "png"):
        assert (finished.folder / f"figures/miniature/{output.stem}.{suffix}").stat().st_size > 5000


@pytest.mark.parametrize("output", TABLES, ids=lambda output: output.target)
def test_each_table_is_written_in_both_forms(finished, output):
    path = finished.folder / f"results/miniature/tables/{output.stem}.csv"
    table, latex = pd.read_csv(path, keep_default_na=False), path.with_suffix(".tex").read_text()
    assert len(table) > 1
    assert not table.filter(regex="^(?!.*paper)").isin([""]).any(axis=None)
    assert not table.columns.str.contains("_").any()
    assert not re.search(r"\.\d{4}", path.read_text())
    assert latex.count(" \\\\\n") == len(table) + 1
    assert "simulated)" in latex and rf"\label{{tab:{output.target}}}" in latex
    bare = path.with_name(f"{output.stem}_tabular.tex").read_text()
    assert bare.startswith(r"\begin{tabular}") and bare in latex


def test_unpruned_mms_is_scaled_from_a_sample_where_it_is_too_large(finished, monkeypatch):
    folders = [finished.folder / "data/miniature/datasets" / name for name in ("small", "large")]
    harmful = [int(Dataset.load(folder).costs["B1"].sum()) for folder in folders]
    monkeypatch.setattr(timing, "MOST_UNPRUNED", harmful[0])
    (table,) = timing.repeated_times(dict.fromkeys(folders, (5, 10)), BOTH_METHODS, {}, 1)
    scaled = table[table.too_large]
    assert {*zip(scaled.dataset, scaled.algorithm, strict=True)} == {("large", "mms-unpruned")}
    assert table.filter(like="_seconds").notna().all(axis=None)
    for rows, marked in ((table, True), (table[~table.too_large], False)):
        labels = [text.get_text() for text in time_per_rewiring(rows).legends[0].get_texts()]
        assert ("scaled from a sample" in labels) == marked


def test_timings_follow_the_presets_recheck(finished, monkeypatch):
    preset = yaml.safe_load((finished.folder / "miniature.yaml").read_bytes()) | {"recheck": 7}
    job, seen = catalogue_of(load_preset(finished.folder, preset)).measures["timing"], set()
    monkeypatch.setattr(timing, "_run", lambda *given: seen.add(given[2].recheck) or (1, 1, 1))
    monkeypatch.chdir(finished.folder)
    list(job.measure.compute(**job.inputs.arguments))
    assert seen == {7}


def test_users_text_stays_text_in_tables():
    table = pd.DataFrame({"category": ["=cmd()", r"\input{x} 5% & $_"], "c_B1": [0.5, -1.0]})
    assert typeset.to_csv(table).splitlines()[1:] == ["'=cmd(),0.5", r"\input{x} 5% & $_,-1.0"]
    _, bare = latex_forms(typeset.as_text(table), [False, True], "", "x")
    assert r"\textbackslash{}input\{x\} 5\% \& \$\_ & -1.0 " in bare


def test_the_gadgets_walks_have_the_papers_fractions(tables):
    levels = load_table(tables["gadget_walks"]).query("root == 'i'").drop_duplicates("depth")
    assert (levels.harmful_walks / levels.walks).tolist() == pytest.approx([0, 1 / 3, 0, 1 / 9, 0])


@pytest.mark.parametrize(
    ("stem", "row", "expected"),
    [
        (
            "table02_datasets",
            "`In the paper` == 'YT-10k' and d == 10",
            {"Nodes": 300, "Nodes, paper": 150_572, "Least f/n, paper": 0.883},
        ),
        ("table08_video_counts", "Category == 'IDW'", {"YT-100k (paper): videos": 6720}),
        (
            "table09_video_exposures",
            "`In the paper` == 'YT-100k' and d == 20 and α == 0.1 and Shape == 'skewed'",
            {"Cost R1, paper": 2.582},
        ),
        (
            "table10_news_counts",
            "`Cost R1` == 0.8",
            {"Outlets": 112, "Outlets, paper": 112, "NF-All (paper): articles": 14_337},
        ),
        (
            "table11_news_exposures",
            "`In the paper` == 'NF-Cov19' and d == 20 and Cost == 'R2'",
            {"Maximum segregation, paper": 19.05},
        ),
    ],
)
def test_the_papers_numbers_stand_beside_ours(finished, stem, row, expected):
    table = pd.read_csv(finished.folder / f"results/miniature/tables/{stem}.csv")
    assert table.query(row)[list(expected)].to_dict("records") == [expected]


def test_sweeps_change_what_they_say(tables):
    harm, size = load_table(tables["by_harm"]), load_table(tables["by_size"])
    shares = harm.groupby("dataset").harm_share.first()  # under B1, which not every cost counts
    assert 0.05 < shares["own_harm-10"] <= 0.1 < shares["own"]
    sample = size.query("part == '8a' and nodes == 100")
    assert sample.seed.tolist() == [0, 1]
    assert sample.value.nunique() == 2
