"""The two decorators, `kernel` and `inlined`, with which all kernels are compiled."""

import hashlib
import os
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite.binding import get_host_cpu_features, get_host_cpu_name
from numba.core import event
from tqdm import tqdm

from gamine.errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])

NOTICE = "Compiling for this machine, in up to half a minute. This happens once for each feature."
OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}

if numba.config.DISABLE_JIT:
    raise InputError("gamine's kernels run only when compiled; unset NUMBA_DISABLE_JIT")


class _Notice(event.Listener):
    """Says once that compilation has begun, because the first run would otherwise seem to hang."""

    said = False

    def on_start(self, compilation: Any) -> None:
        # Numba also reports the caller's own functions, which may belong to no module.
        module = getattr(compilation.data["dispatcher"], "__module__", None) or ""
        if not self.said and module.startswith("gamine."):
            self.said = True
            tqdm.write(NOTICE, sys.stderr)

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Notice())


def kernel(function: Function) -> Function:
    """Compile the function on first use, and cache the machine code on disk.

    Numba's `fastmath` stays off, because rounding must be reproducible.
    """
    # Numba notices an edit in a kernel's own file, but not in the files of the kernels that it
    # calls. The cache is named after the function, so adding a hash of this folder to the name
    # makes any edit here start a new cache. The hash covers the processor too: Numba numbers the
    # files of one cache without a lock, so two kinds of node could load each other's machine code.
    function.__qualname__ += f"_{_cache_digest()}"
    # A private kernel is called only by other kernels. It needs no wrapper for calls from Python,
    # and such wrappers are slow to compile.
    private = function.__name__.startswith("_")
    compiled = numba.njit(nogil=True, no_cpython_wrapper=private, **OPTIONS)(function)
    try:
        compiled.enable_caching()
    except RuntimeError:
        _warn_of_no_cache()
    else:
        _remove_empty_files(Path(compiled.stats.cache_path))
    return cast(Function, compiled)


@cache
def _cache_digest() -> str:
    """Return a short hash of all source files in this folder, and of the kind of processor."""
    sources = map(Path.read_bytes, sorted(Path(__file__).parent.glob("*.py")))
    name, features = (os.environ.get(f"NUMBA_CPU_{key}") for key in ("NAME", "FEATURES"))
    processor = f"{name} {features} {get_host_cpu_name()} {get_host_cpu_features().flatten()}"
    return hashlib.sha256(b"".join([*sources, processor.encode()])).hexdigest()[:12]


@cache
def _remove_empty_files(folder: Path) -> None:
    """Remove what a full disk leaves in the cache. Numba compiles anew only if a file is absent."""
    for file in folder.glob("*.nb[ic]"):
        with suppress(OSError):
            if not file.stat().st_size:
                file.unlink()


@cache
def _warn_of_no_cache() -> None:
    warnings.warn(
        "there is no writable folder for compiled code, so each run compiles it again; "
        "set NUMBA_CACHE_DIR to one",
        stacklevel=1,
    )


def inlined(function: Function) -> Function:
    """Compile a helper that is inlined into each kernel that calls it.

    Use this for code that runs too often to pay for a call, or for reference counting. The helper
    must not allocate memory.
    """
    compile_inline = numba.njit(forceinline=True, _nrt=False, no_cpython_wrapper=True, **OPTIONS)
    return cast(Function, compile_inline(function))
