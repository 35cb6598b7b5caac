# Result tables, and from them the figures, the tables, the verdict and the page.
# src/gamine/replication/catalogue/measures.py and outputs.py list them.

DOCS_TEMPLATE = Path("workflow/report/replication.md.jinja")


# Snakemake compares rules' code to the letter, and the short targets below are indented like this.
if PLAN.measures:

    rule measure:
        input:
            lambda wildcards: PLAN.measures[wildcards.measure].inputs,
        output:
            PATHS.measure("{measure}"),
        log:
            PATHS.log("measure_{measure}"),
        wildcard_constraints:
            measure=made_by("measure"),
        priority: SOON
        resources:
            mem_mb=3000,
        params:
            step=lambda wildcards: PLAN.measures[wildcards.measure].step,
        run:
            execute(params.step, log, threads)


# It takes every core, so that nothing runs beside it.
use rule measure as timing with:
    wildcard_constraints:
        measure=made_by("timing"),
    threads: workflow.cores


# It reads measures, and writes a row for each part of a claim and each graph.
use rule measure as judge with:
    wildcard_constraints:
        measure=made_by("judge"),


use rule measure as figure with:
    input:
        lambda wildcards: PLAN.figures[wildcards.figure].inputs,
    output:
        reported(
            PATHS.figure("{figure}"),
            "Figures",
            lambda wildcards: PLAN.figures[wildcards.figure].labels,
        ),
    log:
        PATHS.log("{figure}"),
    wildcard_constraints:
        figure=one_of(PLAN.figures),
    priority: 0
    localrule: True
    resources:
        mem_mb=1000,
    params:
        step=lambda wildcards: PLAN.figures[wildcards.figure].step,


use rule measure as table with:
    input:
        lambda wildcards: PLAN.tables[wildcards.table].inputs,
    output:
        reported(
            PATHS.table("{table}"), "Tables", lambda wildcards: PLAN.tables[wildcards.table].labels
        ),
    log:
        PATHS.log("{table}"),
    wildcard_constraints:
        table=one_of(PLAN.tables),
    priority: 0
    localrule: True
    resources:
        mem_mb=1000,
    params:
        step=lambda wildcards: PLAN.tables[wildcards.table].step,


rule verdict:
    input:
        PLAN.verdict.inputs,
    output:
        report(
            PLAN.verdict.outputs[0],
            caption="../report/verdict.rst",
            category="Verdict",
            labels={"title": "Replication verdict"},
        ),
        PLAN.verdict.outputs[1],
    log:
        PATHS.log("verdict"),
    localrule: True
    resources:
        mem_mb=1000,
    params:
        step=PLAN.verdict.step,
    run:
        execute(params.step, log, threads)


use rule verdict as grid_verdict with:
    input:
        PLAN.grid_verdict.inputs,
    output:
        PLAN.grid_verdict.outputs,
    log:
        PATHS.log("grid_verdict"),
    localrule: True
    params:
        step=PLAN.grid_verdict.step,


use rule verdict as page with:
    input:
        PLAN.page.inputs,
    output:
        PLAN.page.outputs,
    log:
        PATHS.log("page"),
    localrule: True
    params:
        step=PLAN.page.step,


if SETTINGS.preset == "public":

    # Its output is a list of what it wrote: Snakemake would take the committed files for current.
    rule docs:
        input:
            PLAN.page.inputs,
            template=DOCS_TEMPLATE,
        output:
            PATHS.results / "docs.json",
        log:
            PATHS.log("docs"),
        localrule: True
        params:
            step=PLAN.docs_step(DOCS_TEMPLATE, Path("docs/replication.md")),
        run:
            execute(params.step, log, threads, receipt=output[0])


# Short names, as in `snakemake fig04`. Each is the same job as above, so that --force works on it.
for target, files in short_targets():

    rule:
        name:
            target.name
        input:
            target.inputs,
        output:
            files,
        log:
            PATHS.log(target.name),
        localrule: target.rule in ("figure", "table")
        threads: workflow.cores if target.rule == "timing" else 1
        resources:
            mem_mb=3000,
        params:
            step=target.step,
        run:
            execute(params.step, log, threads)

    # Only one of the two may make the files.
    if target.name in NAMED:
        workflow.ruleorder(target.name, target.rule)
    else:
        workflow.ruleorder(target.rule, target.name)
