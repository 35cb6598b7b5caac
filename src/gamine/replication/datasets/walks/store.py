"""Walks on disk. Pages are numbered from 0, and so are the games in which people walked."""

from pathlib import Path
from typing import NamedTuple, Self

import pandas as pd

from gamine.io.atomic import replacing
from gamine.replication.datasets.sources import WALK_FILES
from gamine.replication.stored import read_stored


class WalkTables(NamedTuple):
    links: pd.DataFrame  # source, target
    views: pd.DataFrame  # game, goal, page; in order
    topics: pd.DataFrame  # page, topic; a page may have several

    def save(self, folder: Path) -> None:
        for name, table in zip(WALK_FILES, self, strict=True):
            with replacing(folder / name) as scratch:
                table.to_parquet(scratch, index=False)

    @classmethod
    def load(cls, folder: Path) -> Self:
        return cls(*(read_stored(pd.read_parquet, folder / name) for name in WALK_FILES))
