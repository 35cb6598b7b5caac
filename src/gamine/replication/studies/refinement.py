"""Our question: how much more than Gamine could any plan remove?"""

from collections.abc import Iterator

import pandas as pd

from gamine.replication.calls import Call
from gamine.replication.cells.cell import BOUND, Cell, cells
from gamine.replication.presets.settings import NEWS_ROLES
from gamine.replication.study import FromCells, Output, Request, Study


def _greedy_refined_and_bound(request: Request, dataset: str) -> list[Cell]:
    cost = "R1" if request.settings.role_of.get(dataset) in NEWS_ROLES else "B1"
    methods = ["gamine", "refined", BOUND]
    return cells([dataset], algorithm=methods, cost=[cost], quality=[0, 0.95, 0.99])


def shares_left(finals: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Yield the shares left by Gamine and by its refinement, and the bound on them."""
    conditions = "cost " + finals.cost + ", q = " + finals.quality.astype(str)
    yield finals.assign(
        part=finals.algorithm + "-left", variant=conditions, seed=0, value=finals.left
    )


BEYOND_GREEDY = FromCells(
    "beyond_greedy",
    Call("measures.curves:final_exposures"),
    ["small_video", "all_news"],
    cells=_greedy_refined_and_bound,
    headlines=Call(shares_left),
)

STUDY = Study(
    [
        Output(
            "fig29_beyond_greedy",
            "Gamine, its refinement, and a bound on any plan",
            Call("drawing.comparisons:beyond_greedy"),
            [BEYOND_GREEDY],
            caption="Refining revises Gamine's finished plan, within the same number of "
            "rewirings. No plan with that many can leave less than the bound.",
            for_one_graph=True,
        ),
    ]
)
