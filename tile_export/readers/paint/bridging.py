"""Find the loose ends among some lines, and the straight lines that would join them up."""

from dataclasses import dataclass

import numpy as np
import shapely

from ... import limits
from ...geometry.paths import ON
from ...geometry.plane import Floats, Ints, Mask, Points, as_points, as_rows
from ...geometry.polygons import Geometries, from_lines, parts
from .canvas import Canvas
from .lines import merged

#: Every pair of loose ends is compared, so their number is limited.
MOST_ENDS = 2 * limits.SHEET_OUTLINES
# The cosine past which a bridge would double back on its line.
_BACKWARDS = -0.3
_CANDIDATES = 6


def straight(starts: Points, stops: Points) -> Geometries:
    ends = np.stack([starts, stops], axis=1)
    return np.asarray(shapely.linestrings(np.stack([ends.real, ends.imag], axis=2)))


class Barriers:
    """Lines at which a ray stops."""

    def __init__(self, lines: Geometries) -> None:
        paths = from_lines(lines)
        points, drawn = as_points(paths.points), paths.kinds[1:] == ON
        self._starts, self._stops = points[:-1][drawn], points[1:][drawn]
        self._tree = shapely.STRtree(straight(self._starts, self._stops))

    def ahead(self, starts: Points, ways: Points, near: float, far: float | Floats) -> Floats:
        """How far each ray runs to the first line between `near` and `far`, or infinity."""
        rays = straight(starts + near * ways, starts + far * ways)
        distances = np.full(len(starts), np.inf)
        for first in range(0, len(rays), 100):
            ray, hit = self._tree.query(rays[first : first + 100], "intersects")
            ray += first
            # Seen along its ray, a segment is met where it passes from one side to the other.
            a, b = ((end[hit] - starts[ray]) / ways[ray] for end in (self._starts, self._stops))
            share = np.divide(a.imag, (a - b).imag, out=np.zeros(len(a)), where=a.imag != b.imag)
            np.minimum.at(
                distances, ray, np.maximum((a + np.clip(share, 0, 1) * (b - a)).real, near)
            )
        return distances

    def nearest(self, starts: Points, ways: Points, far: float) -> Points:
        """The nearest point of a line that is not behind each start, or NaN."""
        start, hit = self._tree.query(shapely.points(as_rows(starts)), "dwithin", distance=far)
        a, side = self._starts[hit] - starts[start], self._stops[hit] - self._starts[hit]
        steps = a + np.clip((-a / side).real, 0, 1) * side
        valid = np.flatnonzero((steps / ways[start]).real > _BACKWARDS * abs(steps))
        valid = valid[abs(steps[valid]) > 1e-6 * far]
        valid = valid[np.argsort(-abs(steps[valid]))]
        found = np.full(len(starts), np.nan, dtype=complex)
        found[start[valid]] = starts[start[valid]] + steps[valid]
        return found


@dataclass(frozen=True)
class LooseEnds:
    """Loose ends, those of the longest lines first."""

    points: Points
    #: The direction in which each line runs out.
    ways: Points
    #: The number and the length of the line that each one ends.
    lines: Ints
    lengths: Floats

    def take(self, chosen: Ints | Mask | slice) -> "LooseEnds":
        return LooseEnds(
            self.points[chosen], self.ways[chosen], self.lines[chosen], self.lengths[chosen]
        )


def loose_ends(lines: Geometries, canvas: Canvas) -> LooseEnds:
    """The ends that touch nothing, other than those of short overshoots."""
    chains = merged(parts(shapely.union_all(lines), 1))

    def at(first: int, last: int) -> Points:
        both = np.r_[shapely.get_point(chains, first), shapely.get_point(chains, last)]
        return as_points(shapely.get_coordinates(both))

    points, lengths = at(0, -1), np.tile(shapely.length(chains), 2)
    _, place, count = np.unique(points, return_inverse=True, return_counts=True)
    free = count[place] == 1
    free &= np.roll(free, len(chains)) | (lengths > 2 * canvas.speck)
    steps = points - at(1, -2)
    order = np.argsort(-lengths.round(6), kind="stable")
    numbers = np.tile(np.arange(len(chains)), 2)
    return LooseEnds(points, steps / abs(steps), numbers, lengths).take(order[free[order]])


def _pairs(ends: LooseEnds, reach: float) -> tuple[Ints, Ints, Floats]:
    """The likeliest partners for each end, and their cost: near ends that face each other first."""
    steps = ends.points[None] - ends.points[:, None]
    apart = abs(steps)
    forward = (steps / ends.ways[:, None]).real / np.maximum(apart, 1e-300)
    facing = np.minimum(forward, forward.T)
    possible = (apart > 0) & (apart <= reach) & (facing > _BACKWARDS)
    costs = np.where(possible, apart * (3 - 2 * facing), np.inf)
    best = np.argsort(costs, axis=1, kind="stable")[:, :_CANDIDATES]
    one, rank = np.nonzero(np.isfinite(np.take_along_axis(costs, best, axis=1)))
    return one, best[one, rank], costs[one, best[one, rank]]


def _ends_of_loops(ends: LooseEnds, barriers: Barriers, reach: float, near: float) -> Ints:
    """The two ends of each line that goes most of the way round, whichever way they point."""
    order = np.argsort(ends.lines, kind="stable")
    pairs = np.c_[order[:-1], order[1:]][np.diff(ends.lines[order]) == 0]
    apart = abs(np.diff(ends.points[pairs])[:, 0])
    pairs = pairs[(apart <= reach) & (apart < ends.lengths[pairs[:, 0]] / 3)]
    starts, stops = ends.points[pairs].T
    apart = abs(stops - starts)
    return np.asarray(
        pairs[np.isinf(barriers.ahead(starts, (stops - starts) / apart, near, apart - near))]
    )


def bridges(ends: LooseEnds, lines: Geometries, reach: float, canvas: Canvas) -> Geometries:
    """Lines from each end to another, or else on to a line. None is longer than `reach`."""
    barriers, points, near = Barriers(lines), ends.points, canvas.snap
    reach = min(reach + near / 10, 2 * canvas.size)
    one, other, costs = _pairs(ends, reach)
    steps = points[other] - points[one]
    apart = np.hypot(steps.real, steps.imag)
    clear = np.isinf(barriers.ahead(points[one], steps / apart, near, apart - near))
    offers = [
        (cost, {start, stop}, points[start], points[stop])
        for cost, start, stop in zip(costs[clear], one[clear], other[clear], strict=True)
    ]
    ahead = points + ends.ways * barriers.ahead(points, ends.ways, near, reach)
    beside = barriers.nearest(points, ends.ways, min(reach, 2 * canvas.speck))
    for stops, weight in ((ahead, 3.5), (beside, 8.0)):
        for end in np.flatnonzero(np.isfinite(stops)):
            # It runs a hair through the line, so that rounding cannot leave it short.
            step = stops[end] - points[end]
            beyond = stops[end] + step / abs(step) * 1e-4 * near
            offers.append((weight * abs(step), {end}, points[end], beyond))
    used, built = set[np.intp](), []
    for _, joined, start, stop in sorted(offers, key=lambda offer: round(offer[0], 6)):
        if used.isdisjoint(joined):
            used |= joined
            built.append((start, stop))
    for pair in _ends_of_loops(ends, barriers, reach, near):
        if not used.issuperset(pair):
            built.append(tuple(points[pair]))
    return straight(*np.array(built, dtype=complex).reshape(-1, 2).T)
