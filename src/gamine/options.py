"""Choices, defaults and limits. Light enough for `gamine --help` to import."""

from dataclasses import dataclass
from numbers import Integral, Real
from typing import Literal, get_args

from gamine.errors import InputError

Shape = Literal["uniform", "skewed"]
Discount = Literal["position", "rank"]
Algorithm = Literal["gamine", "naive", "exact", "bl1", "bl2", "bl3", "bl4", "mms", "mms-unpruned"]

DEFAULT_ALPHA = 0.05
# Rounding errors grow with the length of a walk, 1/α; below this they reach the sixth digit.
MIN_ALPHA = 1e-6
MAX_NODES = 20_000_000
MAX_EDGES = 200_000_000
MAX_PAIRS = 1_000_000_000  # rows of relevance


@dataclass(frozen=True)
class Options:
    """How to search for rewirings."""

    algorithm: Algorithm = "gamine"
    budget: int = 100
    recheck: int = 100  # Gamine: how many offers get their exact gain; 0 or 1 trusts στ
    seed: int = 0  # BL1
    harm_threshold: float = 1.0  # MMS: the paper's μ
    refine: bool = False

    def __post_init__(self) -> None:
        require_choice("algorithm", self.algorithm, Algorithm)
        for name in ("budget", "recheck", "seed"):
            value = getattr(self, name)
            if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < 0:
                raise InputError(f"{name} must be a whole number of at least 0, not {value!r}")
        require_fraction("harm threshold", self.harm_threshold, allow_zero=False)
        if self.refine and self.algorithm != "gamine":
            raise InputError(f"refine improves on gamine; it does not apply to {self.algorithm}")


def require_choice(name: str, value: object, choices: object) -> None:
    if value not in get_args(choices):
        raise InputError(f"{name} must be one of {', '.join(get_args(choices))}, not {value!r}")


def require_fraction(name: str, value: float, *, allow_zero: bool) -> None:
    if not isinstance(value, Real) or not 0 <= value <= 1 or (value == 0 and not allow_zero):
        raise InputError(f"{name} must be in {'[' if allow_zero else '('}0, 1], not {value!r}")


def require_alpha(alpha: float) -> None:
    require_fraction("alpha", alpha, allow_zero=False)
    if alpha < MIN_ALPHA:
        raise InputError(
            f"alpha must be at least {MIN_ALPHA:g}, not {alpha:g}: "
            "longer walks cannot be computed accurately"
        )


def require_quality(quality: float, *, has_relevance: bool) -> None:
    require_fraction("quality", quality, allow_zero=True)
    if quality > 0 and not has_relevance:
        raise InputError(f"a quality threshold ({quality:g}) needs relevance scores")
