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


def embed_pieces(pieces: Iterable[list[str]], total: int, encoder: Encoder, store: Path) -> Reals:
    """Pieces are kept under a hash of model and texts, so none is ever computed twice."""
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
    for unused in set(store.iterdir()) - set(files):
        unused.unlink()
    return np.concatenate([np.load(file) for file in files])
