"""Importing this loads what many jobs of the workflow need, for the fork server of `process`."""

import gc
import importlib

from gamine.algorithms.warmup import compile_kernels

gc.disable()
for _module in (
    "gamine.replication.catalogue.selection",
    "implicit.cpu.als",
    "matplotlib.backends.backend_agg",
    "matplotlib.backends.backend_pdf",
    "fontTools.subset",
    "pyarrow.dataset",
    "pyarrow.parquet",
    "seaborn",
):
    importlib.import_module(_module)
compile_kernels()
gc.freeze()
gc.enable()
