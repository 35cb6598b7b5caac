import re
from pathlib import Path

import pytest
import yaml
from declared import PARTS
from hypothesis import given
from hypothesis import strategies as st

from gamine.errors import InputError
from gamine.replication.catalogue import catalogue_of
from gamine.replication.cells.cell import USUAL_NUMBER, Cell
from gamine.replication.presets.judged_graphs import judged_graphs
from gamine.replication.presets.loading import load_settings

ROOT = Path(__file__).parents[3]


def settings(preset=None, /, **overrides):
    chosen = (
        yaml.safe_load((ROOT / f"workflow/presets/{preset}.yaml").read_bytes()) if preset else {}
    )
    return load_settings(yaml.safe_load((ROOT / "config.yaml").read_bytes()), chosen | overrides)


def test_a_cell_has_one_name_however_it_is_spelt():
    spelt = Cell("a", "mms-unpruned-1", "05", "0.050", quality="0")
    assert spelt.name == "a/mms-unpruned-1.0/d5_alpha0.05_uniform_B1_q0.0"
    assert Cell("a", "mms-1e-5").algorithm == "mms-1e-05"
    assert Cell.named("a/mms-unpruned-1/d05_alpha0.050_uniform_B1_q0") == spelt


@given(st.floats(0, 1).map(abs))
def test_only_pythons_spelling_of_a_number_is_the_usual_one(number):
    spellings = [f"{number:{form}}" for form in ("", ".0f", ".1f", ".3f", ".6f", ".0e", ".2e")]
    for spelt in [*spellings, f"0{number}", spellings[-2].replace("e-0", "e-")]:
        if number == 0 or number > 1e-300:
            assert bool(re.fullmatch(USUAL_NUMBER, spelt)) == (spelt == str(float(spelt))), spelt


@pytest.mark.parametrize(
    ("preset", "simulated"),
    [(None, True), ("paper-scale", True), ("public", False), ("paper", False)],
)
def test_presets_are_complete_and_know_what_is_simulated(preset, simulated):
    loaded = settings(preset, skip_missing=False)
    assert loaded.complete
    assert {s.simulated for s in loaded.datasets.values() if s.kind != "synthetic"} == {simulated}
    in_roles = loaded.whole_grid.model_copy(update={"datasets": list(loaded.role_of)})
    assert loaded.cell_count(in_roles) == 1800


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"budgett": 5}, "budgett: unknown key"),
        ({"grid": {"alpha": [0]}}, "grid.alpha.0"),
        ({"grid": {"algorithms": ["best"]}}, "grid.algorithms: there is no algorithm 'best'"),
        ({"roles": {"small_video": "absent"}}, "roles: there is no dataset 'absent'"),
        ({"als_sensitivity": ["news-all"]}, "'news-all' is not a video dataset"),
        ({"size_sweep": {"dataset": "video-10k", "articles": [50]}}, "is not a news dataset"),
        ({"preset": "../up"}, "preset"),
        ({"datasets": {"a": {"kind": "news", "corpus": "articles"}}}, "preset: Field required"),
    ],
)
def test_an_invalid_configuration_is_explained(overrides, message):
    with pytest.raises(InputError, match=message):
        settings(**overrides)


def test_the_forums_are_judged_on_the_parts_that_were_fixed_for_them():
    loaded = settings("public")
    graphs = judged_graphs(loaded)
    forums = {
        name
        for name, part in PARTS.items()
        if any("forums-2018" in case.stored for case in part.scope(graphs))
    }
    # Parts 1b and 6a find no cell with the cost B2 or another d, and so make no finding.
    fixed = "1a 1b 2a 2b 3a 3b 3c 4a 4b 4c 4d 5c 6a 6b 6c 9a 10a 12a 12b 13a 13b"
    further = "2c 4e 5c-engine 5d 1a-rank 1b-rank 2a-rank 2b-rank 2c-rank"
    assert forums == {*fixed.split(), *further.split()}
    assert [case.dataset for case in PARTS["5c"].scope(graphs)] == list(
        dict.fromkeys(graph.dataset for graph in graphs)
    )
    runs = [
        cell for measure in catalogue_of(loaded).measures.values() for cell in measure.inputs.cells
    ]
    assert {(c.d, c.cost) for c in runs if c.dataset.startswith("forums")} == {(5, "B1")}


def test_a_dataset_that_is_judged_as_video_gets_the_runs_for_the_headline_claim():
    cells = catalogue_of(settings("public")).measures["halving_trials"].inputs.cells
    assert Cell("forums-2021", quality=0.95) in cells
