"""The rival of `gamine exposure`: a few lines of pandas and SciPy, which check nothing."""

import sys

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.linalg import bicgstab

edges, nodes = (pd.read_csv(file, engine="pyarrow") for file in sys.argv[1:])
sources, targets = (pd.Index(nodes.node).get_indexer(pd.Index(edges[end])) for end in edges)
chances = 0.95 / np.bincount(sources)[sources]
system = sparse.eye_array(len(nodes)) - sparse.csr_array(
    (chances, (sources, targets)), [len(nodes)] * 2
)
nodes["exposure"] = bicgstab(system, nodes.cost.to_numpy(), rtol=1e-11)[0]
nodes["visits"] = bicgstab(system.T, np.ones(len(nodes)), rtol=1e-11)[0]
nodes.to_csv(sys.stdout, index=False)
