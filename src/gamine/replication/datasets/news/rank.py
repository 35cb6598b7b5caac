"""Select a topic's articles, and rank for each the most similar others."""

import datetime
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq

from gamine.arrays import Floats, Mask
from gamine.errors import InputError
from gamine.inputs import kinds
from gamine.inputs.costs import check_costs
from gamine.io.checksums import checksums
from gamine.io.records import read_record
from gamine.io.source import Source
from gamine.io.text import encoding_of, open_text
from gamine.model.relevance import Relevance
from gamine.options.reading import ReadOptions
from gamine.replication.datasets.news.outlets import outlet_categories, outlet_costs
from gamine.replication.datasets.specs import News
from gamine.replication.datasets.starts import read_starts, starts_among
from gamine.replication.datasets.store import Dataset, compare_size
from gamine.replication.stored import read_stored
from gamine.scoring.candidates import top_candidates


def rank_articles(spec: News, corpus: Path, folder: Path) -> None:
    """Build a news dataset from a filtered and embedded corpus, and save it in `folder`.

    Relevance is the cosine of two articles' embeddings, rescaled to lie between 0 and 1.
    """
    keywords = _keywords(spec)
    on_topic = _mentions(corpus / "articles.parquet", keywords, spec.search_titles)
    if on_topic.sum() < 2:
        raise InputError(f"{corpus}: {on_topic.sum()} article(s) mention any of {keywords}")
    in_time = on_topic & _until(corpus / "articles.parquet", spec.last_date)
    selected = _sampled(in_time, spec)
    compare_size(int(selected.sum()), spec.expected_nodes)
    articles = read_stored(pd.read_parquet, corpus / "articles.parquet", columns=["id", "outlet"])[
        selected
    ]
    vectors = read_stored(np.load, corpus / "embeddings.npy", mmap_mode="r")[selected]
    candidates, cosines = top_candidates(vectors, vectors)
    labels = read_stored(pd.read_parquet, corpus / "outlets.parquet")
    by_outlet = outlet_costs(labels, spec.r2)
    costs = {name: by_outlet[name][articles.outlet].to_numpy() for name in by_outlet.columns}
    costs = {name: _costs_in(file, articles.id) for name, file in spec.costs.items()} or costs
    items = articles.rename(columns={"outlet": "publisher"})
    items["category"] = outlet_categories(labels)[articles.outlet].to_numpy()
    corpus_record = read_stored(read_record, corpus / "corpus.json")
    dropped = {"without_keyword": ~on_topic, "not_in_sample": in_time & ~selected}
    if spec.last_date:
        dropped["after_last_date"] = on_topic & ~in_time
    record = {
        "simulated": spec.simulated,
        "parameters": spec.model_dump(mode="json") | {"corpus": corpus_record["parameters"]},
        "inputs": corpus_record["inputs"] | checksums(spec.files()),
        "model": read_stored(read_record, corpus / "embeddings.json")["model"],
        "dropped": corpus_record["dropped"]
        | {why: int(rows.sum()) for why, rows in dropped.items()},
        "outlets": by_outlet.value_counts().sort_index().reset_index().to_dict("records"),
    }
    relevance = Relevance.from_ranked(candidates, np.clip((cosines + 1) / 2, 0, 1))
    start = None
    if spec.start:
        starts = read_starts(spec.start)
        # A corpus does not keep the ids that it drops, so any unknown id may be one of those.
        start = starts_among(starts, items.id, starts.ids("node"), corpus)
    Dataset(record, costs, relevance, start=start).save(folder, items)


def _costs_in(file: Path, ids: pd.Series) -> Floats:
    """Read the cost of each of these articles from a table `node,cost`."""
    labelled = check_costs(kinds.COSTS.read(file, ReadOptions()), ReadOptions())
    numbers = labelled.ids.get_indexer(pd.Index(ids))
    if (numbers < 0).any():
        raise InputError(f"{file}: no cost for the article {ids.iloc[numbers.argmin()]!r}")
    return labelled.costs[numbers]


def _until(articles: Path, last_date: datetime.date | None) -> Mask | bool:
    """Mark the articles published up to `last_date`. One without a date counts as later."""
    if last_date is None:
        return True
    if "date" not in pq.read_schema(articles).names:
        raise InputError(f"{articles} has no dates; make it again with --forcerun filter_articles")
    dates = read_stored(pd.read_parquet, articles, columns=["date"]).date.fillna("9999")
    return (dates <= last_date.isoformat()).to_numpy(bool)


def _sampled(on_topic: Mask, spec: News) -> Mask:
    """Mark a random sample of the articles. Under one seed, larger samples include smaller."""
    if (spec.sample or 0) > on_topic.sum():
        raise InputError(f"cannot sample {spec.sample:,} of {on_topic.sum():,} articles")
    drawn = np.random.default_rng(spec.seed).permutation(np.flatnonzero(on_topic))[: spec.sample]
    return np.isin(np.arange(len(on_topic)), drawn)


def _keywords(spec: News) -> list[str]:
    if spec.keywords_file is None:
        return spec.keywords
    source = Source.at(spec.keywords_file)
    with open_text(source, encoding_of(source)) as file:
        listed = [line.strip() for line in file if line.strip()]
    if not listed:
        raise InputError(f"{spec.keywords_file}: no keywords; write one on each line")
    return spec.keywords + listed


def _mentions(articles: Path, keywords: list[str], in_titles: bool) -> Mask:
    """Mark the articles that mention a keyword, or all articles if there are no keywords.

    A keyword matches at the start of a word, in upper or lower case.
    """
    with read_stored(pq.ParquetFile, articles) as file:
        if not keywords:
            return np.ones(file.metadata.num_rows, dtype=bool)
        words = [keyword.casefold() for keyword in keywords]
        pattern = re.compile(rf"(?<!\w)(?:{'|'.join(map(re.escape, words))})")
        batches = file.iter_batches(4096, columns=["title", "text"] if in_titles else ["text"])
        rows = (row for batch in batches for row in batch.to_pylist())
        texts = ("\n".join(row.values()).casefold() for row in rows)
        return np.array([any(w in t for w in words) and bool(pattern.search(t)) for t in texts])
