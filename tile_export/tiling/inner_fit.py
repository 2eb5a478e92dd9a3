"""Where a convex shape fits inside a supertile, whose boundary has deep bays.

People recut lost pieces, so the answers here must never change. The search is therefore plain
arithmetic, rounded before every comparison, and takes nothing from a random number generator.
"""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
import shapely

from ..geometry.plane import Floats
from .boundary import outline
from .family import Tiling

# Above this iteration, its boundary stands in for the true one, laid over it by the key points. The
# boundaries converge: they differ by less than _STAND_IN_ERROR of the stand-in's longer edges.
_EXACT_UP_TO, _STAND_IN_ERROR = 6, 3.0
_GOLDEN = (5**0.5 - 1) / 2
# The search tries so many centres. Each round then looks around the best few, half as widely as
# before: (how many, and about how many of the boundary's points it measures against).
_TRIES = 2000
_ROUNDS = ((16, 300), (10, 700), (5, 1500), (3, 3000), (2, 3000))
# A strip, from about 5:1, may slip between bays in many places, and gets a longer search.
_SLENDER = 30.1


@dataclass(frozen=True)
class Boundary:
    """A supertile's boundary, true to within `error`."""

    points: Floats
    error: float = 0.0


@dataclass(frozen=True)
class InnerFit:
    """A shape, multiplied by `scale` and moved to `centre`, lies inside the boundary."""

    centre: Floats
    scale: float


@cache
def boundary_of(tiling: Tiling, n: int) -> Boundary:
    if n <= _EXACT_UP_TO:
        return Boundary(tiling.to_xy(outline(tiling.rule, n)))
    return _stand_in(tiling, n)


def _stand_in(tiling: Tiling, n: int) -> Boundary:
    """The largest exact boundary, turned and scaled to bring its key points to those of S_n."""
    # In the paper's frame all the boundaries are alike. In ours every other one is a mirror image.
    to_complex = np.array([1, 1j * (-1) ** ((n - _EXACT_UP_TO) * tiling.rule.alternates)])
    small = tiling.to_xy(tiling.rule.child_key_points(_EXACT_UP_TO)).reshape(-1, 2) @ to_complex
    large = tiling.to_xy(tiling.rule.child_key_points(n)).reshape(-1, 2) @ [1, 1j]
    # One complex factor both turns and scales. This is its least-squares value.
    spread = small - small.mean()
    factor = (spread.conj() * large).sum() / (abs(spread) ** 2).sum()
    points = (
        boundary_of(tiling, _EXACT_UP_TO).points @ to_complex - small.mean()
    ) * factor + large.mean()
    return Boundary(
        np.stack([points.real, points.imag], axis=1),
        _STAND_IN_ERROR * max(tiling.lengths) * abs(factor),
    )


#: Gives a scale for each centre and each segment of the boundary.
Limit = Callable[[Floats], Floats]
_CACHED = 15_000


def _normals(starts: Floats) -> Floats:
    """The unit vector to the right of each side of a polygon."""
    sides = np.roll(starts, -1, axis=0) - starts
    return np.asarray(sides[:, ::-1] * [1, -1] / np.hypot(*sides.T)[:, None])


def _up_to_segment_lines(points: Floats, hull: Floats, gap: float) -> Limit:
    """The scale at which the hull meets the line through each segment."""
    across = _normals(points)
    level, corners = (points * across).sum(axis=1), hull @ across.T
    ahead, behind = corners.max(axis=0), -corners.min(axis=0)

    def limit(centres: Floats) -> Floats:
        distance = centres @ across.T - level
        return np.asarray((abs(distance) - gap) / np.where(distance < 0, ahead, behind))

    return limit


def _up_to_hull_side(points: Floats, hull: Floats, gap: float, normal: Floats) -> Limit:
    """The scale at which the line through one side of the hull meets each segment."""
    along, reach = points @ normal, (hull @ normal).max()
    nearer_end = (np.minimum(along, np.roll(along, -1)) - gap) / reach
    return lambda centres: np.asarray(nearer_end - (centres @ normal / reach)[:, None])


def scales(edge: Boundary, hull: Floats, centres: Floats, clearance: float = 0.0) -> Floats:
    """The largest scale for the hull at each centre, keeping `clearance` from the boundary.

    The hull is convex, anticlockwise and around the origin. It clears a boundary segment as long
    as a line parallel to the segment, or to one of its own sides, separates the two. So the best
    such line counts for each segment, and the worst segment for each centre.
    """
    polygon = shapely.Polygon(edge.points)
    shapely.prepare(polygon)
    inside = shapely.contains_xy(polygon, centres[:, 0], centres[:, 1])
    found, gap = np.full(len(centres), -np.inf), clearance + edge.error
    limits = [_up_to_segment_lines(edge.points, hull, gap)]
    limits += [_up_to_hull_side(edge.points, hull, gap, normal) for normal in _normals(hull)]
    # A few centres at a time, so that the arrays stay in the processor's cache.
    chosen, rows = np.flatnonzero(inside), max(1, _CACHED // len(edge.points))
    for start in range(0, len(chosen), rows):
        some = chosen[start : start + rows]
        clear = limits[0](centres[some])
        for limit in limits[1:]:
            np.maximum(clear, limit(centres[some]), out=clear)
        found[some] = clear.min(axis=1)
    return found


def _spread(count: int) -> Floats:
    """Points evenly over the unit square, no two in line, since a strip's best place is narrow."""
    steps = np.arange(count)
    return np.stack([(steps + 0.5) / count, steps * _GOLDEN % 1], axis=1)


def largest_fit(tiling: Tiling, n: int, hull: Floats, clearance: float = 0.0) -> InnerFit:
    """The place in S_n where the hull can be largest, to within a few per cent."""
    # The best place does not depend on the hull's size, so one search serves every edge length.
    shape = np.round(hull / np.ptp(hull, axis=0).max(), 14) + 0.0
    best = _search(tiling, n, tuple(map(tuple, shape.tolist())), clearance)
    return InnerFit(best, float(scales(boundary_of(tiling, n), hull, best[None], clearance)[0]))


# Someone who tries curves and colours on one sheet asks the same question again and again.
@lru_cache(maxsize=256)
def _search(
    tiling: Tiling, n: int, corners: tuple[tuple[float, ...], ...], clearance: float
) -> Floats:
    true, hull = boundary_of(tiling, n), np.array(corners)
    low, high = true.points.min(axis=0), true.points.max(axis=0)
    size = float((high - low).max() / np.ptp(hull, axis=0).max())

    def ranks(centres: Floats, points: int) -> Floats:
        """A sort key, best first, that noise in the last digits cannot change."""
        rough = Boundary(true.points[:: max(1, len(true.points) // points)], true.error)
        return np.asarray(-np.round(scales(rough, hull, centres, clearance) / size, 7))

    def improved(centres: Floats, offsets: Floats, points: int) -> Floats:
        """Move each centre to the best place around it, and put the best of those first."""
        near = centres[:, None] + offsets
        found = ranks(near.reshape(-1, 2), points).reshape(len(centres), -1)
        moved = near[np.arange(len(centres)), found.argmin(axis=1)]
        return np.asarray(moved[np.argsort(found.min(axis=1), kind="stable")])

    # First a survey of the whole supertile, against a rough boundary.
    shape = shapely.Polygon(hull)
    effort = 4 if shape.length**2 > _SLENDER * shape.area else 1
    centres = low + _spread(effort * _TRIES) * (high - low)
    centres = centres[np.argsort(ranks(centres, _ROUNDS[0][1]), kind="stable")]
    # Then ever finer 5 x 5 grids around ever fewer places, and last the true boundary.
    offsets = (np.indices((5, 5)).reshape(2, -1).T - 2) * (high - low) / 64
    for few, points in _ROUNDS:
        centres, offsets = improved(centres[: effort * few], offsets, points), offsets / 2
    return np.asarray(centres[ranks(centres, len(true.points)).argmin()])


def seeded_fractions(seed: int, count: int) -> Floats:
    """Numbers from 0 up to 1 that depend on the seed alone, on any machine and version."""
    digest = hashlib.shake_128(str(seed).encode()).digest(4 * count)
    return np.asarray(np.frombuffer(digest, dtype="<u4") / 2**32)


def seeded_centre(
    tiling: Tiling, n: int, hull: Floats, best: Floats, seed: int, clearance: float = 0.0
) -> Floats:
    """A seeded place for the hull at scale 1: anywhere in S_n, or else ever nearer `best`."""
    edge = boundary_of(tiling, n)
    low, high = edge.points.min(axis=0), edge.points.max(axis=0)
    # 32 attempts of eight places each. Every fourth attempt halves their distance from `best`.
    tries = low + seeded_fractions(seed, 2 * 8 * 32).reshape(32, 8, 2) * (high - low)
    for attempt, points in enumerate(tries):
        centres = best + (points - best) / 2 ** (attempt // 4)
        fits = np.round(scales(edge, hull, centres, clearance), 7) >= 1
        if fits.any():
            return np.asarray(centres[fits.argmax()])
    return best
