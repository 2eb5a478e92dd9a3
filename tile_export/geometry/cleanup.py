"""Make paths fit for other programs: no tiny segments, no endless paths, nothing off the page."""

from itertools import pairwise

import numpy as np

from .paths import CONTROL, DECIMALS, ON, START, Paths
from .plane import Floats, Mask

#: Controllers stutter on segments under 0.01 mm. The rest allows for rounding.
SHORTEST = 0.0105
#: Tiles with shorter edges are too small to cut.
SHORTEST_CUT_EDGE = 2.0
#: Illustrator drops a path of 32,000 points.
MOST_POINTS = 30_000


def shortest_for(edge: float) -> float:
    """The shortest segment to keep. Tiles that are too small to cut keep all their detail."""
    return SHORTEST if edge >= SHORTEST_CUT_EDGE else 0.0


def _thinned(path: Paths, least: float, fixed: Mask) -> Paths:
    """A path without its short segments. Each loses its later end, unless that is fixed."""
    on = np.flatnonzero(path.kinds != CONTROL).tolist()
    places = (path.points @ [1, 1j]).tolist()
    # Each kept segment, as the range of its points.
    kept: list[list[int]] = [[0]]
    for start, end in pairwise(on):
        own = list(range(start + 1, end + 1))
        if max(abs(places[each] - places[kept[-1][-1]]) for each in own) >= least:
            kept.append(own)
        elif (end == on[-1] or fixed[end]) and len(kept) > 1:
            kept[-1][-1] = end
            while (
                len(kept) > 2
                and len(kept[-1]) == 1
                and abs(places[end] - places[kept[-2][-1]]) < least
            ):
                kept[-2:] = [[*kept[-2][:-1], end]]
    index = [each for segment in kept for each in segment]
    fewest = 4 if places[0] == places[-1] else 2
    return Paths(path.points[index], path.kinds[index]) if len(index) >= fewest else Paths.lines([])


def without_short(paths: Paths, least: float, fixed: Mask | None = None) -> Paths:
    """The paths without segments under `least`. They keep their ends, unless they vanish."""
    steps = np.diff(paths.points, axis=0)
    tiny = np.flatnonzero(np.einsum("ij,ij->i", steps, steps) < least**2) + 1
    if not len(tiny := tiny[paths.kinds[tiny] == ON]):
        return paths
    fixed = np.zeros(len(paths.kinds), dtype=bool) if fixed is None else fixed
    parts, done = [], 0
    for number in paths.that_hold(tiny).tolist():
        start, end = paths.offsets[number : number + 2]
        path = Paths(paths.points[start:end], paths.kinds[start:end])
        parts += [Paths(paths.points[done:start], paths.kinds[done:start])]
        parts += [_thinned(path, least, fixed[start:end])]
        done = end
    return Paths.join([*parts, Paths(paths.points[done:], paths.kinds[done:])])


def flat_without_short(paths: Paths, tolerance: float, least: float) -> Paths:
    """Flattened paths without short segments. Their own points stay, as lines may end there."""
    flat = paths.flattened(tolerance)
    if flat is paths or without_short(flat, least) is flat:
        return flat
    own = paths.points[paths.kinds != CONTROL] @ [1, 1j]
    return without_short(flat, least, np.isin(flat.points @ [1, 1j], own))


def shortened(paths: Paths) -> Paths:
    """Lines of too many points, as several that meet end to end."""
    cuts = []
    for path in np.flatnonzero(np.diff(paths.offsets) > MOST_POINTS):
        start, end = paths.offsets[path : path + 2]
        on = start + np.flatnonzero(paths.kinds[start:end] != CONTROL)
        cuts += on[np.searchsorted(on, np.arange(start, end - 3, MOST_POINTS - 9)[1:])].tolist()
    if not cuts:
        return paths
    at = np.array(cuts, dtype=np.intp)
    points = np.insert(paths.points, at + 1, paths.points[at], axis=0)
    return Paths(points, np.insert(paths.kinds, at + 1, START))


def rounded_down(size: Floats) -> Floats:
    return np.asarray(np.floor(size * 10**DECIMALS + 1e-6) / 10**DECIMALS)


def onto_box(points: Floats, low: Floats, high: Floats) -> Floats:
    """Points that are past a box by rounding alone, moved onto it."""
    x, y = points.T
    if ((x >= low[0]) & (x <= high[0]) & (y >= low[1]) & (y <= high[1])).all():
        return points
    inside = np.clip(points, low, high)
    return np.where(abs(inside - points) < 20 / 10**DECIMALS, inside, points)
