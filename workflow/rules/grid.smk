# The parameter grid: every combination of the settings is one cell, which cells.smk computes.

from gamine.replication.cells.cell import CELL_NAME

# This lists the cells of the paper's grid, or of an experiment. A dataset gets only the cost
# functions and the list lengths that it has.
fan_out = lambda grid: cells_named(
    name
    for dataset in SETTINGS.usable(grid.datasets)
    for name in expand(
        CELL_NAME,
        dataset=dataset,
        algorithm=SETTINGS.runs_in(grid),
        cost=SETTINGS.costs_in(grid, dataset),
        d=SETTINGS.degrees_in(grid, dataset),
        alpha=grid.alpha,
        shape=grid.shape,
        quality=grid.quality,
        budget=["" if budget == SETTINGS.budget else f"_r{budget}" for budget in grid.budget],
    )
)


if "grid" in CATALOGUE.measures:

    rule grid:
        input:
            exhibit_files("fig33"),
            PATHS.grid_verdicts(),
            cells=lambda _: cell_files(fan_out(SETTINGS.whole_grid)),
            stamp=PATHS.stamp,
        output:
            PATHS.grid,
        log:
            PATHS.log("grid"),
        benchmark:
            PATHS.benchmark("grid")
        localrule: True
        conda:
            "../envs/gamine.yaml"
        params:
            budget=SETTINGS.budget,
            code=code_of("grid.py"),
            inputs=inputs_of("grid"),
        script:
            "../scripts/grid.py"
