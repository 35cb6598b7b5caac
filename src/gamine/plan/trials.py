"""The graphs on which a preset's claims are judged."""

from collections import defaultdict
from collections.abc import Iterable

from gamine.claims.scopes import Trial
from gamine.datasets.specs import Video
from gamine.plan.builds import Build
from gamine.plan.settings import Settings


def trials_of(settings: Settings, builds: Iterable[Build]) -> list[Trial]:
    return [
        Trial(
            build.stored,
            build.dataset,
            build.spec.kind,
            build.spec.log.as_posix() if isinstance(build.spec, Video) else build.spec.kind,
            tuple(settings.cost_functions(build.stored)),
            build.variant,
            build.seed,
        )
        for build in builds
        if settings.usable([build.stored])
    ]


def as_built(settings: Settings, names: Iterable[str]) -> list[Trial]:
    return trials_of(settings, (Build(name, name, settings.datasets[name]) for name in names))


def judged_trials(settings: Settings) -> list[Trial]:
    """A dataset that is built only once still has every seed, for BL1 and cost noise."""
    if not settings.trial_seeds:
        return as_built(settings, settings.roles.values())
    judged = {*settings.roles.values(), *settings.als_sensitivity, *settings.own_figures}
    builds = [build for name in settings.named if name in judged for build in settings.builds(name)]
    return [
        trial._replace(seed=seed)
        for trial in trials_of(settings, builds)
        for seed in (
            [trial.seed] if trial.dataset in settings.als_sensitivity else range(settings.seeds)
        )
    ]


def draws(trials: list[Trial]) -> dict[str, list[int]]:
    """The seeds that BL1 and cost noise have on each stored dataset."""
    seeds = defaultdict(list)
    for trial in trials:
        seeds[trial.stored].append(trial.seed)
    return seeds
