# Raw files: downloaded and converted, or simulated. A preset's `raw` entries choose among these.

from gamine.replication.datasets.download import fetch
from gamine.replication.datasets.news.public import NEWS_FILES, convert_articles
from gamine.replication.datasets.news.simulated import simulate_news
from gamine.replication.datasets.video.public import CRAWL_FILES, convert_crawl
from gamine.replication.datasets.video.simulated import simulate_videos
from gamine.replication.datasets.video.sites import SITE_FILES, convert_sites

RAW = DATA / "raw" / "{raw}"


rule download:
    output:
        directory(DATA / "upstream" / "{repository}"),
    log:
        PATHS.log("download/{repository}"),
    wildcard_constraints:
        repository=one_of(part.name for part in CHECKOUTS),
    localrule: True
    resources:
        mem_mb=1000,
    params:
        step=download_step,
    run:
        execute(params.step, log, threads, folder=output[0])


rule convert_crawl:
    input:
        unpack(checkouts),
    output:
        RAW / "log.csv",
        RAW / "videos.csv",
    log:
        PATHS.log("raw_{raw}"),
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "public-videos"),
    resources:
        mem_mb=4000,
    params:
        step=step(convert_crawl),
    run:
        execute(params.step, log, threads, folder=folder(output), **input)


use rule convert_crawl as convert_sites with:
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "public-sites"),
    params:
        step=step(convert_sites),


rule convert_articles:
    input:
        unpack(checkouts),
    output:
        RAW / "articles.parquet",
        RAW / "labels.csv",
    log:
        PATHS.log("raw_{raw}"),
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "public-news"),
    priority: FIRST
    resources:
        mem_mb=4000,
    params:
        step=step(convert_articles),
    run:
        execute(params.step, log, threads, folder=folder(output), **input)


rule simulate_videos:
    output:
        RAW / "log.csv",
        RAW / "videos.csv",
    log:
        PATHS.log("raw_{raw}"),
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "simulated-videos"),
    priority: EARLY
    resources:
        mem_mb=4000,
    params:
        step=lambda wildcards: step(simulate_videos, SETTINGS.raw[wildcards.raw]),
    run:
        execute(params.step, log, threads, folder=folder(output))


rule simulate_news:
    output:
        RAW / "articles.db",
        RAW / "labels.csv",
    log:
        PATHS.log("raw_{raw}"),
    wildcard_constraints:
        raw=with_embeddings(False),
    priority: FIRST
    resources:
        mem_mb=4000,
    params:
        step=lambda wildcards: step(simulate_news, SETTINGS.raw[wildcards.raw]),
    run:
        execute(params.step, log, threads, folder=folder(output))


use rule simulate_news as simulate_embedded_news with:
    output:
        RAW / "articles.db",
        RAW / "labels.csv",
        RAW / "embeddings.npy",
    wildcard_constraints:
        raw=with_embeddings(True),
