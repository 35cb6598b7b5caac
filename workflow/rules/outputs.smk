# Make the figures, the tables, the verdicts and the page from the measures. Each output in
# src/gamine/replication/catalogue gets a rule, such as `fig04` or `table10`. So does each table and
# figure of an experiment.

from gamine.replication.catalogue.selection import (
    exhibit,
    findings_measures,
    on_the_page,
    possible_experiments,
    possible_outputs,
)
from gamine.replication.figures.exhibit import WRITERS

RUN = {"preset": SETTINGS.preset, "budget": SETTINGS.budget, "gaps": GAPS, "notes": SETTINGS.notes}
OUTPUTS = possible_outputs(SETTINGS, MEASURES)
EXPERIMENTS = possible_experiments(SETTINGS, MEASURES)
EXHIBITS = [exhibit(entry, PATHS) for entry in OUTPUTS] + sum(EXPERIMENTS.values(), [])
SHOWN = [exhibit(entry, PATHS) for entry in OUTPUTS if on_the_page(entry, SETTINGS)]
SHOWN += [
    each for name in EXPERIMENTS if SETTINGS.experiments[name].always for each in EXPERIMENTS[name]
]
FINDINGS = [PATHS.measure(name) for name in findings_measures(SETTINGS, MEASURES)]


for each in EXHIBITS:
    is_figure = each["kind"] == "figure"
    modules = [name.partition(":")[0] for name in (WRITERS[each["kind"]], each["function"])]

    rule:
        name:
            each["target"]
        input:
            each["inputs"],
            stamp=PATHS.stamp,
        output:
            reported(
                each["outputs"],
                "caption",
                "Figures" if is_figure else "Tables",
                number=each["target"],
                title=each["caption"].removeprefix(f"{each['heading']}. "),
            ),
        log:
            PATHS.log(each["target"]),
        benchmark:
            PATHS.benchmark(each["target"])
        localrule: True
        conda:
            "../envs/gamine.yaml"
        params:
            exhibit=each,
            context=context_of(each),
            files=file_digests(filter(None, [SETTINGS.figure_style] if is_figure else [])),
            code=code_of("exhibit.py", *modules),
            inputs=inputs_of(each["target"]),
        script:
            "../scripts/exhibit.py"


rule verdict:
    input:
        findings=FINDINGS,
        stamp=PATHS.stamp,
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
        inputs=inputs_of("verdict"),
    script:
        "../scripts/verdict.py"


use rule verdict as grid_verdict with:
    input:
        findings=[PATHS.measure("grid_findings")],
        stamp=PATHS.stamp,
    output:
        PATHS.grid_verdicts(),
    log:
        PATHS.log("grid_verdict"),
    benchmark:
        PATHS.benchmark("grid_verdict")
    params:
        inputs=inputs_of("grid_verdict"),


rule grid:
    input:
        rules.fig33.output,
        rules.grid_verdict.output,
        cells=[PATHS.cell(cell.name) for cell in MEASURES["grid"].cells],
        stamp=PATHS.stamp,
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
        inputs=inputs_of("grid"),
    script:
        "../scripts/grid.py"


rule page:
    input:
        [shown["inputs"] + shown["outputs"] for shown in SHOWN],
        PATHS.verdicts(),
        findings=FINDINGS,
        # A preset that redraws shows the record of the run that made its measures, if that is stored.
        record=PATHS.run_record if SETTINGS.redraw and PATHS.run_record.exists() else [],
        stamp=PATHS.stamp,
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
        inputs=inputs_of("page"),
    script:
        "../scripts/page.py"
