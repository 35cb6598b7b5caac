"""Commands and their options. The work is imported late, so that `--help` is quick."""

from pathlib import Path
from typing import Any, get_args

import click

from gamine import __version__
from gamine.cli.flags import PATH, Files, edge_options, graph_options, plan_options, take
from gamine.cli.messages import plain_messages, quiet_interruption, say
from gamine.options import (
    Algorithm,
    AnalysisOptions,
    Confidence,
    ProblemOptions,
    ReadOptions,
    RelevanceOptions,
    SearchOptions,
)


@click.group(context_settings={"show_default": True, "help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
@click.pass_context
def main(context: click.Context) -> None:
    """Reduce exposure to harmful content in a recommendation graph by rewiring a few edges.

    A table may be CSV or other delimited text, JSON Lines, Parquet, Feather, .xlsx or GraphML;
    compressed or not; a file, a folder of parts, or - for the standard input.
    """
    context.with_resource(quiet_interruption())
    context.with_resource(plain_messages())


@main.command()
@plan_options
@click.option("--budget", default=SearchOptions.budget, help="Most rewirings to make.")
@click.option("--until", type=float, metavar="SHARE", help="Stop once at most this share is left.")
@click.option(
    "--algorithm", type=click.Choice(get_args(Algorithm)), default=SearchOptions.algorithm
)
@click.option("--refine", is_flag=True, help="Improve on gamine by local search (slower).")
@click.option(
    "--recheck", default=SearchOptions.recheck, help="gamine: offers that get an exact gain."
)
def rewire(**arguments: Any) -> None:
    """Choose rewirings for the graph in EDGES, a table source,target[,weight]."""
    _run_plan(arguments)


@main.command()
@plan_options
@click.option("--rewirings", type=PATH, required=True, help="Table source,old_target,new_target.")
def evaluate(**arguments: Any) -> None:
    """Check and score anyone's plan for the graph in EDGES. An illegal step is an error."""
    _run_plan(arguments)


def _run_plan(arguments: dict[str, Any]) -> None:
    from gamine.cli.actions import run_plan

    arguments["bound"] = not arguments.pop("no_bound")
    run_plan(
        *take(arguments, Files, ReadOptions, ProblemOptions, SearchOptions, AnalysisOptions),
        **arguments,
    )


@main.command()
@graph_options
def exposure(**arguments: Any) -> None:
    """Print node,exposure,visits,safe for the graph in EDGES."""
    from gamine.cli.actions import run_exposure

    run_exposure(*take(arguments, Files, ReadOptions, ProblemOptions))


@main.command()
@edge_options
@click.option("--out", type=PATH, required=True, help="A .csv, .parquet or .xlsx file.")
@click.option("--embeddings", type=PATH, help="Table node,embedding, or node and numbers.")
@click.option("--texts", type=PATH, help="Table node,text, to embed with all-MiniLM-L6-v2.")
@click.option("--model", type=PATH, help="With --texts: the folder of a model to use.")
@click.option(
    "--candidates", default=RelevanceOptions.candidates, help="New targets to score per list."
)
@click.option("--factors", type=int, help="ALS: by default a sixth of the lists, up to 300.")
@click.option(
    "--confidence",
    type=click.Choice(get_args(Confidence)),
    default=RelevanceOptions.confidence,
    help="ALS: sigmoid weighs an edge below an absent one, and log above.",
)
@click.option("--seed", default=RelevanceOptions.seed, help="ALS: seed of the first factors.")
def relevance(**arguments: Any) -> None:
    """Write scores for --relevance: by ALS on EDGES, or by the cosine of embeddings or texts."""
    from gamine.cli.actions import run_relevance

    run_relevance(*take(arguments, Files, ReadOptions, RelevanceOptions), **arguments)


@main.command()
@click.argument("folder", type=PATH)
def report(folder: Path) -> None:
    """Write FOLDER/report.html from the results of `gamine rewire` or `gamine evaluate`."""
    from gamine.report import write_report

    say(f"Wrote {write_report(folder)}")


@main.command()
@click.argument("folder", type=PATH)
def example(folder: Path) -> None:
    """Copy a small simulated graph into FOLDER, to try the other commands on."""
    from gamine.example import copy_example

    say(f"Wrote a simulated graph to {folder}: {', '.join(copy_example(folder))}")
