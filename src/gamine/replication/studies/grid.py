"""The paper's settings in every combination. workflow/rules/grid.smk fans them out into cells.

The paper says that claims 2, 6 and 7 hold in every setting, so they are judged again here.
"""

from gamine.replication import evidence
from gamine.replication.calls import Call
from gamine.replication.presets.judged_graphs import as_listed
from gamine.replication.presets.settings import Settings
from gamine.replication.studies.data import FACTS
from gamine.replication.studies.parameters import EFFECT_OF_THE_COST, EFFECTS_OF_THE_GRAPH
from gamine.replication.studies.quality import PRICE_OF_QUALITY
from gamine.replication.study import FromPreset, Inputs, Lack, Output, Study


def _every_cell(settings: Settings) -> Inputs:
    if not settings.cell_count(grid := settings.whole_grid):
        raise Lack(
            "a cell in the grid: a dataset with its files, and a value under `grid.d` that does "
            "not exceed its `max_d`"
        )
    return Inputs(grids=[grid])


def _to_judge(settings: Settings) -> Inputs:
    graphs = as_listed(settings, settings.grid_datasets)
    return evidence.to_judge(
        settings, PARTS, graphs, {GRID: GRID.job(settings)}, FACTS.job(settings)
    )


GRID = FromPreset("grid", Call("measures.curves:exposure_curves"), _every_cell)
PARTS = [
    part.on_the_grid(GRID)
    for claim in (PRICE_OF_QUALITY, EFFECTS_OF_THE_GRAPH, EFFECT_OF_THE_COST)
    for part in claim.parts
]
FINDINGS = FromPreset("grid_findings", Call("judging.findings:judge"), _to_judge)

STUDY = Study(
    [
        Output(
            "fig33_grid_effects",
            "The effect of each parameter, alone and together with q",
            Call("drawing.grid:grid_effects"),
            [GRID],
            caption="The first panels give the percentage of the exposure that is left. The "
            "last give the difference in points between two runs, at each q. Other "
            "parameters are as usual: q = 0.95, d = 5, α = 0.05, the uniform shape, "
            "cost B1 and the largest budget, or else the grid's first value.",
            numbers=Call("drawing.numbers:around_the_usual"),
            shown=lambda settings: settings.with_grid,
        ),
    ]
)
