"""Rank candidates by inner product, exactly or approximately, for `relevance` and `lists`."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from gamine.arrays import Nodes, Reals
from gamine.errors import option, warn
from gamine.inputs.contents import precision_for
from gamine.io.records import Record
from gamine.io.table import Table
from gamine.options.commands import MOST_FOR_EXACT_SEARCH, RelevanceOptions
from gamine.scoring.approximate import LEAST_NODES, Recall, approximate_candidates
from gamine.scoring.candidates import top_candidates
from gamine.scoring.embedding import PIECE, PIECE_FILES, embed_pieces
from gamine.scoring.encoder import MULTILINGUAL, Encoder, find_encoder

LEAST_RECALL = 0.95
PAIRS_PER_BLOCK = 2_000_000  # tables of scores are made in such blocks, to bound their memory
# A text counts as unread if the share UNREAD of its tokens is unknown to the model. A warning comes
# if the share MANY_UNREAD of the texts is unread, in an evenly spaced sample of TEXTS_CHECKED.
UNREAD, MANY_UNREAD, TEXTS_CHECKED = 0.4, 0.01, 2000


class Ranking(NamedTuple):
    """The best candidates for each list, with their inner products."""

    candidates: Nodes  # a row for each list, best first
    products: Reals
    recall: Recall | None  # None after an exact search

    @property
    def record(self) -> Record:
        """The entries of the summary that say how the candidates were searched for."""
        if self.recall is None:
            return {"search": "exact", "recall": None}
        return {"search": "approximate", "recall": self.recall._asdict()}

    def blocks(self) -> list[slice]:
        """Split the rows into slices of about `PAIRS_PER_BLOCK` pairs. There is at least one."""
        size = max(PAIRS_PER_BLOCK // self.candidates.shape[1], 1)
        return [slice(first, first + size) for first in range(0, len(self.candidates) or 1, size)]


def rank(sources: Reals, targets: Reals, selves: Nodes, options: RelevanceOptions) -> Ranking:
    """Find the targets with the largest inner products, for the rows `selves` of `sources`.

    Both matrices have a row for each node. A node is never its own candidate.
    """
    count, nodes = min(options.candidates, len(targets) - 1), len(targets)
    approximate = options.search == "approximate"
    if approximate and (nodes < LEAST_NODES or not len(selves)):
        warn(f"with fewer than {LEAST_NODES:,} items, the search is exact")
    elif approximate or (options.search == "auto" and nodes > MOST_FOR_EXACT_SEARCH):
        nearest = approximate_candidates(sources, targets, selves, count)
        if (recall := min(nearest[2].top_10, nearest[2].all)) < LEAST_RECALL:
            remedy = f"see {option('search', 'exact')}"
            warn(f"the approximate search has a recall of only {recall:.3f}; {remedy}")
        return Ranking(*nearest)
    queries = sources if len(selves) == len(sources) else sources[selves]
    requested_count = options.candidates
    return Ranking(*top_candidates(queries, targets, None, requested_count, selves=selves), None)


def describe_search(record: Record) -> list[str]:
    """Return the sentence on an approximate search's recall, or none after an exact search."""
    if not (recall := record["recall"]):
        return []
    return [
        f"The search was approximate. On {recall['lists']:,} lists, its recall is "
        f"{recall['top_10']:.3f} for the top 10, and {recall['all']:.3f} for all candidates."
    ]


def cosine_scores(products: Reals) -> Reals:
    """Map cosines from [-1, 1] to relevance scores in [0, 1]."""
    return np.clip((products + 1) / 2, 0, 1)


def to_unit_length(vectors: Reals) -> Reals:
    """Scale each vector to length 1, in place and in blocks, since memory may be short."""
    for block in np.array_split(vectors, 1 + vectors.size // PAIRS_PER_BLOCK):
        block /= np.abs(block).max(axis=1, keepdims=True, initial=0)  # so that squares are finite
        block /= np.linalg.norm(block, axis=1, keepdims=True)
    return vectors


@contextmanager
def piece_store(folder: Path | None, name: str) -> Iterator[Path]:
    """Yield a folder in which to save embedded texts while a command runs.

    Within `folder`, it is removed only after success, so that an interrupted run can resume.
    Without a `folder`, it is temporary.
    """
    if folder is None:
        with TemporaryDirectory() as temporary:
            yield Path(temporary)
    else:
        yield folder / name
        for piece in (folder / name).glob(PIECE_FILES):
            piece.unlink()
        with suppress(OSError):  # There may be no such folder, or it may hold someone's files.
            (folder / name).rmdir()


def embedded(table: Table, model: str | Path | None, store: Path) -> Reals:
    """Return a vector for each text in the table.

    The vectors are saved piece by piece in `store`, so that an interrupted run can resume.
    """
    texts = table.frame["text"].astype(str).tolist()
    pieces = (texts[first : first + PIECE] for first in range(0, len(texts), PIECE))
    encoder = find_encoder(Path(model) if model else None)
    _warn_of_unknown_tokens(table, encoder)
    vectors = embed_pieces(pieces, len(texts), encoder, store)
    return vectors.astype(precision_for(vectors.size))


def _warn_of_unknown_tokens(table: Table, encoder: Encoder) -> None:
    """Warn if the model cannot read some of the texts, as happens with another script.

    Such texts all get much the same vector, and so perfect scores for each other.
    """
    sample = table.take(np.arange(0, len(table), 1 + len(table) // TEXTS_CHECKED))
    tokens = encoder.unknown_tokens(sample.frame["text"].astype(str).tolist())
    unread = np.array([sum(unknown) >= UNREAD * len(unknown) for unknown in tokens])
    if unread.mean() >= MANY_UNREAD:
        share = sum(map(sum, tokens)) / max(sum(map(len, tokens)), 1)
        warn(
            f"{table.origin}: {share:.0%} of the tokens are unknown to the model. It cannot read "
            f"{unread.mean():.0%} of the texts, such as that of "
            f"{sample.cell('node', int(unread.argmax()))!r}, so their scores mean nothing, however "
            f"high. For languages other than English, use {option('model', MULTILINGUAL)}"
        )
