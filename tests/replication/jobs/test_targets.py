"""A target that no rule makes is explained."""

import pytest

PREPARED = "workflow/presets/prepared.yaml"
CELL = "results/prepared/cells/example/gamine/d5_alpha0.05_uniform_harm_q0.9.json"


@pytest.mark.parametrize(
    ("target", "explanation"),
    [
        ("fig2", "did you mean 'fig02'?"),
        ("gird", "did you mean 'grid'?"),
        ("figures/prepared/fig02.png", "did you mean 'figures/prepared/fig02_quality_thresholds."),
        (CELL.replace("gamine", "gamin"), "no algorithm 'gamin'; did you mean 'gamine' or"),
        (CELL.replace("example", "exmple"), "no dataset 'exmple'; did you mean 'example'?"),
        (CELL.replace("harm", "B1"), "no cost function 'B1'; choose from harm"),
        (CELL.replace("prepared", "prepard"), "no preset 'prepard'; did you mean 'prepared'"),
        (CELL.replace("prepared", "public"), "add --configfile workflow/presets/public.yaml"),
        (CELL.replace("alpha", "a"), "end in a name such as d5_alpha0.05_uniform_B1_q0.95.json"),
        ("fig21", "a dataset with several cost functions"),
        ("table10", "a dataset in the role first_topic or"),
        ("measure_transfer", "data under the key `transfer`, which the preset 'prepared' lacks"),
    ],
)
def test_a_target_without_a_rule_is_explained(project, target, explanation):
    project.preset = PREPARED
    said = project.run(target, succeeds=False)
    assert explanation in said
    assert "Exception" not in said


@pytest.mark.parametrize("target", ["all", "grid", "fig33"])
def test_a_grid_without_a_cell_is_explained_before_any_job(project, target):
    project.preset = PREPARED
    said = project.run(target, "--config", "grid={d: [10, 20]}", succeeds=False)
    assert "a value under `grid.d` that does not exceed its `max_d`" in said
    assert not list(project.folder.glob("results/*/logs"))
