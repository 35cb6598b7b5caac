"""The graphs on which a preset's claims are judged."""

from collections.abc import Iterable

from gamine.replication.judging.scopes import JudgedGraph
from gamine.replication.paper import DEGREES
from gamine.replication.presets.derived import DerivedDataset
from gamine.replication.presets.settings import Settings


def graphs_of(settings: Settings, versions: Iterable[DerivedDataset]) -> list[JudgedGraph]:
    """Describe each of these dataset versions as a graph to judge, if its data is available."""
    return [
        JudgedGraph(
            derived.stored,
            derived.dataset,
            "video" if derived.stored in settings.judged_as_video else derived.spec.kind,
            tuple(settings.cost_functions(derived.stored)),
            derived.variant,
            derived.seed,
            has_all_degrees=settings.degrees(derived.stored, DEGREES) == list(DEGREES),
        )
        for derived in versions
        if settings.usable([derived.stored])
    ]


def as_listed(settings: Settings, names: Iterable[str]) -> list[JudgedGraph]:
    """Return one graph for each named dataset, without other ALS settings or seeds."""
    return graphs_of(
        settings, (DerivedDataset(name, name, settings.datasets[name]) for name in names)
    )


def judged_graphs(settings: Settings) -> list[JudgedGraph]:
    """List the graphs on which the claims are judged: each dataset, ALS setting and seed.

    A dataset that is built only once is still listed under every seed, because BL1 and cost noise
    are random too.
    """
    if not settings.trial_seeds:
        return as_listed(settings, [*settings.roles.values(), *settings.judged_as_video])
    judged = {*settings.roles.values(), *settings.als_sensitivity, *settings.own_figures}
    judged |= {*settings.judged_as_video, *settings.timing_datasets}
    versions = [
        derived for name in settings.named if name in judged for derived in settings.versions(name)
    ]
    return [
        graph._replace(seed=seed)
        for graph in graphs_of(settings, versions)
        for seed in (
            [graph.seed] if graph.dataset in settings.als_sensitivity else range(settings.seeds)
        )
    ]
