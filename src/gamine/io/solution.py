"""Solve an instance for a user: with a progress bar, and notes on what may surprise."""

import warnings

import numpy as np
from tqdm import tqdm

from gamine.algorithms.outcome import Outcome
from gamine.algorithms.refine import TRIALS
from gamine.algorithms.rewire import rewire
from gamine.errors import InputWarning
from gamine.io.instance import Instance
from gamine.kernels.ndcg import ROUNDING
from gamine.options import Options


def solve(instance: Instance, options: Options, *, progress: bool) -> Outcome:
    """The bar shows only on a terminal."""
    for note in _notes(instance, options):
        warnings.warn(note, InputWarning, stacklevel=3)
    steps = options.budget + (TRIALS if options.refine else 0)
    hidden = None if progress else True
    with tqdm(total=steps, desc="Rewiring", unit="step", leave=False, disable=hidden) as bar:
        return rewire(instance.problem, options, bar.update)


def _notes(instance: Instance, options: Options) -> list[str]:
    problem, notes = instance.problem, []
    if problem.graph.edge_count == 0:
        notes.append(f"{instance.edges.table.origin} has no edges")
    if not problem.costs.any():
        notes.append("every cost is 0, so there is no exposure to reduce")
    elif options.algorithm.startswith("mms") and problem.costs.max() < options.harm_threshold:
        notes.append(f"no cost reaches the harm threshold {options.harm_threshold:g} of mms")
    if problem.quality > 0:
        below = np.flatnonzero(instance.ndcg(problem.graph) < problem.quality - ROUNDING)
        if len(below):
            notes.append(
                f"{len(below)} list(s) start below quality {problem.quality:g}, such as that of "
                f"{instance.nodes.ids[below[0]]!r}; they change only where their nDCG does not fall"
            )
    return notes
