"""Claims 1, 2 and 8 again, under the discount of nDCG that the paper prints.

The paper discounts a target by its rank in relevance. We discount it by its place in the list,
which docs/departures.md explains. The choice affects every result with q above 0.
"""

from dataclasses import replace

from gamine.replication.cells.cell import BY_RANK, Cell
from gamine.replication.judging.scopes import on_default_graphs
from gamine.replication.studies.news import HARDER, NEWS
from gamine.replication.studies.quality import HALVES, HALVING, PRICE_OF_QUALITY, QUALITY_THRESHOLDS
from gamine.replication.study import FromCells, Measure, Request, Study


def _by_rank(measure: FromCells) -> FromCells:
    def cells_of(request: Request, dataset: str) -> list[Cell]:
        return [replace(cell, algorithm=BY_RANK) for cell in measure.cells(request, dataset)]

    return replace(measure, name=f"{measure.name}_by_rank", cells=cells_of, headlines=None)


MEASURES: dict[Measure, Measure] = {
    measure: _by_rank(measure) for measure in (HALVING, QUALITY_THRESHOLDS, NEWS)
}

STUDY = Study(
    repeats=[
        replace(
            part,
            name=f"{part.name}-rank",
            measures=[MEASURES[measure] for measure in part.measures],
            scope=on_default_graphs(part.scope),
        )
        for claim in (HALVES, PRICE_OF_QUALITY, HARDER)
        for part in claim.parts
    ]
)
