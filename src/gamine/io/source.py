"""The bytes of an input, from a file or a pipe, whatever its compression."""

import bz2
import gzip
import io
import lzma
import re
import sys
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any, Self

import pyarrow as pa

from gamine.errors import InputError

PIECE = 1 << 22  # bytes
# Spark, Hadoop, macOS, Windows, git and `gamine relevance` put such files beside the data.
BOOKKEEPING = re.compile(
    r"(^|/)(_SUCCESS|_(common_|spark_)?metadata|_(committed|started)_\w+|_temporary|__MACOSX"
    r"|\.DS_Store|Thumbs\.db|\._[^/]*|\.[^/]*\.crc|\.git\w*"
    r"|\.[^/]*\.(csv|parquet|xlsx)\.json)(/|$)"
)
# Decompressors, by the first bytes of their format. Each takes a path or an open file.
_UNPACKERS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d(1AY&SY|\x17rE8P)": bz2.open,
    rb"\xfd7zXZ\x00": lzma.open,
    rb"\x28\xb5\x2f\xfd": partial(pa.input_stream, compression="zstd"),
    rb"\x04\x22\x4d\x18": partial(pa.input_stream, compression="lz4"),
}


@dataclass(frozen=True)
class Source:
    """An input that can be opened any number of times, and is decompressed as it is read."""

    name: str
    content: Path | bytes  # a pipe is held in memory, since it is read more than once
    unpack: Callable[[Any], IO[bytes]] | None = None

    @classmethod
    def at(cls, path: Path) -> Self:
        """The source at a path. `-` is the standard input, unless a file has that name."""
        if path.exists():
            return cls(str(path), path if path.is_file() else path.read_bytes()).unpacked()
        if path == Path("-"):
            return cls("standard input", sys.stdin.buffer.read()).unpacked()
        raise InputError(f"{path}: no such file")

    def unpacked(self) -> Self:
        """The same source, decompressed if need be. A workbook is a zip file, but stays packed."""
        start = self.start()
        for magic, unpack in _UNPACKERS.items():
            if re.match(magic, start):
                return type(self)(self.name, self.content, unpack)
        if not start.startswith(b"PK\x03\x04"):
            return self
        with zipfile.ZipFile(self._handle()) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/")]
            if "xl/workbook.xml" in names:
                return self
            if len(names := [name for name in names if not BOOKKEEPING.search(name)]) != 1:
                raise InputError(f"{self.name}: a zip archive of {len(names)} files; unpack it")
        return type(self)(
            self.name, self.content, lambda file: zipfile.ZipFile(file).open(names[0])
        )

    def open(self) -> IO[bytes]:
        handle = self._handle()
        if self.unpack:
            return self.unpack(handle)
        return handle.open("rb") if isinstance(handle, Path) else handle

    def open_seekable(self) -> IO[bytes]:
        """Open the source for random access. A compressed one is unpacked into memory."""
        return io.BytesIO(b"".join(self.pieces())) if self.unpack else self.open()

    def start(self) -> bytes:
        """Return the first bytes, which are enough to recognise the format."""
        with self.open() as file:
            return file.read(4096)

    def pieces(self) -> Iterator[bytes]:
        with self.open() as file:
            yield from iter(partial(file.read, PIECE), b"")

    def contains(self, needle: bytes) -> bool:
        """Whether these bytes occur anywhere in the source, which is searched piece by piece."""
        tail = b""
        for piece in self.pieces():
            if needle in tail + piece:
                return True
            tail = piece[-len(needle) :]
        return False

    def _handle(self) -> Path | IO[bytes]:
        return self.content if isinstance(self.content, Path) else io.BytesIO(self.content)
