# Measures, and from them the figures, the tables, the verdicts and the page. Each entry of
# src/gamine/replication/catalogue is a rule, such as `measure_graphs`, `fig04` or `table10`.

from gamine.replication.catalogue.selection import exhibit, on_the_page, possible_outputs
from gamine.replication.experiments.curves import write_grid
from gamine.replication.experiments.saved import save_table
from gamine.replication.figures.render import render_figure
from gamine.replication.figures.typeset import render_table
from gamine.replication.pages.docs import write_docs
from gamine.replication.pages.index import write_index
from gamine.replication.pages.overview import Run
from gamine.replication.pages.verdict import write_verdict

RUN = Run(SETTINGS.preset, SETTINGS.budget, GAPS, SETTINGS.notes)
OUTPUTS = {entry: exhibit(entry, PATHS) for entry in possible_outputs(SETTINGS, MEASURES)}
SHOWN = [OUTPUTS[entry] for entry in OUTPUTS if on_the_page(entry, SETTINGS)]
FINDINGS = [PATHS.measure(name) for name in SETTINGS.findings]
DOCS_TEMPLATE = Path("workflow/report/replication.md.jinja")
# A timing job takes the whole machine, as the default profile counts it and as Slurm does.
ALONE = {"machine": 1000, "slurm_extra": "'--exclusive'", "cpus_per_task": 1}


for name, measure in MEASURES.items():

    rule:
        name:
            f"measure_{name}"
        input:
            measure.files,
            [BUNDLED[cell] for cell in measure.cells],
        output:
            PATHS.measure(name),
        log:
            PATHS.log(f"measure_{name}"),
        priority: SOON
        threads: workflow.cores if measure.timed else 1
        resources:
            **(ALONE if measure.timed else {"machine": 1}),
            mem_mb=3000,
        params:
            recipe=recipe(save_table, measure.rows),
        run:
            execute(params.recipe, input, output, log, threads)


rule verdict:
    input:
        FINDINGS,
    output:
        reported(PATHS.verdicts(), "verdict", "Verdict", title="Replication verdict"),
    log:
        PATHS.log("verdict"),
    localrule: True
    resources:
        mem_mb=1000,
        machine=1,
    params:
        recipe=recipe(write_verdict, RUN, FINDINGS, *PATHS.verdicts()),
    run:
        execute(params.recipe, input, output, log, threads)


for entry, files in OUTPUTS.items():

    rule:
        name:
            entry.target
        input:
            files.inputs,
        output:
            reported(
                files.outputs, "caption", f"{entry.kind}s", number=entry.target, title=entry.title
            ),
        log:
            PATHS.log(entry.target),
        localrule: True
        resources:
            mem_mb=1000,
            machine=1,
        params:
            recipe=output_recipe(entry, files.inputs),
        run:
            execute(params.recipe, input, output, log, threads)


use rule verdict as grid_verdict with:
    input:
        PATHS.measure("grid_findings"),
    output:
        PATHS.grid_verdicts(),
    log:
        PATHS.log("grid_verdict"),
    params:
        recipe=recipe(write_verdict, RUN, [PATHS.measure("grid_findings")], *PATHS.grid_verdicts()),


use rule verdict as grid with:
    input:
        [BUNDLED[cell] for cell in MEASURES["grid"].cells],
        rules.fig33.output,
        rules.grid_verdict.output,
    output:
        PATHS.results / "grid.csv",
    log:
        PATHS.log("grid"),
    params:
        recipe=recipe(write_grid, [PATHS.cell(cell.name) for cell in MEASURES["grid"].cells]),


use rule verdict as page with:
    input:
        [files.inputs + files.outputs for files in SHOWN],
        FINDINGS,
        PATHS.verdicts(),
    output:
        PATHS.page,
    log:
        PATHS.log("page"),
    params:
        recipe=recipe(
            write_index, RUN, FINDINGS, SHOWN, SETTINGS.role_of, preset_arguments(), PATHS.page
        ),


if SETTINGS.preset == "public":

    # It has no outputs, so it runs whenever it is named. Snakemake would take the committed docs
    # for current, and `--delete-all-output` would remove them.
    rule docs:
        input:
            rules.page.input,
            template=DOCS_TEMPLATE,
        log:
            PATHS.log("docs"),
        localrule: True
        params:
            recipe=recipe(
                write_docs,
                run=RUN,
                findings=FINDINGS,
                measures={name: PATHS.measure(name) for name in MEASURES},
                pictures={files.target: files.outputs[0] for files in SHOWN},
                page=Path("docs/replication.md"),
            ),
        run:
            execute(params.recipe, input, output, log, threads)
