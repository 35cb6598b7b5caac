# Graphs that need no ranking: a user's prepared one, and the paper's synthetic ones.

from gamine.replication.datasets.prepared import build_prepared
from gamine.replication.datasets.synthetic.random_graphs import build_synthetic


rule prepared:
    input:
        lambda wildcards: spec(wildcards).files(),
    output:
        PATHS.dataset_files("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    wildcard_constraints:
        dataset=of_kind(SETTINGS.datasets, "prepared"),
    resources:
        mem_mb=4000,
    params:
        step=lambda wildcards: step(build_prepared, spec(wildcards)),
    run:
        execute(params.step, log, threads, folder=folder(output))


rule synthetic:
    output:
        PATHS.synthetic("{model}", "{size}"),
    log:
        PATHS.log("synthetic_{model}-{size}"),
    wildcard_constraints:
        model="SU|SH",
        size=r"\d+",
    priority: EARLY
    resources:
        mem_mb=1000,
    params:
        step=lambda wildcards: step(
            build_synthetic, wildcards.model, int(wildcards.size), SETTINGS.seed
        ),
    run:
        execute(params.step, log, threads, output=output[0])


rule datasets:
    input:
        [PATHS.dataset_files(name) for name in SETTINGS.usable(SETTINGS.datasets)],
        PLAN.measures["synthetic_exposures"].inputs,
