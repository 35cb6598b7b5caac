"""Names for the array types that cross module boundaries."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Reals = NDArray[np.floating]  # in single or double precision
Node = int | np.int64  # a node number
Nodes = NDArray[np.int32]  # node numbers
Indices = NDArray[np.int64]
Mask = NDArray[np.bool_]
