"""The one way in which kernels are compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use and cache on disk. No fastmath: rounding must be reproducible."""
    return cast(Function, numba.njit(cache=True, nogil=True, error_model="numpy")(function))


def inlined(function: Function) -> Function:
    """A piece of a kernel that runs too often to pay for a call, or for counting references.

    It must not allocate.
    """
    return cast(Function, numba.njit(forceinline=True, _nrt=False, error_model="numpy")(function))
