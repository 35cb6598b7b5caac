# Video graphs: filter the log, factorise it by ALS, rank each video's candidates, and give it costs.

VIDEOS = of_kind(SETTINGS.datasets, "video")
FILTERED, FACTORS = f"{PATHS.data}/filtered/{{dataset}}", f"{PATHS.data}/factors/{{dataset}}.npy"
FILTERED_LOG = {
    "counts": f"{FILTERED}/counts.npz",
    "videos": f"{FILTERED}/items.parquet",
    "record": f"{FILTERED}/log.json",
}


rule filter_log:
    input:
        lambda w: spec(w).for_filtering().files(),
        stamp=PATHS.stamp,
    output:
        **FILTERED_LOG,
    log:
        PATHS.log("filter_log_{dataset}"),
    benchmark:
        PATHS.benchmark("filter_log_{dataset}")
    wildcard_constraints:
        dataset=VIDEOS,
    priority: EARLY
    conda:
        "../envs/gamine.yaml"
    params:
        dataset=lambda w: spec(w).for_filtering().plain(),
        code=code_of("filter_log.py"),
        inputs=inputs_of("filter_log"),
    script:
        "../scripts/filter_log.py"


rule als:
    input:
        unpack(filtered_log),
        stamp=PATHS.stamp,
    output:
        temp(FACTORS),
    log:
        PATHS.log("als_{dataset}"),
    benchmark:
        PATHS.benchmark("als_{dataset}")
    wildcard_constraints:
        dataset=VIDEOS,
    priority: EARLY
    conda:
        "../envs/gamine.yaml"
    params:
        als=lambda w: spec(w).for_als().als.model_dump(exclude_defaults=True),
        code=code_of("als.py"),
        inputs=inputs_of("als"),
    script:
        "../scripts/als.py"


rule rank_videos:
    input:
        unpack(filtered_log),
        factors=factors,
        stamp=PATHS.stamp,
    output:
        PATHS.relevance_files("{dataset}"),
    log:
        PATHS.log("rank_{dataset}"),
    benchmark:
        PATHS.benchmark("rank_{dataset}")
    wildcard_constraints:
        dataset=VIDEOS,
    priority: FIRST
    conda:
        "../envs/gamine.yaml"
    params:
        exclude_observed=lambda w: spec(w).als.exclude_observed,
        code=code_of("rank_videos.py"),
        inputs=inputs_of("rank_videos"),
    script:
        "../scripts/rank_videos.py"


rule video_costs:
    input:
        unpack(filtered_log),
        given=lambda w: spec(w).files(),
        # The dataset's record gets the checksums of these too.
        relevance=PATHS.relevance_files("{dataset}"),
        stamp=PATHS.stamp,
    output:
        PATHS.item_files("{dataset}"),
        PATHS.start_file("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    benchmark:
        PATHS.benchmark("dataset_{dataset}")
    wildcard_constraints:
        dataset=VIDEOS,
    priority: EARLY
    conda:
        "../envs/gamine.yaml"
    params:
        dataset=lambda w: spec(w).plain(),
        code=code_of("video_costs.py"),
        inputs=inputs_of("video_costs"),
    script:
        "../scripts/video_costs.py"
