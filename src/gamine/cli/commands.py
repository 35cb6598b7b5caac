"""Commands and their options. The work is imported late, so that `--help` is quick."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import click

from gamine import __version__
from gamine.cli.messages import plain_messages
from gamine.options import DEFAULT_ALPHA, Algorithm, Discount, Options, Shape

PATH = click.Path(path_type=Path)


@click.group(context_settings={"show_default": True, "help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
@click.pass_context
def main(context: click.Context) -> None:
    """Reduce exposure to harmful content in a recommendation graph by rewiring a few edges.

    Tables may be CSV or TSV (gzipped or not), Parquet or .xlsx.
    """
    context.with_resource(plain_messages())


def graph_options(command: Callable[..., None]) -> Callable[..., None]:
    options = [
        click.argument("edges", type=PATH),
        click.option("--costs", type=PATH, required=True, help="Table node,cost; costs in [0, 1]."),
        click.option(
            "--alpha", default=DEFAULT_ALPHA, help="Chance that a walk ends at each step."
        ),
        click.option(
            "--shape",
            type=click.Choice(get_args(Shape)),
            default="uniform",
            help="How clicks spread over a list that has no weights.",
        ),
        click.option("--start", type=PATH, help="Table node,weight: where walks begin."),
    ]
    for option in reversed(options):
        command = option(command)
    return command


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

    options = Options(**{name: arguments.pop(name) for name in vars(Options())})
    run_rewire(options, **arguments)


@main.command()
@graph_options
def exposure(**arguments: Any) -> None:
    """Print node,exposure,visits,safe for the graph in EDGES."""
    from gamine.cli.actions import run_exposure

    run_exposure(**arguments)


@main.command()
@click.argument("folder", type=PATH)
def report(folder: Path) -> None:
    """Write FOLDER/report.html from the results of `gamine rewire`."""
    from gamine.report import write_report

    click.echo(f"Wrote {write_report(folder)}", err=True)


@main.command()
@click.argument("folder", type=PATH)
def example(folder: Path) -> None:
    """Copy a small simulated graph into FOLDER, to try the other commands on."""
    from gamine.example import copy_example

    click.echo(f"Wrote a simulated graph to {folder}: {', '.join(copy_example(folder))}", err=True)
