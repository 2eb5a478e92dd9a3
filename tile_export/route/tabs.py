"""Leave uncut bridges, so that the pieces stay one sheet."""

from dataclasses import replace
from itertools import product

import numpy as np

from ..geometry.disjoint_sets import DisjointSets
from ..geometry.pairs import pair_keys
from ..geometry.paths import DECIMALS, Paths
from ..geometry.plane import Ints
from .graph import Graph
from .path_gaps import leave_gap

_PER_PIECE = 2


def _depths(graph: Graph) -> Ints:
    """How many pieces lie between each piece and the frame."""
    depth = np.where(graph.held, 0, -1)
    steps = np.concatenate([graph.sides, graph.sides[:, ::-1]])
    steps = steps[np.argsort(steps[:, 0], kind="stable")]
    first = np.searchsorted(steps[:, 0], np.arange(len(depth) + 1)).tolist()
    neighbours, found = steps[:, 1].tolist(), depth.tolist()
    queue = np.flatnonzero(graph.held).tolist()
    for piece in queue:
        for other in neighbours[first[piece] : first[piece + 1]]:
            if found[other] < 0:
                found[other] = found[piece] + 1
                queue.append(other)
    return np.array(found)


def _choose(graph: Graph, length: float, edge: float, tolerance: float) -> Ints:
    """Edges that tie each piece to the frame by a short chain, and give it a second bridge."""
    room = graph.lengths(tolerance)
    crowding = (room < 0.9 * edge).astype(int) + (room < 3 * length) + (room < 2 * length)
    depth = _depths(graph)[graph.sides]
    scatter = np.arange(len(room), dtype=np.int64) * 2654435761 % 2**32
    order = np.lexsort((scatter, depth.min(axis=1), depth.max(axis=1), crowding))
    low, high = np.sort(graph.sides[order], axis=1).T
    pair = pair_keys(low, high, len(graph.held))
    best = order[np.sort(np.unique(pair, return_index=True)[1])]

    chosen, count = np.zeros(len(room), dtype=bool), [0] * len(graph.held)

    def bridge(index: int, left: int, right: int) -> None:
        chosen[index] = True
        count[left] += 1
        count[right] += 1

    groups = DisjointSets(len(count))
    for index, (left, right) in zip(best.tolist(), graph.sides[best].tolist(), strict=True):
        if groups.join(left, right):
            bridge(index, left, right)
    # Second bridges: on whole edges if possible, first those that serve two pieces, and only last
    # to the same neighbour.
    roomy = max(0.9 * edge, 2 * length) - 1e-9
    for least, (edges, served) in product((roomy, 3 * length), ((best, 2), (best, 1), (order, 1))):
        short = (np.array(count) < _PER_PIECE)[graph.sides[edges]].any(axis=1)
        edges = edges[short & ~chosen[edges] & (room[edges] >= least)]
        for index, (left, right) in zip(edges.tolist(), graph.sides[edges].tolist(), strict=True):
            if (count[left] < _PER_PIECE) + (count[right] < _PER_PIECE) >= served:
                bridge(index, left, right)
    return np.flatnonzero(chosen)


def add_tabs(graph: Graph, length: float, edge: float, tolerance: float) -> Graph:
    """Replace each chosen edge by its two parts on either side of a gap."""
    if not len(graph.form):
        return graph
    chosen = _choose(graph, length, edge, tolerance)
    used, which = np.unique(graph.form[chosen], return_inverse=True)
    halves = [leave_gap(form, length) for form in graph.forms.take(used).each()]
    heads, tails = (Paths.join(side) for side in zip(*halves, strict=True))
    start, end = graph.ends[chosen].T
    gap_ends = [graph.nodes[start] + points[which] for points in (heads.lasts, tails.firsts)]
    stop, resume = len(graph.nodes) + np.arange(2 * len(chosen)).reshape(2, -1)
    head_forms = len(graph.forms) + which

    rest = graph.only(~np.isin(np.arange(len(graph.form)), chosen))
    return replace(
        graph,
        nodes=np.round(np.concatenate([graph.nodes, *gap_ends]), DECIMALS),
        ends=np.concatenate([rest.ends, np.c_[start, stop], np.c_[resume, end]]),
        sides=np.concatenate([rest.sides, graph.sides[chosen], graph.sides[chosen]]),
        form=np.r_[rest.form, head_forms, head_forms + len(used)],
        forms=Paths.join([graph.forms, heads, tails.from_origin()]),
    )
