# A measure is the stored table behind a figure, a table or a finding. Each measure that a study
# declares, and that the preset has the data for, gets a rule.

# These resources give a timing job the whole machine, under the default profile and under Slurm.
ALONE = {"machine": 1000, "slurm_extra": "'--exclusive'", "cpus_per_task": 1}


for name, (_, measure, inputs) in CATALOGUE.measures.items():

    rule:
        name:
            f"measure_{name}"
        input:
            lambda _, inputs=inputs: files_of(inputs),
            cells=lambda _, inputs=inputs: cell_files(cells_of(inputs)),
            stamp=PATHS.stamp,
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
            # Snakemake compares only parameters of plain types, such as a list.
            compute=[measure.compute],
            arguments=inputs.arguments,
            budget=SETTINGS.budget if inputs.cells or inputs.grids else None,
            code=code_of("measure.py", measure.compute.module, *inputs.modules),
            own_code=lambda _, files=inputs.own_code: list(map(method_digest, files)),
            inputs=inputs_of(f"measure_{name}"),
        script:
            "../scripts/measure.py"
