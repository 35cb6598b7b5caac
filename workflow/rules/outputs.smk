# From the measures: the figures, the tables, the verdicts and the page. Each output in
# src/gamine/replication/catalogue is a rule, such as `fig04` or `table10`.

from gamine.replication.catalogue.selection import (
    exhibit,
    findings_measures,
    on_the_page,
    possible_outputs,
)

RUN = {"preset": SETTINGS.preset, "budget": SETTINGS.budget, "gaps": GAPS, "notes": SETTINGS.notes}
OUTPUTS = possible_outputs(SETTINGS, MEASURES)
SHOWN = [exhibit(entry, PATHS) for entry in OUTPUTS if on_the_page(entry, SETTINGS)]
FINDINGS = [PATHS.measure(name) for name in findings_measures(SETTINGS, MEASURES)]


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
