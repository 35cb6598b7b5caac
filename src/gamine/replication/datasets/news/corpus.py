"""Apply the paper's article filters, in bounded memory."""

import datetime
import hashlib
import re
import sqlite3
from collections.abc import Container, Iterator
from contextlib import closing
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from gamine.doubts import gathered_doubts
from gamine.errors import InputError, warn
from gamine.inputs.spellings import doubt_spellings, similar_pairs
from gamine.io.atomic import replacing
from gamine.io.checksums import checksums
from gamine.io.records import write_record
from gamine.replication.datasets.news.articles import Article, stream_articles
from gamine.replication.datasets.news.outlets import read_outlets
from gamine.replication.datasets.specs import Corpus

SCHEMA = pa.schema(
    {"id": pa.string(), "outlet": pa.string(), "row": pa.int64(), "date": pa.string()}
    | dict.fromkeys(("title", "text"), pa.large_string())
)
REASONS = ("unreadable_date", "outside_dates", "too_short", "outlet_not_fully_labelled")
_DATE = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)")


def filter_articles(spec: Corpus, folder: Path) -> None:
    """Write the articles that pass, sorted by id so that the input's order and form do not matter.

    Of articles with the same text, the one with the first id stays.
    """
    outlets = read_outlets(spec.labels, spec.label_columns)
    dropped, seen = dict.fromkeys(REASONS, 0), set[str]()
    # An unnamed database lives in a temporary file; SQLite sorts there what memory cannot hold.
    with closing(sqlite3.connect("")) as spool, replacing(folder / "articles.parquet") as scratch:
        spool.execute("CREATE TABLE passed (id, outlet, row, date, title, text, digest)")
        passing = _passing(spec, set(outlets.index), dropped, seen)
        passed = spool.executemany(
            "INSERT INTO passed VALUES (?, ?, ?, ?, ?, ?, ?)", passing
        ).rowcount
        with gathered_doubts(spec.accept):
            twins = _similar_outlets(seen, set(outlets.index))
            doubt_spellings(str(spec.articles), "of outlets have no label", str(spec.labels), twins)
        if passed < 1:
            raise InputError(f"{spec.articles}: no article passes the filters; dropped {dropped}")
        rows = spool.execute(
            "SELECT min(id) AS first, outlet, row, date, title, text FROM passed "
            "GROUP BY digest ORDER BY first, digest"
        )
        written = _write(rows, scratch)
    if dropped["unreadable_date"]:
        count = dropped["unreadable_date"]
        message = f"{spec.articles}: dropped {count} article(s) whose date is not year-month-day"
        warn(message)
    with replacing(folder / "outlets.parquet") as scratch:
        outlets.to_parquet(scratch)
    record = {
        "parameters": spec.model_dump(mode="json"),
        "inputs": checksums(spec.files()),
        "rows_read": passed + sum(dropped.values()),
        "articles": written,
        "dropped": dropped | {"duplicate_text": passed - written},
    }
    write_record(folder / "corpus.json", record)


def _passing(
    spec: Corpus, outlets: Container[str], dropped: dict[str, int], seen: set[str]
) -> Iterator[tuple[str, str, int, str | None, str, str, bytes]]:
    """Yield a database row for each article that passes, and count the others in `dropped`.

    The outlets of all articles are added to `seen`.
    """
    for row, article in enumerate(stream_articles(spec)):
        seen.add(article.outlet)
        if reason := _reason_to_drop(article, spec, outlets):
            dropped[reason] += 1
        else:
            digest = hashlib.sha256((article.text or f"\0{row}").encode()).digest()
            date = day.isoformat() if (day := _date(article.date)) else None
            yield article.id, article.outlet, row, date, article.title, article.text, digest


def _similar_outlets(of_articles: set[str], labelled: set[str]) -> list[tuple[object, object]]:
    """Pair each outlet that has no label with a similar one that has no article."""
    # NELA writes "The Hill" as thehill in some of its files.
    names, others = (
        {re.sub(r"[\W_]", "", name): name for name in sorted(outlets)}
        for outlets in (of_articles - labelled, labelled - of_articles)
    )
    return [(names[str(name)], others[str(other)]) for name, other in similar_pairs(names, others)]


def _reason_to_drop(article: Article, spec: Corpus, outlets: Container[str]) -> str | None:
    if spec.first_date or spec.last_date:
        date = _date(article.date)
        if date is None:
            return "unreadable_date"
        if not (spec.first_date or date) <= date <= (spec.last_date or date):
            return "outside_dates"
    stands_for_text = spec.embeddings is not None and not article.text
    if len(article.text) < spec.min_characters and not stands_for_text:
        return "too_short"
    return None if article.outlet in outlets else "outlet_not_fully_labelled"


def _date(text: str) -> datetime.date | None:
    """Parse a date that starts with the year, or return None.

    Other orders are ambiguous: 3/8/17 could be in March or in August.
    """
    match = _DATE.match(text)
    try:
        return datetime.date(*map(int, match.groups())) if match else None
    except ValueError:
        return None


def _write(rows: sqlite3.Cursor, path: Path) -> int:
    """Write the rows to a Parquet file in batches, and return their number."""
    count = 0
    with pq.ParquetWriter(path, SCHEMA) as writer:
        while batch := rows.fetchmany(4096):
            writer.write_table(pa.table(list(zip(*batch, strict=True)), schema=SCHEMA))
            count += len(batch)
    return count
