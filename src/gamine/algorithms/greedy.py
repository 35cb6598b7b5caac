"""Gamine (Algorithms 1 and 2), with the recheck of the best offers that the paper's text adds."""

import numpy as np

from gamine.algorithms.draft import Draft, Move
from gamine.algorithms.offers import Offers, Shortlist
from gamine.algorithms.search import WalkingSearch
from gamine.algorithms.ties import grid_step
from gamine.arrays import Floats
from gamine.kernels.scans import rho_floors
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options import Options

LOOKAHEAD = 32  # offers whose vectors may be solved ahead of need


class Gamine(WalkingSearch):
    def __init__(self, problem: Problem, options: Options) -> None:
        super().__init__(problem, options)
        self._chooser = Chooser(self.draft, self.walk, options.recheck)

    def step(self) -> bool:
        moves = self._chooser.ranked_moves()
        if moves:
            self.take(moves[0], moves[1:])
        return bool(moves)


class Chooser:
    def __init__(self, draft: Draft, walk: Walk, recheck: int) -> None:
        self._draft, self._walk, self._recheck = draft, walk, max(recheck, 1)
        self._shortlist = Shortlist(draft, walk, max(recheck, LOOKAHEAD))

    def ranked_moves(self) -> list[Move]:
        """The best move, then those likely to follow it; empty if none reduces exposure."""
        offers = self._shortlist.update()
        gains = self._gains(offers[: self._recheck])
        if not gains.any():
            return []
        likely = np.append(gains, np.zeros(len(offers) - len(gains)))
        order = np.lexsort((np.where(likely > 0, offers.edges, 0), -likely))
        return offers[order[:LOOKAHEAD]].moves()

    def _gains(self, offers: Offers) -> Floats:
        """Exact gains in steps of the tie grid; 0 for offers that provably are not the best."""
        walk, graph, step = self._walk, self._draft.graph, grid_step(self._walk.total)
        floors = rho_floors(
            self._draft.lists,
            graph.probabilities,
            graph.alpha,
            walk.costs,
            walk.exposure,
            offers.edges,
            offers.targets,
        )
        ceilings = offers.scores / floors / step * (1 + 1e-6) + 1
        order = np.argsort(-ceilings, kind="stable")
        sources = graph.sources[offers.edges[order]]
        gains, best = np.zeros(len(offers)), 0
        for place, offer in enumerate(order.tolist()):
            if ceilings[offer] < best:
                break
            gain = walk.gain(int(offers.edges[offer]), int(offers.targets[offer]), sources[place:])
            gains[offer] = max(round(gain / step), 0)
            best = max(best, gains[offer])
        return gains
