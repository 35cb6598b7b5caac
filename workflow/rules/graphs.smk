# Graphs that need no ranking: a user's prepared one, and the paper's synthetic ones.


rule prepared:
    input:
        lambda w: spec(w).files(),
        stamp=PATHS.stamp,
    output:
        PATHS.dataset_files("{dataset}"),
        PATHS.start_file("{dataset}"),
        PATHS.list_files("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    benchmark:
        PATHS.benchmark("dataset_{dataset}")
    wildcard_constraints:
        dataset=of_kind(SETTINGS.datasets, "prepared"),
    priority: FIRST
    conda:
        "../envs/gamine.yaml"
    params:
        dataset=lambda w: spec(w).plain(),
        code=code_of("prepared.py"),
        inputs=inputs_of("prepared"),
    script:
        "../scripts/prepared.py"


rule synthetic_dataset:
    input:
        stamp=PATHS.stamp,
    output:
        PATHS.dataset_files("{dataset}"),
        PATHS.start_file("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    benchmark:
        PATHS.benchmark("dataset_{dataset}")
    wildcard_constraints:
        dataset=of_kind(SETTINGS.datasets, "synthetic"),
    priority: EARLY
    conda:
        "../envs/gamine.yaml"
    params:
        dataset=lambda w: spec(w).plain(),
        code=code_of("synthetic_dataset.py"),
    script:
        "../scripts/synthetic_dataset.py"


rule synthetic:
    input:
        stamp=PATHS.stamp,
    output:
        PATHS.synthetic("{model}", "{size}"),
    log:
        PATHS.log("synthetic_{model}-{size}"),
    benchmark:
        PATHS.benchmark("synthetic_{model}-{size}")
    wildcard_constraints:
        model="SU|SH",
        size=r"\d+",
    priority: EARLY
    conda:
        "../envs/gamine.yaml"
    params:
        seed=SETTINGS.seed,
        code=code_of("synthetic.py"),
    script:
        "../scripts/synthetic.py"


rule export:
    input:
        lambda w: SETTINGS.dataset_files(w.dataset),
        stamp=PATHS.stamp,
    output:
        PATHS.export("{dataset}", "{d}"),
    log:
        PATHS.log("export_{dataset}_d{d}"),
    benchmark:
        PATHS.benchmark("export_{dataset}_d{d}")
    wildcard_constraints:
        dataset=one_of(SETTINGS.datasets),
        d=r"all|[1-9]\d*",
    conda:
        "../envs/gamine.yaml"
    params:
        code=code_of("export.py"),
        inputs=inputs_of("export"),
    script:
        "../scripts/export.py"


rule datasets:
    input:
        [SETTINGS.dataset_files(name) for name in SETTINGS.usable(SETTINGS.datasets)],
        CATALOGUE.measures["synthetic_exposures"].inputs.files if SETTINGS.complete else [],
