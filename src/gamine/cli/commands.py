"""The commands in the shell. Each turns its flags into options, and calls gamine/commands.

A command imports its work only when it runs, so that `--help` is quick.
"""

import io
import shlex
import sys
from pathlib import Path
from typing import Any, Unpack

import click
import cloup

from gamine import __version__
from gamine.cli import flags
from gamine.cli.flags import PATH
from gamine.cli.interruption import quiet_interruption
from gamine.errors import InputError, spelling_options
from gamine.messages import plain_messages, say
from gamine.options.algorithms import ALGORITHMS
from gamine.options.commands import (
    AnalysisOptions,
    DemotionOptions,
    FitOptions,
    quality_or_default,
)
from gamine.options.model import Discount, RelativeTo, Shape
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadKeywords, ReadOptions
from gamine.options.scoring import Confidence, RelevanceOptions, SearchMode
from gamine.options.search import SearchOptions
from gamine.options.tables import Heading

REDUCE, JUDGE, PREPARE = map(cloup.Section, ("Reduce exposure", "Judge", "Prepare input"))
# The mark \b keeps click from rewrapping the lines after it.
ALGORITHM_HELP = "\b\nAlgorithms:\n" + "".join(
    f"  {name:<13} {algorithm.help}\n" for name, algorithm in ALGORITHMS.items()
)


@cloup.group(context_settings={"show_default": True, "help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
@click.pass_context
def main(context: click.Context) -> None:
    """Reduce exposure to harmful content in a recommendation graph.

    A table may be CSV or other delimited text, JSON, Parquet, Feather, .xlsx, GraphML or GML;
    compressed or not; a file, a folder of parts, or - for the standard input. To start:

    \b
      gamine example demo
      gamine rewire --help
    """
    context.with_resource(quiet_interruption())
    context.with_resource(plain_messages())
    context.with_resource(spelling_options("shell"))


@main.command(section=REDUCE, epilog=ALGORITHM_HELP)
@flags.rewire
def rewire(**arguments: Any) -> None:
    """Find the few links to change that remove most exposure.

    EDGES is a table source,target[,weight], with each list best first.

    \b
    Example:
      gamine rewire edges.csv --costs costs.csv --out plan \\
        --relevance relevance.csv --budget 10
    """
    _plan(**arguments)


@main.command(section=JUDGE)
@flags.evaluate
def evaluate(**arguments: Any) -> None:
    """Check and score anyone's plan.

    EDGES is the graph before the plan. An illegal step is an error.

    \b
    Example:
      gamine evaluate edges.csv --costs costs.csv --out checked \\
        --rewirings plan/rewirings.csv
    """
    _plan(**arguments)


def _plan(
    *,
    edges: Path,
    costs: Path,
    out: Path,
    extension: str,
    relevance: Path | None,
    start: Path | None,
    avoid: Path | None,
    keep: Path | None,
    later: Path | None,
    alpha: float,
    shape: Shape,
    quality: float | None,
    discount: Discount | None,
    relative_to: RelativeTo,
    max_per_target: int | None,
    max_per_source: int | None,
    avoid_sinks: bool,
    avoid_harmful: bool,
    harm_threshold: float | None,
    no_bound: bool,
    segregation: bool,
    trade_off: list[float],
    robustness: bool,
    seed: int,
    also: list[Heading],
    # Only `rewire` has these flags.
    algorithm: str = "gamine",
    budget: int = 0,
    recheck: int = 0,
    refine: bool = False,
    until: float | None = None,
    holdout: str | None = None,
    # Only `evaluate` has these.
    rewirings: Path | None = None,
    every: int = 1,
    **reading: Unpack[ReadKeywords],
) -> None:
    """Run `evaluate` if there is a table of rewirings, or else `rewire`. They share most flags."""
    from gamine.cli.running import Inputs, shell_run
    from gamine.commands.evaluate import evaluate
    from gamine.commands.rewire import rewire

    inputs = Inputs(
        ReadOptions(**reading),
        edges,
        costs,
        relevance,
        start,
        avoid,
        keep,
        later,
        rewirings,
        also=also,
    )
    problem_options = ProblemOptions(
        alpha=alpha,
        shape=shape,
        quality=quality_or_default(quality, has_relevance=relevance is not None),
        discount=discount,
        relative_to=relative_to,
        max_per_target=max_per_target,
        max_per_source=max_per_source,
        avoid_sinks=avoid_sinks,
        avoid_harmful=avoid_harmful,
        harm_threshold=harm_threshold,
    )
    analysis_options = AnalysisOptions(
        not no_bound, segregation, trade_off, robustness, holdout, every
    )
    with shell_run(inputs, out, extension) as run:
        if rewirings:
            evaluate(run, problem_options, analysis_options, seed)
        else:
            search_options = SearchOptions(algorithm, budget, recheck, seed, refine, until)
            rewire(run, problem_options, search_options, analysis_options)
    say(f"Results are in {out}")


@main.command(section=REDUCE)
@flags.demote
def demote(
    relevance: Path,
    costs: Path,
    out: Path,
    extension: str,
    start: Path | None,
    penalties: Path | None,
    alpha: float,
    shape: Shape,
    quality: float,
    harm_threshold: float | None,
    length: int,
    price: float | None,
    mean_quality: float | None,
    until: float | None,
    no_frontier: bool,
    also: list[Heading],
    **reading: Unpack[ReadKeywords],
) -> None:
    """Find a penalty for each item, for a live recommender.

    RELEVANCE is a table source,target,relevance of each source's candidates.

    \b
    Example:
      gamine demote relevance.csv --costs costs.csv --out demoted
    """
    from gamine.cli.running import Inputs, shell_run
    from gamine.commands.demote import demote

    inputs = Inputs(
        ReadOptions(**reading),
        costs=costs,
        relevance=relevance,
        start=start,
        penalties=penalties,
        also=also,
    )
    problem_options = ProblemOptions(alpha, shape, quality, harm_threshold=harm_threshold)
    options = DemotionOptions(length, price, mean_quality, until, not no_frontier)
    with shell_run(inputs, out, extension) as run:
        demote(run, problem_options, options)
    say(f"Results are in {out}")


@main.command(section=PREPARE)
@flags.fit
def fit(
    log: Path,
    edges: Path,
    out: Path,
    smoothing: float | None,
    max_pause: float | None,
    time_format: str | None,
    **reading: Unpack[ReadKeywords],
) -> None:
    """Learn clicks, starts and alpha from a log of views.

    LOG is a table walk,node[,time], with a row for each view, or with lists of nodes.

    \b
    Example:
      gamine fit log.csv --edges edges.csv --out fitted
    """
    from gamine.cli.running import Inputs, shell_run
    from gamine.commands.fit import fit

    with shell_run(Inputs(ReadOptions(**reading), edges, log=log), out) as run:
        fit(run, FitOptions(smoothing, max_pause, time_format))
    fitted = ["--start", str(out / "start.csv"), "--alpha", f"{run.summary['alpha']:.4g}"]
    demoting = ["demote", "relevance.csv", "--shape", run.summary["shape"], *fitted]
    rewiring = ["rewire", str(out / "edges.csv"), *fitted]
    say(
        f"Results are in {out}. Next, with your own costs and scores, find penalties or a plan:",
        shlex.join(["gamine", *demoting, "--costs", "costs.csv", "--out", str(out / "demoted")]),
        shlex.join(["gamine", *rewiring, "--costs", "costs.csv", "--out", str(out / "plan")]),
    )


@main.command(section=JUDGE)
@flags.audit
def audit(
    edges: Path,
    costs: Path,
    out: Path,
    extension: str,
    also: list[Heading],
    start: Path | None,
    alpha: float,
    shape: Shape,
    harm_threshold: float | None,
    **reading: Unpack[ReadKeywords],
) -> None:
    """Assess how much harm users meet, and how sure that is.

    EDGES is a table source,target[,weight]. The results include a report.

    \b
    Example:
      gamine audit edges.csv --costs costs.csv --out audit
    """
    from gamine.cli.running import Inputs, shell_run
    from gamine.commands.audit import audit
    from gamine.report import write_report

    inputs = Inputs(ReadOptions(**reading), edges, costs, start=start, also=also)
    with shell_run(inputs, out, extension) as run:
        audit(run, ProblemOptions(alpha, shape, harm_threshold=harm_threshold))
    say(f"Results are in {out}. Open {write_report(out)}")


@main.command(section=JUDGE)
@flags.exposure
def exposure(
    edges: Path,
    costs: Path,
    start: Path | None,
    alpha: float,
    shape: Shape,
    harm_threshold: float | None,
    **reading: Unpack[ReadKeywords],
) -> None:
    """Print each node's predicted exposure and visits.

    EDGES is a table source,target[,weight]. The output is node,exposure,visits,safe.

    \b
    Example:
      gamine exposure edges.csv --costs costs.csv > exposure.csv
    """
    from gamine.cli.running import Inputs, shell_run
    from gamine.commands.exposure import exposure
    from gamine.io.csv_text import csv_text

    with shell_run(Inputs(ReadOptions(**reading), edges, costs, start=start), None) as run:
        exposure(run, ProblemOptions(alpha, shape, harm_threshold=harm_threshold))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    sys.stdout.write(csv_text(run.tables["exposure"]))


@main.command(section=PREPARE)
@flags.relevance
def relevance(
    edges: Path,
    out: Path,
    embeddings: Path | None,
    texts: Path | None,
    model: Path | None,
    candidates: int,
    search: SearchMode,
    factors: int | None,
    confidence: Confidence,
    seed: int,
    **reading: Unpack[ReadKeywords],
) -> None:
    """Score how well each target suits each source.

    The scores are for --relevance. They come from ALS on EDGES, or from the cosine of embeddings or
    texts.

    \b
    Example:
      gamine relevance edges.csv --out scores.csv
    """
    from gamine.cli.running import Inputs, shell_run
    from gamine.commands.relevance import relevance
    from gamine.io.write import SUFFIXES

    if out.suffix not in SUFFIXES:
        raise InputError(f"{out}: the name must end in {', '.join(SUFFIXES)}")
    inputs = Inputs(ReadOptions(**reading), edges, embeddings=embeddings, texts=texts)
    options = RelevanceOptions(candidates, factors, confidence, seed, search, model)
    with shell_run(inputs, out.parent, out.suffix[1:]) as run:
        relevance(run, options, out.name)
    say(f"Wrote {out}")


@main.command(section=PREPARE)
@flags.lists
def lists(
    out: Path,
    embeddings: Path | None,
    texts: Path | None,
    model: Path | None,
    length: int,
    candidates: int,
    search: SearchMode,
    **reading: Unpack[ReadKeywords],
) -> None:
    """Make a graph from texts or embeddings.

    Each item lists those most like it.

    \b
    Example:
      gamine lists --embeddings vectors.csv --length 10 --out lists
    """
    from gamine.cli.running import Inputs, shell_run
    from gamine.commands.lists import SCORES, lists

    with shell_run(Inputs(ReadOptions(**reading), embeddings=embeddings, texts=texts), out) as run:
        lists(run, RelevanceOptions(candidates, search=search, model=model), length)
    scores = f"{run.summary['candidates']} scores for each to {out / SCORES}"
    say(f"Wrote lists of {length} to {out / 'edges.csv'}, and {scores}")


@main.command(section=JUDGE)
@click.argument("folder", type=PATH)
def report(folder: Path) -> None:
    """Explain a folder of results on one page.

    FOLDER is the --out of rewire, evaluate, demote or audit. The page is FOLDER/report.html.

    \b
    Example:
      gamine report plan
    """
    from gamine.progress import stage
    from gamine.report import write_report

    with stage("Making the report"):
        page = write_report(folder)
    say(f"Wrote {page}")


@main.command(section=PREPARE)
@click.argument("folder", type=PATH)
def example(folder: Path) -> None:
    """Copy small simulated data into a folder, to try things on.

    The other commands' examples, but that of `lists`, run in FOLDER.

    \b
    Example:
      gamine example demo
    """
    from gamine.example import copy_example

    say(f"Wrote a simulated graph to {folder}: {', '.join(copy_example(folder))}")
