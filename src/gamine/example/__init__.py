"""A small simulated recommendation graph, a log of views and a raw crawl, to try the package on.

The data files lie beside this module, and `copy_example` writes them out for `gamine example`.
"""

from importlib.resources import files
from pathlib import Path

from gamine.errors import InputError
from gamine.io.atomic import write_text

NAMES = (
    "edges.csv",
    "costs.csv",
    "relevance.csv",
    "start.csv",
    "log.csv",
    "crawl.txt",
    "ratings.tsv",
)


def copy_example(folder: Path) -> tuple[str, ...]:
    """Write the example's files and return their names. Never overwrite a file that differs."""
    texts = {folder / name: (files(__name__) / name).read_text("utf-8") for name in NAMES}
    for path, text in texts.items():
        if path.exists() and path.read_bytes() != text.encode():
            raise InputError(f"{path} exists and would be overwritten; choose another folder")
    for path, text in texts.items():
        write_text(path, text)
    return NAMES
