"""Turn Wikispeedia's games into walks. Each player had to reach a given page by clicking links."""

from collections.abc import Container, Iterator
from pathlib import Path

import pandas as pd

from gamine.errors import InputError
from gamine.replication.datasets.sources import CATEGORIES, FINISHED, LINKS, PAGES, UNFINISHED
from gamine.replication.datasets.walks.store import WalkTables

BACK = "<"
# All top-level topics. None of them is harmful; each in turn stands in for harm.
TOPICS = (
    *("Art", "Business_Studies", "Citizenship", "Countries", "Design_and_Technology"),
    *("Everyday_life", "Geography", "History", "IT", "Language_and_literature"),
    *("Mathematics", "Music", "People", "Religion", "Science"),
)


def convert_wikispeedia(finished: Path, pages: Path, folder: Path) -> None:
    """Write the links, the topics, and the walks of finished and unfinished games to `folder`.

    A detour that the player left by the back button is dropped.
    """
    numbers = {row[0]: number for number, row in enumerate(_rows(pages / PAGES, "\t", 1))}
    links = {(a, b): None for a, b, *_ in _rows(pages / LINKS, "\t", 2) if a != b}
    games = [(path[-1], _retraced(path, links)) for path in _rows(finished / FINISHED, ",", 1)]
    games += [(row[4], _undone(row[3].split(";"))) for row in _rows(pages / UNFINISHED, "\t", 5)]
    views = [(game, goal, page) for game, (goal, path) in enumerate(games) for page in path]
    topics = [(page, name.split(".")[1]) for page, name, *_ in _rows(pages / CATEGORIES, "\t", 2)]
    tables = WalkTables(
        pd.DataFrame(list(links), columns=["source", "target"]),
        pd.DataFrame(views, columns=["game", "goal", "page"]),
        pd.DataFrame(topics, columns=["page", "topic"]).query("topic in @TOPICS").drop_duplicates(),
    )
    # A few players mistyped their goal, so goals are numbered apart from the pages.
    tables.views["goal"] = pd.factorize(tables.views.goal, sort=True)[0]
    for table in tables:
        for column in table.filter(["source", "target", "page"]):
            if len(unknown := table[column][~table[column].isin(numbers)]):
                raise InputError(f"{pages / PAGES} lacks the page {unknown.iloc[0]!r}")
            table[column] = table[column].map(numbers).astype("int32")
    tables.save(folder)


def _rows(path: Path, separator: str, least: int) -> Iterator[list[str]]:
    """Yield the fields of each line, except blank lines and comments. Each needs `least` fields."""
    for row, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if line.strip() and not line.startswith("#"):
            if len(cells := line.split(separator)) < least:
                raise InputError(f"{path}, row {row}: {len(cells)} cells, but {least} are needed")
            yield cells


def _retraced(path: list[str], links: Container[tuple[str, str]]) -> list[str]:
    """Remove the detours from a finished game, whose file does not mark the back button.

    Each page is taken to be reached from the latest page of the walk that links to it.
    """
    walk: list[str] = []
    for page in path:
        linking = [place for place, earlier in enumerate(walk) if (earlier, page) in links]
        walk = [*walk[: linking[-1] + 1 if linking else None], page]
    return walk


def _undone(path: list[str]) -> list[str]:
    """Remove the detours from an unfinished game, in which "<" marks the back button."""
    walk: list[str] = []
    for page in path:
        walk = walk[: max(len(walk) - 1, 1)] if page == BACK else [*walk, page]
    return walk
