"""Our question: does the model predict what people do, in walks that it has not seen?"""

from typing import Any

from gamine.replication.calls import Call
from gamine.replication.datasets.sources import WALK_FILES
from gamine.replication.presets.settings import Settings
from gamine.replication.study import FromPreset, Inputs, Output, Study

STAND_IN = "Topics stand in for harm."
REPLAY = (
    "At a rewired link, a replay goes on as real walks from the new target did, which assumes that "
    "the link keeps its clicks."
)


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
            "The model's predictions for held-out walks",
            Call("studies.people.figures:predictions"),
            [PEOPLE_PREDICTIONS],
            caption=f"{STAND_IN} A point is one topic and split, and the bar and the number give "
            "the median. Each of the first four models adds one thing to the one above "
            "it.",
        ),
        Output(
            "fig39_replays",
            "What plans promise, and what they remove in a replay of held-out walks",
            Call("studies.people.figures:gains_by_size"),
            [PEOPLE_PLANS],
            caption=f"{STAND_IN} {REPLAY} Lines are medians over topics and splits, with the "
            "middle half shaded. Smoothed counts add a few clicks to every link. "
            "Without a model, the most clicked links into the topic are redirected.",
        ),
        Output(
            "fig40_candidates",
            "Replayed gains, by the pages that may become a new target",
            Call("studies.people.figures:gains_by_candidates"),
            [PEOPLE_PLANS, PEOPLE_CANDIDATES],
            caption=f"{STAND_IN} {REPLAY} Plans are from all games. A point is the median over "
            "topics and splits, and its line spans the middle half. The lead in (b) is "
            "taken within each topic and split.",
        ),
    ]
)
