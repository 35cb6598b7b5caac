"""A command's folder of results: it guards what is there, writes a run, and reads a run back.

One rule holds for every command: a file that no earlier run recorded as its own is never lost.
"""

import hashlib
import json
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import version
from itertools import count
from pathlib import Path
from platform import python_version

from filelock import FileLock

from gamine.errors import InputError, recorded_warnings, warn
from gamine.io.atomic import SCRATCH_FILES, remove_leftovers, replacing, scratch_path, write_text
from gamine.io.checksums import checksum
from gamine.io.columns import Columns
from gamine.io.read import read_table
from gamine.io.records import Record, read_record, record_text
from gamine.io.table import Table
from gamine.io.write import Rows, write_table
from gamine.progress import stage

SUMMARY, REPORT, LOCK = "summary.json", "report.html", ".gamine.lock"
REPORT_MARK = b'<p class="note">Computed by gamine '
SEAL = "<!-- sha256 of the page above: "  # A report ends in its checksum, so that an edit shows.
SECONDS_TO_WRITE = 60  # Release 0.2.0 could write a table this much later than its record.
FORMATS = ("csv", "xlsx")
# Records of release 0.2.0 and earlier have no checksums. For each record's file name, this gives a
# key that shows the record to be gamine's, and the tables to assume if the record lists none.
OLD_RECORDS = {
    SUMMARY: ("initial_exposure", ("rewirings", "edges", "nodes")),
    "fit.json": ("times_uniform", ("edges", "start")),
    "lists.json": ("recall", ("edges", "relevance.parquet")),
}


class ResultFolder:
    """The files of one run: some tables, and a JSON record that lists them with their checksums.

    A table's file name gets the `extension`, unless its name has one. `inputs` are the paths that
    the run reads, which must not be overwritten or removed.
    """

    def __init__(
        self, path: Path, record: str = SUMMARY, extension: str = "csv", inputs: Iterable[str] = ()
    ) -> None:
        self.path, self._record, self._extension = path, path / record, extension
        self._inputs = [Path(name) for name in inputs if Path(name).exists()]
        self._reserved: list[Path] = []  # the tables that this run is going to write
        self._written: dict[str, str] | None = None  # this run's checksums, by file name

    def reserve(self, tables: Iterable[str]) -> None:
        """Check, before the work starts, that these tables can be written and replace no input."""
        existing = next(
            path for path in (self.path, *self.path.absolute().parents) if path.exists()
        )
        if not existing.is_dir():
            raise InputError(f"{existing}: not a folder, so results cannot go to {self.path}")
        try:
            with tempfile.TemporaryFile(dir=existing):
                remove_leftovers(self.path.glob(SCRATCH_FILES))
        except OSError as error:
            cause = f"cannot be written to ({error.strerror}); choose another place"
            raise InputError(f"{existing}: {cause}") from None
        for input_path in self._inputs:
            if input_path.is_dir() and self.path.resolve().is_relative_to(input_path.resolve()):
                raise InputError(
                    f"{self.path} is within the input {input_path}; choose another place"
                )
        self._reserved = [self._file(name, self._extension) for name in tables]
        for file in (self._record, *self._reserved):
            if file.is_dir():
                raise InputError(f"{file}: a folder is in the way of this result")
            if self._is_input(file):
                raise InputError(
                    f"{file} is an input and would be overwritten; choose another place"
                )

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Wait until no other process or thread works on the folder, and keep them out."""
        self.path.mkdir(parents=True, exist_ok=True)
        lock = FileLock(self.path / LOCK)
        with stage(f"Waiting for another run in {self.path}"):
            lock.acquire()
        try:
            with scratch_path(self.path / LOCK):  # This removes the file, even after Ctrl-C.
                yield
        finally:
            lock.release()

    def write(self, tables: Mapping[str, Rows], summary: Record) -> None:
        """Write these tables, and the record. No file is replaced until all are written.

        The first call removes an earlier run's files, so that a folder never mixes two runs.
        A later call adds to this run. Hold the lock from the first call to the last.
        """
        packages = ("gamine", "numpy", "numba", "scipy", "pandas")
        versions = {name: version(name) for name in packages} | {"python": python_version()}
        files = {self._file(name, self._extension): table for name, table in tables.items()}
        checksums = dict(self._written or {})
        with ExitStack() as staged:
            record = staged.enter_context(replacing(self._record))  # It is put in place last.
            for file, table in files.items():
                scratch = staged.enter_context(replacing(file))
                write_table(scratch, table, file.name)
                checksums[file.name] = checksum(scratch)
            about_files = {"format": self._extension, "files": checksums, "versions": versions}
            record.write_text(_sealed(summary | about_files), encoding="utf-8")
            # These warnings are about the folder, so the run's record does not keep them.
            with recorded_warnings():
                self._make_room(list(files), summary | about_files)
        self._written = checksums

    def write_report(self, page: str) -> Path:
        """Write the page and return its path. A file there that is not a report is set aside."""
        if not _is_report(file := self.path / REPORT):
            _set_aside(file)
        write_text(file, page + SEAL + _seal_of(page.encode()))
        return file

    def read_summary(self) -> Record:
        if not self._record.is_file():
            raise InputError(
                f"{self.path}: no {SUMMARY}; pass the --out of rewire, evaluate, demote or audit"
            )
        return read_record(self._record)

    def stored_file(self, name: str, summary: Record) -> Path:
        """Return the path of a stored table, in the format that the summary names."""
        if summary.get("format") not in FORMATS:
            raise InputError(f"{self._record} is damaged: it names no known format")
        return self._file(name, summary["format"])

    def read_table(self, name: str, summary: Record, columns: Columns) -> Table:
        """Read a stored table, which must be the one that the summary was written with."""
        file = self.stored_file(name, summary)
        if (
            file.is_file()
            and "files" in summary
            and summary["files"].get(file.name) != checksum(file)
        ):
            raise InputError(
                f"{file} is not the table of {self._record.name}: it was edited, or a run was "
                "killed while it wrote its results. Run the command again"
            )
        return read_table(file, columns)

    def _make_room(self, files: list[Path], summary: Record) -> None:
        """Clear the way for these files. Any file in the way that is not a run's own is renamed.

        A run's first write also removes the other tables and the report of an earlier run of the
        same command, except for tables that this run reads.
        """
        if self._written is not None:
            for file in files:
                _set_aside(file)
            return
        earlier = self._earlier_files(summary)
        not_read = {file for file in earlier if not self._is_input(file)}
        removable = {file for file in not_read if earlier[file]}
        for file in sorted({self._record, *files, *self._reserved, *not_read} - removable):
            _set_aside(file)
        if self._record.name == SUMMARY and _is_report(report := self.path / REPORT):
            if earlier:
                report.unlink()
            else:
                _set_aside(report)
        stale = sorted(removable - {self._record, *files})
        for file in stale:
            file.unlink()
        if names := ", ".join(file.name for file in stale if file not in self._reserved):
            warn(f"{self.path}: removed {names}, which belonged to an earlier run")

    def _earlier_files(self, summary: Record) -> dict[Path, bool]:
        """Return the earlier run's record and tables, each with whether it is unchanged since.

        An old record has no checksums, so a table counts as changed if it is clearly newer than the
        record. Nothing is returned unless the record is gamine's, and of the command of `summary`.
        """
        with suppress(InputError, OSError, KeyError, TypeError, AttributeError):
            record = read_record(self._record)
            if _command_of(record) != _command_of(summary):
                return {}
            present = {file for file in self.path.iterdir() if file.is_file()}
            about_record = {self._record: _is_unchanged(record, summary)}
            if "files" in record and "gamine" in record["versions"]:
                checksums = record["files"]
                tables = {file for file in present if file.name in checksums}
                return {f: checksum(f) == checksums[f.name] for f in tables} | about_record
            key, default_tables = OLD_RECORDS[self._record.name]
            if key in record:
                names, extension = record.get("tables", default_tables), record.get("format", "csv")
                tables = present & {self._file(name, extension) for name in names}
                latest = self._record.stat().st_mtime + SECONDS_TO_WRITE
                return {f: f.stat().st_mtime <= latest for f in tables} | about_record
        return {}

    def _file(self, name: str, extension: str) -> Path:
        return self.path / (name if "." in name else f"{name}.{extension}")

    def _is_input(self, file: Path) -> bool:
        return file.exists() and any(map(file.samefile, self._inputs))


def _command_of(record: Record) -> str | None:
    """Return the command that wrote a summary. Up to release 0.3.0, a plan's does not name it."""
    if "command" in record or "rewirings" not in record:
        return record.get("command")
    return "evaluate" if record["parameters"]["algorithm"] == "given" else "rewire"


def _sealed(record: Record) -> str:
    """Return the record as text, with a checksum of its content, so that an edit shows."""
    return record_text(record | {"checksum": _checksum_of(json.loads(record_text(record)))})


def _checksum_of(record: Record) -> str:
    content = {key: value for key, value in record.items() if key != "checksum"}
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _is_unchanged(record: Record, new_record: Record) -> bool:
    """Whether a record is as a run wrote it. Without a checksum, only an added key can show."""
    if "checksum" in record:
        return bool(record["checksum"] == _checksum_of(record))
    return record.keys() <= {*new_record, "format_version", "cautions"}


def _is_report(file: Path) -> bool:
    """Whether the file is an unchanged report of gamine's. That of release 0.2.0 has no seal."""
    page, has_seal, seal = (file.read_bytes() if file.is_file() else b"").partition(SEAL.encode())
    return REPORT_MARK in page and (not has_seal or seal.decode(errors="replace") == _seal_of(page))


def _seal_of(page: bytes) -> str:
    return f"{hashlib.sha256(page).hexdigest()} -->\n"


def _set_aside(file: Path) -> None:
    """Rename a file, if it exists, to a free name such as `edges.kept-1.csv`, and warn."""
    if os.path.lexists(file):
        names = (file.with_stem(f"{file.stem}.kept-{number}") for number in count(1))
        new_path = file.rename(next(name for name in names if not os.path.lexists(name)))
        cause = "is yours, was edited, or is from another kind of run"
        warn(f"{file} {cause}, so it is kept as {new_path.name}")
