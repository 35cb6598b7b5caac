"""What a user's tables may hold: their columns, and their greatest sizes."""

from typing import Literal

Repeats = Literal["error", "sum"]
DecimalMark = Literal[".", ","]
ColumnName = Literal[
    "source",
    "target",
    "weight",
    "rank",
    "node",
    "cost",
    "relevance",
    "name",
    "group",
    "text",
    "embedding",
    "old_target",
    "new_target",
    "penalty",
    "walk",
    "time",
    "date",
]
Heading = str | int  # a column's name, or its position from 1
MAX_NODES = 20_000_000
MAX_EDGES = 200_000_000
MAX_PAIRS = 1_000_000_000  # rows of relevance
MAX_VIEWS = 200_000_000  # rows of a log
