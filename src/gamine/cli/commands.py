"""The commands. Each imports its action only when it runs, so that `--help` is quick."""

from pathlib import Path
from typing import Any

import click
import cloup

from gamine import __version__
from gamine.cli import flags
from gamine.cli.flags import PATH, Files
from gamine.cli.interruption import quiet_interruption
from gamine.errors import naming_flags
from gamine.messages import plain_messages, say
from gamine.options import (
    AnalysisOptions,
    DemotionOptions,
    FitOptions,
    ProblemOptions,
    ReadOptions,
    RelevanceOptions,
    SearchOptions,
    from_names,
)

REDUCE, JUDGE, PREPARE = map(cloup.Section, ("Reduce exposure", "Judge", "Prepare input"))
# The mark \b keeps click from rewrapping the lines after it.
ALGORITHMS = """\b
Algorithms:
  gamine        The paper's: the most promising rewiring at each step.
  batch         Many at once; far quicker for budgets in the thousands.
  naive         The best of all rewirings at each step; small graphs only.
  exact         The same choice, in less memory; small graphs only.
  busiest-link  A strong, simple rival: redirects the busiest link to harm.
  bl1           Baseline: rewires at random.
  bl2           Baseline: starts from the most exposed old target.
  bl3           Baseline: starts from the most visited source.
  bl4           Baseline: chooses all rewirings from the first estimates.
  mms           A rival that shortens the longest stay among harmful items.
  mms-unpruned  The same moves, found slowly; small graphs only.
"""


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
    context.with_resource(naming_flags())


@main.command(section=REDUCE, epilog=ALGORITHMS)
@flags.rewire
def rewire(**arguments: Any) -> None:
    """Find the few links to change that remove most exposure.

    EDGES is a table source,target[,weight], with each list best first.

    \b
    Example:
      gamine rewire edges.csv --costs costs.csv --out plan \\
        --relevance relevance.csv --quality 0.95 --budget 10
    """
    _run_plan(arguments)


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
    _run_plan(arguments)


def _run_plan(arguments: dict[str, Any]) -> None:
    from gamine.cli.actions import run_plan

    run_plan(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(ProblemOptions, arguments),
        from_names(SearchOptions, arguments),
        from_names(AnalysisOptions, arguments | {"bound": not arguments["no_bound"]}),
        out=arguments["out"],
        extension=arguments["extension"],
    )


@main.command(section=REDUCE)
@flags.demote
def demote(**arguments: Any) -> None:
    """Find a penalty for each item, for a live recommender.

    RELEVANCE is a table source,target,relevance of each source's candidates.

    \b
    Example:
      gamine demote relevance.csv --costs costs.csv --out demoted
    """
    from gamine.cli.demotion import run_demote

    run_demote(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(ProblemOptions, arguments),
        from_names(DemotionOptions, arguments | {"frontier": not arguments["no_frontier"]}),
        out=arguments["out"],
        extension=arguments["extension"],
    )


@main.command(section=PREPARE)
@flags.fit
def fit(**arguments: Any) -> None:
    """Learn clicks, starts and alpha from a log of views.

    LOG is a table walk,node[,time], with a row for each view, or with lists of nodes.

    \b
    Example:
      gamine fit log.csv --edges edges.csv --out fitted
    """
    from gamine.cli.fitting import run_fit

    run_fit(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(FitOptions, arguments),
        out=arguments["out"],
    )


@main.command(section=JUDGE)
@flags.exposure
def exposure(**arguments: Any) -> None:
    """Print each node's predicted exposure and visits.

    EDGES is a table source,target[,weight]. The output is node,exposure,visits,safe.

    \b
    Example:
      gamine exposure edges.csv --costs costs.csv > exposure.csv
    """
    from gamine.cli.actions import run_exposure

    run_exposure(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(ProblemOptions, arguments),
    )


@main.command(section=PREPARE)
@flags.relevance
def relevance(**arguments: Any) -> None:
    """Score how well each target suits each source.

    The scores are for --relevance. They come from ALS on EDGES, or from the cosine of embeddings or
    texts.

    \b
    Example:
      gamine relevance edges.csv --out scores.csv
    """
    from gamine.cli.scoring import run_relevance

    run_relevance(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(RelevanceOptions, arguments),
        out=arguments["out"],
        model=arguments["model"],
    )


@main.command(section=PREPARE)
@flags.lists
def lists(**arguments: Any) -> None:
    """Make a graph from texts or embeddings.

    Each item lists those most like it.

    \b
    Example:
      gamine lists --embeddings vectors.csv --length 10 --out lists
    """
    from gamine.cli.scoring import run_lists

    run_lists(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(RelevanceOptions, arguments),
        length=arguments["length"],
        out=arguments["out"],
        model=arguments["model"],
    )


@main.command(section=JUDGE)
@click.argument("folder", type=PATH)
def report(folder: Path) -> None:
    """Explain a folder of results on one page.

    FOLDER is the --out of rewire, evaluate or demote. The page is FOLDER/report.html.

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
