"""Find pairs in bulk. Each pair is a row of two indices, the smaller first."""

import numpy as np
import shapely

from .plane import Floats, Ints


def near_pairs(points: Floats, distance: float) -> Ints:
    found = np.asarray(shapely.points(points))
    pairs = shapely.STRtree(found).query(found, predicate="dwithin", distance=distance).T
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    return np.asarray(pairs[np.lexsort(pairs.T)])


def pairs_within(group: Ints) -> Ints:
    """Every pair of places that hold the same value in a sorted array."""
    pairs = [np.empty((0, 2), dtype=np.intp)]
    for apart in range(1, len(group)):
        first = np.flatnonzero(group[:-apart] == group[apart:])
        if not len(first):
            break
        pairs.append(np.c_[first, first + apart])
    return np.concatenate(pairs)
