"""The results in the repository: how they get there, what they hold, and that they still fit."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml
from declared import exhibit
from matplotlib.image import imread

from gamine.io.records import read_record, write_record
from gamine.replication.catalogue import catalogue_of, gaps
from gamine.replication.datasets.synthetic.examples import hardness_gadget
from gamine.replication.measures.saved import load_table, save_table
from gamine.replication.pages.compare import compare_output, compare_runs
from gamine.replication.pages.overview import Run
from gamine.replication.pages.provenance import provenance
from gamine.replication.pages.publish import PATHS, publish, published, published_measures
from gamine.replication.paths import Paths
from gamine.replication.presets.loading import load_preset

ROOT = Path(__file__).parents[3]
RESULTS, PICTURES = PATHS.results, PATHS.figures
PRESET = "workflow/presets/published.yaml"


@pytest.fixture
def clone(project):
    """Only what git has: no PDF, and no record of an earlier run."""
    for folder in (RESULTS, PICTURES):
        skipped = shutil.ignore_patterns(
            "*.pdf", ".*", "logs", "benchmarks", "grid.md", "grid_*.csv", "fig*.csv"
        )
        shutil.copytree(ROOT / folder, project.folder / folder, ignore=skipped)
    project.preset = PRESET
    return project


def test_a_clone_redraws_the_published_figures_tables_and_findings(clone):
    pictures = ["fig04_mms_on_video.png", "fig31_by_harm.png"]
    texts = ["tables/table09_video_exposures.csv", "findings.csv", "replication.md"]
    clone.run("fig04", "fig31", "table09", "verdict", "--force")
    for name in texts:
        assert (clone.folder / RESULTS / name).read_text() == (ROOT / RESULTS / name).read_text()
    for name in pictures:
        ours, stored = (imread(top / PICTURES / name) for top in (clone.folder, ROOT))
        # Another version of the font library moves a few pixels.
        assert ours.shape == stored.shape
        assert abs(ours - stored).mean() < 0.01
    assert not (clone.folder / "data").exists()


def test_one_command_redraws_all_and_takes_no_other_setting(clone):
    planned = clone.planned()
    figures = [rule for rule in planned if re.fullmatch("fig.*|.*_(figure|time)", rule)]
    assert len(figures) == len([*ROOT.glob(f"{PICTURES}/*.png")])
    assert not any(rule.startswith(("measure", "cell", "bundles")) for rule in planned)
    assert "cannot take budget" in clone.run("--config", "budget=2", succeeds=False)


def test_a_style_leaves_the_published_pictures_alone(clone):
    (clone.folder / "narrow.mplstyle").write_text("figure.figsize: 3.3, 3")
    clone.run("fig02", "--config", "figure_style=narrow.mplstyle")
    name = "fig02_quality_thresholds.png"
    assert imread(clone.folder / "figures/published-styled" / name).shape[1] == 660
    assert (clone.folder / PICTURES / name).read_bytes() == (ROOT / PICTURES / name).read_bytes()


def test_every_output_is_published_and_in_the_gallery(monkeypatch):
    monkeypatch.chdir(ROOT)
    catalogue = catalogue_of(load_preset(ROOT, yaml.safe_load((ROOT / PRESET).read_bytes())))
    gallery, page = (ROOT / "docs/gallery.md").read_text(), ROOT / RESULTS / "index.html"
    assert gaps(catalogue) == []
    for shown in (each for each in catalogue.exhibits if each["target"].startswith(("fig", "tab"))):
        assert all((ROOT / file).exists() for file in (*shown["inputs"], shown["outputs"][0]))
        assert f"(../{shown['outputs'][0]})" in gallery
    links = re.findall(r'(?:href|src)="(?!data:|#)([^"]+)"', page.read_text())
    kept = [link for link in links if not re.search(r"figures/.*\.(pdf|csv)", link)]
    assert [link for link in kept if not (page.parent / link).exists()] == []


def foreign_words(table):
    """Words that are in neither the code nor the presets, as those of a title or an id would be."""
    files = [*ROOT.glob("src/gamine/replication/**/*.py"), *ROOT.glob("workflow/presets/*")]
    files += [ROOT / "config.yaml", ROOT / "src/gamine/algorithms/outcome.py"]
    files += [ROOT / "src/gamine/options/algorithms.py"]
    known = set(re.findall(r"[^\W\d_]+", " ".join(map(Path.read_text, files))))
    known |= set(hardness_gadget().lists)
    cells = {
        cell for _, column in table.items() for cell in column.unique() if isinstance(cell, str)
    }
    return set(re.findall(r"[^\W\d_]+", " ".join([*cells, *table]))) - known


def test_nothing_published_holds_an_items_name_or_text():
    tables = [*map(load_table, ROOT.glob(f"{RESULTS}/measures/*"))]
    tables += map(pd.read_csv, ROOT.glob(f"{RESULTS}/**/[ft]*.csv"))
    assert len(tables) > 50
    # A number could name an item too, so no table has a column for one.
    assert not {"id", "item", "title", "text", "publisher"} & {n for table in tables for n in table}
    every_cell = pd.concat(
        table[name].drop_duplicates().astype(object) for table in tables for name in table
    )
    assert foreign_words(every_cell.to_frame("value")) == set()
    assert foreign_words(pd.DataFrame({"dataset": ["sites", "Kittens"]})) == {"Kittens"}


@pytest.fixture
def republish(moved, monkeypatch):
    """Publishes Figure 2 of the miniature, and returns the figure's measure and the findings."""
    monkeypatch.chdir(moved.folder)
    paths = Paths("miniature")
    shutil.copy(ROOT / PATHS.run_record, paths.run_record)
    paths.grid.touch()

    def run():
        shown, findings = exhibit("fig02", paths), paths.measure("findings")
        publish(Run("miniature", 6, []), [findings], [shown], {})
        return shown["inputs"][0], findings

    return run


def test_publishing_replaces_only_what_changed_and_removes_what_is_no_longer_shown(republish):
    measure, findings = republish()
    (gone := RESULTS / "measures/gone.parquet").touch()
    date = published(findings).stat().st_mtime_ns
    save_table([load_table(measure).head()], measure)
    republish()
    assert len(load_table(published(measure))) == 5
    assert published(findings).stat().st_mtime_ns == date
    assert not gone.exists()
    assert [file.suffix for file in PICTURES.iterdir()] == [".png"]


@pytest.mark.parametrize(
    ("change", "shown"),
    [
        ({"commit": "abc", "uncommitted_changes": False}, "abc, without uncommitted changes"),
        ({"commit": "abc", "uncommitted_changes": True}, "abc, with uncommitted changes"),
        ({"commit": None, "uncommitted_changes": None}, "from an unknown commit"),
        ({"wall_seconds": None}, "<dd>unknown</dd>"),
        ({"processor": "<b> & co", "cores": 1}, "1 core of &lt;b&gt; &amp; co"),
    ],
)
def test_publishing_keeps_the_record_of_the_run_and_shows_it(republish, change, shown):
    file = Paths("miniature").run_record
    write_record(file, record := read_record(file) | change)
    republish()
    assert read_record(PATHS.run_record) == record
    assert shown in PATHS.page.read_text()


def test_the_published_pages_show_the_record_of_a_run_on_committed_code():
    record = read_record(ROOT / PATHS.run_record)
    assert re.fullmatch("[0-9a-f]{40}", record["commit"])
    assert record["uncommitted_changes"] is False, "commit, and run `snakemake run_record --force`"
    for page in (PATHS.page, "docs/replication.md"):
        text = (ROOT / page).read_text().replace("\\", "")
        assert [
            fact for fact in provenance(ROOT / PATHS.run_record).values() if fact not in text
        ] == []


def test_the_published_results_equal_themselves_even_where_a_finding_has_no_verdict():
    files = [*ROOT.glob(f"{RESULTS}/measures/*findings.parquet")]
    assert len(files) == 3
    assert compare_runs(files, files).agrees


def test_a_comparison_says_what_differs_and_by_how_much(republish):
    measure, findings = republish()

    def said():
        return "\n".join(compare_runs([measure, findings], published_measures()).lines)

    curves, rows = load_table(measure), load_table(findings)
    rows.loc[rows.claim == 5, "value"] += 1
    save_table([rows], findings)
    save_table([curves.assign(left=curves.left + 1e-6)], measure)
    assert said().startswith("No verdict and no headline number has changed.")
    assert compare_output("fig02", [measure], published_measures()).agrees
    curves.loc[3, "left"] += 0.25
    rows.loc[0, "holds"] = not rows.holds[0]
    save_table([curves], measure)
    save_table([rows.drop(index=1)], findings)
    assert said().startswith("Verdicts and headline numbers that have changed")
    assert not compare_output("fig02", [measure], published_measures()).agrees
    assert re.search(r"\n2 of \d+ findings differ", said())
    assert re.search(r"1a on small \(default, seed 0\): (holds|fails) only here", said())
    assert "1a on small (default, seed 1): only published" in said()
    assert f"`left` in 1 of {len(curves)} rows, by up to 0.25 (small)" in said()
    save_table([curves.head()], measure)
    assert f"quality_thresholds: 5 rows, against the published {len(curves)}" in said()


@pytest.mark.parametrize(
    ("change", "differing", "cause"),
    [
        (lambda rows: rows.assign(settings=rows.settings + 1), 3, "`settings` is "),
        (lambda rows: rows.assign(settings_met=[7, *rows.settings_met[1:]]), 1, "_met` is 7"),
        (lambda rows: rows.assign(simulated=~rows.simulated), 3, "`simulated` is True"),
        (lambda rows: pd.concat([rows, rows[:1]]), 1, "listed 2 time(s)"),
    ],
)
def test_a_comparison_covers_every_column_and_repeats(tmp_path, change, differing, cause):
    rows = load_table(ROOT / PATHS.measure("findings")).head(3)
    save_table([rows], before := tmp_path / "before/findings.parquet")
    save_table([change(rows)], after := tmp_path / "after/findings.parquet")
    lines = compare_runs([after], [before]).lines
    count, first, *_ = lines[[line.startswith("In detail") for line in lines].index(True) + 1 :]
    assert count == f"{differing} of 3 findings differ."
    assert cause in first


@pytest.mark.parametrize(
    ("part", "change", "agrees"),
    [
        ("8c", lambda rows: {"value": rows.value + 0.02}, True),
        ("news-left", lambda rows: {"value": rows.value + 0.001}, True),
        ("news-left", lambda rows: {"value": rows.value + 0.01}, False),
        ("8a", lambda rows: {"value": rows.value - 0.01}, False),
        ("3a", lambda rows: {"holds": rows.index != rows.index[0]}, False),
        ("1a", lambda rows: {"holds": rows.index != rows.index[0]}, False),
    ],
)
def test_a_comparison_fails_only_if_a_verdict_or_a_headline_changes(tmp_path, part, change, agrees):
    before = [ROOT / PATHS.measure(name) for name in ("findings", "further_findings")]
    for file in before:
        rows = load_table(file)
        if (chosen := rows.part == part).any():
            rows[chosen] = rows[chosen].assign(**change(rows[chosen]))
        save_table([rows], tmp_path / file.name)
    lines, result = compare_runs([tmp_path / file.name for file in before], before)
    assert result == agrees == lines[0].startswith("No verdict")
    assert not any(line.startswith("0 of") for line in lines if "findings" in line)


def test_one_output_is_compared_alone(project):
    project.preset = "workflow/presets/public.yaml"
    planned = project.planned("compare_fig02_sites")
    assert planned["compare_fig02_sites"] == 1 and sum(planned.values()) < 15
    assert "never repeat" in project.run("compare_fig05", succeeds=False)


def test_the_published_grid_is_a_target(clone):
    assert "results/published/grid.csv" in clone.run("grid")
    drawn = pd.read_csv(clone.folder / PICTURES / "fig33_grid_effects.csv")
    grid = pd.read_csv(clone.folder / RESULTS / "grid.csv")
    rows = drawn.merge(grid, "left", ["dataset", "d", "alpha", "shape", "cost", "quality"])
    assert drawn.cell.str.startswith("results/public/cells/").all()
    assert [*drawn.left] == pytest.approx([*rows.final_exposure / rows.initial_exposure])


def test_a_comparison_counts_what_only_one_run_has():
    findings, grid, news, timing = (
        ROOT / PATHS.measure(name) for name in ("findings", "grid_findings", "news", "timing")
    )
    lines, agrees = compare_runs([findings, grid], [grid, news, timing])
    assert not agrees
    (count,) = (line for line in lines if line.endswith("findings differ."))
    differing, total = (int(n.replace(",", "")) for n in re.findall(r"[\d,]+", count))
    assert total == differing + len(load_table(grid))
    assert lines[-3:] == [
        "2 of 2 measures differ.",
        "  news: only published",
        "  timing: only published",
    ]


def test_a_table_that_came_with_the_clone_is_redrawn_since_its_code_may_be_older(clone):
    (table := clone.folder / RESULTS / "tables/table07_video_costs.csv").write_text("old")
    clone.run("table07")
    assert table.read_text() == (ROOT / table.relative_to(clone.folder)).read_text()
    assert clone.planned("table07") == {}


@pytest.mark.parametrize("keys", ["preset: again\nredraw: tiny", "redraw: tiny"])
def test_a_users_own_measures_are_redrawn_with_their_preset(tiny, tmp_path, keys):
    name, mine = "again" if "again" in keys else "tiny", tmp_path / "repository"
    shutil.copytree(tiny.folder / "results/tiny/measures", mine / "results/tiny/measures")
    shutil.copy(tiny.folder / "results/tiny/grid.csv", mine / "results/tiny")
    shutil.copy(tiny.folder / "tiny.yaml", mine)
    (mine / "redraw.yaml").write_text(keys)
    project, tiny.folder, tiny.preset = tiny.folder, mine, "redraw.yaml"
    tiny.run("fig02", "--snakefile", str(project / "Snakefile"))
    figure = "fig02_quality_thresholds.png"
    redrawn = (mine / "figures" / name / figure).read_bytes()
    assert redrawn == (project / "figures/tiny" / figure).read_bytes()
