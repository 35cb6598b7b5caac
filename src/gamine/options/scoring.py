"""The choices for scoring relevance that the tool and the pipeline share."""

from typing import Literal

Confidence = Literal["sigmoid", "log"]
CANDIDATES = 100  # how many targets each node gets a score for
