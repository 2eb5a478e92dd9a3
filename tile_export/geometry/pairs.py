"""Find pairs in bulk. Each pair is a row of two indices, the smaller first."""

import numpy as np
import shapely

from .plane import Floats, Ints


def near_pairs(points: Floats, distance: float) -> Ints:
    found = np.asarray(shapely.points(points))
    pairs = shapely.STRtree(found).query(found, predicate="dwithin", distance=distance).T
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    return np.asarray(pairs[np.lexsort(pairs.T)])


def pairs_within(group: Ints, values: Ints) -> Ints:
    """Every pair of the values that have the same group, which is sorted."""
    pairs = [np.empty((0, 2), dtype=values.dtype)]
    for apart in range(1, len(group)):
        first = np.flatnonzero(group[:-apart] == group[apart:])
        if not len(first):
            break
        pairs.append(np.c_[values[first], values[first + apart]])
    return np.concatenate(pairs)


def pair_keys(first: Ints, second: Ints, count: int) -> Ints:
    """One 64-bit number for each pair of numbers under `count`."""
    return np.asarray(first.astype(np.int64) * count + second)


def numbered(keys: Ints) -> tuple[Ints, Ints]:
    """Where each distinct key first stands, and each key's rank: np.unique in half the memory."""
    order = np.argsort(keys, kind="stable").astype(np.int32)
    new = np.diff(keys[order], prepend=-1) != 0
    rank = np.empty(len(keys), dtype=np.int32)
    rank[order] = np.cumsum(new, dtype=np.int32) - 1
    return order[new], rank
