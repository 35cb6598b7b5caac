"""Assess the harm in a graph as it stands."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Unpack

import pandas as pd

from gamine.analysis.audit_summary import describe_audit
from gamine.api.shared import as_html, write_with_report
from gamine.commands.audit import audit as audit_command
from gamine.commands.run import Run
from gamine.inputs.loader import Inputs
from gamine.inputs.objects import GraphLike, NodeValues
from gamine.io.records import Record
from gamine.options.model import Shape
from gamine.options.problem import ProblemOptions
from gamine.options.reading import ReadKeywords, read_options_of
from gamine.options.tables import Heading


@dataclass(frozen=True, eq=False)
class Audit:
    """What `audit` found, in your own ids. All numbers are predictions of the model.

    Attributes
    ----------
    harm_share : float
        The mean cost per view: with costs of 0 and 1, the share of harmful views.
    floor : float or None
        The share of the harm that is met on the first view of a walk; None if there is no harm.
    unlabelled_share : float
        The share of the views that go to unlabelled items.
    harm_share_range : tuple of float
        `harm_share` if all unlabelled items cost 0, and if they all cost 1.
    nodes, links, harms : DataFrame
        The harm by item, by link and by kind, as in docs/audit.md.
    groups : DataFrame or None
        The harm by group, if ``columns`` names a ``group``.
    read : str
        What was read, in one line.

    Examples
    --------
    >>> import numpy as np
    >>> import gamine
    >>> gamine.audit(1 - np.eye(4), [0, 0, 0, 1]).harms.round(2)
       harm  harm_share  floor
    0  cost        0.25   0.05
    """

    harm_share: float
    floor: float | None
    unlabelled_share: float
    harm_share_range: tuple[float, float]
    nodes: pd.DataFrame
    links: pd.DataFrame
    harms: pd.DataFrame
    groups: pd.DataFrame | None
    read: str
    _summary: Record = field(repr=False)

    def report(self, folder: str | PathLike[str]) -> Path:
        """Write the files that the command line would, and the report, whose path is returned."""
        tables = {name: getattr(self, name) for name in self._summary["tables"]}
        return write_with_report(folder, tables, self._summary)

    def __str__(self) -> str:
        return "\n".join(describe_audit(self._summary))

    def _repr_html_(self) -> str:
        """Return the summary and the kinds of harm as HTML, which Jupyter shows."""
        return as_html(str(self), self.harms)


def audit(
    graph: GraphLike,
    costs: NodeValues,
    *,
    also: Sequence[Heading] = (),
    alpha: float = ProblemOptions.alpha,
    shape: Shape = ProblemOptions.shape,
    start: NodeValues | None = None,
    harm_threshold: float | None = None,
    progress: bool = True,
    **read_options: Unpack[ReadKeywords],
) -> Audit:
    """Say how much harm users meet, of which kinds, where it comes from, and how sure that is.

    Parameters
    ----------
    graph, costs, also, alpha, shape, start, harm_threshold, progress, **read_options
        As for `rewire`.

    Returns
    -------
    Audit

    Examples
    --------
    "dogs" has no label, so the share of harmful views is known only within a range.

    >>> import pandas as pd
    >>> import gamine
    >>> links = [("cats", "hoax"), ("hoax", "cats"), ("dogs", "cats")]
    >>> edges = pd.DataFrame(links, columns=["source", "target"])
    >>> found = gamine.audit(edges, {"cats": 0, "hoax": 1}, unlabelled=0)
    >>> [round(share, 3) for share in found.harm_share_range]
    [0.488, 0.504]
    """
    reading = read_options_of("audit", read_options)
    run = Run(Inputs(reading, graph, costs, start=start, also=also))
    with run.started(progress=progress):
        audit_command(run, ProblemOptions(alpha, shape, harm_threshold=harm_threshold))
    summary, tables = run.summary, run.tables
    return Audit(
        harm_share=summary["harm_share"],
        floor=summary["floor"],
        unlabelled_share=summary["unlabelled_share"],
        harm_share_range=tuple(summary["harm_share_range"]),
        nodes=tables["nodes"],
        links=tables["links"],
        harms=tables["harms"],
        groups=tables.get("groups"),
        read=summary["read"],
        _summary=summary,
    )
