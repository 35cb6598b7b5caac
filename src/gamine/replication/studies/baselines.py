"""Gamine against the paper's four baselines, and against a preset's own methods."""

from gamine.replication.calls import Call
from gamine.replication.cells.cell import Cell, cells
from gamine.replication.cells.methods import with_seed
from gamine.replication.judging import scopes
from gamine.replication.judging.criterion import POSITIVE
from gamine.replication.judging.quantities import lead_of
from gamine.replication.study import Claim, FromCells, Output, Part, Request, Study


def _of_each_method(request: Request, dataset: str) -> list[Cell]:
    """List the runs of Gamine and the baselines. Own methods join them, except for a claim."""
    settings = request.settings
    random = [with_seed("bl1", seed) for seed in request.seeds_of(dataset)]
    own = [] if request.seeds else settings.usual_methods
    return cells([dataset], algorithm=["gamine", *random, "bl2", "bl3", "bl4", *own], d=[10, 5])


BASELINES = FromCells(
    "baselines", Call("measures.curves:exposure_curves"), ["small_video"], cells=_of_each_method
)

BEATS_BASELINES = Claim(
    3,
    "Gamine beats BL1 to BL4, of which BL3 and BL4 are strong",
    "Figure 3",
    [
        Part(
            "3a",
            "Gamine beats every baseline",
            "Gamine leaves less exposure than each of BL1 to BL4.",
            quantity="lead in the share left",
            values=Call(lead_of, algorithm="gamine", rivals=["bl1", "bl2", "bl3", "bl4"]),
            measures=[BASELINES],
            criterion=POSITIVE,
            scope=scopes.each_graph,
        ),
        Part(
            "3b",
            "BL3 beats BL1 and BL2",
            "BL3 leaves less exposure than both BL1 and BL2.",
            quantity="lead in the share left",
            values=Call(lead_of, algorithm="bl3", rivals=["bl1", "bl2"]),
            measures=[BASELINES],
            criterion=POSITIVE,
            scope=scopes.each_video,
        ),
        Part(
            "3c",
            "BL4 beats BL1 and BL2",
            "BL4 leaves less exposure than both BL1 and BL2.",
            quantity="lead in the share left",
            values=Call(lead_of, algorithm="bl4", rivals=["bl1", "bl2"]),
            measures=[BASELINES],
            criterion=POSITIVE,
            scope=scopes.each_video,
        ),
    ],
)

STUDY = Study(
    [
        Output(
            "fig03_baselines",
            "Gamine and the baselines",
            Call("drawing.curves:by_panel", panel_by=["d", "cost"], line_by="algorithm"),
            [BASELINES],
            caption="BL1 rewires at random. BL2 starts from the most exposed target, and BL3 "
            "from the most visited source. BL4 ranks all rewirings once.",
            paper="Gamine beats all four baselines; BL3 and BL4 are strong, BL1 and BL2 weak.",
            for_one_graph=True,
        ),
    ],
    [BEATS_BASELINES],
)
