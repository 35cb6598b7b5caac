# News graphs: filter the articles, embed them, and rank each one's candidates within a topic.

CORPUS = PATHS.data / "corpora" / "{corpus}"
ARTICLES = [f"{CORPUS}/{name}" for name in ("articles.parquet", "outlets.parquet", "corpus.json")]
EMBEDDINGS = [f"{CORPUS}/{name}" for name in ("embeddings.npy", "embeddings.json")]


rule filter_articles:
    input:
        lambda w: corpus(w).files(),
        stamp=PATHS.stamp,
    output:
        ARTICLES,
    log:
        PATHS.log("filter_{corpus}"),
    benchmark:
        PATHS.benchmark("filter_{corpus}")
    wildcard_constraints:
        corpus=one_of(SETTINGS.corpora),
    priority: FIRST
    conda:
        "../envs/gamine.yaml"
    params:
        corpus=lambda w: corpus(w).plain(),
        code=code_of("filter_articles.py"),
        inputs=inputs_of("filter_articles"),
    script:
        "../scripts/filter_articles.py"


rule embed:
    input:
        ARTICLES,
        given=lambda w: corpus(w).embeddings or [],
        stamp=PATHS.stamp,
    output:
        EMBEDDINGS,
    log:
        PATHS.log("embed_{corpus}"),
    benchmark:
        PATHS.benchmark("embed_{corpus}")
    wildcard_constraints:
        corpus=one_of(SETTINGS.corpora),
    priority: FIRST
    conda:
        "../envs/gamine.yaml"
    threads: embedding_threads
    params:
        model=SETTINGS.model,
        files=lambda w: file_digests(filter(None, [SETTINGS.model])),
        code=code_of("embed.py"),
        inputs=inputs_of("embed"),
    script:
        "../scripts/embed.py"


rule rank_articles:
    input:
        lambda w: expand(ARTICLES + EMBEDDINGS, corpus=spec(w).corpus),
        lambda w: spec(w).files(),
        stamp=PATHS.stamp,
    output:
        PATHS.dataset_files("{dataset}"),
        PATHS.start_file("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    benchmark:
        PATHS.benchmark("dataset_{dataset}")
    wildcard_constraints:
        dataset=of_kind(SETTINGS.datasets, "news"),
    priority: FIRST
    conda:
        "../envs/gamine.yaml"
    params:
        dataset=lambda w: spec(w).plain(),
        code=code_of("rank_articles.py"),
        inputs=inputs_of("rank_articles"),
    script:
        "../scripts/rank_articles.py"
