# Raw files: downloaded and converted, or simulated. A preset's `raw` entries choose among these.

from gamine.replication.datasets.forums import FORUM_FILES, FORUM_TABLES, convert_forums
from gamine.replication.datasets.news.public import NEWS_FILES, convert_articles
from gamine.replication.datasets.video.public import CRAWL_FILES, convert_crawl
from gamine.replication.datasets.video.sites import SITE_FILES, convert_sites
from gamine.replication.datasets.walks.public import WIKISPEEDIA_FILES, convert_wikispeedia
from gamine.replication.datasets.walks.store import WALK_FILES

RAW = PATHS.raw("{raw}")
FILES_READ = CRAWL_FILES | NEWS_FILES | SITE_FILES | FORUM_FILES | WIKISPEEDIA_FILES
CONVERTERS = {
    "public-videos": (convert_crawl, ["log.csv", "videos.csv"]),
    "public-sites": (convert_sites, ["log.csv", "videos.csv"]),
    "public-news": (convert_articles, ["articles.parquet", "labels.csv"]),
    "public-forums": (convert_forums, FORUM_TABLES),
    "public-walks": (convert_wikispeedia, WALK_FILES),
}


rule simulate_videos:
    input:
        stamp=PATHS.stamp,
    output:
        RAW / "log.csv",
        RAW / "videos.csv",
    log:
        PATHS.log("raw_{raw}"),
    benchmark:
        PATHS.benchmark("raw_{raw}")
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "simulated-videos"),
    priority: FIRST
    conda:
        "../envs/gamine.yaml"
    params:
        raw=lambda w: SETTINGS.raw[w.raw].plain(),
        code=code_of("simulate_videos.py"),
    script:
        "../scripts/simulate_videos.py"


rule simulate_news:
    input:
        stamp=PATHS.stamp,
    output:
        RAW / "articles.db",
        RAW / "labels.csv",
    log:
        PATHS.log("raw_{raw}"),
    benchmark:
        PATHS.benchmark("raw_{raw}")
    wildcard_constraints:
        raw=simulated_news(embeddings=False),
    priority: FIRST
    conda:
        "../envs/gamine.yaml"
    params:
        raw=lambda w: SETTINGS.raw[w.raw].plain(),
        code=code_of("simulate_news.py"),
    script:
        "../scripts/simulate_news.py"


use rule simulate_news as simulate_embedded_news with:
    output:
        RAW / "articles.db",
        RAW / "labels.csv",
        RAW / "embeddings.npy",
    wildcard_constraints:
        raw=simulated_news(embeddings=True),


rule simulate_walks:
    input:
        stamp=PATHS.stamp,
    output:
        [RAW / file for file in WALK_FILES],
    log:
        PATHS.log("raw_{raw}"),
    benchmark:
        PATHS.benchmark("raw_{raw}")
    wildcard_constraints:
        raw=of_kind(SETTINGS.raw, "simulated-walks"),
    priority: FIRST
    conda:
        "../envs/gamine.yaml"
    params:
        raw=lambda w: SETTINGS.raw[w.raw].plain(),
        code=code_of("simulate_walks.py"),
    script:
        "../scripts/simulate_walks.py"


rule download:
    input:
        stamp=PATHS.stamp,
    output:
        directory(PATHS.data / "upstream" / "{repository}"),
    log:
        PATHS.log("download/{repository}"),
    benchmark:
        PATHS.benchmark("download/{repository}")
    wildcard_constraints:
        repository=one_of(part.name for _, part in SETTINGS.repositories()),
    priority: FIRST
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        source=download_source,
        code=code_of("download.py"),
    script:
        "../scripts/download.py"


for kind, (converter, files) in CONVERTERS.items():

    rule:
        name:
            converter.__name__
        input:
            unpack(checkouts),
            stamp=PATHS.stamp,
        output:
            [RAW / file for file in files],
        log:
            PATHS.log("raw_{raw}"),
        benchmark:
            PATHS.benchmark("raw_{raw}")
        wildcard_constraints:
            raw=of_kind(SETTINGS.raw, kind),
        priority: FIRST
        conda:
            "../envs/gamine.yaml"
        params:
            function=name_of(converter),
            code=code_of("convert.py", converter.__module__),
            inputs=inputs_of(converter.__name__),
        script:
            "../scripts/convert.py"
