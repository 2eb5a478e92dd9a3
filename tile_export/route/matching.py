"""A minimum-weight matching of points along given candidates, found approximately."""

import heapq

import numpy as np

from .. import progress
from ..geometry.plane import Floats, Ints, scalars

FREE = -1
# How many points one search for a shorter pairing may visit.
_EFFORT = 12
# Costs are whole hundredths of an edge, so that noise in the last digits decides nothing.
_PER_EDGE, _TOLL = 100, 80
_CHUNK = 50_000


class _Matching:
    def __init__(self, count: int, pairs: Ints, costs: Ints) -> None:
        self.mate, self.cost = scalars(np.full(count, FREE)), scalars(np.zeros(count, np.int32))
        for start in range(0, len(pairs), _CHUNK):
            some = slice(start, start + _CHUNK)
            for a, b, cost in zip(*pairs[some].T.tolist(), costs[some].tolist(), strict=True):
                if self.mate[a] == FREE and self.mate[b] == FREE:
                    self._pair(a, b, cost)
        # Each point's candidates stand together, the cheapest first.
        order = np.argsort(pairs.ravel(), kind="stable").astype(np.int32)
        self._others, self._prices = scalars(pairs.ravel()[order ^ 1]), scalars(costs[order >> 1])
        del order
        self._first = scalars(np.r_[0, np.cumsum(np.bincount(pairs.ravel(), minlength=count))])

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
        mate, cost = self.mate, self.cost
        first, others, prices = self._first, self._others, self._prices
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
            for candidate in range(first[point], first[point + 1]):
                if total + (price := prices[candidate]) >= budget:
                    break
                if (other := others[candidate]) not in seen:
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
        if b != FREE and cost > self._prices[self._first[a]]:
            self.mate[a] = self.mate[b] = FREE
            self.cost[a] = self.cost[b] = 0
            if not self.find_mate(a, 0, cost, _EFFORT):
                self._pair(a, b, cost)


def _cheapest_first(points: Floats, pairs: Ints, edge: float) -> tuple[Ints, Ints]:
    lengths = np.hypot(*(along[pairs[:, 0]] - along[pairs[:, 1]] for along in points.T))
    costs = np.round(lengths * _PER_EDGE / edge).astype(np.int32)
    order = np.argsort(costs, kind="stable")
    return pairs[order], costs[order]


def match(points: Floats, pairs: Ints, edge: float) -> Ints:
    """Each point's mate, or FREE."""
    matching = _Matching(len(points), *_cheapest_first(points, pairs, edge))
    for point in range(len(points)):
        if matching.mate[point] == FREE:
            matching.find_mate(point, _TOLL)
        if point % 4096 == 0:
            progress.tell("Pairing line ends", point, len(points))
    for done, point in enumerate(scalars(np.argsort(-np.array(matching.cost), kind="stable"))):
        matching.shorten(point)
        if done % 4096 == 0:
            progress.tell("Shortening travel", done, len(points))
    return np.array(matching.mate, dtype=np.intp)
