"""Our question: does the model predict what people do, in walks that it has not seen?"""

from typing import Any

from gamine.replication.calls import Call
from gamine.replication.datasets.sources import WALK_FILES
from gamine.replication.presets.settings import Settings
from gamine.replication.study import FromPreset, Inputs, Output, Study


def _walks(settings: Settings, **arguments: Any) -> Inputs | None:
    if not (name := settings.walks):
        return None
    folder = settings.paths.raw(name)
    keys = {"dataset": name, "simulated": settings.raw[name].kind.startswith("simulated")}
    arguments |= {"folder": folder, "seed": settings.seed, "keys": keys}
    return Inputs(arguments, files=[folder / file for file in WALK_FILES])


def _walks_and_search(settings: Settings) -> Inputs | None:
    return _walks(settings, search=settings.model_dump(include={"budget", "recheck"}))


PEOPLE_PREDICTIONS = FromPreset(
    "people_predictions",
    Call("studies.people.measures:predicted_costs"),
    _walks,
    key="walks",
    headlines=Call("studies.people.headlines:predictions"),
)
PEOPLE_PLANS = FromPreset(
    "people_plans",
    Call("studies.people.measures:removed_costs"),
    _walks_and_search,
    key="walks",
    headlines=Call("studies.people.headlines:replays"),
)
PEOPLE_CANDIDATES = FromPreset(
    "people_candidates",
    Call("studies.people.measures:by_candidates"),
    _walks_and_search,
    key="walks",
    headlines=Call("studies.people.headlines:replays_by_candidates"),
)

STUDY = Study(
    [
        Output(
            "fig36_people",
            "The model against held-out walks",
            Call("studies.people.figures:people"),
            [PEOPLE_PREDICTIONS, PEOPLE_PLANS, PEOPLE_CANDIDATES],
            setting="topics stand in for harm; replay assumes that a rewired link keeps its clicks",
        ),
    ]
)
