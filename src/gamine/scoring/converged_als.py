"""`implicit`'s ALS with each step solved to the end, so that rounding does not decide the result.

Its three steps of conjugate gradients stop early, and amplify rounding until a third of the lists
depend on the processor. Its direct solver takes thirty times as long. So we hand its conjugate
gradients the same problem in coordinates where they finish at once.
"""

from collections.abc import Callable

import numpy as np
from implicit.cpu.als import AlternatingLeastSquares
from scipy import sparse

from gamine.arrays import Floats

# An eigenvalue below this share of the largest counts as zero. It takes a regularization of 0.
NEGLIGIBLE = 1e-13


class ConvergedAls(AlternatingLeastSquares):
    @property
    def solver(self) -> Callable[..., None]:
        return self._solve

    def _solve(
        self, confidence: sparse.csr_matrix, free: Floats, fixed: Floats, penalty: float, **_: int
    ) -> None:
        """Where YᵀY + λI is the identity, a row with k observed pairs needs at most k steps."""
        values, vectors = np.linalg.eigh(fixed.T @ fixed + penalty * np.eye(self.factors))
        basis = vectors / np.sqrt(np.where(values > NEGLIGIBLE * values[-1], values, np.inf))
        # The penalty is no longer a multiple of I, so it goes in as rows that nobody observed.
        whitened = np.vstack([fixed, np.sqrt(penalty) * np.eye(self.factors)]) @ basis
        # The solver stops at an absolute residual, which rows with tiny values meet at once. So it
        # must start from values that are already right for those rows.
        solution = confidence @ whitened[: len(fixed)]
        self.cg_steps = 2 * self.factors
        super().solver(confidence, solution, whitened, 0.0, num_threads=1)
        np.matmul(solution, basis.T, out=free)
