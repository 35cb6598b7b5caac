"""Embed many texts in pieces, so that an interrupted run goes on where it stopped."""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from tqdm import tqdm

from gamine.arrays import Reals
from gamine.io.atomic import replacing
from gamine.progress import is_shown
from gamine.scoring.encoder import Encoder

PIECE = 256  # texts; an interruption loses at most one piece
PIECE_FILES = "[0-9a-f]" * 64 + ".npy"  # A piece is named by its SHA-256.


def embed_pieces(pieces: Iterable[list[str]], total: int, encoder: Encoder, store: Path) -> Reals:
    """Return the embeddings of all texts, computing only the pieces that `store` lacks.

    Each piece is saved under a hash of the model and its texts. Any other file in `store` is
    deleted at the end. `total` is the number of texts, for the progress bar.
    """
    files = []
    with tqdm(
        total=total, desc="Embedding", unit="text", mininterval=5, disable=not is_shown.get()
    ) as bar:
        for texts in pieces:
            key = json.dumps([encoder.identity, texts]).encode()
            files.append(store / f"{hashlib.sha256(key).hexdigest()}.npy")
            if not files[-1].exists():
                with replacing(files[-1]) as scratch:
                    np.save(scratch, encoder.encode(texts))
            bar.update(len(texts))
    for unused in set(store.glob(PIECE_FILES)) - set(files):
        unused.unlink()
    return np.concatenate([np.load(file) for file in files])
