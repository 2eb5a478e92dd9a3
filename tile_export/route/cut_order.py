"""The order of cutting.

A part that is cut free may drop or shift, so no cut may come later inside it. That holds if each
edge borders a piece that is still joined to the stock, which is easiest to arrange backwards:
start from the frame, and take an edge only once a piece beside it has been reached. Linked edges
border a common piece, so a tour that may be entered at all may be followed to its end.
"""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..geometry.drawing import Mark, Pen
from ..geometry.plane import Floats, Ints, scalars
from .graph import Graph
from .links import Links
from .matching import FREE
from .ports import STOCK, Ports

_BATCH_POINTS = 200_000


def plan_route(graph: Graph, edge: float, finish: Floats) -> Ints:
    """The port at which to enter each edge, in cutting order, ending near `finish`."""
    if not len(graph.form):
        return np.empty(0, dtype=np.intp)
    sides = np.where(graph.held[graph.sides], STOCK, graph.sides + 1)
    links = Links(Ports(graph.nodes, graph.ends, sides, edge))
    node, other = graph.ends.ravel(), scalars(links.other)
    # Entering a tour is free at a loose end or at a loop's jump. At another jump it costs a long
    # way back for the rest of the tour, and anywhere else one more path as well.
    cost = np.where(links.jumping, ~links.in_loop.repeat(2), np.uint8(2) * (links.other != FREE))
    del links
    reached = np.arange(len(graph.held) + 1) == STOCK
    taken = np.zeros(len(sides), dtype=bool)
    waiting, head = np.arange(len(other), dtype=np.int32), finish
    backwards = array("i")
    while len(waiting):
        allowed = waiting[reached[sides[waiting >> 1]].any(axis=1)]
        allowed = allowed[cost[allowed] == cost[allowed].min()]
        away = np.hypot(*(graph.nodes[node[allowed]] - head).T)
        port = int(allowed[np.round(away, 6).argmin()])
        if (behind := other[port]) != FREE:
            other[behind], cost[behind] = FREE, 0
        begun = len(backwards)
        while port != FREE:
            backwards.append(port)
            port = other[port ^ 1]
        edges = np.array(backwards[begun:]) >> 1
        taken[edges], reached[sides[edges]] = True, True
        waiting, head = waiting[~taken[waiting >> 1]], graph.nodes[node[backwards[-1] ^ 1]]
    return np.asarray(np.array(backwards)[::-1] ^ 1)


@dataclass(frozen=True)
class Route:
    """A planned route as marks, which are drawn a batch at a time when they are read."""

    graph: Graph
    ports: Ints
    pen: Pen

    def _starts(self) -> Ints:
        node = self.graph.ends.ravel()
        return np.flatnonzero(node[self.ports] != np.r_[FREE, node[self.ports[:-1] ^ 1]])

    def __len__(self) -> int:
        return len(self._starts()) if len(self.ports) else 0

    def __iter__(self) -> Iterator[Mark]:
        if not len(self.ports):
            return
        starts = self._starts()
        points = np.cumsum(np.diff(self.graph.forms.offsets)[self.graph.form[self.ports >> 1]])
        batches = np.flatnonzero(np.diff(points[starts] // _BATCH_POINTS)) + 1
        limits = [0, *starts[batches].tolist(), len(self.ports)]
        for begin, end, own in zip(limits[:-1], limits[1:], np.split(starts, batches), strict=True):
            yield Mark(self.graph.draw(self.ports[begin:end]).chained(own - begin), self.pen)
