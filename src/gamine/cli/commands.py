"""The commands. Each imports its action only when it runs, so that `--help` is quick."""

from pathlib import Path
from typing import Any

import click

from gamine import __version__
from gamine.cli.flags import (
    PATH,
    Files,
    demote_flags,
    evaluate_flags,
    fit_flags,
    graph_flags,
    lists_flags,
    relevance_flags,
    rewire_flags,
)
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


@click.group(context_settings={"show_default": True, "help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
@click.pass_context
def main(context: click.Context) -> None:
    """Reduce exposure to harmful content in a recommendation graph by rewiring a few edges.

    A table may be CSV or other delimited text, JSON, Parquet, Feather, .xlsx, GraphML or GML;
    compressed or not; a file, a folder of parts, or - for the standard input.
    """
    context.with_resource(quiet_interruption())
    context.with_resource(plain_messages())
    context.with_resource(naming_flags())


@main.command()
@rewire_flags
def rewire(**arguments: Any) -> None:
    """Choose rewirings for the graph in EDGES, a table source,target[,weight]."""
    _run_plan(arguments)


@main.command()
@evaluate_flags
def evaluate(**arguments: Any) -> None:
    """Check and score anyone's plan for the graph in EDGES. An illegal step is an error."""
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


@main.command()
@demote_flags
def demote(**arguments: Any) -> None:
    """Find one penalty for each item, from RELEVANCE, a table source,target,relevance."""
    from gamine.cli.demotion import run_demote

    run_demote(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(ProblemOptions, arguments),
        from_names(DemotionOptions, arguments | {"frontier": not arguments["no_frontier"]}),
        out=arguments["out"],
        extension=arguments["extension"],
    )


@main.command()
@fit_flags
def fit(**arguments: Any) -> None:
    """Learn clicks, starts and alpha from LOG, a table walk,node[,time]."""
    from gamine.cli.fitting import run_fit

    run_fit(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(FitOptions, arguments),
        out=arguments["out"],
    )


@main.command()
@graph_flags
def exposure(**arguments: Any) -> None:
    """Print node,exposure,visits,safe for the graph in EDGES."""
    from gamine.cli.actions import run_exposure

    run_exposure(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(ProblemOptions, arguments),
    )


@main.command()
@relevance_flags
def relevance(**arguments: Any) -> None:
    """Write scores for --relevance: by ALS on EDGES, or by the cosine of embeddings or texts."""
    from gamine.cli.scoring import run_relevance

    run_relevance(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(RelevanceOptions, arguments),
        out=arguments["out"],
        model=arguments["model"],
    )


@main.command()
@lists_flags
def lists(**arguments: Any) -> None:
    """Make a graph from texts or embeddings, in which each item lists those most like it."""
    from gamine.cli.scoring import run_lists

    run_lists(
        from_names(Files, arguments),
        from_names(ReadOptions, arguments),
        from_names(RelevanceOptions, arguments),
        length=arguments["length"],
        out=arguments["out"],
        model=arguments["model"],
    )


@main.command()
@click.argument("folder", type=PATH)
def report(folder: Path) -> None:
    """Write FOLDER/report.html from the results of `rewire`, `evaluate` or `demote`."""
    from gamine.progress import stage
    from gamine.report import write_report

    with stage("Making the report"):
        page = write_report(folder)
    say(f"Wrote {page}")


@main.command()
@click.argument("folder", type=PATH)
def example(folder: Path) -> None:
    """Copy a small simulated graph into FOLDER, to try the other commands on."""
    from gamine.example import copy_example

    say(f"Wrote a simulated graph to {folder}: {', '.join(copy_example(folder))}")
