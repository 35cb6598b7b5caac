# Raw files: downloaded and converted, or simulated. A preset's `raw` entries choose among these.

from gamine.replication.datasets.download import fetch
from gamine.replication.datasets.forums import FORUM_FILES, FORUM_TABLES, convert_forums
from gamine.replication.datasets.news.public import NEWS_FILES, convert_articles
from gamine.replication.datasets.news.simulated import simulate_news
from gamine.replication.datasets.video.public import CRAWL_FILES, convert_crawl
from gamine.replication.datasets.video.simulated import simulate_videos
from gamine.replication.datasets.video.sites import SITE_FILES, convert_sites

RAW = DATA / "raw" / "{raw}"
VIDEO_RAW, NEWS_RAW = [RAW / "log.csv", RAW / "videos.csv"], [
    RAW / "articles.db",
    RAW / "labels.csv",
]


rule simulate_videos:
    output:
        VIDEO_RAW,
    log:
        PATHS.log("raw_{raw}"),
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "simulated-videos"),
    priority: FIRST
    resources:
        mem_mb=4000,
        machine=1,
    params:
        recipe=lambda w: recipe(simulate_videos, SETTINGS.raw[w.raw]),
    run:
        execute(params.recipe, input, output, log, threads)


use rule simulate_videos as simulate_news with:
    output:
        NEWS_RAW,
    wildcard_constraints:
        raw=simulated_news(embeddings=False),
    params:
        recipe=lambda w: recipe(simulate_news, SETTINGS.raw[w.raw]),


use rule simulate_news as simulate_embedded_news with:
    output:
        NEWS_RAW,
        RAW / "embeddings.npy",
    wildcard_constraints:
        raw=simulated_news(embeddings=True),


use rule simulate_videos as download with:
    output:
        directory(DATA / "upstream" / "{repository}"),
    log:
        PATHS.log("download/{repository}"),
    wildcard_constraints:
        repository=one_of(part.name for _, part in SETTINGS.repositories()),
    localrule: True
    params:
        recipe=download_recipe,


use rule simulate_videos as convert_crawl with:
    input:
        unpack(checkouts),
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "public-videos"),
    params:
        recipe=converting(convert_crawl),


use rule convert_crawl as convert_sites with:
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "public-sites"),
    params:
        recipe=converting(convert_sites),


use rule convert_crawl as convert_articles with:
    output:
        RAW / "articles.parquet",
        RAW / "labels.csv",
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "public-news"),
    params:
        recipe=converting(convert_articles),


use rule convert_crawl as convert_forums with:
    output:
        [RAW / name for name in FORUM_TABLES],
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "public-forums"),
    params:
        recipe=converting(convert_forums),
