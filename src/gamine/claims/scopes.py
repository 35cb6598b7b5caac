"""Which graphs a part of a claim is judged on, and which of them together."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from gamine.paper import COST_FUNCTIONS

DEFAULT, SYNTHETIC = "default", "synthetic"
JOINED = " + "  # between the names of datasets that are judged together


class Trial(NamedTuple):
    """One way to build a dataset. Its seed is that of ALS, and also of BL1 and of cost noise."""

    stored: str  # the built dataset's name
    dataset: str
    kind: str
    family: str  # datasets of a family differ only in size
    costs: tuple[str, ...]
    variant: str = DEFAULT
    seed: int = 0


class Case(NamedTuple):
    """What one finding is about."""

    dataset: str
    variant: str
    seed: int
    stored: list[str]  # the datasets whose results it reads


Scope = Callable[[list[Trial]], list[Case]]


def each_draw(trials: list[Trial]) -> list[Case]:
    """For parts with randomness of their own, which a graph without ALS has five seeds of too."""
    return [Case(t.dataset, t.variant, t.seed, [t.stored]) for t in trials]


def each_video_draw(trials: list[Trial]) -> list[Case]:
    return each_draw([trial for trial in trials if trial.kind == "video"])


def each_graph(trials: list[Trial]) -> list[Case]:
    return each_draw(_distinct(trials))


def each_video(trials: list[Trial]) -> list[Case]:
    return each_draw(_distinct(trials, "video"))


def each_news(trials: list[Trial]) -> list[Case]:
    return each_draw(_distinct(trials, "news"))


def each_video_with_all_costs(trials: list[Trial]) -> list[Case]:
    return each_video([trial for trial in trials if set(COST_FUNCTIONS) <= set(trial.costs)])


def each_video_beside_news(trials: list[Trial]) -> list[Case]:
    news = [trial.stored for trial in _distinct(trials, "news")]
    return [case._replace(stored=case.stored + news) for case in each_video(trials) if news]


def each_news_beside_videos(trials: list[Trial]) -> list[Case]:
    """The variant and the seed are those of the video graphs."""
    builds = _grouped(_distinct(trials, "video"), lambda trial: (trial.variant, trial.seed))
    return [
        _together(videos)._replace(dataset=news.dataset, stored=_stored([news, *videos]))
        for news in _distinct(trials, "news")
        for videos in builds
    ]


def each_family(trials: list[Trial]) -> list[Case]:
    families = _grouped(_distinct(trials), lambda trial: (trial.family, trial.variant, trial.seed))
    return [_together(family) for family in families if len(family) > 1]


def all_news(trials: list[Trial]) -> list[Case]:
    news = _distinct(trials, "news")
    return [_together(news)] if news else []


def synthetic_graphs(trials: list[Trial]) -> list[Case]:
    return [Case(SYNTHETIC, DEFAULT, 0, [])]


def _distinct(trials: list[Trial], kind: str | None = None) -> list[Trial]:
    alike = _grouped(trials, lambda trial: trial.stored)
    return [first for first, *_ in alike if kind in (None, first.kind)]


def _grouped(trials: Iterable[Trial], key: Callable[[Trial], object]) -> list[list[Trial]]:
    groups = defaultdict(list)
    for trial in trials:
        groups[key(trial)].append(trial)
    return list(groups.values())


def _together(trials: list[Trial]) -> Case:
    names = JOINED.join(trial.dataset for trial in trials)
    return Case(names, trials[0].variant, trials[0].seed, _stored(trials))


def _stored(trials: list[Trial]) -> list[str]:
    return [trial.stored for trial in trials]
