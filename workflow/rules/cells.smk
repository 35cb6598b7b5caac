# A cell is one run of one algorithm. Cells that share their solves are made together, in a bundle.

from gamine.replication.catalogue.selection import cells_by_purpose
from gamine.replication.experiments.cell import CELL_NAME, NUMBER_PATTERN, USUAL_NUMBER, Cell
from gamine.replication.experiments.methods import method_pattern
from gamine.replication.experiments.run import CELL_SETTINGS as CELL_KEYS
from gamine.replication.jobs.bundles import bundles

CELL_SETTINGS = SETTINGS.model_dump(include=set(CELL_KEYS))

# For each rule that computes cells: its dataset, its algorithm and its cells. The rule `cell` makes
# any one cell. A bundle's rule has no wildcards, so Snakemake prefers it.
CELL_JOBS = {"cell": ("{dataset}", "{algorithm}", [CELL_NAME])}
if not COMMAND.names_a_cell:
    OWN_METHODS = {name: bool(method.file) for name, method in SETTINGS.methods.items()}
    for name, cells in bundles(cells_by_purpose(SETTINGS, MEASURES), OWN_METHODS).items():
        CELL_JOBS[f"cells_{name}"] = (cells[0].dataset, cells[0].algorithm, [c.name for c in cells])


# This rule records the settings and the code of all cells. Each has its file as an input, so
# `--forcerun cells` computes all cells again.
# If the command forces `cell_settings` instead, the rule takes that name.
rule:
    name:
        "cell_settings" if "cell_settings" in COMMAND.forced else "cells"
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
        preset=CELL_SETTINGS,
        code=code_of("write_params.py", "gamine.replication.jobs.cell"),
    script:
        "../scripts/write_params.py"


# Only an own method's cells read this file, so an edit to the method reruns only those.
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


# Lone cells and bundles share one rule definition, so that Snakemake sees no change when a cell
# made by one is later requested from the other.
for name, (dataset, algorithm, cells) in CELL_JOBS.items():
    log_name = "_".join(Path(CELL_NAME).parts) if name == "cell" else name.removeprefix("cells_")

    rule:
        name:
            name
        input:
            PATHS.dataset_files(dataset),
            settings=PATHS.cell_settings,
            method=partial(method_file, algorithm),
            stamp=PATHS.stamp,
        output:
            [PATHS.cell(cell) for cell in cells],
        log:
            PATHS.log(f"cells/{log_name}"),
        benchmark:
            PATHS.benchmark(f"cells/{log_name}")
        wildcard_constraints:
            **cell_constraints(USUAL_NUMBER),
        priority: EARLY
        conda:
            "../envs/gamine.yaml"
        params:
            python=interpreter,
            datasets=PATHS.datasets,
            settings=lambda _: json.dumps(CELL_SETTINGS),
            method=partial(method_option, algorithm),
            inputs=inputs_of(name),
        shell:
            "{params.python:q} -P -m gamine.replication.jobs.cell --datasets {params.datasets:q} "
            "--settings {params.settings:q} {params.method} --log {log:q} {output:q}"


rule scores:
    input:
        PATHS.dataset_files("{dataset}"),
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
