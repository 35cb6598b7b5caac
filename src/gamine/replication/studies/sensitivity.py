"""Our question: do the findings depend on ALS, on the share of harm, or on a graph's size?"""

from dataclasses import replace

from gamine.replication import evidence
from gamine.replication.calls import Call
from gamine.replication.judging.criterion import Criterion
from gamine.replication.judging.scopes import JudgedGraph
from gamine.replication.presets.judged_graphs import as_listed, graphs_of
from gamine.replication.presets.settings import NEWS_ROLES, Settings
from gamine.replication.studies.baselines import BEATS_BASELINES
from gamine.replication.studies.graphs import NOISE, SAFE_NODES, SAFETY
from gamine.replication.studies.news import HARDER
from gamine.replication.studies.quality import HALVES, HALVING
from gamine.replication.studies.rewirings import REWIRED_EDGES
from gamine.replication.study import (
    USUAL,
    FromCells,
    FromPreset,
    Inputs,
    Output,
    Part,
    Request,
    Study,
    combinations,
)

_PARTS = {
    part.name: part
    for claim in (HALVES, BEATS_BASELINES, HARDER, SAFE_NODES, REWIRED_EDGES, NOISE)
    for part in claim.parts
}
HALVES_UNDER_B1 = _PARTS["1a"]
# These parts may come out as they do only because the crawl has little harm, or because the news
# topics are small.
HARM_PARTS = [_PARTS[name] for name in ("1a", "3b", "10a", "12a", "12b", "13a")]
SIZE_PARTS = [_PARTS[name] for name in ("8a", "8c")]
ALS_RUNS = FromCells(
    "als_sensitivity",
    Call("measures.curves:exposure_curves"),
    cells=combinations(cost=["B1"], quality=[0.95]),
    key="als_sensitivity",
)


def _by_als(settings: Settings) -> Inputs:
    versions = [derived for name in settings.als_sensitivity for derived in settings.versions(name)]
    graphs = graphs_of(settings, versions)
    job = ALS_RUNS.on(Request(settings, [graph.stored for graph in graphs]), ALS_RUNS.name)
    return evidence.to_judge(settings, [HALVES_UNDER_B1], graphs, {HALVING: job})


def _by_harm(settings: Settings) -> Inputs | None:
    if not (sweep := settings.harm_sweep):
        return None
    versions = settings.harm_sweep_datasets() + settings.versions(sweep.dataset)
    return _along_sweep(settings, "by_harm", HARM_PARTS, graphs_of(settings, versions), [])


def _by_size(settings: Settings) -> Inputs | None:
    if not (sweep := settings.size_sweep):
        return None
    versions = settings.size_sweep_datasets() + settings.versions(sweep.dataset)
    topics = as_listed(settings, [n for n in settings.playing(*NEWS_ROLES) if n != sweep.dataset])
    return _along_sweep(settings, "by_size", SIZE_PARTS, graphs_of(settings, versions), topics)


def _along_sweep(
    settings: Settings,
    name: str,
    parts: list[Part],
    swept: list[JudgedGraph],
    beside: list[JudgedGraph],
) -> Inputs | None:
    """Return the inputs for judging the parts on the `swept` graphs, and on others `beside`."""
    if not swept:
        return None
    graphs = swept + beside
    sizes = SAFETY.on(Request(settings, [graph.stored for graph in graphs]), f"safety_{name}")
    measures = {**evidence.from_every_graph(settings, parts, graphs, name), SAFETY: sizes}
    inputs = evidence.to_judge(settings, parts, graphs, measures)
    arguments = {
        "graphs": graphs,
        "sizes": settings.paths.measure(sizes.name),
        "swept": sorted({graph.dataset for graph in swept}),
    }
    return replace(
        inputs, arguments=inputs.arguments | arguments, measures=[*inputs.measures, sizes]
    )


def _panels(parts: list[Part]) -> dict[str, tuple[str, str, Criterion]]:
    return {part.name: (part.statement, part.quantity, part.criterion) for part in parts}


BY_ALS = FromPreset("by_als", Call("judging.findings:judge"), _by_als, key="als_sensitivity")
BY_HARM = FromPreset("by_harm", Call("judging.sweeps:sweep"), _by_harm, key="harm_sweep")
BY_SIZE = FromPreset("by_size", Call("judging.sweeps:sweep"), _by_size, key="size_sweep")

ABOUT_PARTS = "Each panel tests one part of the paper's claims, which holds in the shaded range."

STUDY = Study(
    [
        Output(
            "fig30_by_als",
            "Gamine by ALS setting",
            Call("drawing.sensitivity:by_als", criterion=HALVES_UNDER_B1.criterion),
            [BY_ALS],
            caption="ALS is the recommender that makes the lists, and a point is one of its "
            "random seeds. By default it never recommends a link that it was trained "
            "on. Under observed it may, and observed-log also gives those links more "
            "weight.",
            setting=f"q = 0.95, {USUAL}, cost B1",
        ),
        Output(
            "fig31_by_harm",
            "The paper's claims by the share of harmful nodes",
            Call("drawing.sensitivity:by_harm", parts=_panels(HARM_PARTS)),
            [BY_HARM],
            caption=f"{ABOUT_PARTS} Small points are random seeds, and lines join their medians. "
            "The smaller shares come from setting the costs of random nodes to 0.",
        ),
        Output(
            "fig32_by_size",
            "The paper's claims on news, by the size of the graph",
            Call("drawing.sensitivity:by_size", parts=_panels(SIZE_PARTS)),
            [BY_SIZE],
            caption=f"{ABOUT_PARTS} Small points are random samples of the articles, and the "
            "line joins their medians. The shares are of the exposure that Gamine "
            "leaves, and their range is over values of q.",
            setting=USUAL,
        ),
    ]
)
