"""The settings of ALS, apart from its code, so that a preset can be checked without SciPy."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt, PositiveInt

from gamine.options.scoring import Confidence


class Als(BaseModel):
    """The settings of alternating least squares (ALS), under the names that a preset uses."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    factors: PositiveInt = 300
    iterations: PositiveInt = 10
    regularization: Annotated[float, Field(ge=0)] = 0.01
    confidence: Confidence = "sigmoid"
    exclude_observed: bool = True
    seed: NonNegativeInt = 0
    solver: Literal["converged", "released"] = "converged"  # see docs/datasets.md
