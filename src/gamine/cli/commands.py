"""Commands and their options. The work is imported late, so that `--help` is quick."""

from pathlib import Path
from typing import Any, get_args

import click

from gamine import __version__
from gamine.cli.flags import PATH, edge_options, graph_options, take
from gamine.cli.messages import plain_messages, quiet_interruption, say
from gamine.options import Algorithm, Confidence, Discount, Options, Reading, Scoring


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
@graph_options
@click.option("--out", type=PATH, required=True, help="Folder for the results.")
@click.option("--budget", default=Options.budget, help="Most rewirings to make.")
@click.option("--relevance", type=PATH, help="Table source,target,relevance.")
@click.option("--quality", default=0.0, help="Least nDCG of a changed list; 0 allows any target.")
@click.option(
    "--discount",
    type=click.Choice(get_args(Discount)),
    default="position",
    help="Discount nDCG by the slot in the list, or by the relevance rank.",
)
@click.option("--algorithm", type=click.Choice(get_args(Algorithm)), default=Options.algorithm)
@click.option("--refine", is_flag=True, help="Improve on gamine by local search (slower).")
@click.option("--recheck", default=Options.recheck, help="gamine: offers that get an exact gain.")
@click.option("--seed", default=Options.seed, help="bl1: seed of the random choices.")
@click.option(
    "--harm-threshold",
    default=Options.harm_threshold,
    help="Least cost that mms and segregation count as harmful.",
)
@click.option("--segregation", is_flag=True, help="Also score every step by segregation.")
@click.option("--no-bound", is_flag=True, help="Skip the bound on the best possible gain.")
@click.option("--format", "extension", type=click.Choice(["csv", "xlsx"]), default="csv")
def rewire(**arguments: Any) -> None:
    """Choose rewirings for the graph in EDGES, a table source,target[,weight]."""
    from gamine.cli.actions import run_rewire

    run_rewire(take(Options, arguments), take(Reading, arguments), **arguments)


@main.command()
@graph_options
def exposure(**arguments: Any) -> None:
    """Print node,exposure,visits,safe for the graph in EDGES."""
    from gamine.cli.actions import run_exposure

    run_exposure(take(Reading, arguments), **arguments)


@main.command()
@edge_options
@click.option("--out", type=PATH, required=True, help="A .csv, .parquet or .xlsx file.")
@click.option("--embeddings", type=PATH, help="Table node,embedding, or node and numbers.")
@click.option("--texts", type=PATH, help="Table node,text, to embed with all-MiniLM-L6-v2.")
@click.option("--model", type=PATH, help="With --texts: the folder of a model to use.")
@click.option("--candidates", default=Scoring.candidates, help="New targets to score per list.")
@click.option("--factors", type=int, help="ALS: by default a sixth of the lists, up to 300.")
@click.option(
    "--confidence",
    type=click.Choice(get_args(Confidence)),
    default=Scoring.confidence,
    help="ALS: sigmoid weighs an edge below an absent one, and log above.",
)
@click.option("--seed", default=Scoring.seed, help="ALS: seed of the first factors.")
def relevance(**arguments: Any) -> None:
    """Write scores for --relevance: by ALS on EDGES, or by the cosine of embeddings or texts."""
    from gamine.cli.actions import run_relevance

    run_relevance(take(Scoring, arguments), take(Reading, arguments), **arguments)


@main.command()
@click.argument("folder", type=PATH)
def report(folder: Path) -> None:
    """Write FOLDER/report.html from the results of `gamine rewire`."""
    from gamine.report import write_report

    say(f"Wrote {write_report(folder)}")


@main.command()
@click.argument("folder", type=PATH)
def example(folder: Path) -> None:
    """Copy a small simulated graph into FOLDER, to try the other commands on."""
    from gamine.example import copy_example

    say(f"Wrote a simulated graph to {folder}: {', '.join(copy_example(folder))}")
