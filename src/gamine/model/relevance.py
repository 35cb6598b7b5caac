"""Which nodes are relevant to which, and how much."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from gamine.arrays import Floats, Indices, Mask, Nodes, Reals
from gamine.kernels.ranking import among_candidates, group_by_source, rank_lists


@dataclass(frozen=True, eq=False)
class Relevance:
    """Each node's candidates and their scores, stored as compressed rows.

    Node i has the entries `offsets[i]:offsets[i + 1]`, by falling score. Scores are float32 or
    float64 and at least 0. A pair that is not listed scores 0.
    """

    offsets: Indices
    candidates: Nodes
    scores: Reals

    @classmethod
    def from_pairs(cls, node_count: int, sources: Nodes, targets: Nodes, scores: Reals) -> Self:
        """Rank distinct pairs given in any order; equal scores keep their order."""
        lists, ranked = group_by_source(node_count, sources, targets, scores)
        if not ranked:
            rank_lists(*lists)
        return cls(*lists)

    @classmethod
    def from_ranked(cls, candidates: Nodes, scores: Reals) -> Self:
        """Wrap two n × k arrays whose rows are ranked already, without copying them."""
        nodes, width = candidates.shape
        offsets = np.arange(nodes + 1, dtype=np.int64) * width
        return cls(offsets, candidates.reshape(-1), scores.reshape(-1))

    def renumbered(self, numbers: Nodes, node_count: int) -> Self:
        """Return the scores under new node numbers, without the nodes that get a negative one."""
        sources, targets = np.repeat(numbers, np.diff(self.offsets)), numbers[self.candidates]
        inside = (sources >= 0) & (targets >= 0)
        return self.from_pairs(node_count, sources[inside], targets[inside], self.scores[inside])

    def scored_nodes(self) -> Mask:
        """Mark the nodes that have a candidate, or are one."""
        is_scored = np.diff(self.offsets) > 0
        if not is_scored.all():
            is_scored[self.candidates] = True
        return is_scored

    def candidates_of(self, node: int) -> Nodes:
        return self.candidates[self.offsets[node] : self.offsets[node + 1]]

    def list_lengths(self, length: int) -> Indices:
        """Return the length of each node's list: `length`, or fewer if it lacks the candidates."""
        return np.minimum(np.diff(self.offsets), min(length, len(self.scores)))

    def has_scores(self, offsets: Indices, targets: Nodes) -> Mask:
        """Mark the edges of these lists whose target is a candidate of their source."""
        return among_candidates(self.offsets, self.candidates, offsets, targets)

    def of_pairs(self, sources: Nodes, targets: Nodes) -> Floats:
        """Return the score of each pair, or NaN where the pair is not listed."""
        scores = np.full(len(sources), np.nan)
        for place, (source, target) in enumerate(zip(sources, targets, strict=True)):
            for rank in np.flatnonzero(self.candidates_of(source) == target):
                scores[place] = self.scores[self.offsets[source] + rank]
        return scores
