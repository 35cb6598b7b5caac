"""Find one penalty for each item."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Unpack

import pandas as pd

from gamine.analysis.demotion_summary import describe_demotion, describe_rivals
from gamine.api.shared import SHOWN_ROWS, as_html, keeping_if_interrupted, write_with_report
from gamine.commands.demote import demote as demote_command
from gamine.commands.run import Run
from gamine.inputs.loader import Inputs
from gamine.inputs.objects import NodeValues, RelevanceLike
from gamine.io.records import Record
from gamine.options.commands import DemotionOptions
from gamine.options.model import Shape
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadKeywords, read_options_of
from gamine.options.tables import Heading


@dataclass(frozen=True, eq=False)
class Demotion:
    """What `demote` found, in your own ids.

    Attributes
    ----------
    penalties : DataFrame
        ``node``, ``penalty`` and ``cost``. Rank a source's candidates by relevance / ideal −
        penalty, where the ideal is the click-weighted mean relevance of its most relevant list.
        Only differences count: a constant added to all penalties changes no list.
    edges, nodes : DataFrame
        The lists that this rule gives, and each item before and after.
    frontier : DataFrame or None
        Exposure and quality at about ten prices, beside demotion by cost alone and blocking.
    price : float or None
        The nDCG that one unit of exposure is worth; None for your own penalties.
    initial_exposure, final_exposure : float
        The total cost that users are expected to meet, with as many users as items.
    initial_harm_share, final_harm_share : float
        The mean cost per view.
    mean_quality, min_quality : float
        The mean nDCG per view, and the lowest nDCG of any list.
    changed_links : int
        How many links the scores alone would not give.
    read : str
        What was read, in one line.
    floor : float or None
        The share of the initial exposure that is met on the first view of a walk.
    cost_alone_left : float or None
        The share of the exposure that demotion by cost alone leaves at the same loss of nDCG.
        None without the frontier.
    new_item_penalty : dict
        An item that came later should get the penalty ``intercept`` + ``slope`` × its cost.
    harms : DataFrame or None
        With `also`: each ``harm``, with its ``initial_exposure`` and ``final_exposure``.

    Examples
    --------
    >>> import numpy as np
    >>> import gamine
    >>> scores = np.array([[0, 0.9, 1], [1, 0, 0.5], [1, 0.9, 0]])
    >>> demotion = gamine.demote(scores, [0, 0, 1], length=1, price=1)
    >>> demotion.edges.target.tolist(), demotion.changed_links
    ([1, 0, 0], 1)
    """

    penalties: pd.DataFrame
    edges: pd.DataFrame
    nodes: pd.DataFrame
    frontier: pd.DataFrame | None
    price: float | None
    initial_exposure: float
    final_exposure: float
    initial_harm_share: float
    final_harm_share: float
    mean_quality: float
    min_quality: float
    changed_links: int
    read: str
    floor: float | None
    cost_alone_left: float | None
    new_item_penalty: dict[str, float]
    harms: pd.DataFrame | None
    _summary: Record = field(repr=False)

    def report(self, folder: str | PathLike[str]) -> Path:
        """Write the files that the command line would, and the report, whose path is returned."""
        tables = {name: getattr(self, name) for name in self._summary["tables"]}
        return write_with_report(folder, tables, self._summary)

    def __str__(self) -> str:
        return "\n".join(
            [*describe_demotion(self._summary), *describe_rivals(self._summary, self.frontier)]
        )

    def _repr_html_(self) -> str:
        """Return the summary and the largest penalties as HTML, which Jupyter shows."""
        return as_html(str(self), self.penalties.nlargest(SHOWN_ROWS, "penalty"))


def demote(
    relevance: RelevanceLike,
    costs: NodeValues,
    *,
    length: int = DemotionOptions.length,
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    start: NodeValues | None = None,
    price: float | None = None,
    mean_quality: float | None = None,
    until: float | None = None,
    penalties: NodeValues | None = None,
    quality: float = ProblemOptions.quality,
    harm_threshold: float | None = None,
    frontier: bool = True,
    also: Sequence[Heading] = (),
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Demotion:
    """Find one penalty for each item, which a live recommender can subtract when it ranks.

    An item's penalty reflects the harm that it leads to, as well as its own. In the model, no
    other lists leave less exposure without losing more nDCG, summed over all views.
    Give at most one of `price`, `mean_quality`, `until` and `penalties`.

    Parameters
    ----------
    relevance : DataFrame, path or square matrix
        Each source's candidates: ``source``, ``target`` and ``relevance``, at least 0.
        In a matrix, they are the entries that are not 0.
    costs
        As for `rewire`.
    length : int
        How many items a list has. A source with fewer candidates lists them all.
    alpha, shape, start, harm_threshold
        As for `rewire`.
    price : float, optional
        How much nDCG to give up for one unit of exposure.
    mean_quality : float, optional
        Take the highest price that keeps the mean nDCG per view at this or above. The default
        goal is 0.999. How strict that is depends on the scale of the scores: if they all lie
        close together, even poor lists have a high nDCG.
    until : float, optional
        Take the lowest price that leaves at most this share of the exposure.
    penalties : like `costs`, optional
        Score these penalties, in place of a search. An item without one gets the penalty that its
        cost predicts.
    quality : float
        The least nDCG of any list. A list that would fall below this takes only a share of the
        penalties, and the result is then no longer optimal.
    frontier : bool
        Also try about ten prices, beside demotion by cost alone and blocking.
    also, progress, **read_options
        As for `rewire`.

    Returns
    -------
    Demotion

    Raises
    ------
    InputError
        If an argument cannot be used. The message names it, the row and the cause.
    KeyboardInterrupt
        On Ctrl-C. If only the frontier is unfinished, the exception's attribute ``result`` holds
        the `Demotion` without it.

    Examples
    --------
    "diets" is harmless, but leads to the hoax, so it gets a penalty too.

    >>> import pandas as pd
    >>> import gamine
    >>> rows = [("cats", "diets", 1), ("cats", "dogs", 0.95), ("dogs", "cats", 1)]
    >>> rows += [("diets", "hoax", 1), ("hoax", "diets", 1)]
    >>> scores = pd.DataFrame(rows, columns=["source", "target", "relevance"])
    >>> costs = {"cats": 0, "dogs": 0, "diets": 0, "hoax": 1}
    >>> gamine.demote(scores, costs, length=1, price=0.1).penalties.round(2)
        node  penalty  cost
    0   cats     0.49   0.0
    1   dogs     0.46   0.0
    2  diets     0.93   0.0
    3   hoax     0.97   1.0
    """
    problem_options = ProblemOptions(alpha, shape, quality, harm_threshold=harm_threshold)
    options = DemotionOptions(length, price, mean_quality, until, frontier)
    reading = read_options_of("demote", read_options)
    run = Run(
        Inputs(
            reading, costs=costs, relevance=relevance, start=start, penalties=penalties, also=also
        )
    )
    with run.started(progress=progress), keeping_if_interrupted(run, _demotion_of):
        demote_command(run, problem_options, options)
    return _demotion_of(run)


def _demotion_of(run: Run) -> Demotion:
    summary, tables = run.summary, run.tables
    return Demotion(
        penalties=tables["penalties"],
        edges=tables["edges"],
        nodes=tables["nodes"],
        frontier=tables.get("frontier"),
        price=summary["price"],
        initial_exposure=summary["initial_exposure"],
        final_exposure=summary["final_exposure"],
        initial_harm_share=summary["initial_harm_share"],
        final_harm_share=summary["final_harm_share"],
        mean_quality=summary["mean_quality"],
        min_quality=summary["min_quality"],
        changed_links=summary["changed_links"],
        read=summary["read"],
        _summary=summary,
        floor=summary["floor"],
        cost_alone_left=summary["cost_alone_left"],
        new_item_penalty=summary["new_item_penalty"],
        harms=tables.get("harms"),
    )
