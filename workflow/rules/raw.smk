# Raw files: downloaded and converted, or simulated. A preset's `raw` entries choose among these.

from gamine.replication.datasets.sources import SOURCES, WALK_FILES

RAW = PATHS.raw("{raw}")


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
    retries: 2
    localrule: True
    conda:
        "../envs/gamine.yaml"
    params:
        source=download_source,
        code=code_of("download.py"),
    script:
        "../scripts/download.py"


for kind, source in SOURCES.items():
    name = source.convert.path.partition(":")[2]

    rule:
        name:
            name
        input:
            unpack(checkouts),
            stamp=PATHS.stamp,
        output:
            [RAW / file for file in source.writes],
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
            source=source,
            code=code_of("convert.py", source.convert.module),
            inputs=inputs_of(name),
        script:
            "../scripts/convert.py"
