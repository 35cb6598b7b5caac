"""Gamine (Algorithms 1 and 2), with the recheck of the best offers that the paper's text adds."""

import numpy as np

from gamine.algorithms.draft import Draft, Move
from gamine.algorithms.offers import Offers, Shortlist
from gamine.algorithms.search import LOOKAHEAD, WalkingSearch
from gamine.algorithms.ties import grid_step
from gamine.arrays import Floats
from gamine.kernels.scans import rho_floors
from gamine.model.problem import Problem
from gamine.model.walk import Walk
from gamine.options import Options

DOUBTFUL = 1e-5  # of the largest exposure: a smaller τ might be accumulated error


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
        self._shortlist = Shortlist(draft, walk)

    def ranked_moves(self) -> list[Move]:
        """The best move, then those likely to follow it; empty if none reduces exposure."""
        offers = self._shortlist.update(max(self._recheck, LOOKAHEAD))
        self._walk.expect(offers.edges[:LOOKAHEAD], offers.targets[:LOOKAHEAD])
        gains = self._gains(offers)
        if not gains.any():
            return []
        order = np.lexsort((np.where(gains > 0, offers.edges, 0), -gains))
        moves, walk = offers[order[:LOOKAHEAD]].moves(), self._walk
        tau = walk.exposure[walk.graph.targets[moves[0].edge]] - walk.exposure[moves[0].target]
        if not walk.fresh and tau < DOUBTFUL * walk.exposure.max():
            walk.refresh()
            return self.ranked_moves()
        return moves

    def _gains(self, offers: Offers) -> Floats:
        """Exact gains in steps of the tie grid; 0 where not rechecked, or provably not the best."""
        walk, graph, step = self._walk, self._draft.graph, grid_step(self._walk.total)
        checked = offers[: self._recheck]
        floors = rho_floors(
            self._draft.lists,
            graph.probabilities,
            graph.alpha,
            walk.costs,
            walk.exposure,
            checked.edges,
            checked.targets,
        )
        tau = walk.exposure[graph.targets[checked.edges]] - walk.exposure[checked.targets]
        sigma = walk.visits[graph.sources[checked.edges]] * graph.probabilities[checked.edges]
        ceilings = sigma * tau / floors / step * (1 + 1e-6) + 1
        waiting, gains = np.argsort(-ceilings, kind="stable"), np.zeros(len(offers))
        while len(waiting):
            # Offers whose column is at hand cost little, and may rule the others out.
            known = walk.has_column(graph.sources[offers.edges[waiting]])
            if not known.any():
                walk.fetch_columns(graph.sources[np.append(offers.edges[waiting], offers.edges)])
                continue
            batch = offers[waiting[known]]
            gains[waiting[known]] = np.maximum(
                np.rint(walk.gains(batch.edges, batch.targets) / step), 0
            )
            waiting = waiting[~known & (ceilings[waiting] >= gains.max())]
        return gains
