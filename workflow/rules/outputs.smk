# Measures, and from them the figures, the tables, the verdicts and the page. Each entry of
# src/gamine/replication/catalogue is a rule, such as `measure_graphs`, `fig04` or `table10`.

from gamine.replication.catalogue.selection import exhibit, on_the_page, possible_outputs

RUN = {"preset": SETTINGS.preset, "budget": SETTINGS.budget, "gaps": GAPS, "notes": SETTINGS.notes}
OUTPUTS = possible_outputs(SETTINGS, MEASURES)
SHOWN = [exhibit(entry, PATHS) for entry in OUTPUTS if on_the_page(entry, SETTINGS)]
FINDINGS = [PATHS.measure(name) for name in SETTINGS.findings]
# A timing job takes the whole machine, as the default profile counts it and as Slurm does.
ALONE = {"machine": 1000, "slurm_extra": "'--exclusive'", "cpus_per_task": 1}


for name, measure in MEASURES.items():

    rule:
        name:
            f"measure_{name}"
        input:
            measure.files,
            [PATHS.cell(cell.name) for cell in measure.cells],
        output:
            PATHS.measure(name),
        log:
            PATHS.log(f"measure_{name}"),
        benchmark:
            PATHS.benchmark(f"measure_{name}")
        priority: SOON
        conda:
            "../envs/gamine.yaml"
        threads: workflow.cores if measure.timed else 1
        resources:
            **(ALONE if measure.timed else {}),
        params:
            function=name_of(measure.function),
            arguments=measure.arguments,
            code=code_of("measure.py", measure.function.__module__),
        script:
            "../scripts/measure.py"


for entry in (entry for entry in OUTPUTS if entry.is_figure):
    figure = exhibit(entry, PATHS)

    rule:
        name:
            entry.target
        input:
            figure["inputs"],
        output:
            reported(
                figure["outputs"], "caption", "Figures", number=entry.target, title=entry.title
            ),
        log:
            PATHS.log(entry.target),
        benchmark:
            PATHS.benchmark(entry.target)
        localrule: True
        conda:
            "../envs/gamine.yaml"
        params:
            exhibit=figure,
            notes=SETTINGS.notes,
            code=code_of("figure.py", entry.function.__module__),
        script:
            "../scripts/figure.py"


for entry in (entry for entry in OUTPUTS if not entry.is_figure):
    table = exhibit(entry, PATHS)

    rule:
        name:
            entry.target
        input:
            table["inputs"],
        output:
            reported(table["outputs"], "caption", "Tables", number=entry.target, title=entry.title),
        log:
            PATHS.log(entry.target),
        benchmark:
            PATHS.benchmark(entry.target)
        localrule: True
        conda:
            "../envs/gamine.yaml"
        params:
            exhibit=table,
            roles=SETTINGS.role_of,
            code=code_of("table.py", entry.function.__module__),
        script:
            "../scripts/table.py"


rule verdict:
    input:
        FINDINGS,
    output:
        reported(PATHS.verdicts(), "verdict", "Verdict", title="Replication verdict"),
    log:
        PATHS.log("verdict"),
    benchmark:
        PATHS.benchmark("verdict")
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        run=RUN,
        code=code_of("verdict.py"),
    script:
        "../scripts/verdict.py"


use rule verdict as grid_verdict with:
    input:
        PATHS.measure("grid_findings"),
    output:
        PATHS.grid_verdicts(),
    log:
        PATHS.log("grid_verdict"),
    benchmark:
        PATHS.benchmark("grid_verdict")


rule grid:
    input:
        rules.fig33.output,
        rules.grid_verdict.output,
        cells=[PATHS.cell(cell.name) for cell in MEASURES["grid"].cells],
    output:
        PATHS.results / "grid.csv",
    log:
        PATHS.log("grid"),
    benchmark:
        PATHS.benchmark("grid")
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        code=code_of("grid.py"),
    script:
        "../scripts/grid.py"


rule page:
    input:
        [shown["inputs"] + shown["outputs"] for shown in SHOWN],
        PATHS.verdicts(),
        findings=FINDINGS,
    output:
        PATHS.page,
    log:
        PATHS.log("page"),
    benchmark:
        PATHS.benchmark("page")
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        run=RUN,
        exhibits=SHOWN,
        roles=SETTINGS.role_of,
        arguments=preset_arguments(),
        code=code_of("page.py"),
    script:
        "../scripts/page.py"


if SETTINGS.preset == "public":

    # It has no outputs, so it runs whenever it is named. Snakemake would take the committed docs
    # for current, and `--delete-all-output` would remove them.
    rule docs:
        input:
            rules.page.output,
            findings=FINDINGS,
            template="workflow/report/replication.md.jinja",
        log:
            PATHS.log("docs"),
        localrule: True
        conda:
            "../envs/gamine.yaml"
        params:
            run=RUN,
            measures={name: PATHS.measure(name) for name in MEASURES},
            pictures={shown["target"]: shown["outputs"][0] for shown in SHOWN},
            page=Path("docs/replication.md"),
        script:
            "../scripts/docs.py"
