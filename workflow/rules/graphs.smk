# Graphs that need no ranking: a user's prepared one, and the paper's synthetic ones.

from gamine.replication.datasets.prepared import build_prepared
from gamine.replication.datasets.synthetic.random_graphs import build_synthetic


rule prepared:
    input:
        lambda w: spec(w).files(),
    output:
        PATHS.dataset_files("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    wildcard_constraints:
        dataset=of_kind(SETTINGS.datasets, "prepared"),
    priority: EARLY
    resources:
        mem_mb=4000,
        machine=1,
    params:
        recipe=lambda w: recipe(build_prepared, spec(w), given=SETTINGS.given(spec(w))),
    run:
        execute(params.recipe, input, output, log, threads)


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
        machine=1,
    params:
        recipe=lambda w: recipe(build_synthetic, w.model, int(w.size), SETTINGS.seed),
    run:
        execute(params.recipe, input, output, log, threads)


rule datasets:
    input:
        [PATHS.dataset_files(name) for name in SETTINGS.usable(SETTINGS.datasets)],
        MEASURES["synthetic_exposures"].files,
