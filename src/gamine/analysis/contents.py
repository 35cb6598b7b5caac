"""Turn a table of texts or embeddings into unit vectors, for `relevance` and `lists`."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple, Self

from gamine.arrays import Reals
from gamine.inputs import contents
from gamine.inputs.texts import readable_texts
from gamine.io.table import Table
from gamine.progress import stage
from gamine.scoring.embedding import PIECE, PIECE_FILES, embed_pieces
from gamine.scoring.encoder import Encoder, find_encoder
from gamine.scoring.ranking import to_unit_length


class Contents(NamedTuple):
    """The rows that have a usable text or embedding, and what gives their vectors."""

    table: Table
    source: Encoder | Reals

    @classmethod
    def of(cls, table: Table, model: str | Path | None) -> Self:
        """Check the table. Texts are not embedded yet, since that takes long."""
        if "text" not in table:
            with stage("Checking the vectors"):
                vectors, has_vector = contents.vectors(table)
            return cls(table.take(has_vector), vectors)
        encoder = find_encoder(Path(model) if model else None)
        with stage("Checking the texts"):
            return cls(readable_texts(contents.with_text(table), encoder), encoder)

    def unit_vectors(self, store: Path) -> Reals:
        """Return a vector for each row. An interrupted embedding resumes from `store`."""
        if not isinstance(self.source, Encoder):
            return to_unit_length(self.source)
        texts = self.table.frame["text"].astype(str).tolist()
        pieces = (texts[first : first + PIECE] for first in range(0, len(texts), PIECE))
        vectors = embed_pieces(pieces, len(texts), self.source, store)
        return to_unit_length(vectors.astype(contents.precision_for(vectors.size)))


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
