# A cell is one run of one algorithm on one graph. Its path gives all its settings.

from gamine.replication.cells.cell import CELL_NAME, NUMBER_PATTERN, USUAL_NUMBER

CELL_LOG = f"cells/{'_'.join(Path(CELL_NAME).parts)}"


rule cell:
    input:
        cell_inputs,
        stamp=PATHS.stamp,
    output:
        PATHS.cell("{dataset}/{algorithm}/d{d}_alpha{alpha}_{shape}_{cost}_q{quality}{budget}"),
    log:
        PATHS.log(CELL_LOG),
    benchmark:
        PATHS.benchmark(CELL_LOG)
    wildcard_constraints:
        **cell_constraints(USUAL_NUMBER),
    priority: EARLY
    conda:
        "../envs/gamine.yaml"
    params:
        python=interpreter,
        options=cell_options,
        inputs=inputs_of("cell"),
    shell:
        "{params.python:q} -P -m gamine.replication.jobs.cell {params.options} "
        "--log {log:q} {output:q}"


# This rule records the settings and the code of all cells. It computes none, but its output is an
# input of each, so `--forcerun cells` computes them all again.
rule cells:
    input:
        stamp=PATHS.stamp,
    output:
        PATHS.cell_settings,
    log:
        PATHS.log("cells/settings"),
    benchmark:
        PATHS.benchmark("cells/settings")
    priority: FIRST
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        # The settings are one parameter, because Snakemake compares parameters without their names.
        preset=SETTINGS.for_cells,
        code=code_of("write_params.py", "gamine.replication.jobs.cell"),
    script:
        "../scripts/write_params.py"


# Only an own method's cells have this file as an input, so an edit reruns only those.
rule method:
    input:
        stamp=PATHS.stamp,
    output:
        PATHS.method("{algorithm}"),
    log:
        PATHS.log("cells/method_{algorithm}"),
    benchmark:
        PATHS.benchmark("cells/method_{algorithm}")
    wildcard_constraints:
        algorithm=one_of(SETTINGS.methods),
    priority: FIRST
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        method=lambda w: method_params(w.algorithm),
    script:
        "../scripts/write_params.py"


rule scores:
    input:
        lambda w: SETTINGS.dataset_files(w.dataset),
        run=PATHS.cell(CELL_NAME),
        stamp=PATHS.stamp,
    output:
        PATHS.scores(CELL_NAME, "{mu}"),
    log:
        PATHS.log(f"scores/{CELL_NAME}_mu{{mu}}"),
    benchmark:
        PATHS.benchmark(f"scores/{CELL_NAME}_mu{{mu}}")
    wildcard_constraints:
        **cell_constraints(USUAL_NUMBER),
    conda:
        "../envs/gamine.yaml"
    params:
        datasets=PATHS.datasets,
        budget=SETTINGS.budget,
        code=code_of("scores.py"),
        inputs=inputs_of("scores"),
    script:
        "../scripts/scores.py"


# This rule makes any other spelling of a path a symbolic link to the usual one: `q0` links to
# `q0.0`, and a path that names the preset's budget links to the path without a budget.
rule other_spelling:
    input:
        usual_spelling,
        stamp=PATHS.stamp,
    output:
        PATHS.results / "{kind}" / f"{CELL_NAME}{{ending}}",
    log:
        PATHS.log(f"{{kind}}/{CELL_NAME}{{ending}}"),
    benchmark:
        PATHS.benchmark(f"{{kind}}/{CELL_NAME}{{ending}}")
    wildcard_constraints:
        **cell_constraints(NUMBER_PATTERN),
        kind="cells|scores",
        ending=rf"\.json|_mu{NUMBER_PATTERN}\.csv",
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        code=code_of("link.py"),
        inputs=inputs_of("other_spelling"),
    script:
        "../scripts/link.py"


ruleorder: cell > scores > other_spelling
