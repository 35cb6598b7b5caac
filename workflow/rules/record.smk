# Record how the results were made. The page is this rule's input, and depends on every result. So
# the record is outdated by a new result, but not by a commit that changes none.


rule run_record:
    input:
        PATHS.page,
        GRID_TABLE,
        stamp=PATHS.stamp,
    output:
        PATHS.run_record,
    log:
        PATHS.log("run_record"),
    benchmark:
        PATHS.benchmark("run_record")
    localrule: True
    conda:
        "../envs/gamine.yaml"
    # The number of cores is passed as threads. If it were a parameter, a later command with another
    # `--cores` would overwrite the record.
    threads: workflow.cores
    params:
        benchmarks=PATHS.benchmarks,
        timed=timed_measures(),
        code=code_of("run_record.py"),
        inputs=inputs_of("run_record"),
    script:
        "../scripts/run_record.py"
