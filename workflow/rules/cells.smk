# A cell is one run of one algorithm. Figures and the grid get theirs in batches; named by its path,
# a cell is made alone. Either way, it is up to date while it is newer than its `cell_settings`.

from gamine.replication.experiments.cell import CELL_NAME, NUMBER_PATTERN
from gamine.replication.experiments.scores import score_run
from gamine.replication.jobs.bundles import write_cell_settings, write_receipt


rule cell_settings:
    input:
        PATHS.dataset_files("{dataset}"),
    output:
        PATHS.cell_settings("{dataset}", "{algorithm}"),
    log:
        PATHS.log("cells/{dataset}/{algorithm}/settings"),
    priority: FIRST
    localrule: True
    params:
        step=lambda wildcards: PLAN.cell_step(wildcards.dataset, wildcards.algorithm),
    run:
        write_cell_settings(Path(output[0]), params.step)


rule cells:
    input:
        rules.cell_settings.output,
        PATHS.dataset_files("{dataset}"),
    output:
        PATHS.receipt("{dataset}", "{algorithm}", "{batch}"),
    log:
        PATHS.log("cells/{dataset}/{algorithm}/{batch}"),
    wildcard_constraints:
        batch=one_of({batch.name for batch in PLAN.batches}),
    priority: EARLY
    resources:
        mem_mb=3000,
    params:
        step=lambda wildcards: PLAN.batch_step(batch_of(wildcards)),
    run:
        execute(params.step, log, threads)
        write_receipt(Path(output[0]), PLAN.batch_files(batch_of(wildcards)))


rule cell:
    input:
        rules.cell_settings.output,
        PATHS.dataset_files("{dataset}"),
    output:
        PATHS.cell(CELL_NAME),
    log:
        PATHS.log(f"cells/{CELL_NAME}"),
    resources:
        mem_mb=1500,
    run:
        execute(PLAN.lone_step(cell_of(wildcards)), log, threads)


rule scores:
    input:
        rules.cell.output,
        PATHS.dataset_files("{dataset}"),
    output:
        PATHS.scores(CELL_NAME, "{mu}"),
    log:
        PATHS.log(f"scores/{CELL_NAME}_mu{{mu}}"),
    resources:
        mem_mb=1500,
    params:
        step=lambda wildcards: step(
            score_run, datasets=PATHS.datasets, threshold=float(wildcards.mu)
        ),
    run:
        execute(params.step, log, threads, run=input[0], output=output[0])


# A path with `q0` is a link to the one with `q0.0`.
rule other_spelling:
    input:
        usual_spelling,
    output:
        PATHS.results / "{kind}" / f"{CELL_NAME}{{ending}}",
    log:
        PATHS.log(f"{{kind}}/{CELL_NAME}{{ending}}"),
    wildcard_constraints:
        kind="cells|scores",
        algorithm=method_pattern(NUMBER_PATTERN, SETTINGS.methods),
        d=r"\d+",
        alpha=NUMBER_PATTERN,
        quality=NUMBER_PATTERN,
        ending=rf"\.json|_mu{NUMBER_PATTERN}\.csv",
    localrule: True
    run:
        Path(output[0]).symlink_to(os.path.relpath(input[0], folder(output)))


ruleorder: cell > scores > other_spelling


rule grid:
    input:
        PLAN.grid.inputs,
    output:
        PLAN.grid.outputs,
    log:
        PATHS.log("grid"),
    localrule: True
    resources:
        mem_mb=1000,
    params:
        step=PLAN.grid.step,
    run:
        execute(params.step, log, threads)
