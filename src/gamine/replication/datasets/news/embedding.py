"""One unit vector per article of a corpus, computed in resumable pieces or taken from a file."""

from pathlib import Path

import numpy as np
import pyarrow.parquet as pq

from gamine.arrays import Reals
from gamine.doubts import gathered_doubts
from gamine.errors import InputError
from gamine.inputs.texts import doubt_unread
from gamine.io.atomic import replacing
from gamine.io.checksums import checksum
from gamine.io.records import Record, read_record, write_record
from gamine.replication.stored import read_stored
from gamine.scoring.embedding import PIECE, embed_pieces
from gamine.scoring.encoder import Encoder, find_encoder

TEXTS_CHECKED = 2000


def embed_corpus(folder: Path, model: Path | None) -> None:
    encoder = find_encoder(model)
    _check_texts(folder, encoder)
    embed_in_pieces(folder, encoder, PIECE)


def _check_texts(folder: Path, encoder: Encoder) -> None:
    """Refuse a corpus that the model cannot read, judging by evenly spaced articles."""
    spec = read_stored(read_record, folder / "corpus.json")["parameters"]
    with read_stored(pq.ParquetFile, folder / "articles.parquet") as articles:
        step = 1 + articles.metadata.num_rows // TEXTS_CHECKED
        batches = articles.iter_batches(step, columns=["id", "text"])
        sample = [batch.slice(0, 1).to_pylist()[0] for batch in batches]
    unread = encoder.cannot_read([article["text"] for article in sample])
    with gathered_doubts(spec.get("accept", ())):
        doubt_unread(spec["articles"], unread, [article["id"] for article in sample])


def embed_in_pieces(folder: Path, encoder: Encoder, piece_size: int) -> None:
    """Embed a corpus's articles. Finished pieces are stored, so that a killed job can resume."""
    store = folder / "embedding-pieces"
    with read_stored(pq.ParquetFile, folder / "articles.parquet") as articles:
        batches = articles.iter_batches(piece_size, columns=["text"])
        pieces = (batch["text"].to_pylist() for batch in batches)
        vectors = embed_pieces(pieces, articles.metadata.num_rows, encoder, store)
    _save(folder, vectors, {"source": encoder.source} | encoder.identity)


def adopt_embeddings(folder: Path, path: Path) -> None:
    """Use precomputed embeddings, from a .npy array with a row for each unfiltered article."""
    try:
        all_vectors = np.load(path, mmap_mode="r")
    except (OSError, ValueError, EOFError) as error:
        raise InputError(f"{path}: not a NumPy .npy array ({error})") from None
    expected = read_stored(read_record, folder / "corpus.json")["rows_read"]
    shape: tuple[int, ...] = getattr(all_vectors, "shape", ())
    if len(shape) != 2 or shape[0] != expected or all_vectors.dtype.kind not in "fiu":
        raise InputError(f"{path}: need numbers in {expected} rows, one per article; found {shape}")
    rows = read_stored(pq.read_table, folder / "articles.parquet", columns=["row"])[
        "row"
    ].to_numpy()
    vectors = np.asarray(all_vectors[rows], dtype=np.float32)
    unusable = ~np.isfinite(vectors).all(axis=1) | ~vectors.any(axis=1)
    if unusable.any():
        raise InputError(f"{path}, row {rows[unusable].min() + 1}: all zero, or not finite")
    _save(folder, vectors, {"source": "precomputed", "sha256": checksum(path)})


def _save(folder: Path, vectors: Reals, model: Record) -> None:
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    with replacing(folder / "embeddings.npy") as scratch:
        np.save(scratch, vectors)
    write_record(folder / "embeddings.json", {"model": model})
