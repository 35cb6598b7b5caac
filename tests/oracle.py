"""Slow, literal versions of the definitions, by dense inversion. They share no code with gamine."""

import math

import numpy as np


class Oracle:
    def __init__(self, problem):
        graph, relevance = problem.graph, problem.relevance
        self.problem, self.n = problem, len(problem.costs)
        self.start = np.ones(self.n) if problem.start is None else problem.start
        self.offsets, self.p = graph.offsets.tolist(), graph.probabilities.tolist()
        self.source = [i for i in range(self.n) for _ in range(*self.offsets[i : i + 2])]
        self.initial = graph.targets.tolist()
        self.made = []  # the moves so far, which count against the limits
        self.scores = [{} for _ in range(self.n)]
        for i in range(self.n if relevance else 0):
            for pair in range(*relevance.offsets[i : i + 2]):
                self.scores[i][int(relevance.candidates[pair])] = float(relevance.scores[pair])

    def transitions(self, targets):
        matrix = np.zeros((self.n, self.n))
        for i, j, p in zip(self.source, targets, self.p, strict=True):
            matrix[i, j] += p
        return matrix

    def fundamental(self, targets):
        return np.linalg.inv(np.eye(self.n) - self.transitions(targets))

    def exposure(self, targets):
        return self.start @ self.fundamental(targets) @ self.problem.costs

    def segregation(self, targets, threshold=1.0):
        harmful = self.problem.costs >= threshold
        block = self.transitions(targets)[harmful][:, harmful]
        return np.linalg.inv(np.eye(len(block)) - block).sum(axis=1)

    def listed(self, targets, i):
        return targets[self.offsets[i] : self.offsets[i + 1]]

    def ndcg(self, targets, i):
        scores, listed = self.scores[i], self.listed(targets, i)
        ranked = sorted(scores, key=lambda j: -scores[j])
        if self.problem.discount == "weight":
            weights = self.listed(self.p, i)
            ideal = sum(scores[j] * p for j, p in zip(ranked, sorted(weights)[::-1], strict=False))
            dcg = sum(scores.get(j, 0) * p for j, p in zip(listed, weights, strict=True))
            return dcg / ideal if ideal else 1.0
        ideal = sum(scores[j] / math.log2(2 + rank) for rank, j in enumerate(ranked[: len(listed)]))
        by_rank = self.problem.discount == "rank"
        dcg = sum(
            scores[j] / math.log2(2 + (ranked.index(j) if by_rank else slot))
            for slot, j in enumerate(listed)
            if j in scores
        )
        return dcg / ideal if ideal else 1.0

    def threshold(self, i):
        if self.problem.relative_to == "current":
            return self.problem.quality * self.ndcg(self.initial, i)
        return self.problem.quality

    def permits(self, targets, edge, k):
        i = self.source[edge]
        if k == i or k in self.listed(targets, i) or not self.within_limits(edge, k):
            return False
        if self.problem.quality == 0:
            return True
        floor = min(self.threshold(i), self.ndcg(targets, i))
        return k in self.scores[i] and self.ndcg(moved(targets, edge, k), i) >= floor - 1e-12

    def within_limits(self, edge, k):
        limits = self.problem.limits
        return limits is None or (
            not (limits.kept[edge] or limits.avoided[k])
            and sum(target == k for _, target in self.made) < limits.per_target
            and sum(self.source[e] == self.source[edge] for e, _ in self.made) < limits.per_source
        )

    def moves(self, targets):
        every = ((edge, k) for edge in range(len(targets)) for k in range(self.n))
        return [move for move in every if self.permits(targets, *move)]

    def gains(self, targets):
        before = self.exposure(targets)
        return {m: before - self.exposure(moved(targets, *m)) for m in self.moves(targets)}

    def estimates(self, targets):
        """στ of every permitted move."""
        x, y = self.vectors(targets)
        return {
            (edge, k): y[self.source[edge]] * self.p[edge] * (x[targets[edge]] - x[k])
            for edge, k in self.moves(targets)
        }

    def vectors(self, targets):
        fundamental = self.fundamental(targets)
        return fundamental @ self.problem.costs, self.start @ fundamental

    def steps(self, outcome):
        """The targets before each step, with its move; and last the final targets, with None."""
        targets, self.made = self.initial, []
        for move in zip(outcome.edges.tolist(), outcome.new_targets.tolist(), strict=True):
            yield targets, move
            targets = moved(targets, *move)
            self.made.append(move)
        yield targets, None


def moved(targets, edge, k):
    return [*targets[:edge], k, *targets[edge + 1 :]]


def total_exposure(edges, costs, alpha=0.05):
    """Of edges (source, target[, weight]) between the ids that `costs` maps. Repeats add up."""
    number = {name: place for place, name in enumerate(costs)}
    weights = np.zeros((len(costs), len(costs)))
    for source, target, *weight in edges:
        weights[number[source], number[target]] += weight[0] if weight else 1
    sums = weights.sum(axis=1, keepdims=True)
    transitions = (1 - alpha) * weights / np.where(sums > 0, sums, 1)
    return np.linalg.solve(np.eye(len(costs)) - transitions, list(costs.values())).sum()
