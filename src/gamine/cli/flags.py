"""The commands' flags, in the groups and the order of `--help`."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, get_args

import click
import cloup
from cloup import option_group

from gamine.cli import parsers
from gamine.doubts import Doubt
from gamine.options.algorithms import ALGORITHMS
from gamine.options.commands import (
    LENGTH,
    MEAN_QUALITY,
    QUALITY,
    USUAL_PAUSE,
    AnalysisOptions,
)
from gamine.options.model import Discount, RelativeTo, Shape
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadOptions
from gamine.options.scoring import MOST_FOR_EXACT_SEARCH, Confidence, RelevanceOptions, SearchMode
from gamine.options.search import SearchOptions
from gamine.options.tables import DecimalMark, Repeats

PATH = click.Path(path_type=Path)
Command = Callable[..., None]
Decorator = Callable[[Any], Any]


def together(*flags: Decorator) -> Decorator:
    """One decorator that adds all these flags or groups, which `--help` lists in this order."""

    def decorate(command: Command) -> Command:
        for flag in reversed(flags):
            command = flag(command)
        return command

    return decorate


def option(*names: str, **settings: Any) -> Decorator:
    """Return a flag. Unless it is `multiple` or a switch, giving it two values is an error."""
    if settings.get("multiple") or settings.get("is_flag"):
        return cloup.option(*names, **settings)
    # On its own, click would take the last value and drop the others.
    default, parse = settings.pop("default", None), settings.pop("callback", None)
    defaults = () if default is None else (default,)
    callback = partial(parsers.one_value, parse)
    return cloup.option(*names, multiple=True, default=defaults, callback=callback, **settings)


def _table(name: str, meaning: str, *, required: bool = False) -> Decorator:
    """Return a flag that takes the path of a table."""
    return option(name, type=PATH, metavar="FILE", required=required, help=meaning)


def _choice(name: str, choices: object, default: str | None, meaning: str) -> Decorator:
    """Return a flag that takes one of the values of the `Literal` type `choices`."""
    return option(name, type=click.Choice(get_args(choices)), default=default, help=meaning)


MAIN = "Main options"
out = option("--out", type=PATH, metavar="DIR", required=True, help="Folder for the results.")
costs = _table("--costs", "Table node,cost; costs in [0, 1].", required=True)
also = option(
    "--also",
    multiple=True,
    callback=parsers.heading_list,
    metavar="COLUMN,...",
    help="Columns of the costs that hold further kinds of harm, to score beside the main one.",
)
length = option("--length", default=LENGTH, help="Items in each list.")
extension = option(
    "--format",
    "extension",
    type=click.Choice(["csv", "xlsx"]),
    default="csv",
    help="Of the tables that are written.",
)

tables = together(
    option(
        "--columns",
        multiple=True,
        callback=parsers.headings,
        metavar="source=From,...",
        help="Your names for columns, or their positions from 1 in a file without a header.",
    ),
    option(
        "--missing",
        multiple=True,
        metavar="MARK",
        help="What stands for a missing id or cost, such as NA; give this once for each.",
    ),
    option("--delimiter", metavar="CHAR", help="What separates cells, if the guess fails."),
    _choice("--decimal", DecimalMark, None, "The decimal mark, where a column leaves it open."),
    option("--encoding", metavar="NAME", help="Of text files, such as latin-1 or shift-jis."),
    option(
        "--accept",
        type=click.Choice(get_args(Doubt)),
        multiple=True,
        metavar="NAME",
        help="Take doubtful input as it stands; give this once for each name that a refusal shows: "
        f"{', '.join(get_args(Doubt))}.",
    ),
)
reading_tables = option_group("Reading", tables)
reading_links = option_group(
    "Reading",
    _choice(
        "--repeats",
        Repeats,
        ReadOptions.repeats,
        "Refuse repeated pairs, or add them up; without weights, each row counts 1.",
    ),
    option("--drop-sinks", is_flag=True, help="Remove nodes without a list, repeatedly."),
    tables,
)
harm = option_group(
    "Costs",
    option(
        "--label",
        multiple=True,
        callback=parsers.label_costs,
        metavar="LABEL=COST",
        help="The cost column holds labels; give this once for each. * stands for all others.",
    ),
    option("--unlabelled", type=float, metavar="COST", help="Cost of a node without one."),
    option(
        "--harm-threshold",
        type=float,
        metavar="COST",
        help="Least cost that counts as harmful. Exposure uses the costs themselves.  "
        "[default: 0.5; for mms and segregation, 1]",
    ),
)
walks = option_group(
    "How users walk",
    option("--alpha", default=ProblemOptions.alpha, help="Chance that a walk ends at each step."),
    _choice("--shape", Shape, ProblemOptions.shape, "How clicks spread over an unweighted list."),
    _table("--start", "Table node,weight: where walks begin."),
)

# For the commands that find or check a plan: `rewire` and `evaluate`.
# The defaults of `rewire` are safe ones, and those of `evaluate` are the paper's rules.
scores = _table("--relevance", "Table source,target,relevance.")
ABOUT_QUALITY = "Least nDCG of a changed list; 0 allows any target."


def limits(*, safe: bool) -> Decorator:
    about_discount = "In nDCG, an item counts by its slot, its relevance rank, or its clicks."
    if safe:
        about_discount += "  [default: weight, if the edges have weights; else position]"
    return option_group(
        "Limits on a plan",
        option("--max-per-target", type=int, metavar="N", help="Most rewirings to one node."),
        option("--max-per-source", type=int, metavar="N", help="Most rewirings in one list."),
        _table("--avoid", "Table node: these never become a new target."),
        option(
            "--avoid-harmful/--no-avoid-harmful",
            is_flag=True,
            default=safe,
            help="Nor do harmful nodes.",
        ),
        option(
            "--avoid-sinks/--no-avoid-sinks",
            is_flag=True,
            default=safe,
            help="Nor do nodes without a list.",
        ),
        _table("--keep", "Table source[,target]: lists or edges that never change."),
        _choice("--discount", Discount, None if safe else ProblemOptions.discount, about_discount),
        _choice(
            "--relative-to",
            RelativeTo,
            ProblemOptions.relative_to,
            "With current, --quality is the share of its own nDCG that a list must keep.",
        ),
    )


analyses = together(
    also,
    _table("--later", "Edges of the same graph at another time, to test the plan on."),
    option(
        "--trade-off",
        callback=parsers.numbers,
        metavar="Q,Q,...",
        help="Also find exposure against budget under each of these thresholds.",
    ),
    option("--robustness", is_flag=True, help="Also score under wrong labels and other alphas."),
    option("--segregation", is_flag=True, help="Also score every step by segregation."),
    option("--no-bound", is_flag=True, help="Skip the bound on the best possible gain."),
    option("--seed", default=SearchOptions.seed, help="Of bl1, the wrong labels and the halves."),
    extension,
)
ANALYSES = "Tests and further output"

rewire = together(
    click.argument("edges", type=PATH),
    option_group(
        MAIN,
        costs,
        out,
        option("--budget", default=SearchOptions.budget, help="Most rewirings to make."),
        scores,
        option(
            "--quality",
            type=float,
            help=f"{ABOUT_QUALITY}  [default: {QUALITY} with --relevance, else 0]",
        ),
    ),
    option_group(
        "Search",
        option(
            "--algorithm",
            type=click.Choice(list(ALGORITHMS)),
            default=SearchOptions.algorithm,
            metavar="NAME",
            help="One of those below.",
        ),
        option("--until", type=float, metavar="SHARE", help="Stop once at most this is left."),
        option("--refine", is_flag=True, help="Improve on gamine by local search (slower)."),
        option(
            "--recheck",
            default=SearchOptions.recheck,
            help="gamine: how many edges' best moves get an exact gain.",
        ),
    ),
    limits(safe=True),
    walks,
    option_group(
        ANALYSES,
        option(
            "--holdout",
            metavar="COLUMN",
            help="It names independent samples: plan on half of them, and score on the rest.",
        ),
        analyses,
    ),
    harm,
    reading_links,
)

evaluate = together(
    click.argument("edges", type=PATH),
    option_group(
        MAIN,
        costs,
        _table("--rewirings", "Table source,old_target,new_target.", required=True),
        out,
        scores,
        option("--quality", default=ProblemOptions.quality, help=ABOUT_QUALITY),
    ),
    limits(safe=False),
    walks,
    option_group(
        ANALYSES,
        option(
            "--every",
            default=AnalysisOptions.every,
            metavar="N",
            help="Give exposure after every Nth step and the last. Every step is still checked.",
        ),
        analyses,
    ),
    harm,
    reading_links,
)

exposure = together(
    click.argument("edges", type=PATH), option_group(MAIN, costs), walks, harm, reading_links
)

audit = together(
    click.argument("edges", type=PATH),
    option_group(MAIN, costs, out, also, extension),
    walks,
    harm,
    reading_links,
)

demote = together(
    click.argument("relevance", type=PATH),
    option_group(
        MAIN,
        costs,
        out,
        length,
        option("--quality", default=ProblemOptions.quality, help="Least nDCG of any list."),
    ),
    option_group(
        "The goal (at most one)",
        option(
            "--mean-quality",
            type=float,
            metavar="Q",
            help="Keep this mean nDCG per view. How strict that is depends on the scale of your "
            f"scores.  [default: {MEAN_QUALITY}]",
        ),
        option("--until", type=float, metavar="SHARE", help="Leave at most this of the exposure."),
        option("--price", type=float, help="Give up this much nDCG for one unit of exposure."),
        _table("--penalties", "Table node,penalty: score these, with no search."),
    ),
    walks,
    option_group(
        "Output",
        also,
        option("--no-frontier", is_flag=True, help="Skip the other prices, and the simple rivals."),
        extension,
    ),
    harm,
    reading_links,
)

fit = together(
    click.argument("log", type=PATH),
    option_group(
        MAIN,
        _table("--edges", "Table source,target: the links that users saw.", required=True),
        out,
        option(
            "--smoothing",
            type=float,
            metavar="M",
            help="Clicks to spread over each list; by default, what best predicts held-out walks.",
        ),
        option(
            "--max-pause",
            type=float,
            metavar="SECONDS",
            help="End a walk at a longer pause; inf turns that off.  "
            f"[default: {USUAL_PAUSE}, if the log has times]",
        ),
        option(
            "--time-format",
            metavar="FORM",
            help="Where times have several readings: a strptime pattern, or s, ms, us, ns or days.",
        ),
    ),
    reading_links,
)

# For the commands that rank candidates: `relevance` and `lists`.
contents = together(
    _table("--embeddings", "Table node,embedding, or node and numbers."),
    _table("--texts", "Table node,text, to embed."),
    option(
        "--model",
        type=PATH,
        metavar="NAME",
        help="With --texts: a folder, or a name on Hugging Face. The default, all-MiniLM-L6-v2, "
        "knows only English, and reads the first 256 tokens.",
    ),
)
candidates = option_group(
    "Candidates",
    option("--candidates", default=RelevanceOptions.candidates, help="New targets per list."),
    _choice(
        "--search",
        SearchMode,
        RelevanceOptions.search,
        f"How to find them; auto is exact up to {MOST_FOR_EXACT_SEARCH:,} nodes.",
    ),
)

lists = together(option_group(MAIN, contents, out, length), candidates, reading_tables)

relevance = together(
    click.argument("edges", type=PATH),
    option_group(MAIN, _table("--out", "A .csv, .parquet or .xlsx file.", required=True), contents),
    candidates,
    option_group(
        "ALS, without embeddings or texts",
        option("--factors", type=int, help="By default a sixth of the lists, up to 300."),
        _choice(
            "--confidence",
            Confidence,
            RelevanceOptions.confidence,
            "sigmoid weighs an edge below an absent one, and log above.",
        ),
        option("--seed", default=RelevanceOptions.seed, help="Of the first factors."),
    ),
    reading_links,
)
