# Raw files, then articles and embeddings, then items with their ranked candidates.

for number, (repository, folder) in enumerate(
    {} if SETTINGS.mirror else checkouts(SETTINGS).items(), 1
):

    rule:
        name:
            f"download_{number}"
        output:
            directory(folder),
        log:
            LOGS / f"download_{number}.log",
        conda:
            ENVIRONMENT
        threads: 1
        resources:
            mem_mb=1000,
        params:
            job=job(
                "datasets.download:fetch",
                repository=repository,
                host=SETTINGS.git_host,
                folder=folder,
            ),
        shell:
            RUN


for stage in stages(SETTINGS):

    rule:
        name:
            stage.rule
        input:
            stage.inputs,
            code(f"datasets.{stage.function}"),
        output:
            stage.outputs,
        log:
            LOGS / f"{stage.name}.log",
        benchmark:
            RESULTS / "benchmarks" / f"{stage.name}.tsv"
        conda:
            ENVIRONMENT
        threads: stage.threads
        resources:
            mem_mb=4000,
        params:
            job=job(f"datasets.{stage.function}", **stage.arguments),
        shell:
            RUN


rule synthetic:
    input:
        code("datasets.synthetic"),
    output:
        synthetic_file(SETTINGS, "{model}", "{size}"),
    log:
        LOGS / "synthetic_{model}-{size}.log",
    benchmark:
        RESULTS / "benchmarks" / "synthetic_{model}-{size}.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
    params:
        job=synthetic_job,
    shell:
        RUN


rule datasets:
    input:
        [dataset_record(SETTINGS, name) for name in SETTINGS.datasets],
        MEASURES["synthetic_exposures"].inputs,
