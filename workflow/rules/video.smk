# Video graphs: filter the log, factorise it by ALS, and rank each video's candidates.

from gamine.scoring.als import fit_factors
from gamine.replication.datasets.video.log import filter_log
from gamine.replication.datasets.video.rank import rank_videos
from gamine.replication.presets.derived import log_settings

FILTERED_LOG = [
    f"{DATA}/filtered/{{dataset}}/{name}" for name in ("counts.npz", "items.parquet", "log.json")
]


rule filter_log:
    input:
        lambda wildcards: spec(wildcards).files(),
    output:
        FILTERED_LOG,
    log:
        PATHS.log("filter_log_{dataset}"),
    priority: EARLY
    resources:
        mem_mb=4000,
    params:
        step=lambda wildcards: step(filter_log, log_settings(spec(wildcards))),
    run:
        execute(params.step, log, threads, folder=folder(output))


rule als:
    input:
        filtered_log_of,
    output:
        temp(DATA / "factors" / "{dataset}.npy"),
    log:
        PATHS.log("als_{dataset}"),
    priority: EARLY
    resources:
        mem_mb=4000,
    params:
        step=lambda wildcards: step(fit_factors, spec(wildcards).als),
    run:
        execute(params.step, log, threads, counts=input[0], output=output[0])


rule rank_videos:
    input:
        filtered_log_of,
        factors=factors_of,
    output:
        PATHS.dataset_files("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    wildcard_constraints:
        dataset=of_kind(SETTINGS.datasets, "video"),
    priority: FIRST
    resources:
        mem_mb=4000,
    params:
        step=lambda wildcards: step(rank_videos, spec(wildcards)),
    run:
        execute(
            params.step,
            log,
            threads,
            filtered=folder(input),
            factors=input.factors,
            folder=folder(output),
        )
