"""`implicit`'s ALS solved fully in each round, so that rounding does not decide the result.

By default, `implicit` stops after three steps of conjugate gradients. That amplifies rounding
errors until a third of the lists depend on the processor. Its direct solver takes thirty times as
long. So we give its conjugate gradients the same problem in coordinates where they converge
quickly.
"""

from collections.abc import Callable

import numpy as np
from implicit.cpu.als import AlternatingLeastSquares
from scipy import sparse

from gamine.arrays import Floats

# An eigenvalue below this share of the largest counts as zero. Such eigenvalues arise only with
# next to no regularization.
NEGLIGIBLE = 1e-13


class ConvergedAls(AlternatingLeastSquares):
    @property
    def solver(self) -> Callable[..., None]:
        return self._solve

    def _solve(
        self, confidence: sparse.csr_matrix, free: Floats, fixed: Floats, penalty: float, **_: int
    ) -> None:
        """Overwrite the `free` factors with their least-squares solution, given the `fixed` ones.

        With Y the fixed factors and λ the penalty, the problem is solved in coordinates where
        YᵀY + λI is the identity. There, a row with k observed pairs needs at most k steps.
        """
        values, vectors = np.linalg.eigh(fixed.T @ fixed + penalty * np.eye(self.factors))
        basis = vectors / np.sqrt(np.where(values > NEGLIGIBLE * values[-1], values, np.inf))
        # In the new coordinates the penalty is no longer a multiple of I, so it is added as extra
        # rows that nobody observed.
        whitened = np.vstack([fixed, np.sqrt(penalty) * np.eye(self.factors)]) @ basis
        # The solver stops at an absolute residual, which rows with tiny values meet at once. So it
        # must start from values that are already right for those rows.
        solution = confidence @ whitened[: len(fixed)]
        self.cg_steps = 2 * self.factors
        super().solver(confidence, solution, whitened, 0.0, num_threads=1)
        np.matmul(solution, basis.T, out=free)
