"""Find the loose ends among some lines, and the straight lines that would join them up."""

from dataclasses import dataclass

import numpy as np
import shapely

from ... import limits
from ...diagnostics import Refusal, leave_out
from ...geometry.plane import Floats, Index, Ints, Mask, Points, as_points, as_rows
from ...geometry.polygons import Geometries, from_lines, parts
from .canvas import Canvas
from .features import Features
from .lines import Feature, LineNetwork, end_points, geometries, merged
from .measures import borders, largest_first

#: Every pair of loose ends is compared, so their number is limited.
MOST_ENDS = 2 * limits.SHEET_OUTLINES
# The cosine past which a bridge would double back on its line.
_BACKWARDS = -0.3
_CANDIDATES = 6


def _straight(starts: Points, stops: Points) -> Geometries:
    return np.asarray(shapely.linestrings(np.stack([as_rows(starts), as_rows(stops)], axis=1)))


class Barriers:
    """Lines at which a ray stops."""

    def __init__(self, lines: Geometries) -> None:
        ends = from_lines(lines).segment_ends()
        self._starts, self._stops = as_points(ends[:, 0]), as_points(ends[:, 1])
        self._tree = shapely.STRtree(_straight(self._starts, self._stops))

    def ahead(self, starts: Points, ways: Points, near: float, far: float | Floats) -> Floats:
        """How far each ray runs to the first line between `near` and `far`, or infinity."""
        rays = _straight(starts + near * ways, starts + far * ways)
        distances = np.full(len(starts), np.inf)
        for first in range(0, len(rays), 100):
            ray, hit = self._tree.query(rays[first : first + 100], "intersects")
            ray += first
            # Seen along its ray, a segment is met where it passes from one side to the other.
            a, b = ((end[hit] - starts[ray]) / ways[ray] for end in (self._starts, self._stops))
            share = np.divide(a.imag, (a - b).imag, out=np.zeros(len(a)), where=a.imag != b.imag)
            met = a + np.clip(share, 0, 1) * (b - a)
            np.minimum.at(distances, ray, np.maximum(met.real, near))
        return distances

    def clear_between(self, starts: Points, stops: Points, near: float) -> Mask:
        """Which ways from a start to a stop cross no line, unless it is `near` either."""
        steps = stops - starts
        apart = np.hypot(steps.real, steps.imag)
        return np.isinf(self.ahead(starts, steps / apart, near, apart - near))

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

    def take(self, kept: Index) -> "LooseEnds":
        return LooseEnds(self.points[kept], self.ways[kept], self.lines[kept], self.lengths[kept])


def loose_ends(lines: Geometries, canvas: Canvas) -> LooseEnds:
    """The ends that touch nothing, other than those of short overshoots."""
    chains = merged(parts(shapely.union_all(lines), 1))
    points = as_points(shapely.get_coordinates(end_points(chains)))
    lengths = np.tile(shapely.length(chains), 2)
    _, place, count = np.unique(points, return_inverse=True, return_counts=True)
    free = count[place] == 1
    free &= np.roll(free, len(chains)) | (lengths > 2 * canvas.speck)
    steps = points - as_points(shapely.get_coordinates(end_points(chains, inward=1)))
    order = largest_first(lengths)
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
    return np.asarray(pairs[barriers.clear_between(starts, stops, near)])


def bridges(ends: LooseEnds, lines: Geometries, reach: float, canvas: Canvas) -> Geometries:
    """Lines from each end to another, or else on to a line. None is longer than `reach`."""
    barriers, points, near = Barriers(lines), ends.points, canvas.snap
    reach = min(reach + near / 10, 2 * canvas.size)
    one, other, costs = _pairs(ends, reach)
    clear = barriers.clear_between(points[one], points[other], near)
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
    return _straight(*np.array(built, dtype=complex).reshape(-1, 2).T)


def bridged(features: Features, canvas: Canvas) -> LineNetwork:
    """The open lines, with their loose ends joined as far as the canvas's gap allows."""
    network = LineNetwork(features.open, canvas)
    if not canvas.gap or not len(network.unclosed):
        return network
    rings = np.r_[borders(geometries(features.closed + features.fills)), network.rings]
    lines = np.r_[network.reaching(rings), rings]
    ends = loose_ends(lines, canvas)
    if len(ends.points) > MOST_ENDS:
        raise Refusal(
            "too-many-loose-ends",
            None,
            "it has more than the limit of {most} loose ends for {--clip-gap}. Keep only the "
            "outline, in the file or with {--clip-layer}.",
            leave_out("clip_gap"),
            most=MOST_ENDS,
        )
    spans = bridges(ends, lines, canvas.gap, canvas)
    return LineNetwork(features.open + [Feature(s, network.shape_at(s)) for s in spans], canvas)
