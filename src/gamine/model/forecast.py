"""The gains of a few possible changes, kept exact as some of them are made."""

import numpy as np

from gamine.arrays import Floats


class Forecast:
    """Sherman-Morrison on just their entries of F, so the size of the graph plays no part."""

    def __init__(self, sigma: Floats, tau: Floats, interactions: Floats) -> None:
        self._sigma, self._tau, self._interactions = sigma, tau, interactions

    @property
    def gains(self) -> Floats:
        """Only those of the changes not yet made mean anything."""
        return self._sigma * self._tau / (1 + self._interactions.diagonal())

    def make(self, change: int) -> None:
        row, column = self._interactions[change].copy(), self._interactions[:, change].copy()
        rho = 1 + row[change]
        self._sigma -= row * (self._sigma[change] / rho)
        self._tau -= column * (self._tau[change] / rho)
        self._interactions -= np.outer(column / rho, row)
