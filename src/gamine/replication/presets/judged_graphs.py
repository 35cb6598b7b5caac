"""The graphs on which a preset's claims are judged."""

from collections.abc import Iterable

from gamine.replication.judging.scopes import JudgedGraph
from gamine.replication.paper import DEGREES
from gamine.replication.presets.derived import DerivedDataset
from gamine.replication.presets.settings import NEWS_ROLES, Settings


def graphs_of(settings: Settings, versions: Iterable[DerivedDataset]) -> list[JudgedGraph]:
    """Describe each of these dataset versions as a graph to judge, if its data is available."""
    return [
        JudgedGraph(
            derived.stored,
            derived.dataset,
            _judged_as(settings, derived),
            tuple(settings.cost_functions(derived.stored)),
            derived.variant,
            derived.seed,
            has_all_degrees=set(DEGREES) <= set(settings.degrees_of(derived.stored)),
        )
        for derived in versions
        if settings.usable([derived.stored])
    ]


def _judged_as(settings: Settings, derived: DerivedDataset) -> str:
    """Return a graph's kind. The claims about video graphs apply to any that plays no news."""
    if settings.role_of.get(derived.dataset) in NEWS_ROLES:
        return "news"
    return "video" if derived.dataset in settings.featured else derived.spec.kind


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
        return as_listed(settings, settings.featured)
    judged = {*settings.featured, *settings.als_sensitivity, *settings.timing_datasets}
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
