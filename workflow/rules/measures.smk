# A measure is the stored table behind a figure, a table or a finding. Each measure that
# src/gamine/replication/catalogue lists for the preset gets a rule.

# These resources give a timing job the whole machine, under the default profile and under Slurm.
ALONE = {"machine": 1000, "slurm_extra": "'--exclusive'", "cpus_per_task": 1}


for name, measure in MEASURES.items():

    rule:
        name:
            f"measure_{name}"
        input:
            measure.files,
            [PATHS.cell(cell.name) for cell in measure.cells],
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
            function=name_of(measure.function),
            arguments=measure.arguments,
            code=code_of("measure.py", measure.function.__module__),
            inputs=inputs_of(f"measure_{name}"),
        script:
            "../scripts/measure.py"
