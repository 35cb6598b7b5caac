# A bundle is one job that computes many cells. Starting a job takes longer than most cells do, and
# cells on one graph share their linear solves. Without this file, the rule `cell` would make every
# cell: the workflow would be slower, and still right.
#
# Each bundle needs a rule of its own, since a rule's outputs cannot come from a function. `use rule`
# cannot stand in a loop, so the rule below repeats the rule `cell`. Their inputs and parameters must
# stay equal, or a cell that one of them made would be outdated for the other.

from gamine.replication.jobs.bundles import bundles, cells_by_purpose

# Snakemake prefers a rule without wildcards, so a command that names a cell gets no bundles.
BUNDLES = {}
if not COMMAND.names_a_cell:
    has_own_code = {name: bool(method.file) for name, method in SETTINGS.methods.items()}
    BUNDLES = bundles(cells_by_purpose(CATALOGUE, cells_of), has_own_code)


for name, cells in BUNDLES.items():

    rule:
        name:
            f"cells_{name}"
        input:
            lambda _, cell=cells[0]: cell_inputs(cell),
            stamp=PATHS.stamp,
        output:
            cell_files(cells),
        log:
            PATHS.log(f"cells/{name}"),
        benchmark:
            PATHS.benchmark(f"cells/{name}")
        priority: EARLY
        conda:
            "../envs/gamine.yaml"
        params:
            python=interpreter,
            options=lambda _, cell=cells[0]: cell_options(cell),
            inputs=inputs_of(f"cells_{name}"),
        shell:
            "{params.python:q} -P -m gamine.replication.jobs.cell {params.options} "
            "--log {log:q} {output:q}"
