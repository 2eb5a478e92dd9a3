"""Join pieces that are too small to a neighbour."""

import heapq
from collections import defaultdict

from ..geometry.disjoint_sets import DisjointSets
from ..geometry.plane import Floats, Ints
from ..route.graph import Graph
from .trimming import WHOLE


def join_slivers(graph: Graph, shares: Floats, least: float, neck: float, tolerance: float) -> Ints:
    """Give each piece under `least` of a tile the number of one of its neighbours.

    A trimmed neighbour comes first, so that whole tiles stay whole, but only if the two share at
    least `neck` of line: a narrower joint would burn through and drop the sliver after all.
    """
    small = shares < min(least, WHOLE)
    touching = small[graph.sides].any(axis=1)
    shared: defaultdict[int, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))
    lengths = graph.lengths(tolerance)[touching].tolist()
    for (left, right), length in zip(graph.sides[touching].tolist(), lengths, strict=True):
        shared[left][right] += length
        shared[right][left] += length

    area, groups = shares.tolist(), DisjointSets(len(shares))
    intact = (shares >= WHOLE).tolist()
    queue = sorted((round(area[piece], 9), piece) for piece in shared if small[piece])
    while queue:
        size, piece = heapq.heappop(queue)
        if size != round(area[piece], 9) or not shared[piece]:
            continue
        lines = shared.pop(piece)
        sound = min(neck, max(lines.values()))
        host = max(lines, key=lambda p: (lines[p] >= sound, not intact[p], round(lines[p], 6)))
        for other, length in lines.items():
            del shared[other][piece]
            if other != host:
                shared[host][other] += length
                shared[other][host] += length
        groups.join(piece, host)
        area[host] += area[piece]
        intact[host] = False
        if area[host] < min(least, WHOLE):
            heapq.heappush(queue, (round(area[host], 9), host))

    return groups.labels()
