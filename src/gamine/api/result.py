"""The result of `rewire` and `evaluate`."""

from dataclasses import dataclass, field
from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from gamine.algorithms.outcome import StopReason
from gamine.analysis import output_files
from gamine.analysis.solution import Solution
from gamine.analysis.summary import describe, describe_bound, describe_transfer, summarise
from gamine.api.arguments import weighted_edges
from gamine.api.graphs import graph_like
from gamine.inputs import objects
from gamine.io.records import Record
from gamine.options import from_names
from gamine.report import write_report

SHOWN_ROWS = 10
TABLE_ARGUMENTS = (
    *("graph", "costs", "relevance", "start", "avoid", "keep"),
    *("later", "rewirings", "penalties", "log"),
)
FURTHER_TABLES = ("segregation", "trade_off", "robustness", "transfer")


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
    Stopped because the budget is spent.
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
    read: str = ""
    trade_off: pd.DataFrame | None = None
    robustness: pd.DataFrame | None = None
    transfer: pd.DataFrame | None = None
    initial_harm_share: float = float("nan")
    final_harm_share: float = float("nan")
    # These are the contents of a folder of results.
    _summary: Record = field(default_factory=dict, repr=False)
    _tables: dict[str, pd.DataFrame] = field(default_factory=dict, repr=False)

    def report(self, folder: str | PathLike[str]) -> Path:
        """Write the files that the command line would, and the report.

        Parameters
        ----------
        folder : path
            Where they go. Earlier results there are replaced.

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
        return write_with_report(Path(folder), self._tables, self._summary)

    def __str__(self) -> str:
        if not self._summary:
            return repr(self)
        totals = pd.concat([pd.Series([self.initial_exposure]), self.rewirings.exposure]).to_numpy(
            float
        )
        sentences = (*describe(self._summary, totals), *describe_bound(self._summary))
        return "\n".join([*sentences, *describe_transfer(self.transfer)])

    def _repr_html_(self) -> str:
        """Jupyter shows this."""
        first, *others = map(escape, str(self).splitlines())
        table = self.rewirings.to_html(
            index=False, max_rows=SHOWN_ROWS, float_format="{:.3g}".format
        )
        return f"<p><b>{first}</b><br>{'<br>'.join(others)}</p>{table}"


def write_with_report(folder: Path, tables: dict[str, pd.DataFrame], summary: Record) -> Path:
    inputs = [Path(name) for name in summary["inputs"].values() if name]
    output_files.require_writable(output_files.result_files(folder, "csv", tables), inputs)
    output_files.write_results(folder, tables, summary, "csv")
    return write_report(folder)


def given_files(arguments: dict[str, Any]) -> dict[str, str]:
    """The tables that were given as paths."""
    paths = (name for name in TABLE_ARGUMENTS if isinstance(arguments.get(name), str | PathLike))
    return {name: str(arguments[name]) for name in paths}


def result_of(solution: Solution, arguments: dict[str, Any], warned: list[str]) -> Result:
    instance, edges, graph = solution.instance, solution.edges(), arguments["graph"]
    skewed = instance.problem_options.shape == "skewed" and "weight" not in edges
    if objects.is_matrix(graph) and skewed:
        # A matrix cannot hold the lists' order, so the skewed probabilities become its weights.
        edges = weighted_edges(instance, solution.outcome.graph)
    summary = summarise(solution) | {"gain_bound": solution.gain_bound(), "warnings": warned}
    tables = solution.main_tables() | solution.further_tables()
    summary |= {"tables": list(tables), "inputs": given_files(arguments)}
    fields = {name: tables.get(name) for name in ("rewirings", *FURTHER_TABLES)}
    fields["graph"] = graph_like(graph, edges, instance.nodes.dropped)
    return from_names(Result, summary | fields | {"_summary": summary, "_tables": tables})
