"""Decide which edge follows which.

Edge e has port 2e at its first node and port 2e + 1 at its second. A *link* joins two ports: at
one node the cut simply runs on, and between two nodes the head jumps. Linked edges always border
a common piece, which is what makes the route safe (see route.py). Only nodes of odd degree get a
jump, one each, so the paths are as few as can be.
"""

from itertools import combinations

import numpy as np
import shapely
from numpy.typing import NDArray

from .. import progress
from ..plane import Floats, Ints
from .groups import Groups
from .matching import FREE, match

# In a piece with more odd nodes than this, such as the stock, only near ones are tried as a jump.
_MANY_NODES = 16
_LONGEST_JUMP = 7.0


def _near_pairs(points: Floats, distance: float) -> Ints:
    found = np.asarray(shapely.points(points))
    pairs = shapely.STRtree(found).query(found, predicate="dwithin", distance=distance).T
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    return np.asarray(pairs[np.lexsort(pairs.T)])


def _pairs_within(group: Ints) -> Ints:
    """Every pair of places that hold the same value in a sorted array."""
    pairs = [np.empty((0, 2), dtype=np.intp)]
    for apart in range(1, len(group)):
        first = np.flatnonzero(group[:-apart] == group[apart:])
        if not len(first):
            break
        pairs.append(np.c_[first, first + apart])
    return np.concatenate(pairs)


class Links:
    def __init__(self, nodes: Floats, ends: Ints, sides: Ints, edge: float) -> None:
        self._nodes, self._sides, self._edge = nodes, sides, edge
        self._node = ends.ravel()
        self._left, self._right = sides.T.tolist()
        #: The port that each port is linked to, or FREE.
        self.other = np.full(len(self._node), FREE)
        self._add_jumps()
        self._link_at_nodes()
        #: Whether each edge is part of a closed tour.
        self.in_loop = self._merge_tours()

    def _share(self, port: int, other: int) -> bool:
        sides = (self._left[other >> 1], self._right[other >> 1])
        return self._left[port >> 1] in sides or self._right[port >> 1] in sides

    def _all_share(self, pairs: Ints) -> NDArray[np.bool_]:
        first, second = self._sides[pairs[:, 0] >> 1], self._sides[pairs[:, 1] >> 1]
        return np.asarray(((first == second) | (first == second[:, ::-1])).any(axis=1))

    def _link(self, pairs: Ints) -> None:
        self.other[pairs] = pairs[:, ::-1]

    def _add_jumps(self) -> None:
        odd = np.bincount(self._node) % 2 == 1
        ports = np.flatnonzero(odd[self._node])
        # One port for each piece at each odd node, sorted by piece.
        keys = self._sides[ports >> 1] * len(odd) + self._node[ports, None]
        keys, first = np.unique(keys.ravel(), return_index=True)
        port, piece = ports[first // 2], keys // len(odd)
        crowded = np.bincount(piece)[piece] > _MANY_NODES
        found = [port[~crowded][_pairs_within(piece[~crowded])]]
        for large in sorted(set(piece[crowded].tolist())):
            around = port[piece == large]
            near = _near_pairs(self._nodes[self._node[around]], _LONGEST_JUMP * self._edge)
            found.append(around[near])
        jumps = np.concatenate(found)
        if (piece == 0).sum() > odd.sum() / 2:
            # On a strip, a closed tour would have to come all the way back. Leave two ends open.
            jumps = jumps[~np.isin(self._node[jumps], self._far_ends(port[piece == 0])).any(axis=1)]
        ends = (np.cumsum(odd) - 1)[self._node[jumps]]
        _, distinct = np.unique(ends @ [len(odd), 1], return_index=True)
        jumps, ends = jumps[distinct], ends[distinct]
        mate = match(self._nodes[: len(odd)][odd], ends, self._edge)
        self._link(jumps[mate[ends[:, 0]] == ends[:, 1]])

    def _far_ends(self, ports: Ints) -> Ints:
        points = self._nodes[self._node[ports]]
        first = np.hypot(*(points - points[0]).T).round(6).argmax()
        second = np.hypot(*(points - points[first]).T).round(6).argmax()
        return self._node[ports[[first, second]]]

    def _link_at_nodes(self) -> None:
        ports = np.flatnonzero(self.other == FREE)
        ports = ports[np.argsort(self._node[ports], kind="stable")]
        _, first, count = np.unique(self._node[ports], return_index=True, return_counts=True)
        two = ports[first[count == 2, None] + [0, 1]]
        self._link(two[self._all_share(two)])
        four = ports[first[count == 4, None] + [0, 1, 2, 3]]
        for order in ([0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2]):
            good = self._all_share(four[:, order[:2]]) & self._all_share(four[:, order[2:]])
            self._link(four[good][:, order].reshape(-1, 2))
            four = four[~good]
        # What is left are nodes that found no jump, and accidents of the border.
        rare = (count > 2) & (self.other[ports[first]] == FREE)
        for start, size in zip(first[rare].tolist(), count[rare].tolist(), strict=True):
            for pair in combinations(ports[start : start + size].tolist(), 2):
                if (self.other[list(pair)] == FREE).all() and self._share(*pair):
                    self._link(np.array([pair]))

    def _tours(self, other: list[int]) -> tuple[Ints, list[bool]]:
        """The tour that each edge is on, and whether each tour is closed."""
        tour, closed = [FREE] * (len(other) // 2), list[bool]()
        for start in [*np.flatnonzero(self.other == FREE).tolist(), *range(0, len(other), 2)]:
            if tour[start >> 1] == FREE:
                port, number = start, len(closed)
                while port != FREE and tour[port >> 1] == FREE:
                    tour[port >> 1] = number
                    port = other[port ^ 1]
                closed.append(port != FREE)
        return np.array(tour), closed

    def _merge_tours(self) -> NDArray[np.bool_]:
        """Two tours become one when they swap the partners of two links."""
        progress.tell("Joining paths")
        other = self.other.tolist()
        tour, closed = self._tours(other)
        groups = Groups(len(closed))

        def swap(pairs: Ints, only_jumps: bool) -> None:
            tours = groups.labels()[tour[pairs >> 1]]
            apart = (tours[:, 0] != tours[:, 1]) & self._all_share(pairs)
            for p, q, a, b in zip(*pairs[apart].T.tolist(), *tours[apart].T.tolist(), strict=True):
                a, b, r, s = groups.find(a), groups.find(b), other[p], other[q]
                if a == b or not (closed[a] or closed[b]):
                    continue
                if only_jumps and any(self._runs_on(port, other[port]) for port in (p, q)):
                    continue
                if FREE in (r, s) or self._share(r, s):
                    other[p], other[q] = q, p
                    for port, partner in ((r, s), (s, r)):
                        if port != FREE:
                            other[port] = partner
                    groups.join(a, b)
                    closed[b] = closed[a] and closed[b]

        ports = np.argsort(self._node, kind="stable")
        swap(ports[_pairs_within(self._node[ports])], only_jumps=False)
        self.other = np.array(other)
        swap(self._jumps_to_swap(groups.labels()[tour]), only_jumps=True)
        self.other = np.array(other)
        return np.asarray(np.array(closed)[groups.labels()[tour]])

    def _runs_on(self, port: int, other: int) -> bool:
        return other != FREE and bool(self._node[port] == self._node[other])

    def jumping(self) -> NDArray[np.bool_]:
        """The ports that are linked to another node."""
        return np.asarray((self.other != FREE) & (self._node != self._node[self.other]))

    def _jumps_to_swap(self, tour: Ints) -> Ints:
        """Near jumps by the stock, where groups of lines may not touch: the cheapest swap first."""
        ports = np.flatnonzero(self.jumping() & (self._sides == 0).any(axis=1).repeat(2))
        at = self._nodes[self._node]
        pairs = ports[_near_pairs(at[ports], _LONGEST_JUMP * self._edge)]
        pairs = pairs[tour[pairs[:, 0] >> 1] != tour[pairs[:, 1] >> 1]]
        (p, q), (r, s) = pairs.T, self.other[pairs].T
        new, old = ((p, q), (r, s)), ((p, r), (q, s))
        added, saved = (sum(np.hypot(*(at[a] - at[b]).T) for a, b in way) for way in (new, old))
        return np.asarray(pairs[np.argsort(np.round(added - saved, 6), kind="stable")])
