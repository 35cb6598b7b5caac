"""The one way in which kernels are compiled."""

import hashlib
import sys
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from tqdm import tqdm

Function = TypeVar("Function", bound=Callable[..., Any])

NOTICE = "Compiling for this machine, in up to half a minute. This happens once for each feature."
OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}


class _Notice(event.Listener):
    """Without a word, the first run would seem to hang."""

    said = False

    def on_start(self, compilation: Any) -> None:
        # This hears of the caller's own Numba code too, which may belong to no module.
        module = getattr(compilation.data["dispatcher"], "__module__", None) or ""
        if not self.said and module.startswith("gamine."):
            self.said = True
            tqdm.write(NOTICE, sys.stderr)

    def on_end(self, compilation: Any) -> None:
        pass


event.register("numba:compile", _Notice())


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. No fastmath: rounding must be reproducible."""
    # Numba notices an edit only in a kernel's own file, not in the kernels that it calls. It names
    # the cache after the function, so a new name for each version of this folder starts afresh.
    function.__qualname__ += f"_{_source_digest()}"
    # Only kernels call a private one, so it needs no entry from Python, which is slow to compile.
    private = function.__name__.startswith("_")
    compiled = numba.njit(nogil=True, no_cpython_wrapper=private, **OPTIONS)(function)
    try:
        compiled.enable_caching()
    except RuntimeError:
        _warn_of_no_cache()
    return cast(Function, compiled)


@cache
def _source_digest() -> str:
    files = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(map(Path.read_bytes, files))).hexdigest()[:12]


@cache
def _warn_of_no_cache() -> None:
    warnings.warn(
        "there is no writable folder for compiled code, so each run compiles it again; "
        "set NUMBA_CACHE_DIR to one",
        stacklevel=1,
    )


def inlined(function: Function) -> Function:
    """A piece of a kernel that runs too often to pay for a call, or for counting references.

    It must not allocate.
    """
    compile_inline = numba.njit(forceinline=True, _nrt=False, no_cpython_wrapper=True, **OPTIONS)
    return cast(Function, compile_inline(function))
