"""How long a rewiring takes, by the size of the graph and by the quality threshold."""

from dataclasses import replace
from itertools import product
from typing import Any

from gamine.replication.calls import Call
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.premises import Premises
from gamine.replication.presets.settings import ROLES, Settings
from gamine.replication.studies.timing.quantities import (
    power_of_n,
    precomputation_with_quality,
    time_under_strict_quality,
)
from gamine.replication.study import (
    Claim,
    FromDatasets,
    FromPreset,
    Inputs,
    Output,
    Part,
    Request,
    Study,
)

# Each of these lists holds pairs of an algorithm and its q.
BOTH_METHODS = [
    *product(("gamine", "plain"), (0.0, 0.99)),
    ("mms", 0.99),
    ("mms-unpruned", 0.99),
]
EACH_QUALITY = [
    *(("gamine", q) for q in (*(step / 20 for step in range(1, 20)), 0.99)),
    *(("plain", q) for q in (0.0, 0.05, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)),
]
COMPARED = [*product(("gamine", "plain"), (0.05, 0.99)), ("plain", 0.0)]  # in the claim
SMALL_GRAPH = "a graph of at most 300,000 edges"


def _from_the_preset(settings: Settings) -> dict[str, Any]:
    shared = settings.model_dump(include={"recheck", "discount", "relative_to"})
    return {"settings": shared, "repeats": settings.timing_repeats}


def _by_quality(request: Request) -> dict[str, Any]:
    """Return the arguments for all thresholds, or for those that the claim compares."""
    methods = COMPARED if request.seeds else EACH_QUALITY
    return {"methods": methods} | _from_the_preset(request.settings)


def _by_size(settings: Settings) -> Inputs | None:
    if not settings.timing_sizes:
        return None
    return Inputs(
        {"sizes": settings.timing_sizes, "seed": settings.seed} | _from_the_preset(settings)
    )


TIMES = FromDatasets(
    "timing",
    Call("studies.timing.measures:repeated_times", methods=BOTH_METHODS),
    ROLES,
    key="timing_datasets",
    arguments=lambda request: _from_the_preset(request.settings),
    costs=["B1"],
    timed=True,
)
TIMES_BY_QUALITY = FromDatasets(
    "timing_by_quality",
    Call("studies.timing.measures:repeated_times"),
    ["small_video"],
    arguments=_by_quality,
    costs=["B1"],
    timed=True,
)
TIMES_BY_SIZE = FromPreset(
    "timing_by_size",
    Call("studies.timing.measures:times_by_size"),
    _by_size,
    key="timing_sizes",
    timed=True,
)

STRICT_IS_FASTER = Part(
    "5c",
    "A larger q is faster",
    "The plain algorithm's round takes less time at q = 0.99 than at q = 0.05.",
    quantity="ratio of the two times",
    values=Call(time_under_strict_quality, algorithm="plain"),
    measures=[TIMES_BY_QUALITY],
    criterion=Criterion(high=1, strict=True),
    scope=scopes.on_default_graphs(scopes.each_graph),
    needs=SMALL_GRAPH,
    premises=Premises(quality=0.99),
)

ABOUT_TIMES = (
    "REM is the problem without a quality threshold, and QREM that with one. A line joins one "
    "dataset's graphs, and a point is the least of the repeated timings. Plain Gamine follows the "
    "paper's pseudocode. Unpruned MMS tries every rewiring, and pruned MMS skips hopeless ones."
)

STUDY = Study(
    [
        Output(
            "fig05_time_per_rewiring",
            "Time per rewiring",
            Call("studies.timing.figures:time_per_rewiring"),
            [TIMES],
            caption="Times are means over the first ten rewirings, or three for plain Gamine. "
            f"{ABOUT_TIMES}",
            numbers=Call("drawing.numbers:least_times"),
            paper="Gamine's time grows about linearly, and that of unpruned MMS about "
            "quadratically.",
            for_one_graph=True,
        ),
        Output(
            "fig22_precomputation_time",
            "Time for precomputation, before the first rewiring",
            Call("studies.timing.figures:precomputation_time"),
            [TIMES],
            caption=ABOUT_TIMES,
            numbers=Call("drawing.numbers:least_times"),
            paper="Gamine's precomputation grows about linearly, and that of MMS unpredictably.",
            for_one_graph=True,
        ),
        Output(
            "fig23_time_by_quality",
            "Gamine's time by quality threshold",
            Call("studies.timing.figures:time_by_quality"),
            [TIMES_BY_QUALITY],
            caption="The plain algorithm follows the paper's pseudocode, and scans every "
            "permitted rewiring. Our engine skips most edges. A point is the least of "
            "the repeated timings, and each panel has its own scale.",
            numbers=Call("drawing.numbers:least_times"),
            paper="The larger q, the faster Gamine, most of all for a large d.",
            for_one_graph=True,
        ),
        Output(
            "fig37_time_by_size",
            "Time per round on one family of simulated graphs",
            Call("studies.timing.figures:time_by_size"),
            [TIMES_BY_SIZE],
            caption="A round finds one rewiring. Faint points are timings, and lines join their "
            "medians. The power is the fitted exponent of time against nodes: 1 is "
            "linear, and 2 is quadratic.",
        ),
    ],
    [
        Claim(
            5,
            "A round's time is linear for Gamine, quadratic for unpruned MMS; a larger q is faster",
            "powers of about 1 and 2 (Figure 5), and Figure 23",
            [
                Part(
                    "5a",
                    "Gamine's rounds take at most linear time",
                    "On simulated graphs, the time of Gamine's round grows no faster than n to the "
                    "power 1.5.",
                    quantity="fitted power of n",
                    values=Call(power_of_n, algorithm="gamine"),
                    measures=[TIMES_BY_SIZE],
                    criterion=Criterion(high=1.5),
                    paper="about 1",
                    scope=scopes.synthetic_graphs,
                    needs="enough sizes under the key `timing_sizes`",
                ),
                Part(
                    "5b",
                    "Unpruned MMS takes quadratic time",
                    "On simulated graphs, a round of unpruned MMS slows faster than n to the power "
                    "1.5.",
                    quantity="fitted power of n",
                    values=Call(power_of_n, algorithm="mms-unpruned"),
                    measures=[TIMES_BY_SIZE],
                    criterion=Criterion(low=1.5, strict=True),
                    paper="about 2",
                    scope=scopes.synthetic_graphs,
                    needs="enough sizes under the key `timing_sizes`",
                ),
                STRICT_IS_FASTER,
                Part(
                    "5d",
                    "Precomputation is much faster without q",
                    "The plain algorithm's precomputation takes at least 5 times as long at "
                    "q = 0.99 as at q = 0.",
                    quantity="ratio of the two times",
                    values=Call(precomputation_with_quality),
                    measures=[TIMES_BY_QUALITY],
                    criterion=Criterion(low=5),
                    scope=scopes.on_default_graphs(scopes.each_graph),
                    needs=SMALL_GRAPH,
                ),
            ],
        )
    ],
    [
        replace(
            STRICT_IS_FASTER,
            name="5c-engine",
            sentence="Our engine's round takes less time at q = 0.99 than at q = 0.05.",
            values=Call(time_under_strict_quality, algorithm="gamine"),
            needs="",
        )
    ],
)
