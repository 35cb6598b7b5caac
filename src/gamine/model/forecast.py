"""The gains of a few possible changes, kept exact as some of them are made."""

import numpy as np

from gamine.arrays import Floats


class Forecast:
    """Tracks the gains Δ = στ/ρ of a few changes, while some of them are made.

    Sherman-Morrison is applied to just the entries of F that these changes involve, so the work
    does not grow with the graph. `interactions` is VᵀFU for the changes, as in `kernels.updates`.
    """

    def __init__(self, sigma: Floats, tau: Floats, interactions: Floats) -> None:
        self._sigma, self._tau, self._interactions = sigma, tau, interactions

    @property
    def gains(self) -> Floats:
        """The gain Δ of each change. The entry of a change already made is meaningless."""
        return self._sigma * self._tau / (1 + self._interactions.diagonal())

    def make(self, change: int) -> None:
        """Update the gains of the other changes, as if the change with this index had been made."""
        row, column = self._interactions[change].copy(), self._interactions[:, change].copy()
        rho = 1 + row[change]
        self._sigma -= row * (self._sigma[change] / rho)
        self._tau -= column * (self._tau[change] / rho)
        self._interactions -= np.outer(column / rho, row)
