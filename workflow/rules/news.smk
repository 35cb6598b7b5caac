# News graphs: filter the articles, embed them, and rank each one's candidates within a topic.

from gamine.replication.datasets.news.corpus import filter_articles
from gamine.replication.datasets.news.embedding import adopt_embeddings, embed_corpus
from gamine.replication.datasets.news.rank import rank_articles

CORPUS = DATA / "corpora" / "{corpus}"
ARTICLES = [f"{CORPUS}/{name}" for name in ("articles.parquet", "outlets.parquet", "corpus.json")]
EMBEDDINGS = [f"{CORPUS}/{name}" for name in ("embeddings.npy", "embeddings.json")]


rule filter_articles:
    input:
        lambda w: corpus(w).files(),
    output:
        ARTICLES,
    log:
        PATHS.log("filter_{corpus}"),
    wildcard_constraints:
        corpus=one_of(SETTINGS.corpora),
        dataset=of_kind(SETTINGS.datasets, "news"),
    priority: FIRST
    resources:
        mem_mb=4000,
        machine=1,
    params:
        recipe=lambda w: recipe(filter_articles, corpus(w), given=SETTINGS.given(corpus(w))),
    run:
        execute(params.recipe, input, output, log, threads)


use rule filter_articles as embed with:
    input:
        ARTICLES,
        lambda w: corpus(w).embeddings or [],
    output:
        EMBEDDINGS,
    log:
        PATHS.log("embed_{corpus}"),
    threads: embedding_threads
    params:
        recipe=embedding_recipe,


use rule filter_articles as rank_articles with:
    input:
        lambda w: expand(ARTICLES + EMBEDDINGS, corpus=spec(w).corpus),
        lambda w: spec(w).files(),
    output:
        PATHS.dataset_files("{dataset}"),
    log:
        PATHS.log("dataset_{dataset}"),
    params:
        recipe=ranking_recipe,
