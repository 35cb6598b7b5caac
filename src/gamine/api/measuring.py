"""Measure a graph as it stands, or after one change."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Unpack

import pandas as pd

from gamine.commands.exposure import exposure as exposure_command
from gamine.commands.run import Run
from gamine.doubts import gathered_doubts
from gamine.errors import InputError
from gamine.inputs.edges import with_lone_nodes
from gamine.inputs.loader import Inputs
from gamine.inputs.objects import GraphLike, NodeValues
from gamine.inputs.returned_graphs import graph_like
from gamine.io.table import Table
from gamine.model import edits
from gamine.options.model import Shape
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadKeywords, read_options_of
from gamine.task import Rewiring

_IDS_OF_A_CHANGE = ("source", "target", "old_target", "new_target")


@dataclass(frozen=True)
class Deletion:
    """Remove a link. The rest of its list shares its probability equally.

    Parameters
    ----------
    source, target : hashable
        The ids of the link's ends.

    Examples
    --------
    >>> import gamine
    >>> gamine.Deletion("cats", "hoax")
    Deletion(source='cats', target='hoax')
    """

    source: Hashable
    target: Hashable


@dataclass(frozen=True)
class Insertion:
    """Add a link. The rest of its list gives up its probability in equal parts.

    Parameters
    ----------
    source, target : hashable
        The ids of the link's ends.
    probability : float
        The chance that a user at the source follows it.

    Examples
    --------
    >>> import gamine
    >>> gamine.Insertion("cats", "dogs", 0.25)
    Insertion(source='cats', target='dogs', probability=0.25)
    """

    source: Hashable
    target: Hashable
    probability: float


@dataclass(frozen=True, eq=False)
class Edited:
    """What `edit` did.

    Attributes
    ----------
    gain : float
        The fall in total exposure; negative if it rose.
    graph
        The changed graph, of the given one's type, with transition probabilities as weights.

    Examples
    --------
    >>> import numpy as np
    >>> import gamine
    >>> edited = gamine.edit(1 - np.eye(3), [0, 0, 1], gamine.Deletion(0, 2))
    >>> edited.gain > 0, edited.graph[0].tolist()
    (True, [0.0, 0.95, 0.0])
    """

    gain: float
    graph: Any


def exposure(
    graph: GraphLike,
    costs: NodeValues,
    *,
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    start: NodeValues | None = None,
    harm_threshold: float | None = None,
    **read_options: Unpack[ReadKeywords],
) -> pd.DataFrame:
    """How much harm a user is expected to meet from each item on, in the graph as it stands.

    Parameters
    ----------
    graph, costs, alpha, shape, start, harm_threshold, **read_options
        As for `rewire`.

    Returns
    -------
    DataFrame
        A row for each ``node``: the ``exposure`` of a user who starts there, the ``visits`` that
        it gets from all users, and whether it is ``safe``, so that no harm can be reached from it.
        That is NA where it rests on a missing label or list.

    Examples
    --------
    >>> import pandas as pd
    >>> import gamine
    >>> links = [("cats", "hoax"), ("hoax", "cats"), ("dogs", "cats")]
    >>> edges = pd.DataFrame(links, columns=["source", "target"])
    >>> costs = {"cats": 0, "hoax": 1, "dogs": 0}
    >>> gamine.exposure(edges, costs, alpha=0.5).round(2)
       node  exposure  visits   safe
    0  cats      0.67    2.67  False
    1  hoax      1.33    2.33  False
    2  dogs      0.33    1.00  False
    """
    run = Run(Inputs(read_options_of("exposure", read_options), graph, costs, start=start))
    with run.started(progress=False):
        exposure_command(run, ProblemOptions(alpha, shape, harm_threshold=harm_threshold))
    table = run.tables["exposure"]
    table.attrs["read"] = run.summary["read"]
    return table


def edit(
    graph: GraphLike,
    costs: NodeValues,
    change: Rewiring | Deletion | Insertion,
    *,
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    start: NodeValues | None = None,
    **read_options: Unpack[ReadKeywords],
) -> Edited:
    """Make one change to a graph, and find its exact gain (the paper's Appendix B).

    Parameters
    ----------
    graph, costs
        As for `rewire`.
    change : Rewiring, Deletion or Insertion
        The change. An item's only link cannot be deleted.
    alpha, shape, start, **read_options
        As for `rewire`.

    Returns
    -------
    Edited

    Examples
    --------
    >>> import pandas as pd
    >>> import gamine
    >>> links = [("cats", "hoax"), ("hoax", "cats"), ("dogs", "cats")]
    >>> edges = pd.DataFrame(links, columns=["source", "target"])
    >>> costs = {"cats": 0, "hoax": 1, "dogs": 0}
    >>> change = gamine.Insertion("cats", "dogs", 0.25)
    >>> round(gamine.edit(edges, costs, change, alpha=0.5).gain, 2)
    0.67
    """
    inputs = Inputs(read_options_of("edit", read_options), graph, costs, start=start)
    ids = [getattr(change, name) for name in _IDS_OF_A_CHANGE if hasattr(change, name)]
    named = Table("change", pd.DataFrame({"node": pd.Series(ids, dtype=object)}))
    with gathered_doubts(inputs.read_options.accept):
        instance = inputs.instance(ProblemOptions(alpha, shape), named=named)
    problem, number = instance.problem, instance.nodes.number_of
    try:
        match change:
            case Rewiring(source, old, new):
                edited = edits.rewired_list(problem.graph, number(source), number(old), number(new))
            case Deletion(source, target):
                edited = edits.shortened_list(problem.graph, number(source), number(target))
            case Insertion(source, target, p):
                edited = edits.extended_list(problem.graph, number(source), number(target), p)
            case _:
                raise InputError("not a Rewiring, Deletion or Insertion")
    except InputError as error:
        raise InputError(f"{change!r}: {error}") from None
    gain = edits.list_gain(problem.graph, problem.costs, problem.walks, number(source), edited)
    after = edits.with_list(problem.graph, number(source), edited)
    edges = with_lone_nodes(instance.weighted_edges(after), after, instance.nodes)
    return Edited(gain, graph_like(graph, edges, instance.nodes.dropped))
