# Record how the results were made. The record follows the page, so it is renewed whenever a result
# is, and it stays as it is when only the manual or the tests change.


rule run_record:
    input:
        rules.page.output,
        rules.grid.output if SETTINGS.with_grid else [],
    output:
        PATHS.run_record,
    log:
        PATHS.log("run_record"),
    benchmark:
        PATHS.benchmark("run_record")
    localrule: True
    conda:
        "../envs/gamine.yaml"
    # The job learns the number of cores from its threads. As a parameter, another number would
    # renew the record of a run that is over.
    threads: workflow.cores
    params:
        benchmarks=PATHS.benchmarks,
        code=code_of("run_record.py"),
    script:
        "../scripts/run_record.py"
