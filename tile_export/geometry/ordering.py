"""Put things in an order that a head can follow with little travel. Points are complex."""

import math
from collections.abc import Iterator

import numpy as np

from .paths import ON, START, Paths
from .plane import Ints, Mask, Points, as_points

# The nearest next path is looked for among so many, which keeps the time in proportion.
_BLOCK = 1500


def _blocks(places: Points) -> Iterator[Ints]:
    """Neighbourhoods, to and fro in bands."""
    count = math.ceil(len(places) / _BLOCK)
    width, height = np.ptp(places.real) + 1e-9, np.ptp(places.imag) + 1e-9
    bands = min(max(round(math.sqrt(count * height / width)), 1), count)
    for number, band in enumerate(np.array_split(np.argsort(places.imag, kind="stable"), bands)):
        across = np.argsort(places[band].real * (-1) ** number, kind="stable")
        yield from np.array_split(band[across], math.ceil(count / bands))


def nearest_first(starts: Points, ends: Points) -> tuple[Ints, Mask]:
    """The order in which to take some lines, and whether each is then taken from its end."""
    starts, ends = starts.round(4), ends.round(4)
    order, backwards, head = [], [], 0j
    for block in _blocks(starts) if len(starts) else ():
        places = np.c_[starts[block], ends[block]].ravel()
        x, y = places.real.copy(), places.imag.copy()
        for _ in block:
            nearest = int(((x - head.real) ** 2 + (y - head.imag) ** 2).argmin())
            x[nearest] = x[nearest ^ 1] = np.inf
            head = places[nearest ^ 1]
            order.append(block[nearest >> 1])
            backwards.append(nearest & 1)
    return np.array(order, dtype=np.intp), np.array(backwards, dtype=bool)


def _taken(paths: Paths, order: Ints, backwards: Mask) -> Paths:
    both = Paths.join([paths, paths.reversed()])
    return both.take(np.where(backwards, len(both) - 1 - order, order))


def routed(lines: Paths) -> Paths:
    """The lines in an order, and in directions, that take little travel."""
    if not len(lines):
        return lines
    lines = Paths(lines.points, np.where(lines.kinds < ON, START, lines.kinds).astype(np.uint8))
    return _taken(lines, *nearest_first(as_points(lines.firsts), as_points(lines.lasts)))


def end_to_end(lines: Paths) -> Paths:
    """Lines joined wherever two of them end on the very same point."""
    if not len(lines):
        return lines
    # As in a route, line k has the ports 2k and 2k + 1.
    places = np.c_[as_points(lines.firsts), as_points(lines.lasts)].ravel()
    _, place, count = np.unique(places, return_inverse=True, return_counts=True)
    by_place = np.argsort(place, kind="stable")
    pairs = by_place[count[place[by_place]] == 2].reshape(-1, 2)
    other = np.full(len(places), -1)
    other[pairs] = pairs[:, ::-1]
    following, done = other.tolist(), [False] * len(lines)
    ports: list[int] = []
    firsts = []
    for port in [*np.flatnonzero(other < 0).tolist(), *range(0, len(places), 2)]:
        if not done[port >> 1]:
            firsts.append(len(ports))
        while port >= 0 and not done[port >> 1]:
            done[port >> 1] = True
            ports.append(port)
            port = following[port ^ 1]
    entered = np.array(ports)
    return _taken(lines, entered >> 1, entered % 2 == 1).chained(np.array(firsts))


def reading_order(places: Points, pitch: float) -> Ints:
    """The order of places in rows of this height from the top, and each row from the left."""
    rows = np.floor((places.imag.max() - places.imag) / pitch + 1e-6)
    return np.lexsort((places.real.round(4), rows))
