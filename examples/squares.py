"""A method with an objective of its own: the sum of the squared exposures.

It minimises g = Σ sᵢ·xᵢ², where s counts the walks that start at each node, and x = F(c − ν) is
the exposure to the costs c less a neutral value ν. F[h, i] is how often a walk from h views i.

- With ν = 0, it favours the users who are worst off, where Gamine minimises the plain sum.
- With costs that give a leaning from 0 to 1, and ν = 0.5, g measures polarization: how one-sided
  the walks from each start are.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

import gamine

LEAST_GAIN = 1e-9  # as a share of g; anything smaller may be rounding


def squares(
    task: gamine.Task, neutral: float = 0.0, rechecks: int = 16
) -> Iterator[gamine.Rewiring]:
    """Rank the links by a first-order estimate of their gain, and recheck the best exactly."""
    for _ in range(task.budget):
        x = task.exposure(task.costs - neutral)
        # If node i's own cost rose a little, g would rise y[i] times as much.
        y = task.visits(2 * task.start * x)
        links = task.transitions().tocoo()
        sources, old_targets, chances = links.row, links.col, links.data
        # Where y is negative, a link should lead to more exposure, not to less.
        new_targets = np.where(y[sources] > 0, task.lowest_targets(x), task.lowest_targets(-x))
        drops = np.where(new_targets >= 0, x[old_targets] - x[new_targets], 0)
        estimates = chances * y[sources] * drops

        best, best_gain = None, LEAST_GAIN * (task.start @ x**2)
        for link in np.argsort(-estimates, kind="stable")[:rechecks]:
            if estimates[link] <= 0:
                break
            i, j, k, p = sources[link], old_targets[link], new_targets[link], chances[link]
            # By Sherman and Morrison's formula, the rewiring lowers x by t times column i of F.
            column = task.exposure(np.arange(len(x)) == i)
            t = p * (x[j] - x[k]) / (1 + p * (column[j] - column[k]))
            if (gain := t * y[i] - t**2 * (task.start @ column**2)) > best_gain:
                best, best_gain = gamine.Rewiring(i, j, k), gain
        if best is None:
            return
        yield best
