# Result tables, and from them the figures, the tables and the verdict.
# src/gamine/plan/measures.py and outputs.py list them.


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
            measure=one_of(name for name, job in PLAN.measures.items() if not job.timed),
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
        measure=one_of(name for name, job in PLAN.measures.items() if job.timed),
    threads: workflow.cores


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


if SETTINGS.complete:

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
        log:
            PATHS.log("verdict"),
        localrule: True
        resources:
            mem_mb=1000,
        params:
            step=PLAN.verdict.step,
        run:
            execute(params.step, log, threads)


# Short names, as in `snakemake fig04`. Each is the same job as above, so that --force works on it.
for general_rule, target, files in short_targets():

    rule:
        name:
            target.name
        input:
            target.inputs,
        output:
            files,
        log:
            PATHS.log(target.name),
        localrule: general_rule in ("figure", "table")
        threads: workflow.cores if target.timed else 1
        resources:
            mem_mb=3000,
        params:
            step=target.step,
        run:
            execute(params.step, log, threads)

    # Only one of the two may make the files.
    if target.name in NAMED:
        workflow.ruleorder(target.name, general_rule)
    else:
        workflow.ruleorder(general_rule, target.name)
