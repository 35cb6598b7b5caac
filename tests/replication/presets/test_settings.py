import re
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from gamine.errors import InputError
from gamine.replication.catalogue.selection import grid_cells
from gamine.replication.experiments.cell import USUAL_NUMBER, Cell, cells
from gamine.replication.jobs.bundles import LARGEST, USUAL_SIZE, batches
from gamine.replication.jobs.code import source_files
from gamine.replication.jobs.jobs import Plan
from gamine.replication.presets.loading import load_settings

ROOT = Path(__file__).parents[2]


def settings(preset=None, /, **overrides):
    chosen = (
        yaml.safe_load((ROOT / f"workflow/presets/{preset}.yaml").read_bytes()) if preset else {}
    )
    return load_settings(yaml.safe_load((ROOT / "config.yaml").read_bytes()), chosen | overrides)


def test_each_job_depends_on_its_own_code_alone():
    def folders(*modules):
        return {path.parent.name for path in source_files(f"gamine.{name}" for name in modules)}

    def algorithms(name):
        sources = Plan(settings()).cell_step("news-all", name).sources
        return {path.stem for path in sources} & {
            "greedy",
            "refine",
            "stopping",
            "mms",
            "baselines",
        }

    assert algorithms("gamine") == {"greedy"}
    assert algorithms("refined") == {"greedy", "refine"}
    assert algorithms("mms-0.4") == {"mms"}
    assert {"kernels", "model"} <= folders("experiments.run")
    assert not {"figures", "plan"} & folders("experiments.run", "experiments.timing")
    assert not {"algorithms", "kernels"} & folders("datasets.news.embedding", "figures.render")
    assert "algorithms" not in folders("datasets.video.rank", "datasets.prepared")


def test_a_cell_has_one_name_however_it_is_spelt():
    spelt = Cell("a", "mms-unpruned-1", "05", "0.050", quality="0")
    assert spelt.name == "a/mms-unpruned-1.0/d5_alpha0.05_uniform_B1_q0.0"
    assert Cell("a", "mms-1e-5").algorithm == "mms-1e-05"
    assert len(grid_cells(settings(grid={"algorithms": ["mms-1", "mms-1.0"]}))) == 1800


@given(st.floats(0, 1).map(abs))
def test_only_pythons_spelling_of_a_number_is_the_usual_one(number):
    spellings = [f"{number:{form}}" for form in ("", ".0f", ".1f", ".3f", ".6f", ".0e", ".2e")]
    for spelt in [*spellings, f"0{number}", spellings[-2].replace("e-0", "e-")]:
        if number == 0 or number > 1e-300:
            assert bool(re.fullmatch(USUAL_NUMBER, spelt)) == (spelt == str(float(spelt))), spelt


@given(st.integers(1, 30), st.integers(1, 120), st.sampled_from(["gamine", "refined"]))
def test_batches_hold_each_cell_once_and_keep_graphs_together(graphs, per_graph, algorithm):
    wanted = cells("ab", algorithm=[algorithm], quality=range(per_graph), d=range(graphs))
    packed = list(batches("grid", wanted + wanted[:3]).values())
    assert sorted(cell.name for batch in packed for cell in batch) == sorted(c.name for c in wanted)
    assert all(len({cell.dataset for cell in batch}) == 1 for batch in packed)
    if algorithm == "refined":
        assert len(packed) == len(wanted)
    elif per_graph <= LARGEST:
        assert len(packed) == 2 * -(-graphs // max(USUAL_SIZE // per_graph, 1))
        assert sum(len({cell.graph for cell in batch}) for batch in packed) == 2 * graphs
    else:
        assert max(map(len, packed)) == LARGEST


@pytest.mark.parametrize(
    ("preset", "simulated"),
    [(None, True), ("paper-scale", True), ("public", False), ("paper", False)],
)
def test_presets_are_complete_and_know_what_is_simulated(preset, simulated):
    loaded = settings(preset, skip_missing=False)
    assert loaded.complete
    assert {spec.simulated for spec in loaded.datasets.values()} == {simulated}
    assert sum(cell.dataset != "sites" for cell in grid_cells(loaded)) == 1800


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"budgett": 5}, "budgett: unknown key"),
        ({"grid": {"alpha": [0]}}, "grid.alpha.0"),
        ({"grid": {"algorithms": ["best"]}}, "grid.algorithms: 'best'"),
        ({"roles": {"small_video": "absent"}}, "'absent' is not among the datasets"),
        ({"own_figures": ["news-all"]}, "'news-all' is not a video dataset"),
        ({"size_sweep": {"dataset": "video-10k", "articles": [50]}}, "is not a news dataset"),
        ({"preset": "../up"}, "preset"),
        ({"datasets": {"a": {"kind": "news", "corpus": "articles"}}}, "preset: Field required"),
    ],
)
def test_an_invalid_configuration_is_explained(overrides, message):
    with pytest.raises(InputError, match=message):
        settings(**overrides)
