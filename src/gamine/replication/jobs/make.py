"""What `make` runs: Snakemake, with a line of progress in place of its job descriptions.

Snakemake's whole output stays in .snakemake/log.
"""

import os
import re
import shutil
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path
from typing import TextIO

CAUSE_LINES = 15
ASKS_FOR_PAGE = "GAMINE_PAGE"  # with this variable set, the workflow prints where its page is
_PREAMBLE = re.compile(
    r"Using (workflow specific profile|profile|shell)|Assuming unrestricted|SNAKEMAKE$|=+$"
    r"|  (Date|Workflow ID|Platform|Host|User|\w+ version|Command|Snakefile|\w+ directory):"
    r"|  Config \S+:|Building DAG|Provided (cores|remote)|Rules claiming|Config file .* is extended"
)


class Display:
    """Reads Snakemake's messages line by line."""

    def __init__(self, screen: TextIO) -> None:
        self._screen, self._began = screen, time.monotonic()
        self._running: Counter[str] = Counter()
        self._done = self._total = self._tenths = 0
        self._detail = ""
        self._unshown: list[str] = []
        self._failed_rule: str | None = None
        self._failures: dict[Path, str] = {}  # rules, by log
        self._page: Path | None = None

    def read(self, line: str) -> None:
        if line.startswith("Warning: "):
            self._say(line)
        elif line.startswith(f"{ASKS_FOR_PAGE}="):
            self._page = Path(line.partition("=")[2])
        elif line.startswith("Job stats:") or self._unshown:
            self._unshown.append(line)
            self._follow(line)
        elif line and not _PREAMBLE.match(line):
            self._say(line)

    def close(self, status: int) -> None:
        if status == 0 and self._total:
            self._say(f"Finished {self._done} job{'s' * (self._done != 1)} in {self._clock()}.")
        elif status and not self._failures and self._unshown:
            self._say("\n".join(filter(None, self._unshown[-CAUSE_LINES:])))
        if status == 0 and self._page and self._page.exists():
            self._say(f"Open {os.path.relpath(self._page)}")
        for log, rule in self._failures.items() if status else ():
            said = log.read_text(errors="replace").strip() if log.is_file() else ""
            cause = said.splitlines()[-CAUSE_LINES:] or ["It left no message; see .snakemake/log."]
            self._say("\n".join(["", f"A job of the rule {rule} failed.", *cause, f"Log: {log}"]))

    def _follow(self, line: str) -> None:
        if found := re.fullmatch(r"total +(\d+)", line):
            self._total = int(found[1])
        elif found := re.fullmatch(r"(?:local)?rule (\S+):", line):
            self._running[found[1]] += 1
        elif found := re.fullmatch(r"Finished jobid: \d+ \(Rule: (\S+)\)", line):
            self._running[found[1]] -= 1
        elif found := re.match(r"(\d+) of (\d+) steps", line):
            self._done, self._total = int(found[1]), int(found[2])
        elif found := re.match(r"(\w+): +(\d+)%\|", line):  # a long job's own progress bar
            self._detail = "" if found[2] == "100" else f" ({found[1].lower()} {found[2]}%)"
        elif found := re.fullmatch(r"Error in rule (\S+):", line):
            self._failed_rule = found[1]
        elif self._failed_rule and (found := re.match(r" +log: (.+?\.log)\b", line)):
            self._failures[Path(found[1])], self._failed_rule = self._failed_rule, None
        if found and self._total:
            self._show_progress()

    def _show_progress(self) -> None:
        """One line that is rewritten on a terminal; elsewhere, one for each tenth of the jobs."""
        line = f"{self._done} of {self._total} jobs done after {self._clock()}"
        if self._screen.isatty():
            line += f"; running {', '.join(+self._running)}{self._detail}" * bool(+self._running)
            width = shutil.get_terminal_size().columns - 1
            print(f"\r\x1b[K{line[:width]}", end="", file=self._screen, flush=True)
        elif self._tenths < (tenths := 10 * self._done // self._total) < 10:
            self._tenths = tenths
            self._say(line)

    def _say(self, text: str) -> None:
        print("\r\x1b[K" * self._screen.isatty() + text, file=self._screen, flush=True)

    def _clock(self) -> str:
        return "{}:{:02}".format(*divmod(round(time.monotonic() - self._began), 60))


def main(arguments: list[str]) -> int:
    command, display = [sys.executable, "-m", "snakemake", *arguments], Display(sys.stderr)
    variables = os.environ | {ASKS_FOR_PAGE: "1"}
    with subprocess.Popen(command, stderr=subprocess.PIPE, errors="replace", env=variables) as run:
        try:
            for line in run.stderr or ():
                display.read(line.rstrip())
        except KeyboardInterrupt:
            run.communicate()  # it has the signal too, and is stopping its jobs
            print("\nInterrupted. The same command goes on from here.", file=sys.stderr)
            return 130
    display.close(run.returncode)
    return run.returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
