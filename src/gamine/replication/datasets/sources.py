"""The public sources: the files that are read from each repository, and what they become."""

from typing import NamedTuple

from gamine.replication.calls import Call

CHANNELS, TITLES = "online_appendix/youtube_channels.tsv", "channel_review.csv"
COMMUNITIES = "Ribeiro_channelList.csv"

SITE_LISTS = [f"graph_emb/data/edges_{corpus}_level2.txt" for corpus in ("acl2020", "emnlp2018")]
FACTUALITY = [f"data/{corpus}/corpus.tsv" for corpus in ("acl2020", "emnlp2018")]
RELIABILITY = "data/golden_truth/golden_truth_dataset.csv"

ARTICLES, WEBSITES, LABELS = "data/jsons/*.json", "data/source_labels.csv", "data/labels_all.csv"

FORUM_FOLDERS = {"2018": "1", "2021": "2"}  # by year
BLOCKLIST = "sources/reddit/atomic_content_v5/subreddit_blocklist.txt"

FINISHED = "data/wikipedia_clickstreams.ngram"
PAGES, LINKS, CATEGORIES, UNFINISHED = (
    f"workspace/wikispeedia/raw_input_data/{name}.tsv"
    for name in ("articles", "links", "categories", "paths_unfinished")
)
WALK_FILES = ["links.parquet", "views.parquet", "topics.parquet"]


class Source(NamedTuple):
    convert: Call  # takes each repository's folder under its key, and the `folder` to write to
    reads: dict[str, list[str]]  # for each repository's key, patterns in the syntax of .gitignore
    writes: list[str]


def _at_the_top(*paths: str) -> list[str]:
    return [f"/{path}" for path in paths]


# By the `kind` of a preset's entry under `raw`.
SOURCES = {
    "public-videos": Source(
        Call("datasets.video.public:convert_crawl"),
        {
            "crawl": ["**/tree/**/*.txt", "**/*Tree_results*/**/*.txt", *_at_the_top(TITLES)],
            "categories": _at_the_top(CHANNELS),
            "idw": _at_the_top(COMMUNITIES),
        },
        ["log.csv", "videos.csv"],
    ),
    "public-sites": Source(
        Call("datasets.video.sites:convert_sites"),
        {"peers": _at_the_top(*SITE_LISTS, *FACTUALITY), "reliability": _at_the_top(RELIABILITY)},
        ["log.csv", "videos.csv"],
    ),
    "public-news": Source(
        Call("datasets.news.public:convert_articles"),
        {"articles": _at_the_top(ARTICLES), "outlets": _at_the_top(WEBSITES, LABELS)},
        ["articles.parquet", "labels.csv", "leanings.csv"],
    ),
    "public-forums": Source(
        Call("datasets.forums:convert_forums"),
        {
            "lists": [f"/{folder}/[0-9]*" for folder in FORUM_FOLDERS.values()],
            "blocklist": _at_the_top(BLOCKLIST),
        },
        [
            f"{year}-{table}.parquet"
            for year in FORUM_FOLDERS
            for table in ("edges", "costs", "relevance")
        ],
    ),
    "public-walks": Source(
        Call("datasets.walks.public:convert_wikispeedia"),
        {
            "finished": _at_the_top(FINISHED),
            "pages": _at_the_top(PAGES, LINKS, CATEGORIES, UNFINISHED),
        },
        WALK_FILES,
    ),
}
