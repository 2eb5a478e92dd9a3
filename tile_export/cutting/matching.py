"""Pair points off along given candidates, keeping the total distance short."""

import heapq

import numpy as np

from .. import progress
from ..geometry.plane import Floats, Ints

FREE = -1
# How many points one search for a shorter pairing may visit.
_EFFORT = 12
# Costs are whole hundredths of an edge, so that noise in the last digits decides nothing.
_PER_EDGE, _TOLL = 100, 80


class _Matching:
    def __init__(self, count: int, pairs: Ints, costs: Ints) -> None:
        self.mate, self.cost = [FREE] * count, [0] * count
        order = np.argsort(costs, kind="stable")
        self.options: list[list[tuple[int, int]]] = [[] for _ in range(count)]
        for a, b, cost in zip(*pairs[order].T.tolist(), costs[order].tolist(), strict=True):
            self.options[a].append((cost, b))
            self.options[b].append((cost, a))
            if self.mate[a] == FREE and self.mate[b] == FREE:
                self._pair(a, b, cost)

    def _pair(self, a: int, b: int, cost: int) -> None:
        self.mate[a], self.mate[b] = b, a
        self.cost[a] = self.cost[b] = cost

    def find_mate(
        self, start: int, toll: int, budget: float = np.inf, effort: float = np.inf
    ) -> bool:
        """Pair a free point, if that adds less than the budget.

        It may take another's mate, who then does the same, and so on until one finds a free point.
        The cheapest such chain so far is always the next to be extended. A toll on each step
        keeps the search from wandering far after small savings.
        """
        mate, cost, options = self.mate, self.cost, self.options
        taken_by: dict[int, tuple[int, int]] = {}
        seen = {start}
        queue = [(0, start, FREE, 0)]
        while queue and len(taken_by) < effort:
            total, point, taker, price = heapq.heappop(queue)
            if taker != FREE:
                if point in seen:
                    continue
                taken_by[point] = (taker, price)
                if mate[point] == FREE:
                    self._pass_along(point, taken_by)
                    return True
                seen.add(point)
                point = mate[point]
                seen.add(point)
            for price, other in options[point]:
                if total + price >= budget:
                    break
                if other not in seen:
                    heapq.heappush(queue, (total + price + toll - cost[other], other, point, price))
        return False

    def _pass_along(self, point: int, taken_by: dict[int, tuple[int, int]]) -> None:
        while point != FREE:
            taker, price = taken_by[point]
            left = self.mate[taker]
            self._pair(point, taker, price)
            point = left

    def shorten(self, a: int) -> None:
        """Part a pair, and keep them parted if a chain from one to the other costs less."""
        b, cost = self.mate[a], self.cost[a]
        if b != FREE and cost > self.options[a][0][0]:
            self.mate[a] = self.mate[b] = FREE
            self.cost[a] = self.cost[b] = 0
            if not self.find_mate(a, 0, cost, _EFFORT):
                self._pair(a, b, cost)


def match(points: Floats, pairs: Ints, edge: float) -> Ints:
    """Each point's mate, or FREE."""
    costs = np.round(np.hypot(*(points[pairs[:, 0]] - points[pairs[:, 1]]).T) * _PER_EDGE / edge)
    matching = _Matching(len(points), pairs, costs.astype(np.int64))
    for point in range(len(points)):
        if matching.mate[point] == FREE:
            matching.find_mate(point, _TOLL)
        if point % 4096 == 0:
            progress.tell("Pairing line ends", point, len(points))
    for done, point in enumerate(np.argsort(-np.array(matching.cost), kind="stable").tolist()):
        matching.shorten(point)
        if done % 4096 == 0:
            progress.tell("Shortening travel", done, len(points))
    return np.array(matching.mate, dtype=np.intp)
