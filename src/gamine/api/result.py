"""The result of `rewire` and `evaluate`."""

from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from gamine.algorithms.outcome import StopReason
from gamine.analysis.summary import describe, describe_bound, describe_transfer
from gamine.api.shared import as_html, write_with_report
from gamine.commands.run import Run
from gamine.io.records import Record


@dataclass(frozen=True, eq=False)
class Result:
    """What `rewire` or `evaluate` found, in your own ids. What was not asked for is None.

    Attributes
    ----------
    rewirings : DataFrame
        The plan: ``step``, ``source``, ``old_target``, ``new_target``, the step's ``gain``, and
        the ``exposure`` after it; then names and relevance, where those are known; and the
        ``old_cost`` and ``new_cost`` of the two targets.
    graph
        The rewired graph, of the given one's type.
    initial_exposure, final_exposure : float
        The total cost that users are expected to meet, with as many users as items.
    stop_reason : str
        Such as "budget", "no_gain" or "until".
    min_quality : float or None
        The lowest nDCG of any list at the end.
    gain_bound : float or None
        No plan of this budget can remove more exposure than this.
    segregation, trade_off, robustness, transfer : DataFrame or None
        The further analyses, as in docs/own-graph.md.
    read : str
        What was read, in one line.
    initial_harm_share, final_harm_share : float
        The predicted mean cost per view: with costs of 0 and 1, the share of harmful views.
    held_out_left : float or None
        If the weights are counts that are too few to trust: the share of the exposure that a plan
        made on half of them leaves on the other half. Trust this more than `final_exposure`.
    floor : float or None
        The share of the initial exposure that is met on the first view of a walk.
    harms : DataFrame or None
        With `also`: each ``harm``, with its ``initial_exposure`` and ``final_exposure``.

    Examples
    --------
    >>> import pandas as pd
    >>> import gamine
    >>> links = [("cats", "hoax"), ("hoax", "cats"), ("dogs", "cats")]
    >>> edges = pd.DataFrame(links, columns=["source", "target"])
    >>> costs = {"cats": 0, "hoax": 1, "dogs": 0}
    >>> print(gamine.rewire(edges, costs, budget=1))
    Predicted share of harmful views: 48.8% before, 1.7% after.
    The model's users start anywhere, click at random, and leave with the chance 0.05 after
    each view.
    Exposure goes from 29.26 to 1.00 (3.4% left) with 1 rewiring.
    The floor is 3.4% of the initial exposure: that much is met on the first view of a walk, which
    no list can change.
    Stopped because the budget is spent.
    No new link may go to an item of cost 0.5 or more, or without a list.
    Without relevance scores, nothing keeps a new target related to its source.
    """

    rewirings: pd.DataFrame
    graph: Any
    initial_exposure: float
    final_exposure: float
    stop_reason: StopReason
    min_quality: float | None
    gain_bound: float | None
    segregation: pd.DataFrame | None
    read: str
    trade_off: pd.DataFrame | None
    robustness: pd.DataFrame | None
    transfer: pd.DataFrame | None
    initial_harm_share: float
    final_harm_share: float
    held_out_left: float | None
    floor: float | None
    harms: pd.DataFrame | None
    # These are the contents of a folder of results.
    _summary: Record = field(repr=False)
    _tables: dict[str, pd.DataFrame] = field(repr=False)

    def report(self, folder: str | PathLike[str]) -> Path:
        """Write the files that the command line would, and the report.

        Parameters
        ----------
        folder : path
            Where they go. Earlier results there are replaced, and any other file is kept.

        Returns
        -------
        Path
            The report, a single page that works offline.

        Examples
        --------
        >>> import pandas as pd
        >>> import gamine
        >>> links = [("cats", "hoax"), ("hoax", "cats"), ("dogs", "cats")]
        >>> edges = pd.DataFrame(links, columns=["source", "target"])
        >>> costs = {"cats": 0, "hoax": 1, "dogs": 0}
        >>> gamine.rewire(edges, costs, budget=1).report("plan").name
        'report.html'
        """
        return write_with_report(folder, self._tables, self._summary)

    def __str__(self) -> str:
        totals = pd.concat([pd.Series([self.initial_exposure]), self.rewirings.exposure]).to_numpy(
            float
        )
        sentences = (*describe(self._summary, totals), *describe_bound(self._summary))
        return "\n".join([*sentences, *describe_transfer(self.transfer)])

    def _repr_html_(self) -> str:
        """Return the summary and the plan as HTML, which Jupyter shows."""
        return as_html(str(self), self.rewirings)


def result_of(run: Run) -> Result:
    """Build the `Result` from a run of `rewire` or `evaluate` whose plan is saved."""
    summary, tables = run.summary, run.tables
    return Result(
        rewirings=tables["rewirings"],
        graph=run.graph,
        initial_exposure=summary["initial_exposure"],
        final_exposure=summary["final_exposure"],
        stop_reason=summary["stop_reason"],
        min_quality=summary["min_quality"],
        gain_bound=summary["gain_bound"],
        segregation=tables.get("segregation"),
        read=summary["read"],
        trade_off=tables.get("trade_off"),
        robustness=tables.get("robustness"),
        transfer=tables.get("transfer"),
        initial_harm_share=summary["initial_harm_share"],
        final_harm_share=summary["final_harm_share"],
        held_out_left=summary.get("few_counts", {}).get("held_out_left"),
        floor=summary["floor"],
        harms=tables.get("harms"),
        _summary=summary,
        _tables=tables,
    )
