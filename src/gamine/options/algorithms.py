"""The built-in algorithms. All that the tool and the pipeline know of one is its entry here."""

from typing import NamedTuple


class Algorithm(NamedTuple):
    name: str  # in options, presets and paths
    search: str  # its subclass of `Search`, as module:class within `gamine.algorithms`
    label: str  # in figures and tables
    help: str
    options: tuple[str, ...] = ()  # those that affect it, besides `budget` and `until`
    rival: bool = False  # whether an experiment includes it by default


_ENTRIES = (
    Algorithm(
        "gamine",
        "greedy:Gamine",
        "Gamine",
        "The paper's: the most promising rewiring at each step.",
        ("recheck", "refine"),
        rival=True,
    ),
    Algorithm(
        "batch",
        "batch:Batch",
        "Batch",
        "Many at once; far quicker for budgets in the thousands.",
        ("recheck",),
        rival=True,
    ),
    Algorithm(
        "naive",
        "exhaustive:Naive",
        "naive",
        "The best of all rewirings at each step; small graphs only.",
    ),
    Algorithm(
        "exact", "exhaustive:Exact", "exact", "The same choice, in less memory; small graphs only."
    ),
    Algorithm(
        "busiest-link",
        "baselines:BusiestLink",
        "Busiest link",
        "A strong, simple rival: redirects the busiest link to harm.",
        rival=True,
    ),
    Algorithm(
        "in-degree",
        "baselines:LargestInDegrees",
        "In-degree",
        "The paper's simple rule: starts from often listed harmful items.",
        rival=True,
    ),
    Algorithm(
        "bl1",
        "baselines:RandomRewiring",
        "BL1",
        "Baseline: rewires at random.",
        ("seed",),
        rival=True,
    ),
    Algorithm(
        "bl2",
        "baselines:MostExposedTarget",
        "BL2",
        "Baseline: starts from the most exposed old target.",
        rival=True,
    ),
    Algorithm(
        "bl3",
        "baselines:MostVisitedSource",
        "BL3",
        "Baseline: starts from the most visited source.",
        rival=True,
    ),
    Algorithm(
        "bl4",
        "baselines:OneShot",
        "BL4",
        "Baseline: chooses all rewirings from the first estimates.",
        rival=True,
    ),
    Algorithm(
        "mms",
        "mms:PrunedMms",
        "MMS, pruned",
        "A rival that shortens the longest stay among harmful items.",
        ("harm_threshold",),
        rival=True,
    ),
    Algorithm(
        "mms-unpruned",
        "mms:UnprunedMms",
        "MMS, unpruned",
        "The same moves, found slowly; small graphs only.",
        ("harm_threshold",),
    ),
)
ALGORITHMS = {algorithm.name: algorithm for algorithm in _ENTRIES}
