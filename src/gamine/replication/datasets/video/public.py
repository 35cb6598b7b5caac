"""Turn a public crawl of YouTube recommendations into the raw files of a video dataset."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from gamine.errors import InputError
from gamine.io.atomic import write_text
from gamine.io.columns import Columns
from gamine.io.read import read_table
from gamine.io.records import write_record
from gamine.replication.datasets.sources import CHANNELS, COMMUNITIES, TITLES

Node = dict[str, Any]


_VIDEO_ID = re.compile(r"[?&]v=([\w-]{11})")
_VIEWS = re.compile(r"(\d[\d,]*) views?")


def convert_crawl(crawl: Path, categories: Path, idw: Path, folder: Path) -> None:
    """Write the crawl's recommendations and videos to `folder`.

    A video that was seen several times gets its highest view count and its first channel name.
    """
    pairs: Counter[tuple[str, str, int]] = Counter()
    channels: dict[str, str] = {}
    views: dict[str, int] = {}
    trees, unusable = _tree_files(crawl), 0
    for tree, parent, node in ((n, *link) for n, file in enumerate(trees) for link in _links(file)):
        source, video, details = _video_id(parent), _video_id(node), node.get("video") or {}
        if source and video:
            pairs[source, video, tree] += 1
        elif parent:
            unusable += 1
        if video:
            name = details.get("content creator") or ""
            channels[video] = channels.get(video) or ("" if name == "Error found" else name)
            if count := _VIEWS.fullmatch(str(details.get("views"))):
                views[video] = max(views.get(video, 0), int(count[1].replace(",", "")))
    category_of = _channel_categories(crawl, categories, idw)
    videos = pd.DataFrame(
        [(v, name, category_of.get(name, "NONE"), views.get(v)) for v, name in channels.items()],
        columns=["video", "channel", "category", "views"],
    ).astype({"views": "Int64"})
    log = pd.DataFrame(
        [(*pair, n) for pair, n in pairs.items()], columns=["source", "target", "tree", "count"]
    )
    write_text(folder / "videos.csv", videos.to_csv(index=False))
    write_text(folder / "log.csv", log.to_csv(index=False))
    distinct = len(log.drop_duplicates(["source", "target"]))
    counts = {"trees": len(trees), "recommendations": pairs.total(), "distinct_pairs": distinct}
    write_record(folder / "origin.json", counts | {"dropped": {"without_video_id": unusable}})


def _tree_files(crawl: Path) -> list[Path]:
    files = sorted(
        file
        for file in crawl.rglob("*.txt")
        if re.search("/tree/|Tree_results", f"/{file.relative_to(crawl).as_posix()}")
    )
    if not files:
        raise InputError(f"{crawl}: no crawl trees found")
    return files


def _links(tree: Path) -> Iterator[tuple[Node, Node]]:
    """Yield (parent, node) for every node of a crawl tree. The root's parent is empty."""
    try:
        waiting: list[tuple[Node, Node]] = [({}, json.loads(tree.read_bytes()))]
    except ValueError as error:
        raise InputError(f"{tree}: not valid JSON ({error})") from None
    while waiting:
        parent, node = waiting.pop()
        yield parent, node
        waiting += [(node, child) for child in node.get("children", ())]


def _video_id(node: Node) -> str | None:
    match = _VIDEO_ID.search(node.get("id") or "")
    return match[1] if match else None


def _channel_categories(crawl: Path, categories: Path, idw: Path) -> dict[str, str]:
    """Return the category of each channel, by the channel's name.

    Where the sources disagree, a match by name beats the list of the Intellectual Dark Web (IDW),
    which beats a match by channel id.
    """
    listed = _frame(categories / CHANNELS, "Name", "Category", "Id")
    titles = _frame(crawl / TITLES, "CHANNEL_TITLE", "CHANNEL_ID")
    communities = _frame(idw / COMMUNITIES, "CHANNEL_TITLE", "Community")
    # This list's Incel rows hold the ids of unrelated channels, so they would mislabel those.
    by_id = titles.merge(listed[listed.Category != "Incel"], left_on="CHANNEL_ID", right_on="Id")
    category_of = (
        dict(zip(by_id.CHANNEL_TITLE, by_id.Category, strict=True))
        | dict.fromkeys(communities.CHANNEL_TITLE[communities.Community == "I.D.W."], "IDW")
        | dict(zip(listed.Name, listed.Category, strict=True))
    )
    return {name: category for name, category in category_of.items() if name}


def _frame(path: Path, *columns: str) -> pd.DataFrame:
    return read_table(path, Columns(columns)).frame
