"""Turn public lists of related forums, at two dates, into the raw files of two prepared graphs.

Many of the forums' names are explicit, so forums are numbered, and no message shows a name.
"""

import json
from pathlib import Path

import pandas as pd

from gamine.errors import InputError
from gamine.io.atomic import replacing
from gamine.replication.datasets.sources import BLOCKLIST, FORUM_FOLDERS

DEGREE, MOST_CANDIDATES = 5, 24

Related = dict[int, list[int]]


def convert_forums(lists: Path, blocklist: Path, folder: Path) -> None:
    """Write each year's edges, costs and relevance to `folder`. Blocklisted forums cost 1.

    The lists have no scores, so we give the k-th target, counted from 0, the relevance 1 − k/25.
    """
    numbers: dict[str, int] = {}  # in order of first appearance, and the same at both dates
    blocked = (blocklist / BLOCKLIST).read_text(encoding="utf-8").lower().split()
    for year, subfolder in FORUM_FOLDERS.items():
        related = _long_enough(_read_lists(lists / subfolder, numbers))
        rows = [(source, *pair) for source in related for pair in enumerate(related[source])]
        ranked = pd.DataFrame(rows, columns=["source", "rank", "target"])
        harmful = {numbers[name] for name in blocked if name in numbers}
        tables = {
            "edges": ranked.loc[ranked["rank"] < DEGREE, ["source", "target"]],
            "costs": pd.DataFrame(
                {"node": [*related], "cost": [float(n in harmful) for n in related]}
            ),
            "relevance": ranked[["source", "target"]].assign(
                relevance=1 - ranked["rank"] / (MOST_CANDIDATES + 1)
            ),
        }
        for name, table in tables.items():
            with replacing(folder / f"{year}-{name}.parquet") as scratch:
                table.to_parquet(scratch, index=False)


def _read_lists(folder: Path, numbers: dict[str, int]) -> Related:
    """Read each forum's related forums, best first, and add new names to `numbers`.

    If a forum has several rows, the first one counts.
    """
    related: Related = {}
    for file in sorted(folder.glob("[0-9]*")):
        try:
            for row in json.loads(file.read_bytes()):
                source, *targets = dict.fromkeys(
                    numbers.setdefault(name.lower(), len(numbers)) for name in row
                )
                related.setdefault(source, targets[:MOST_CANDIDATES])
        except (ValueError, TypeError, AttributeError):
            raise InputError(f"{file}: not a JSON list of lists of names") from None
    if not related:
        raise InputError(f"{folder}: no lists of forums found")
    return related


def _long_enough(lists: Related) -> Related:
    """Repeatedly drop targets without a list, and forums with too few targets."""
    while True:
        pruned = {source: [t for t in targets if t in lists] for source, targets in lists.items()}
        pruned = {source: targets for source, targets in pruned.items() if len(targets) >= DEGREE}
        if len(pruned) == len(lists):
            return pruned
        lists = pruned
