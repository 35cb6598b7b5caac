"""Our question: what does one penalty for each item achieve, beside a plan of rewirings?"""

from gamine.replication.calls import Call
from gamine.replication.presets.settings import Settings
from gamine.replication.studies.transfer.study import usable_tests
from gamine.replication.study import USUAL, FromDatasets, FromPreset, Inputs, Output, Study

BY_METHOD = Call("studies.demotion.headlines:by_method")


def _knowing(name: str, share: float) -> FromDatasets:
    """Declare the measure in which the methods know this share of the harmful labels."""
    return FromDatasets(
        name,
        Call("studies.demotion.measures:with_known_labels", known=share),
        key="demotion",
        costs=["B1"],
        arguments=lambda request: {"seed": request.settings.seed},
        headlines=BY_METHOD,
    )


def _pairs_of_graphs(settings: Settings) -> Inputs | None:
    """Return the transfer tests that name datasets under `there`, which have relevance scores."""
    tests = {title: test for title, test in usable_tests(settings).items() if test.there}
    if not (tests and settings.usable(settings.demotion)):
        return None
    entries = {title: test.plain() for title, test in tests.items()}
    return Inputs(
        {"tests": entries, "datasets": settings.paths.datasets},
        [dataset for test in tests.values() for dataset in test.datasets],
    )


DEMOTION = _knowing("demotion", 1.0)
DEMOTION_HALF = _knowing("demotion_half", 0.5)
DEMOTION_FIFTH = _knowing("demotion_fifth", 0.2)
DEMOTION_BY_ALPHA = FromDatasets(
    "demotion_by_alpha",
    Call("studies.demotion.measures:by_alpha"),
    key="demotion",
    costs=["B1"],
    headlines=Call("studies.demotion.headlines:by_alpha"),
)
DEMOTION_OLD = FromPreset(
    "demotion_old",
    Call("studies.demotion.measures:with_old_penalties"),
    _pairs_of_graphs,
    key="transfer",
    headlines=BY_METHOD,
)

STUDY = Study(
    [
        Output(
            "fig35_demotion",
            "One penalty for each item, against simpler rules and against plans",
            Call("studies.demotion.figures:demotion"),
            [DEMOTION_BY_ALPHA, DEMOTION],
            caption="Look-ahead lowers each item's score by the harm that it leads to, and cost "
            "alone by its own cost. The loss is the fall in the mean nDCG per view. "
            "Curves follow the methods as penalties grow, and are interpolated linearly "
            "between prices. The dotted line is the loss at which the other panels are "
            "read.",
            setting="d = 5, uniform shape, cost B1, all labels known; plans at q = 0.95",
        ),
        Output(
            "fig38_demotion_in_doubt",
            "One penalty for each item, when labels are missing or the penalties are old",
            Call("studies.demotion.figures:demotion_in_doubt"),
            [DEMOTION_HALF, DEMOTION_FIFTH],
            caption="Look-ahead lowers each item's score by the harm that it leads to, and cost "
            "alone by its own cost. A point is one seed or date.",
            setting=f"{USUAL}, cost B1",
            optional=[DEMOTION_OLD],
        ),
    ]
)
