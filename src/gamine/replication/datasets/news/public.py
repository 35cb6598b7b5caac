"""Turn public AllSides articles and NELA's outlet labels into the raw files of a corpus."""

import json
import shutil
from pathlib import Path
from urllib.parse import urlparse

import pandas as pd

from gamine.errors import InputError
from gamine.io.atomic import replacing
from gamine.io.columns import Columns
from gamine.io.read import read_table
from gamine.io.records import write_record
from gamine.replication.datasets.sources import ARTICLES, LABELS, WEBSITES

MISSING_WEBSITES = {"msnbc.com": "msnbc", "bbc.co.uk": "bbc"}


def convert_articles(articles: Path, outlets: Path, folder: Path) -> None:
    """Write the articles, their leanings and the outlet labels to `folder`.

    An article's outlet is NELA's name for the website that it is on, or "" if NELA has none.
    """
    sites = read_table(outlets / WEBSITES, Columns(("source", "website"))).frame
    outlet_of = dict(zip(map(_host, sites.website), sites.source, strict=True)) | MISSING_WEBSITES
    rows, leanings = [], []
    for file in sorted(articles.glob(ARTICLES)):
        try:
            article = json.loads(file.read_bytes())
            outlet = _outlet(_host(article["url"]), outlet_of)
            rows.append((article["ID"], outlet, article["date"], article["content_original"]))
            leanings.append((article["ID"], article["bias"] / 2))  # left, centre, right: 0, 1, 2
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(f"{file}: not an article ({error!r})") from None
    if not rows:
        raise InputError(f"{articles}: no articles in data/jsons")
    with replacing(folder / "articles.parquet") as scratch:
        frame = pd.DataFrame(rows, columns=["id", "source", "date", "content"])
        frame.to_parquet(scratch, row_group_size=4096)
    with replacing(folder / "leanings.csv") as scratch:
        pd.DataFrame(leanings, columns=["node", "cost"]).to_csv(scratch, index=False)
    with replacing(folder / "labels.csv") as scratch:
        shutil.copyfile(outlets / LABELS, scratch)
    write_record(folder / "origin.json", {"articles": len(rows)})


def _host(url: str) -> str:
    return (urlparse(url if "//" in url else f"//{url}").hostname or "").removeprefix("www.")


def _outlet(host: str, outlet_of: dict[str, str]) -> str:
    """Find the outlet of a host or of a parent domain: money.cnn.com belongs to cnn.com."""
    while host and host not in outlet_of:
        host = host.partition(".")[2]
    return outlet_of[host] if host else ""
