"""The tables of docs/performance.md. Each table is a function that yields lines of Markdown."""

import json
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from statistics import geometric_mean
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks import chain as items
from benchmarks import demotion as penalties
from benchmarks import graphs, logs
from benchmarks import width as catalogue
from benchmarks.commands import Usage, timed, timed_python
from benchmarks.worker import LIMITS, Run

SIZES = (10_000, 100_000, 1_000_000)
CATALOGUES = (2_000, 200_000, 1_000_000)
STARS = (3_000, 12_000, 50_000)
KINDS = ("popular", "communities")
ROUNDS = 3  # how many rounds of the literal baseline are timed, and how many runs of Gamine


def measure(run: Run) -> dict[str, Any]:
    """Time one run in a fresh process, and return its measurements."""
    command = [sys.executable, "-m", "benchmarks.worker", json.dumps(run._asdict(), default=str)]
    return json.loads(subprocess.check_output(command))


def literal() -> Iterator[str]:
    """Compare Gamine's time with that of the paper's algorithm as printed."""
    folders = graphs.real() | graphs.at_paper_scale(
        "video-100k", "video-10k", "news-capitol", "news-all"
    )
    yield _head(
        *("Graph", "n", "d", "q", "Gamine, s", "Literal, s (scaled)", "Ratio"),
        *("Without its recheck", f"f after {ROUNDS}, Gamine / literal"),
    )
    ratios = []
    for name, d, quality in product(folders, (5, 20), (0.0, 0.95)):
        ours = measure(run := Run(folders[name], d, quality, repeats=ROUNDS))
        theirs = [measure(run._replace(algorithm="literal", recheck=count)) for count in (100, 0)]
        ratios.append([slow["seconds"] / ours["seconds"] for slow in theirs])
        yield _row(
            *(name, f"{ours['nodes']:,}", d, f"{quality:g}", f"{ours['seconds']:.2f}"),
            *(f"{number:,.0f}" for number in (theirs[0]["seconds"], *ratios[-1])),
            _pair(ours["exposures"][ROUNDS - 1], theirs[0]["exposure"], ",.2f"),
        )
    means = map(geometric_mean, zip(*ratios, strict=True))
    yield _row("geometric mean", *[""] * 5, *(f"{mean:.0f}" for mean in means), "")


def sizes() -> Iterator[str]:
    """Time Gamine and the bound on simulated graphs of growing size."""
    yield _head("Graph", "n", "Gamine, s", "Bound, s", "Peak MB")
    for cells, _ in _by_size("gamine", 100):
        yield _row(*cells)


def batch_sizes() -> Iterator[str]:
    """Time `batch` and the bound on simulated graphs of growing size."""
    yield _head("Graph", "n", "Batch, s", "Bound, s", "Peak MB", "Left")
    for cells, left in _by_size("batch", 10_000):
        yield _row(*cells, f"{left:.4f}")


def _by_size(algorithm: str, budget: int) -> Iterator[tuple[list[str], float]]:
    """Yield, for each simulated graph, the cells common to both tables and the exposure left."""
    for kind, count in product(KINDS, SIZES):
        run = Run(graphs.ranked(kind, count), d=10, threads=2, bound=True)
        result = measure(run._replace(algorithm=algorithm, budget=budget))
        times = f"{result['seconds']:.2f}", f"{result['bound_seconds']:.1f}"
        cells = [f"{kind} (simulated)", f"{count:,}", *times, f"{result['megabytes']:,.0f}"]
        yield cells, result["left"]


def chain() -> Iterator[str]:
    """Time the commands from `lists` to `report`, on simulated items."""
    yield _head(
        *("Items (simulated)", "`lists`", "`rewire`", "`evaluate`", "`report`", "All, s"),
        *("Recall: top 10 / all", "Exact search, s (scaled)"),
    )
    for count in SIZES if items.has_real_embeddings() else ():
        folder = _apart(items.simulated_items, count)
        if count == SIZES[0]:
            items.run_chain(folder)  # An untimed run compiles the kernels.
        stages = items.run_chain(folder)
        recall, total = items.recall(folder), sum(stage.seconds for stage in stages)
        yield _row(
            f"{count:,}",
            *stages,
            f"{total:,.0f}",
            _pair(recall["top_10"], recall["all"], ".3f"),
            f"{_apart(items.exact_seconds, folder):,.0f}",
        )


def demotion() -> Iterator[str]:
    """Time `gamine demote` for each kind of goal, on simulated items."""
    yield _head(
        "Items (simulated)",
        "One price",
        "The default",
        "`--until 0.2`",
        "Penalties alone, s: ours / NumPy",
    )
    command = penalties.COMMAND.format("parquet")
    for count in SIZES[1:] if items.has_real_embeddings() else ():
        folder = _apart(items.simulated_items, count)
        if not (folder / "lists").exists():
            timed(items.LISTS, folder)
        alone = _pair(*_apart(penalties.against_numpy, folder), ".1f") if count == SIZES[1] else ""
        runs = (timed(f"{command} {goal}", folder) for goal in penalties.GOALS)
        yield _row(f"{count:,}", *runs, alone)


def formats() -> Iterator[str]:
    """Compare the CPU time of `gamine demote` on five million scores, from CSV and from Parquet."""
    yield _head("Goal", "CSV, CPU s", "Parquet, CPU s", "Ratio")
    if not items.has_real_embeddings():
        return
    folder = _apart(items.simulated_items, 50_000)
    timed(items.LISTS, folder)
    _apart(penalties.write_scores_as_csv, folder)
    for goal in penalties.GOALS[:2]:
        commands = [f"{penalties.COMMAND.format(form)} {goal}" for form in ("csv", "parquet")]
        passes = [[timed(each, folder).cpu_seconds for each in commands] for _ in range(ROUNDS)]
        csv, parquet = map(min, zip(*passes, strict=True))
        yield _row(goal or "the default", f"{csv:.1f}", f"{parquet:.1f}", f"{csv / parquet:.2f}")


def width(counts: tuple[int, ...] = CATALOGUES) -> Iterator[str]:
    """Time every command in the shell and in Python, from CSV and from Parquet."""
    yield _head("Job", "Items (simulated)", "Shell, CSV", "Parquet", "Python, CSV", "Parquet")
    for count in counts:
        folder = _apart(catalogue.simulated_catalogue, count)
        script = timed_python([str(catalogue.SCRIPT), "edges.csv", "costs.csv"], folder)
        yield _row("the plain script", f"{count:,}", _cpu_and_memory(script), "", "", "")
        for name, job in catalogue.JOBS.items():
            if count == counts[0]:
                timed(job.shell.format("csv"), folder)  # This compiles what the job needs.
            usages = [timed(job.shell.format(form), folder) for form in catalogue.FORMATS]
            for form in catalogue.FORMATS if job.python else ():
                call = f"import gamine; gamine.{job.python.format(form)}"
                usages.append(timed_python(["-c", call], folder))
            cells = [*map(_cpu_and_memory, usages), "", ""][:4]
            yield _row(f"`{name}`", f"{count:,}", *cells)


def waits() -> Iterator[str]:
    """Time what a user of the pipeline waits for, starting from an empty folder."""
    cell = "results/demo/cells/news-all/gamine/d5_alpha0.05_uniform_B1_q0.95.json"
    commands = {
        "`make`, after set-up": [],
        "one cell": [cell, "--force"],
        "one figure": ["fig04", "--force"],
        "a dry run of `public`": ["--dry-run", "--configfile", "workflow/presets/public.yaml"],
    }
    yield _head("Wait", "Seconds", "CPU s")
    with TemporaryDirectory() as folder:
        for name in ("Snakefile", "config.yaml", "workflow", "profiles", "examples", "src"):
            Path(folder, name).symlink_to(Path(name).absolute())
        for name, arguments in commands.items():
            usage = timed_python(["-m", "snakemake", *arguments], Path(folder))
            yield _row(name, f"{usage.seconds:.1f}", f"{usage.cpu_seconds:.1f}")


def fitting() -> Iterator[str]:
    """Time `gamine fit` on simulated logs."""
    yield _head("Views (simulated)", "`fit`")
    for count in (1_000_000, 10_000_000):
        yield _row(f"{count:,}", timed(logs.COMMAND, _apart(logs.simulated_log, count)))


def search() -> Iterator[str]:
    """Compare exact and approximate search for candidates, on real news."""
    yield _head("Search", "Recall: top 10 / all", "Exposure", "After 100 rewirings")
    for mode in ("exact", "approximate") if items.has_real_embeddings() else ():
        recall, totals = _apart(items.plan_on_real_news, mode)
        yield _row(
            mode,
            _pair(recall["top_10"], recall["all"], ".3f") if recall else "",
            *(f"{total:,.0f}" for total in totals),
        )


def batch() -> Iterator[str]:
    """Compare `batch` with Gamine on real news, and run `batch` without a limit on its budget."""
    yield _head(
        "Cost",
        "Gamine, s",
        "Batch, s",
        "Ratio",
        "Left, Gamine / batch",
        "Unlimited: rewirings, left, s",
    )
    if not (news := graphs.real().get("news")):
        return
    for cost in ("B1", "R1"):
        run = Run(news, cost=cost, budget=3000, threads=2)
        slow, fast = (measure(run._replace(algorithm=name)) for name in ("gamine", "batch"))
        whole = measure(run._replace(algorithm="batch", budget=10**9))
        yield _row(
            *(cost, *_times_and_ratio(slow, fast), _pair(slow["left"], fast["left"], ".4f")),
            f"{len(whole['exposures']):,}, {whole['left']:.3f}, {whole['seconds']:.1f}",
        )


def refinement() -> Iterator[str]:
    """Time refinement on star graphs and on news."""
    real = graphs.real()
    folders = {name: real[name] for name in real if name == "news"} | graphs.at_paper_scale(
        "news-all"
    )
    runs = [("star (simulated)", Run(graphs.star(count), count - 1, 0.0)) for count in STARS]
    runs += [(name, Run(folder, cost="R1")) for name, folder in folders.items()]
    yield _head("Graph", "n", "q", "Seconds", "Left")
    for name, run in runs:
        result = measure(run._replace(algorithm="refined", threads=2))
        seconds, left = f"{result['seconds']:.2f}", f"{result['left']:.4f}"
        yield _row(name, f"{result['nodes']:,}", f"{run.quality:g}", seconds, left)


def bound() -> Iterator[str]:
    """Show how much of the best possible gain Gamine is proved to reach, on the real graphs."""
    yield _head("Graph", "q", "Gamine leaves", "No plan leaves less than", "Gain proved", "Seconds")
    for (name, folder), quality in product(graphs.real().items(), (0.0, 0.95, 0.99)):
        result = measure(Run(folder, quality=quality, threads=2, bound=True))
        left, least = result["left"], result["least"]
        proved = f"{(1 - left) / (1 - least):.1%}"
        yield _row(
            name,
            f"{quality:g}",
            f"{left:.3f}",
            f"{least:.3f}",
            proved,
            f"{result['bound_seconds']:.1f}",
        )


def limits() -> Iterator[str]:
    """Time Gamine under each kind of limit, relative to its time without a limit."""
    yield _head("Graph", "q", "No limit, s", *LIMITS)
    folders = graphs.real() | {"popular (simulated)": graphs.ranked("popular", SIZES[1])}
    for (name, folder), quality in product(folders.items(), (0.0, 0.95)):
        runs = [Run(folder, quality=quality, threads=2, limit=limit) for limit in ("", *LIMITS)]
        # Whole passes are repeated, so that a slow spell of the machine does not fall on one limit.
        passes = [[measure(run)["seconds"] for run in runs] for _ in range(ROUNDS)]
        free, *limited = map(min, zip(*passes, strict=True))
        yield _row(name, f"{quality:g}", f"{free:.2f}", *(f"{time / free:.2f}" for time in limited))


def _apart(function: Callable[[Any], Any], argument: Any) -> Any:
    """Call the function in another process, so that this process stays small.

    The peak memory reported for a later child process starts at the size of its parent.
    """
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(function, argument).result()


def _cpu_and_memory(usage: Usage) -> str:
    return f"{usage.cpu_seconds:,.1f} s, {usage.gigabytes:.1f} GB"


def _times_and_ratio(slow: dict[str, Any], fast: dict[str, Any]) -> list[str]:
    return [
        f"{slow['seconds']:.2f}",
        f"{fast['seconds']:.2f}",
        f"{slow['seconds'] / fast['seconds']:.1f}",
    ]


def _pair(*arguments: Any) -> str:
    """Join numbers with slashes. The last argument is their format."""
    return " / ".join(format(number, arguments[-1]) for number in arguments[:-1])


def _head(*names: str) -> str:
    """Return a table's header: its column names, and the row that aligns them."""
    return f"{_row(*names)}\n|---{'|--:' * (len(names) - 1)}|"


def _row(*cells: object) -> str:
    return f"| {' | '.join(map(str, cells))} |"
