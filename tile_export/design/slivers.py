"""Join pieces that are too small to a neighbour."""

import heapq
from collections import defaultdict

from ..geometry.disjoint_sets import DisjointSets
from ..geometry.plane import Floats, Ints
from ..route.graph import Graph
from .trimming import WHOLE


def join_slivers(
    graph: Graph, shares: Floats, min_piece: float, min_shared: float, tolerance: float
) -> Ints:
    """Each fragment's piece, once those under `min_piece` of a tile have joined a neighbour.

    A trimmed neighbour comes first, so that whole tiles stay whole, but only if the two share at
    least `min_shared` of line: a narrower bridge would burn through and drop the sliver after all.
    """
    small = shares < min(min_piece, WHOLE)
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
        enough = min(min_shared, max(lines.values()))
        host = max(lines, key=lambda p: (lines[p] >= enough, not intact[p], round(lines[p], 6)))
        for other, length in lines.items():
            del shared[other][piece]
            if other != host:
                shared[host][other] += length
                shared[other][host] += length
        groups.join(piece, host)
        area[host] += area[piece]
        intact[host] = False
        if area[host] < min(min_piece, WHOLE):
            heapq.heappush(queue, (round(area[host], 9), host))

    return groups.labels()
