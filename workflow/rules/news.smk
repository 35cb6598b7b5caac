# News graphs: filter the articles, embed them, and rank each one's candidates within a topic.

from gamine.replication.datasets.news.corpus import filter_articles
from gamine.replication.datasets.news.embedding import adopt_embeddings, embed_corpus
from gamine.replication.datasets.news.rank import rank_articles

CORPUS = DATA / "corpora" / "{corpus}"
ARTICLES = [f"{CORPUS}/{name}" for name in ("articles.parquet", "outlets.parquet", "corpus.json")]
EMBEDDINGS = [f"{CORPUS}/{name}" for name in ("embeddings.npy", "embeddings.json")]


rule filter_articles:
    input:
        lambda wildcards: SETTINGS.corpora[wildcards.corpus].files(),
    output:
        ARTICLES,
    log:
        PATHS.log("filter_{corpus}"),
    priority: FIRST
    resources:
        mem_mb=4000,
    params:
        step=lambda wildcards: step(filter_articles, SETTINGS.corpora[wildcards.corpus]),
    run:
        execute(params.step, log, threads, folder=folder(output))


rule embed:
    input:
        ARTICLES,
        lambda wildcards: SETTINGS.corpora[wildcards.corpus].embeddings or [],
    output:
        EMBEDDINGS,
    log:
        PATHS.log("embed_{corpus}"),
    priority: FIRST
    threads: embedding_threads
    resources:
        mem_mb=4000,
    params:
        step=embedding_step,
    run:
        execute(params.step, log, threads, folder=folder(output))


rule rank_articles:
    input:
        lambda wildcards: expand(ARTICLES + EMBEDDINGS, corpus=spec(wildcards).corpus),
        lambda wildcards: spec(wildcards).files(),
    output:
        PATHS.dataset_files("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    wildcard_constraints:
        dataset=of_kind(SETTINGS.datasets, "news"),
    priority: EARLY
    resources:
        mem_mb=4000,
    params:
        step=lambda wildcards: step(rank_articles, spec(wildcards)),
    run:
        execute(params.step, log, threads, corpus=folder(input), folder=folder(output))
