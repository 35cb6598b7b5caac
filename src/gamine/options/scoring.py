"""The choices for scoring relevance that the tool and the pipeline share."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from gamine.errors import InputError
from gamine.options.checks import require_choice, require_count

Confidence = Literal["sigmoid", "log"]
SearchMode = Literal["auto", "exact", "approximate"]

CANDIDATES = 100  # how many targets each node gets a score for
MOST_FOR_EXACT_SEARCH = 200_000  # nodes, under the search "auto"


@dataclass(frozen=True)
class RelevanceOptions:
    """How to score relevance. `factors`, `confidence` and `seed` apply only to ALS."""

    candidates: int = CANDIDATES
    factors: int | None = None
    confidence: Confidence = "sigmoid"
    seed: int = 0
    search: SearchMode = "auto"
    model: str | Path | None = None  # embeds the texts

    def __post_init__(self) -> None:
        require_count("candidates", self.candidates, least=1)
        if self.factors is not None:
            require_count("factors", self.factors, least=1)
        require_choice("confidence", self.confidence, Confidence)
        require_count("seed", self.seed)
        require_choice("search", self.search, SearchMode)

    def require_one_route(
        self, embeddings: object, texts: object, *, needs_contents: bool = False
    ) -> None:
        """Refuse arguments that mix the three routes to scores: ALS, embeddings and texts."""
        if embeddings is not None and texts is not None:
            raise InputError("give embeddings or texts, not both")
        if needs_contents and embeddings is None and texts is None:
            raise InputError("give embeddings or texts")
        if self.model is not None and texts is None:
            raise InputError("a model is used only to embed texts")
        has_als_options = self != RelevanceOptions(
            self.candidates, search=self.search, model=self.model
        )
        if has_als_options and (embeddings is not None or texts is not None):
            raise InputError("factors, confidence and seed are for ALS, not for cosines")
