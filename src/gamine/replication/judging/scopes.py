"""Define the scopes: functions that turn a preset's graphs into the cases of one part.

A case gets one finding. It is usually one graph, but may be several that are judged together.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import NamedTuple

from gamine.replication.paper import COST_FUNCTIONS

DEFAULT, SYNTHETIC = "default", "synthetic"
JOINED = " + "  # between the names of datasets that are judged together


class JudgedGraph(NamedTuple):
    """A dataset under one ALS setting (`variant`) and seed. The seed also drives BL1 and noise."""

    stored: str  # the name under which this version of the dataset is stored
    dataset: str
    kind: str
    costs: tuple[str, ...]
    variant: str = DEFAULT
    seed: int = 0
    has_all_degrees: bool = True  # whether its lists are long enough for each of the paper's d


class Case(NamedTuple):
    """The subject of one finding: its labels, and the stored datasets whose results it reads."""

    dataset: str
    variant: str
    seed: int
    stored: list[str]  # if empty, the case reads all rows of a table


Scope = Callable[[list[JudgedGraph]], list[Case]]


def each_draw(graphs: list[JudgedGraph]) -> list[Case]:
    """Return a case for each graph and seed, even where seeds share one stored dataset.

    This suits parts with randomness of their own, such as cost noise.
    """
    return [Case(graph.dataset, graph.variant, graph.seed, [graph.stored]) for graph in graphs]


def each_graph(graphs: list[JudgedGraph]) -> list[Case]:
    """Return one case for each stored dataset, however many seeds share it."""
    return each_draw(_distinct(graphs))


def each_video(graphs: list[JudgedGraph]) -> list[Case]:
    return each_draw(_distinct(graphs, "video"))


def each_news(graphs: list[JudgedGraph]) -> list[Case]:
    return each_draw(_distinct(graphs, "news"))


def each_video_with_all_costs(graphs: list[JudgedGraph]) -> list[Case]:
    return each_video([graph for graph in graphs if set(COST_FUNCTIONS) <= set(graph.costs)])


def each_video_beside_news(graphs: list[JudgedGraph]) -> list[Case]:
    """Return a case for each video graph, which also reads all news graphs."""
    news = [graph.stored for graph in _distinct(graphs, "news")]
    return [case._replace(stored=case.stored + news) for case in each_video(graphs) if news]


def each_news_beside_videos(graphs: list[JudgedGraph]) -> list[Case]:
    """Return a case for each news graph and each group of video graphs.

    A group has one ALS setting and seed, which the case takes as its own. Only video graphs with
    lists long enough for each of the paper's d are included.
    """
    videos = [graph for graph in _distinct(graphs, "video") if graph.has_all_degrees]
    video_groups = _grouped(videos, lambda graph: (graph.variant, graph.seed))
    return [
        _together(group)._replace(dataset=news.dataset, stored=_stored([news, *group]))
        for news in _distinct(graphs, "news")
        for group in video_groups
    ]


def on_default_graphs(scope: Scope) -> Scope:
    """Limit a scope to each dataset's default ALS setting and first seed."""
    return lambda graphs: scope([g for g in graphs if (g.variant, g.seed) == (DEFAULT, 0)])


def all_news(graphs: list[JudgedGraph]) -> list[Case]:
    """Return one case for all news graphs together, if there are any."""
    news = _distinct(graphs, "news")
    return [_together(news)] if news else []


def synthetic_graphs(graphs: list[JudgedGraph]) -> list[Case]:
    """Return the one case of a part that reads synthetic graphs and none of the preset's."""
    return [Case(SYNTHETIC, DEFAULT, 0, [])]


def _distinct(graphs: list[JudgedGraph], kind: str | None = None) -> list[JudgedGraph]:
    """Keep the first graph of each stored dataset, and only of this `kind` if one is given."""
    groups = _grouped(graphs, lambda graph: graph.stored)
    return [first for first, *_ in groups if kind in (None, first.kind)]


def _grouped(
    graphs: Iterable[JudgedGraph], key: Callable[[JudgedGraph], object]
) -> list[list[JudgedGraph]]:
    groups = defaultdict(list)
    for graph in graphs:
        groups[key(graph)].append(graph)
    return list(groups.values())


def _together(graphs: list[JudgedGraph]) -> Case:
    """Join graphs into one case, which has the ALS setting and seed of the first."""
    names = JOINED.join(graph.dataset for graph in graphs)
    return Case(names, graphs[0].variant, graphs[0].seed, _stored(graphs))


def _stored(graphs: list[JudgedGraph]) -> list[str]:
    return [graph.stored for graph in graphs]
