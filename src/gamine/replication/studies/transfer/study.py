"""Our question: does a plan survive on a graph that it was not made for?"""

from collections.abc import Iterator

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.datasets.specs import TransferTest
from gamine.replication.degrees import usual_among
from gamine.replication.presets.settings import Settings
from gamine.replication.study import FromPreset, Inputs, Output, Study, stand_ins


def usable_tests(settings: Settings) -> dict[str, TransferTest]:
    """Return the preset's tests whose datasets are all available, by title."""
    tests = settings.transfer.items()
    return {title: test for title, test in tests if settings.usable(test.datasets) == test.datasets}


def _of_each_test(settings: Settings) -> Inputs | None:
    if not (tests := usable_tests(settings)):
        return None
    entries = {
        title: {"test": test.plain(), "dataset": settings.datasets[test.here].plain()}
        for title, test in tests.items()
    }
    search = settings.model_dump(include={"budget", "recheck", "seed"})
    names = [dataset for test in tests.values() for dataset in test.datasets]
    degrees = {name: usual_among(settings.degrees_of(name)) for name in names}
    remarks = [remark for name in degrees for remark in stand_ins(settings, name, ["B1"])]
    arguments = {"datasets": settings.paths.datasets, "degrees": degrees, "search": search}
    return Inputs({"tests": entries} | arguments, names, remarks=remarks)


def survival(transfers: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the share left where a plan was made, and where each method was then scored."""
    rows = transfers.assign(variant=transfers.test + ": " + transfers.there, seed=0)
    yield rows.assign(part="survival-" + rows.method, value=rows.left_there)
    plans = rows[rows.method == "plan"]
    yield plans.assign(part="survival-where-planned", value=plans.left_here)
    yield plans.assign(part="survival-steps-applied", value=plans.applied)


TRANSFER = FromPreset(
    "transfer",
    Call("studies.transfer.measures:transfer_tests"),
    _of_each_test,
    key="transfer",
    headlines=Call(survival),
)

STUDY = Study(
    [
        Output(
            "fig34_plan_survival",
            "Does a plan survive on another graph?",
            Call("studies.transfer.figures:plan_survival"),
            [TRANSFER],
            caption="Gamine's plan is made on one graph, and scored on the graph that a row "
            "names. Blocking takes the most visited harmful nodes off every list. A new "
            "plan is made on that other graph.",
            setting="q = 0, α = 0.05, cost B1",
        ),
    ]
)
