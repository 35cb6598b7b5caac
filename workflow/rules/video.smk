# Video graphs: filter the log, factorise it by ALS, rank each video's candidates, and give it costs.

from gamine.replication.datasets.video.costs import assign_costs
from gamine.replication.datasets.video.log import filter_log
from gamine.replication.datasets.video.rank import fit_factors, rank_videos

FILTERED, FACTORS = f"{DATA}/filtered/{{dataset}}", f"{DATA}/factors/{{dataset}}.npy"
FILTERED_LOG = {
    "counts": f"{FILTERED}/counts.npz",
    "videos": f"{FILTERED}/items.parquet",
    "record": f"{FILTERED}/log.json",
}


rule filter_log:
    input:
        lambda w: spec(w).files(),
    output:
        FILTERED_LOG.values(),
    log:
        PATHS.log("filter_log_{dataset}"),
    wildcard_constraints:
        dataset=of_kind(SETTINGS.datasets, "video"),
    priority: EARLY
    resources:
        mem_mb=4000,
        machine=1,
    params:
        recipe=lambda w: recipe(filter_log, spec(w).for_filtering(), given=SETTINGS.given(spec(w))),
    run:
        execute(params.recipe, input, output, log, threads)


use rule filter_log as als with:
    input:
        unpack(filtered_log),
    output:
        temp(FACTORS),
    log:
        PATHS.log("als_{dataset}"),
    params:
        recipe=lambda w: recipe(fit_factors, spec(w).for_als().als),


use rule filter_log as rank_videos with:
    input:
        unpack(filtered_log),
        factors=factors,
    output:
        PATHS.relevance_files("{dataset}"),
    log:
        PATHS.log("rank_{dataset}"),
    priority: FIRST
    params:
        recipe=lambda w: recipe(rank_videos, spec(w).als.exclude_observed),


use rule filter_log as video_costs with:
    input:
        unpack(filtered_log),
    output:
        PATHS.item_files("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    params:
        recipe=lambda w: recipe(assign_costs, spec(w), given=SETTINGS.given(spec(w))),
