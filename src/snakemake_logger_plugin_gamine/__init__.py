"""A short display for Snakemake: progress, warnings, and why a job failed.

`make` selects it with `--logger gamine`. Snakemake finds a logger only in a package with a name of
this form. Snakemake's full output is still written to .snakemake/log.
"""

import logging
import signal
import sys
import time
from pathlib import Path
from typing import Any

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from tqdm import tqdm

CAUSE_LINES = 15
PROGRESS = "{n} of {total} jobs done after {elapsed}{postfix}"


class LogHandler(LogHandlerBase):
    """Shows progress and warnings as they come, and the causes of failures at the end."""

    writes_to_stream, writes_to_file, needs_rulegraph = True, False, False
    has_filter = has_formatter = False

    def __post_init__(self) -> None:
        self._bar = tqdm(disable=True)
        self._done, self._total, self._began = 0, 0, time.monotonic()
        self._running: dict[int, str] = {}  # rules, by job
        self._errors: list[str] = []
        self._causes: dict[int, str] = {}  # by failed job
        self._interrupted = False
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._note_interruption)

    def emit(self, record: Any) -> None:
        event = getattr(record, "event", None)
        if event == LogEvent.JOB_ERROR:
            self._causes[record.jobid] = _cause(record.rule_name, record.log, record.rule_msg)
        elif record.levelno >= logging.ERROR:
            self._errors.append(self.format(record))
        elif self.common_settings.dryrun or record.levelno == logging.WARNING:
            tqdm.write(self.format(record), sys.stderr)
        elif event == LogEvent.RUN_INFO:
            self._total = record.stats["total"]
            # With `disable=None`, the bar shows only on a terminal.
            self._bar = tqdm(total=self._total, bar_format=PROGRESS, leave=False, disable=None)
        elif event == LogEvent.JOB_INFO:
            self._running[record.jobid] = record.rule_name
            self._show_running()
        elif event == LogEvent.JOB_FINISHED:
            self._running.pop(record.job_id, None)
            self._causes.pop(record.job_id, None)  # A later try of the job has succeeded.
            self._count_job()
        elif record.getMessage().startswith(("Nothing to be done", "Open ", "Made ")):
            tqdm.write(record.getMessage(), sys.stderr)

    def close(self) -> None:
        self._bar.close()
        causes = list(self._causes.values()) or self._errors
        for text in ["Interrupted."] if self._interrupted else causes:
            print(text, file=sys.stderr)
        self._causes, self._errors, self._interrupted = {}, [], False
        super().close()

    def _note_interruption(self, *_: object) -> None:
        """Remember a Ctrl-C, so that the jobs that it ends are not reported as failures."""
        self._interrupted = True
        raise KeyboardInterrupt

    def _show_running(self) -> None:
        self._bar.set_postfix_str(f"running {', '.join(self._running.values())}")

    def _count_job(self) -> None:
        """Count a finished job. Without a terminal, print a line after each tenth of the jobs."""
        self._bar.update()
        self._done += 1
        done, total = self._done, self._total
        elapsed = tqdm.format_interval(time.monotonic() - self._began)
        if done == total:
            self._errors.clear()
            self._bar.close()
            tqdm.write(f"Finished {total} job(s) in {elapsed}.", sys.stderr)
        elif self._bar.disable and 10 * done // total > 10 * (done - 1) // total:
            tqdm.write(
                PROGRESS.format(n=done, total=total, elapsed=elapsed, postfix=""), sys.stderr
            )


def _cause(rule: str, logs: list[str], reason: str | None) -> str:
    """Describe a failed job by the last lines of its logs, and by its executor's `reason`.

    A cluster's executor gives such a reason, as for a timeout, and adds a log of its own.
    """
    files = [Path(log) for log in logs]
    lines = [line for file in files if file.is_file() for line in _last_lines(file)]
    lines += [reason.strip()] if reason else []
    return "\n".join(
        [
            f"\nA job of the rule {rule} failed.",
            *(lines or ["It left no message. Was it killed for lack of memory?"]),
            *(f"Log: {file}" for file in logs or [".snakemake/log"]),
        ]
    )


def _last_lines(log: Path) -> list[str]:
    return log.read_text(errors="replace").strip().splitlines()[-CAUSE_LINES:]
