"""Fit the model to a log of people's walks."""

from dataclasses import dataclass, field
from typing import Unpack

import pandas as pd

from gamine.commands.fit import describe_fit
from gamine.commands.fit import fit as fit_command
from gamine.commands.run import Run
from gamine.inputs.loader import Inputs
from gamine.inputs.objects import GraphLike, RowsLike
from gamine.io.records import Record
from gamine.options.commands import FitOptions
from gamine.options.model import Shape
from gamine.options.reading import ReadKeywords, read_options_of


@dataclass(frozen=True, eq=False)
class Fit:
    """What `fit` found.

    Pass `edges`, `start` and `alpha` to `rewire`. Pass `start`, `alpha` and `shape` to `demote`,
    which cannot use each link's clicks, since it changes the lists.

    Attributes
    ----------
    edges : DataFrame
        ``source``, ``target`` and ``weight``: a link's clicks, plus its share of the smoothing.
    start : DataFrame
        ``node`` and ``weight``: how many walks began there.
    alpha : float
        Of the views of items with a list, the share that ended a walk.
    smoothing : float
        How many clicks were spread evenly over each list.
    times_uniform : float
        How many times as likely a held-out click is under the fit as under uniform clicks, in the
        geometric mean.
    read : str
        What was read.
    record : dict
        The content of fit.json, with the counts of walks, views, reloads and so on.
    shape : {"uniform", "skewed"}
        Of these two ways to spread clicks over a list's slots, the one that fits the log better.

    Examples
    --------
    >>> import numpy as np
    >>> import gamine
    >>> fitted = gamine.fit([[0, 1, 0], [0, 1], [0, 2]], 1 - np.eye(3), smoothing=2)
    >>> fitted.edges.weight.tolist()
    [3.0, 2.0, 2.0, 1.0, 1.0, 1.0]
    """

    edges: pd.DataFrame
    start: pd.DataFrame
    alpha: float
    smoothing: float
    times_uniform: float
    read: str
    record: Record = field(repr=False)
    shape: Shape

    def __str__(self) -> str:
        return "\n".join([self.read, *describe_fit(self.record)])


def fit(
    log: RowsLike,
    edges: GraphLike,
    *,
    smoothing: float | None = None,
    max_pause: float | None = None,
    time_format: str | None = None,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Fit:
    """Learn from a log where users start, which links they click, and how soon they leave.

    A step that follows no link, such as a search, ends one walk and starts another. A reload of
    one item counts once.

    Parameters
    ----------
    log : DataFrame, path or list
        A row for each view: ``walk`` and ``node``, in order or with a ``time``. Or a list of nodes
        for each walk, alone or in the column ``node``.
    edges
        The links that users saw, like the `graph` of `rewire`.
    smoothing : float, optional
        How many clicks to spread evenly over each list, so that a rare link is not taken for a
        dead one. By default, the number that predicts held-out walks best.
    max_pause : float, optional
        End a walk at a pause of more seconds than this. If the log has a ``time``, the default is
        1800, and ``math.inf`` turns it off.
    time_format : str, optional
        For times that have several readings: a pattern for `strptime`, or the unit of numbers,
        which is "s", "ms", "us", "ns", or "days" as a spreadsheet counts them.
    progress, **read_options
        As for `rewire`.

    Returns
    -------
    Fit

    Raises
    ------
    InputError
        If an argument cannot be used, or if no step of the log follows a link.

    Examples
    --------
    >>> import pandas as pd
    >>> import gamine
    >>> links = [("cats", "hoax"), ("cats", "dogs"), ("hoax", "cats"), ("dogs", "cats")]
    >>> edges = pd.DataFrame(links, columns=["source", "target"])
    >>> walks = [["cats", "dogs", "cats"], ["cats", "hoax"], ["dogs", "cats", "dogs"]]
    >>> fitted = gamine.fit(walks, edges)
    >>> fitted.alpha
    0.375
    >>> costs = {"cats": 0, "hoax": 1, "dogs": 0}
    >>> plan = gamine.rewire(fitted.edges, costs, start=fitted.start, alpha=fitted.alpha)
    """
    run = Run(Inputs(read_options_of("fit", read_options), edges, log=log))
    with run.started(progress=progress):
        fit_command(run, FitOptions(smoothing, max_pause, time_format))
    return Fit(
        edges=run.tables["edges"],
        start=run.tables["start"],
        alpha=run.summary["alpha"],
        smoothing=run.summary["smoothing"],
        times_uniform=run.summary["times_uniform"],
        read=run.summary["read"],
        record=run.summary,
        shape=run.summary["shape"],
    )
