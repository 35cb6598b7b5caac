"""The choices that define a walk and a list's quality, and their checks."""

from typing import Literal

from gamine.errors import InputError
from gamine.options.checks import require_fraction

Shape = Literal["uniform", "skewed"]
Discount = Literal["position", "rank", "weight"]
RelativeTo = Literal["ideal", "current"]
# Rounding errors grow with the length of a walk, 1/α; below this they reach the sixth digit.
MIN_ALPHA = 1e-6


def require_alpha(alpha: float) -> None:
    require_fraction("alpha", alpha, allow_zero=False)
    if alpha < MIN_ALPHA:
        raise InputError(
            f"alpha must be at least {MIN_ALPHA:g}, not {alpha:g}: "
            "longer walks cannot be computed accurately"
        )


def require_quality(quality: float, *, has_relevance: bool) -> None:
    """Refuse a threshold outside [0, 1], or one above 0 without relevance scores."""
    require_fraction("quality", quality, allow_zero=True)
    if quality > 0 and not has_relevance:
        raise InputError(f"a quality threshold ({quality:g}) needs relevance scores")
