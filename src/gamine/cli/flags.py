"""The commands' flags, and the parsers of their values.

A flag's value goes to the field of the same name, in `Files` or in a dataclass of options.py.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import get_args

import click

from gamine.errors import InputError
from gamine.options import (
    LENGTH,
    MEAN_QUALITY,
    MOST_FOR_EXACT_SEARCH,
    Algorithm,
    AnalysisOptions,
    Confidence,
    DecimalMark,
    Discount,
    Heading,
    ProblemOptions,
    ReadOptions,
    RelativeTo,
    RelevanceOptions,
    Repeats,
    SearchMode,
    SearchOptions,
    Shape,
)

PATH = click.Path(path_type=Path)
Command = Callable[..., None]


@dataclass(frozen=True)
class Files:
    """The tables that a command reads."""

    edges: Path | None = None
    costs: Path | None = None
    relevance: Path | None = None
    start: Path | None = None
    avoid: Path | None = None
    keep: Path | None = None
    later: Path | None = None
    rewirings: Path | None = None
    penalties: Path | None = None
    log: Path | None = None
    embeddings: Path | None = None
    texts: Path | None = None

    def __post_init__(self) -> None:
        if list(self.given.values()).count(Path("-")) > 1:
            raise InputError("only one table can come from the standard input")

    @property
    def given(self) -> dict[str, Path]:
        return {name: path for name, path in vars(self).items() if path}


def together(*flags: Callable[[Command], Command]) -> Callable[[Command], Command]:
    """One decorator that adds all these flags, which `--help` then lists in this order."""

    def decorate(command: Command) -> Command:
        for flag in reversed(flags):
            command = flag(command)
        return command

    return decorate


def _pairs(
    texts: list[str], form: str, split: Callable[[str, str], tuple[str, str, str]]
) -> dict[str, str]:
    """Parse texts of the form KEY=VALUE. `split` decides which of several `=` divides the two."""
    pairs: dict[str, str] = {}
    for text in texts:
        key, _, value = (part.strip() for part in split(text, "="))
        if not (key and value):
            raise click.BadParameter(f"{text!r} is not of the form {form}")
        if pairs.setdefault(key, value) != value:
            raise click.BadParameter(f"{key!r} is given as both {pairs[key]!r} and {value!r}")
    return pairs


def _headings(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, Heading]:
    """Parse --columns. A number is a position, unless it is in quotes."""
    # A heading may contain commas, so split only at a comma that the next `name=` follows.
    items = [item for text in texts for item in re.split(r",(?=\s*\w+\s*=)", text)]
    return {
        name: int(value) if value.isdecimal() else re.sub(r"""^(["'])(.*)\1$""", r"\2", value)
        for name, value in _pairs(items, "source=From", str.partition).items()
    }


def _costs(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> dict[str, float]:
    """Parse --label. A label may contain `=`, so its cost follows the last one."""
    pairs = _pairs(list(texts), "LABEL=COST", str.rpartition)
    if crowded := [label for label in pairs if re.search(r"=[\d.]+\s*,", label)]:
        raise click.BadParameter(f"{crowded[0]!r} holds several labels; give --label once for each")
    return {label: click.FLOAT(cost) for label, cost in pairs.items()}


def _numbers(_: click.Context, __: click.Parameter, text: str | None) -> list[float]:
    return [] if text is None else [click.FLOAT(item) for item in text.split(",")]


# For every command that reads tables.
table_flags = together(
    click.option(
        "--columns",
        multiple=True,
        callback=_headings,
        metavar="source=From,...",
        help="Your names for columns, or their positions from 1 in a file without a header.",
    ),
    click.option(
        "--missing",
        multiple=True,
        metavar="MARK",
        help="What stands for a missing id or cost, such as NA; give this once for each.",
    ),
    click.option("--delimiter", metavar="CHAR", help="What separates cells, if the guess fails."),
    click.option(
        "--decimal",
        type=click.Choice(get_args(DecimalMark)),
        help="The decimal mark, where a column of a text file leaves it open.",
    ),
    click.option("--encoding", metavar="NAME", help="Of text files, such as latin-1 or shift-jis."),
)

# For every command that reads a graph.
link_flags = together(
    table_flags,
    click.option(
        "--repeats",
        type=click.Choice(get_args(Repeats)),
        default=ReadOptions.repeats,
        help="Refuse repeated edges, or add them up; without weights, each row counts 1.",
    ),
    click.option("--drop-sinks", is_flag=True, help="Remove nodes without a list, repeatedly."),
)

edge_flags = together(click.argument("edges", type=PATH), link_flags)

# For the commands that compute exposure.
walk_flags = together(
    click.option("--costs", type=PATH, required=True, help="Table node,cost; costs in [0, 1]."),
    click.option(
        "--label",
        multiple=True,
        callback=_costs,
        metavar="LABEL=COST",
        help="The cost column holds labels; give this once for each. * stands for all others.",
    ),
    click.option("--unlabelled", type=float, metavar="COST", help="Cost of a node without one."),
    click.option(
        "--alpha", default=ProblemOptions.alpha, help="Chance that a walk ends at each step."
    ),
    click.option(
        "--shape",
        type=click.Choice(get_args(Shape)),
        default=ProblemOptions.shape,
        help="How clicks spread over a list that has no weights.",
    ),
    click.option("--start", type=PATH, help="Table node,weight: where walks begin."),
)

graph_flags = together(edge_flags, walk_flags)

# For the commands that write a folder of results: `rewire` and `evaluate`.
plan_flags = together(
    graph_flags,
    click.option("--out", type=PATH, required=True, help="Folder for the results."),
    click.option("--relevance", type=PATH, help="Table source,target,relevance."),
    click.option(
        "--quality",
        default=ProblemOptions.quality,
        help="Least nDCG of a changed list; 0 allows any target.",
    ),
    click.option(
        "--discount",
        type=click.Choice(get_args(Discount)),
        default=ProblemOptions.discount,
        help="In nDCG, an item counts by its slot, its relevance rank, or its share of the clicks.",
    ),
    click.option(
        "--relative-to",
        type=click.Choice(get_args(RelativeTo)),
        default=ProblemOptions.relative_to,
        help="With current, --quality is the share of its own nDCG that a list must keep.",
    ),
    click.option("--max-per-target", type=int, metavar="N", help="Most rewirings to one node."),
    click.option("--max-per-source", type=int, metavar="N", help="Most rewirings in one list."),
    click.option("--avoid", type=PATH, help="Table node: these never become a new target."),
    click.option("--avoid-sinks", is_flag=True, help="Nor do nodes without a list."),
    click.option(
        "--keep", type=PATH, help="Table source[,target]: lists or edges that never change."
    ),
    click.option(
        "--trade-off",
        callback=_numbers,
        metavar="Q,Q,...",
        help="Also find exposure against budget under each of these thresholds.",
    ),
    click.option(
        "--robustness", is_flag=True, help="Also score under wrong labels and other alphas."
    ),
    click.option(
        "--later", type=PATH, help="Edges of the same graph at another time, to test the plan on."
    ),
    click.option("--segregation", is_flag=True, help="Also score every step by segregation."),
    click.option(
        "--harm-threshold",
        default=SearchOptions.harm_threshold,
        help="Least cost that mms and segregation count as harmful.",
    ),
    click.option(
        "--seed", default=SearchOptions.seed, help="Of bl1, the wrong labels and the halves."
    ),
    click.option("--no-bound", is_flag=True, help="Skip the bound on the best possible gain."),
    click.option("--format", "extension", type=click.Choice(["csv", "xlsx"]), default="csv"),
)

rewire_flags = together(
    plan_flags,
    click.option("--budget", default=SearchOptions.budget, help="Most rewirings to make."),
    click.option(
        "--until", type=float, metavar="SHARE", help="Stop once at most this share is left."
    ),
    click.option(
        "--algorithm", type=click.Choice(get_args(Algorithm)), default=SearchOptions.algorithm
    ),
    click.option(
        "--holdout",
        metavar="COLUMN",
        help="It names independent samples: plan on half of them, and score on the rest.",
    ),
    click.option("--refine", is_flag=True, help="Improve on gamine by local search (slower)."),
    click.option(
        "--recheck",
        default=SearchOptions.recheck,
        help="gamine: how many edges' best moves get an exact gain.",
    ),
)

evaluate_flags = together(
    plan_flags,
    click.option(
        "--rewirings", type=PATH, required=True, help="Table source,old_target,new_target."
    ),
    click.option(
        "--every",
        default=AnalysisOptions.every,
        metavar="N",
        help="Give exposure after every Nth step and the last. Every step is still checked.",
    ),
)

demote_flags = together(
    click.argument("relevance", type=PATH),
    link_flags,
    walk_flags,
    click.option("--out", type=PATH, required=True, help="Folder for the results."),
    click.option("--length", default=LENGTH, help="Items in each list."),
    click.option("--price", type=float, help="The nDCG to give up for one unit of exposure."),
    click.option(
        "--mean-quality",
        type=float,
        metavar="Q",
        help=f"The highest price that keeps this mean nDCG per view.  [default: {MEAN_QUALITY}]",
    ),
    click.option(
        "--until", type=float, metavar="SHARE", help="The lowest price that leaves at most this."
    ),
    click.option("--penalties", type=PATH, help="Table node,penalty: score these; no search."),
    click.option("--quality", default=ProblemOptions.quality, help="Least nDCG of any list."),
    click.option("--no-frontier", is_flag=True, help="Skip the trial of about ten prices."),
    click.option("--format", "extension", type=click.Choice(["csv", "xlsx"]), default="csv"),
)

fit_flags = together(
    click.argument("log", type=PATH),
    click.option("--edges", type=PATH, required=True, help="Table source,target: the links."),
    click.option("--out", type=PATH, required=True, help="Folder for the results."),
    click.option(
        "--smoothing",
        type=float,
        metavar="M",
        help="Clicks to spread over each list; by default, what best predicts held-out walks.",
    ),
    link_flags,
)

# For the commands that rank candidates: `relevance` and `lists`.
ranking_flags = together(
    click.option("--embeddings", type=PATH, help="Table node,embedding, or node and numbers."),
    click.option("--texts", type=PATH, help="Table node,text, to embed with all-MiniLM-L6-v2."),
    click.option("--model", type=PATH, help="With --texts: the folder of a model to use."),
    click.option(
        "--candidates", default=RelevanceOptions.candidates, help="New targets to score per list."
    ),
    click.option(
        "--search",
        type=click.Choice(get_args(SearchMode)),
        default=RelevanceOptions.search,
        help=f"How to find candidates; auto is exact up to {MOST_FOR_EXACT_SEARCH:,} nodes.",
    ),
)

lists_flags = together(
    click.option("--out", type=PATH, required=True, help="Folder for the lists and their scores."),
    click.option("--length", default=LENGTH, help="Items in each list."),
    ranking_flags,
    table_flags,
)

relevance_flags = together(
    edge_flags,
    click.option("--out", type=PATH, required=True, help="A .csv, .parquet or .xlsx file."),
    ranking_flags,
    click.option("--factors", type=int, help="ALS: by default a sixth of the lists, up to 300."),
    click.option(
        "--confidence",
        type=click.Choice(get_args(Confidence)),
        default=RelevanceOptions.confidence,
        help="ALS: sigmoid weighs an edge below an absent one, and log above.",
    ),
    click.option("--seed", default=RelevanceOptions.seed, help="ALS: seed of the first factors."),
)
