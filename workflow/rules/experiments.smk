# One job per cell, then one per result table.


rule cell:
    input:
        dataset_record(SETTINGS, "{dataset}"),
        code("experiments.run"),
    output:
        CELL_FILE,
    log:
        LOGS / "cells" / f"{CELL_PATH}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1500,
    params:
        job=cell_job,
    shell:
        RUN


rule scores:
    input:
        rules.cell.output,
        code("experiments.scores"),
    output:
        SCORES_FILE,
    log:
        LOGS / "scores" / f"{CELL_PATH}_mu{{mu}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1500,
    params:
        job=score_job,
    shell:
        RUN


rule grid:
    input:
        [cell.path(RESULTS) for axes in grid_axes(SETTINGS) for cell in cells(**axes)],
        code("experiments.curves"),
    output:
        RESULTS / "grid.csv",
    log:
        LOGS / "grid.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
    params:
        job=job(
            "experiments.curves:write_grid",
            results=RESULTS,
            axes=grid_axes(SETTINGS),
            output=RESULTS / "grid.csv",
        ),
    shell:
        RUN


for name, measure in MEASURES.items():

    rule:
        name:
            f"measure_{name}"
        input:
            measure.inputs,
            code(f"experiments.{measure.function}", "experiments.saved"),
        output:
            measure_file(name),
        log:
            LOGS / f"measure_{name}.log",
        conda:
            ENVIRONMENT
        # A timing job takes every core, so that nothing runs beside it.
        threads: workflow.cores if name.startswith("timing") else 1
        resources:
            mem_mb=3000,
        params:
            job=job(
                f"experiments.{measure.function}", table=measure_file(name), **measure.arguments
            ),
        shell:
            RUN
