import json
import os
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pandas as pd
import pytest

from gamine.errors import InputError, InputWarning
from gamine.io.records import read_record
from gamine.replication.datasets import specs
from gamine.replication.datasets.news.corpus import filter_articles
from gamine.replication.datasets.news.embedding import (
    adopt_embeddings,
    embed_corpus,
    embed_in_pieces,
)
from gamine.replication.datasets.news.outlets import outlet_costs, read_outlets
from gamine.replication.datasets.news.rank import rank_articles
from gamine.replication.datasets.store import Dataset
from gamine.scoring import encoder

LABELS = """source,label,factuality,questionable-source,conspiracy-pseudoscience
reliable,0,4,0,0
unreliable,1,1,0,1
mixed,2,2,0,0
partial,1,,0,1
"""
ARTICLES = pd.DataFrame(
    [
        ("a", "2021-01-01", "reliable", "The vaccine protects against the virus. " * 4),
        ("b", "2021-01-31 23:59", "unreliable", "Vaccines stop the disease from spreading. " * 4),
        ("c", "2021-01-05", "mixed", "The striker scored an antivaccine goal in the final. " * 4),
        ("d", "2021-01-06", "mixed", "The vaccine protects against the virus. " * 4),
        ("e", "2021-02-01", "reliable", "Late. " * 40),
        ("f", "2021-01-05", "reliable", "x" * 139),
        ("g", "2021-01-05", "partial", "Unlabelled. " * 20),
        ("h", "2021-01-05", "reliable", None),
    ],
    columns=["id", "date", "source", "content"],
)


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "labels.csv").write_text(LABELS)
    ARTICLES.to_csv(tmp_path / "articles.csv", index=False)
    files = {"articles": tmp_path / "articles.csv", "labels": tmp_path / "labels.csv"}
    spec = specs.Corpus(first_date="2021-01-01", last_date="2021-01-31", **files)
    filter_articles(spec, tmp_path)
    return spec


class Letters:
    """An encoder that counts letters, and can be made to break off."""

    def __init__(self, lasts=np.inf):
        self.source, self.identity = "test", {"device": "cpu"}
        self.seen, self.lasts = [], lasts

    def encode(self, texts):
        if len(self.seen) >= self.lasts:
            raise KeyboardInterrupt
        self.seen += texts
        return np.array([[text.count(letter) for letter in "aeiou"] for text in texts], np.float32)


@pytest.mark.parametrize("form", ["sqlite", "json", "parquet", "xlsx"])
def test_every_form_of_input_gives_the_same_corpus(corpus, tmp_path, form):
    path = tmp_path / f"given.{form}".removesuffix(".json")
    articles = ARTICLES[::-1].rename(columns={"content": 'the "text"'})
    if form == "sqlite":
        with closing(sqlite3.connect(path)) as database:
            articles.to_sql("news; --", database)
    elif form == "json":
        path.mkdir()
        for outlet, own in articles.groupby("source"):
            own.to_json(path / f"{outlet}.json", orient="records")
    else:
        (articles.to_parquet if form == "parquet" else articles.to_excel)(path)
    changes = {
        "articles": path,
        "table": "news; --",
        "columns": specs.ArticleColumns(text='the "text"'),
    }
    filter_articles(corpus.model_copy(update=changes), tmp_path / "other")
    for folder in (tmp_path, tmp_path / "other"):
        assert (
            pd.read_parquet(folder / "articles.parquet").text.tolist()
            == ARTICLES.content[:3].tolist()
        )
        assert read_record(folder / "corpus.json")["dropped"] == {
            "unreadable_date": 0,
            "outside_dates": 1,
            "too_short": 2,
            "outlet_not_fully_labelled": 1,
            "duplicate_text": 1,
        }


def test_ambiguous_dates_are_dropped_aloud_and_broken_files_named(corpus, tmp_path):
    ARTICLES.replace("2021-01-01", "1/2/21").to_csv(corpus.articles)
    with pytest.warns(InputWarning, match="dropped 1 article"):
        filter_articles(corpus, tmp_path)
    (tmp_path / "outlet.json").write_text(json.dumps([{"source": "x", "date": "2021-01-01"}]))
    with pytest.raises(InputError, match=r"outlet\.json, article 1: no column 'content'"):
        filter_articles(corpus.model_copy(update={"articles": tmp_path / "outlet.json"}), tmp_path)


@pytest.mark.parametrize("text", [LABELS, LABELS.replace(",", "\t").replace("-", "_")])
def test_costs_follow_from_labels(tmp_path, text):
    (tmp_path / "labels").write_text(text)
    labels = read_outlets(tmp_path / "labels", specs.LabelColumns())
    expected = {"B1": [0, 1, 0], "B2": [0, 1, 1], "R1": [0.2, 0.8, 0.6], "R2": [0, 0.5, 1]}
    assert outlet_costs(labels).to_dict("list") == expected
    assert outlet_costs(labels, "printed").R2.tolist() == [1, 0.5, 0]
    assert outlet_costs(labels, "severity").R2.tolist() == [0, 1, 0.5]


def test_embedding_resumes_where_it_broke_off(corpus, tmp_path):
    with pytest.raises(KeyboardInterrupt):
        embed_in_pieces(tmp_path, Letters(lasts=2), 1)
    assert not (tmp_path / "embeddings.npy").exists()
    embed_in_pieces(tmp_path, resumed := Letters(), 1)
    assert resumed.seen == [ARTICLES.content[2]]
    whole = Letters().encode(ARTICLES.content[:3].tolist())
    assert np.allclose(
        np.load(tmp_path / "embeddings.npy") * np.linalg.norm(whole, axis=1)[:, None], whole
    )
    (elsewhere := Letters()).identity["device"] = "cuda"
    embed_in_pieces(tmp_path, elsewhere, 1)
    assert len(elsewhere.seen) == 3
    assert read_record(tmp_path / "embeddings.json")["model"]["device"] == "cuda"


def test_precomputed_embeddings_replace_text(corpus, tmp_path):
    ARTICLES[2::-1].drop(columns="content").to_csv(corpus.articles)
    given = tmp_path / "given.npy"
    np.save(given, [[-2.0, 0], [0, 3], [1, 0]])
    filter_articles(corpus.model_copy(update={"embeddings": given}), tmp_path)
    adopt_embeddings(tmp_path, given)
    rank_articles(specs.News(kind="news", corpus="c"), tmp_path, tmp_path / "built")
    relevance = Dataset.load(tmp_path / "built").relevance
    assert (relevance.candidates[:2].tolist(), relevance.scores[:2].tolist()) == ([1, 2], [0.5, 0])
    np.save(given, np.ones((2, 2)))
    with pytest.raises(InputError, match="3 rows, one per article"):
        adopt_embeddings(tmp_path, given)


def test_minilm_links_articles_on_one_subject_and_topics_share_the_pass(corpus, tmp_path):
    embed_corpus(tmp_path, None)
    folder = encoder.find_encoder(None).folder
    for name, keywords in (("all", []), ("topic", ["VACCINE"])):
        rank_articles(
            specs.News(kind="news", corpus="c", keywords=keywords), tmp_path, tmp_path / name
        )
    whole, topic = Dataset.load(tmp_path / "all"), Dataset.load(tmp_path / "topic")
    assert whole.graph(1, 0.1, "uniform").targets[:2].tolist() == [1, 0]
    assert (topic.node_count, topic.record["dropped"]["without_keyword"]) == (2, 1)
    model = topic.record["model"]
    assert (len(model["weights_sha256"]), model["max_tokens"]) == (64, 256)
    assert model["device"] in ("cpu", "cuda", "mps")
    shorter = shutil.copytree(folder, tmp_path / "shorter", copy_function=os.symlink)
    (shorter / "sentence_bert_config.json").unlink()
    (shorter / "sentence_bert_config.json").write_text('{"max_seq_length": 128}')
    identity = encoder.find_encoder(shorter).identity
    assert {key for key in identity if identity[key] != model[key]} == {
        "files_sha256",
        "max_tokens",
    }


def test_an_outlet_whose_label_has_another_spelling_is_refused(corpus, tmp_path):
    corpus.labels.write_text(LABELS.replace("unreliable", "Un-Reliable"))
    with pytest.raises(InputError, match="'unreliable' and 'Un-Reliable'"):
        filter_articles(corpus, tmp_path)
    filter_articles(corpus.model_copy(update={"accept": ["ids"]}), tmp_path)
    assert read_record(tmp_path / "corpus.json")["dropped"]["outlet_not_fully_labelled"] == 2


def test_articles_that_the_model_cannot_read_are_refused(corpus, tmp_path):
    ARTICLES.assign(content=[f"{'犬と猫の話' * 40} {n}" for n in range(8)]).to_csv(corpus.articles)
    filter_articles(corpus, tmp_path)
    with pytest.raises(InputError, match="does not know the words of 100% of the texts"):
        embed_corpus(tmp_path, None)
    filter_articles(corpus.model_copy(update={"accept": ["texts"]}), tmp_path)
    embed_corpus(tmp_path, None)
    assert np.load(tmp_path / "embeddings.npy").shape == (6, 384)
