"""Stream articles from NELA-GT's SQLite or JSON form, or from any table."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from gamine.errors import InputError
from gamine.io.columns import Columns
from gamine.io.read import read_chunks
from gamine.io.source import Source
from gamine.io.text import encoding_of, open_text
from gamine.replication.datasets.specs import Corpus

Fields = dict[str, object]  # by the user's column names


class Article(NamedTuple):
    id: str
    outlet: str
    date: str
    title: str
    text: str


def stream_articles(spec: Corpus) -> Iterator[Article]:
    """Yield the articles in the order of the input.

    A null field becomes empty text, and an article without an id gets its position as its id.
    """
    names, path = spec.columns, spec.articles
    needed = {
        names.id: False,
        names.outlet: True,
        names.date: bool(spec.first_date or spec.last_date),
        names.title: False,
        names.text: spec.embeddings is None,
    }
    columns = Columns([n for n in needed if needed[n]], [n for n in needed if not needed[n]])
    if path.is_dir() or path.suffix.lower() == ".json":
        records = _from_json(path, columns)
    elif _is_sqlite(path):
        records = _from_sqlite(path, spec.table, columns)
    else:
        records = _from_table(path, columns, [names.date, names.title])
    for number, fields in enumerate(records, 1):
        key, outlet, date, title, text = (_text(fields.get(name)) for _, name in names)
        yield Article(key or f"{number:09}", outlet.strip(), date.strip(), title, text)


def _text(value: object) -> str:
    # JSON can hold half of a surrogate pair, which nothing downstream can store.
    return "" if value is None else str(value).encode(errors="replace").decode()


def _is_sqlite(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(16) == b"SQLite format 3\0"


def _from_sqlite(path: Path, table: str, columns: Columns) -> Iterator[Fields]:
    quoted = '"' + table.replace('"', '""') + '"'
    try:
        with closing(sqlite3.connect(f"{path.resolve().as_uri()}?mode=ro", uri=True)) as database:
            rows = database.execute(f"SELECT * FROM {quoted}")
            positions = columns.locate([column[0] for column in rows.description], str(path))
            for row in rows:
                yield {name: row[place] for name, place in positions.items()}
    except sqlite3.Error as error:
        raise InputError(f"{path}: cannot read the table {table!r} ({error})") from None


def _from_json(path: Path, columns: Columns) -> Iterator[Fields]:
    """Yield the articles of a JSON file or a folder of them, with one file in memory at a time."""
    files = sorted(path.rglob("*.json")) if path.is_dir() else [path]
    if not files:
        raise InputError(f"{path}: the folder holds no .json file")
    for file in files:
        try:
            source = Source.at(file)
            with open_text(source, encoding_of(source)) as text:
                articles = json.load(text)
        except ValueError as error:
            raise InputError(f"{file}: not valid JSON ({error})") from None
        layouts: dict[tuple[str, ...], dict[str, int]] = {}
        for number, article in enumerate(articles if isinstance(articles, list) else [articles], 1):
            if not isinstance(article, dict):
                raise InputError(f"{file}, article {number}: not a JSON object")
            keys, values = tuple(article), list(article.values())
            if keys not in layouts:
                layouts[keys] = columns.locate(keys, f"{file}, article {number}")
            yield {name: values[place] for name, place in layouts[keys].items()}


def _from_table(path: Path, columns: Columns, may_be_dates: list[str]) -> Iterator[Fields]:
    for chunk in read_chunks(path, columns, dates=may_be_dates):
        for row in chunk.frame.fillna("").itertuples(index=False):
            yield dict(zip(chunk.frame.columns, row, strict=True))
