"""Turn public lists of similar websites, with labels, into the raw files of a video dataset."""

from pathlib import Path

import pandas as pd

from gamine.io.atomic import write_text
from gamine.io.columns import Columns
from gamine.io.read import read_table
from gamine.io.records import write_record
from gamine.replication.datasets.sources import FACTUALITY, RELIABILITY, SITE_LISTS

BY_RELIABILITY = {"1": "reliable", "0": "mixed", "-1": "unreliable", "-2": None}
BY_FACTUALITY: dict[str, str | None] = {"high": "reliable", "mixed": "mixed", "low": "unreliable"}


def convert_sites(peers: Path, reliability: Path, folder: Path) -> None:
    """Write the pairs of similar sites as a log, and the labelled sites as its videos.

    Each pair counts once. A domain gets its first label, and labels of reliability come before
    those of factuality.
    """
    lists = pd.concat(
        read_table(peers / f, Columns(("source", "target"))).frame for f in SITE_LISTS
    )
    labels = pd.concat(
        [
            _labels(reliability / RELIABILITY, "domain", "reliability_label", BY_RELIABILITY),
            *(
                _labels(peers / f, "source_url_normalized", "fact", BY_FACTUALITY)
                for f in FACTUALITY
            ),
        ]
    )
    log, usable = lists.drop_duplicates().assign(count=1), labels.dropna()
    sites = usable.drop_duplicates("video").assign(channel="", views=None)
    write_text(folder / "videos.csv", sites.to_csv(index=False))
    write_text(folder / "log.csv", log.to_csv(index=False))
    dropped = {
        "repeated_pairs": len(lists) - len(log),
        "rows_without_domain_or_label": len(labels) - len(usable),
        "later_labels_of_a_domain": len(usable) - len(sites),
    }
    write_record(folder / "origin.json", {"distinct_pairs": len(log), "dropped": dropped})


def _labels(path: Path, domain: str, label: str, meanings: dict[str, str | None]) -> pd.DataFrame:
    table = read_table(path, Columns((domain, label)))
    domains, labels = table.frame[domain], table.frame[label]
    if (unknown := ~labels.isin(meanings).to_numpy()).any():
        row = int(unknown.argmax())
        table.fail(row, f"{label} is {labels.iloc[row]!r}, not one of {', '.join(meanings)}")
    return pd.DataFrame({"video": domains.mask(domains == ""), "category": labels.map(meanings)})
