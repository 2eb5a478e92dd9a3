"""Decide which edge follows which.

A *link* joins two ports: at one node the cut simply runs on, and between two nodes the head jumps.
Linked edges always border a common piece, which is what makes the route safe (see cut_order.py).
Following links gives *tours*, which are then merged into as few as can be.
"""

from itertools import chain, combinations

import numpy as np

from .. import progress
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.pairs import near_pairs, pairs_within
from ..geometry.plane import Floats, Ints, Mask, scalars
from .jumps import choose_jumps
from .matching import FREE
from .ports import LONGEST_JUMP, STOCK, Ports

_WAYS_TO_PAIR_FOUR = ([0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2])


def _link(other: Ints, pairs: Ints) -> None:
    other[pairs] = pairs[:, ::-1]


def _link_at_nodes(ports: Ports, other: Ints) -> None:
    """Pair off the ports that each node has left: nearly always two or four."""
    free = np.flatnonzero(other == FREE).astype(np.int32)
    free = free[np.argsort(ports.node[free], kind="stable")]
    first: Ints = np.flatnonzero(np.diff(ports.node[free], prepend=-1)).astype(np.int32)
    count = np.diff(first, append=np.int32(len(free)))
    two = np.c_[free[first[count == 2]], free[first[count == 2] + 1]]
    _link(other, two[ports.all_share(two)])
    four = np.stack([free[first[count == 4] + each] for each in range(4)], axis=1)
    for order in _WAYS_TO_PAIR_FOUR:
        good = ports.all_share(four[:, order[:2]]) & ports.all_share(four[:, order[2:]])
        _link(other, four[good][:, order].reshape(-1, 2))
        four = four[~good]
    # What is left are nodes that found no jump, and accidents of the border.
    rare = (count > 2) & (other[free[first]] == FREE)
    for start, size in zip(first[rare].tolist(), count[rare].tolist(), strict=True):
        for pair in combinations(free[start : start + size].tolist(), 2):
            if (other[list(pair)] == FREE).all() and ports.share(*pair):
                _link(other, np.array([pair]))


def _jumping(ports: Ports, other: Ints) -> Mask:
    return np.asarray((other != FREE) & (ports.node != ports.node[other]))


class _Tours:
    """The tours that the links make. Two become one when two of their links swap partners."""

    def __init__(self, ports: Ports, links: Ints) -> None:
        self._ports = ports
        self.other = scalars(links)
        # Open tours are followed from a free end. Whatever that leaves is closed.
        tour, self._closed = scalars(np.full(len(ports) // 2, FREE)), list[bool]()
        for start in chain(np.flatnonzero(links == FREE).tolist(), range(0, len(ports), 2)):
            if tour[start >> 1] == FREE:
                port, number = start, len(self._closed)
                while port != FREE and tour[port >> 1] == FREE:
                    tour[port >> 1] = number
                    port = self.other[port ^ 1]
                self._closed.append(port != FREE)
        self._first_tour = np.array(tour, dtype=np.int32)
        self._merged = DisjointSets(len(self._closed))

    def of_edges(self) -> Ints:
        return np.asarray(self._merged.labels().astype(np.int32)[self._first_tour])

    def in_loop(self) -> Mask:
        return np.asarray(np.array(self._closed)[self.of_edges()])

    def _runs_on(self, port: int) -> bool:
        other, node = self.other[port], self._ports.node
        return other != FREE and bool(node[port] == node[other])

    def merge(self, pairs: Ints, only_jumps: bool) -> None:
        """Link each pair p, q in turn, and their old partners r, s, wherever that saves a tour."""
        other, closed, merged = self.other, self._closed, self._merged
        tours = self.of_edges()[pairs >> 1]
        apart = (tours[:, 0] != tours[:, 1]) & self._ports.all_share(pairs)
        for p, q, a, b in zip(*map(scalars, [*pairs[apart].T, *tours[apart].T]), strict=True):
            a, b, r, s = merged.find(a), merged.find(b), other[p], other[q]
            # Two open tours would only trade halves.
            if a == b or not (closed[a] or closed[b]):
                continue
            if only_jumps and (self._runs_on(p) or self._runs_on(q)):
                continue
            if FREE in (r, s) or self._ports.share(r, s):
                other[p], other[q] = q, p
                for port, partner in ((r, s), (s, r)):
                    if port != FREE:
                        other[port] = partner
                merged.join(a, b)
                closed[b] = closed[a] and closed[b]


def _meeting_ports(ports: Ports) -> Ints:
    """Every pair of ports at one node."""
    by_node = np.argsort(ports.node, kind="stable").astype(np.int32)
    return pairs_within(ports.node[by_node], by_node)


def _jumps_to_swap(ports: Ports, other: Ints, tour: Ints) -> Ints:
    """Near jumps by the stock, where groups of lines may not touch: the cheapest swap first."""
    by_stock = (ports.sides == STOCK).any(axis=1).repeat(2)
    ends = np.flatnonzero(_jumping(ports, other) & by_stock)
    pairs = ends[near_pairs(ports.places(ends), LONGEST_JUMP * ports.edge)]
    pairs = pairs[tour[pairs[:, 0] >> 1] != tour[pairs[:, 1] >> 1]]

    def travel(starts: Ints, stops: Ints) -> Floats:
        return np.asarray(np.hypot(*(ports.places(starts) - ports.places(stops)).T))

    (p, q), (r, s) = pairs.T, other[pairs].T
    added = (travel(p, q) + travel(r, s)) - (travel(p, r) + travel(q, s))
    return np.asarray(pairs[np.argsort(np.round(added, 6), kind="stable")])


class Links:
    def __init__(self, ports: Ports) -> None:
        other = np.full(len(ports), FREE, dtype=np.int32)
        _link(other, choose_jumps(ports))
        _link_at_nodes(ports, other)
        progress.tell("Joining paths")
        # Tours that touch merge for nothing. The rest may merge by trading jumps.
        tours = _Tours(ports, other)
        tours.merge(_meeting_ports(ports), only_jumps=False)
        tours.merge(
            _jumps_to_swap(ports, np.array(tours.other, dtype=np.int32), tours.of_edges()),
            only_jumps=True,
        )
        #: The port that each port is linked to, or FREE.
        self.other = np.array(tours.other, dtype=np.int32)
        #: Whether each port is linked to another node.
        self.jumping = _jumping(ports, self.other)
        #: Whether each edge is part of a closed tour.
        self.in_loop = tours.in_loop()
