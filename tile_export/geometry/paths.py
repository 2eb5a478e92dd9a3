"""Many paths of lines and cubic curves, held in two arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

import numpy as np
from numpy.typing import ArrayLike

from .plane import Floats, Ints, Mask

#: What a point does: start a path, start a hole in the filled path before, lie on the path, or
#: shape a cubic curve. CONTROL points come in pairs, between two points on the path.
START, HOLE, ON, CONTROL = 0, 1, 2, 3

#: Files give lengths to this many decimals of a millimetre.
DECIMALS = 4


def rounded(points: Floats, decimals: int = DECIMALS) -> Floats:
    """Points as they are written to a file, and so never minus zero."""
    return np.round(points, decimals) + 0.0


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """The ranges that begin at `starts`, end to end."""
    # Count straight through, and shift each stretch from where it falls to where it should start.
    falls_at = np.cumsum(lengths) - lengths
    shifts = np.repeat(starts - falls_at, lengths)
    return np.asarray(np.arange(len(shifts)) + shifts)


@dataclass(frozen=True, eq=False)
class Paths:
    """Points, and what each one does. A path that ends on its first point is closed."""

    points: Floats
    kinds: Ints

    @staticmethod
    def lines(polylines: Sequence[ArrayLike]) -> "Paths":
        arrays = [np.asarray(line, dtype=float) for line in polylines]
        kinds = np.full(sum(map(len, arrays)), ON, dtype=np.uint8)
        kinds[np.cumsum([0, *map(len, arrays)])[:-1]] = START
        return Paths(np.concatenate([np.empty((0, 2)), *arrays]), kinds)

    @staticmethod
    def segments(ends: Floats) -> "Paths":
        """A straight line between each pair of points, shaped (lines, 2, 2)."""
        return Paths(ends.reshape(-1, 2), np.tile(np.array([START, ON], np.uint8), len(ends)))

    @staticmethod
    def curves(points: Floats | Sequence[ArrayLike]) -> "Paths":
        """One path of cubics: a start, then two controls and an end for each."""
        kinds = np.array([START] + [CONTROL, CONTROL, ON] * (len(points) // 3), dtype=np.uint8)
        return Paths(np.array(points, dtype=float), kinds)

    @staticmethod
    def join(parts: Sequence["Paths"]) -> "Paths":
        parts = [Paths.lines([]), *parts]
        return Paths(
            np.concatenate([part.points for part in parts]),
            np.concatenate([part.kinds for part in parts]),
        )

    @cached_property
    def offsets(self) -> Ints:
        """Where each path or hole starts, and where the last one ends."""
        return np.append(np.flatnonzero(self.kinds <= HOLE), len(self.kinds))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def firsts(self) -> Floats:
        return self.points[self.offsets[:-1]]

    @property
    def lasts(self) -> Floats:
        return self.points[self.offsets[1:] - 1]

    @property
    def closed(self) -> Mask:
        return np.asarray((self.firsts == self.lasts).all(axis=1))

    def split(self, cuts: Ints) -> Iterator["Paths"]:
        """The parts between these indices of points."""
        for start, end in pairwise([0, *cuts.tolist(), None]):
            yield Paths(self.points[start:end], self.kinds[start:end])

    def each(self) -> Iterator["Paths"]:
        return islice(self.split(self.offsets[1:]), len(self))

    def that_hold(self, points: Ints) -> Ints:
        """The numbers of the paths to which these indices of points belong, each once."""
        return np.unique(np.searchsorted(self.offsets, points, side="right") - 1)

    def take(self, chosen: Ints) -> "Paths":
        index = ranges(self.offsets[chosen], np.diff(self.offsets)[chosen])
        return Paths(self.points[index], self.kinds[index])

    def moved(self, offset: ArrayLike) -> "Paths":
        return Paths(self.points + np.asarray(offset), self.kinds)

    def from_origin(self) -> "Paths":
        """Each path moved to start at the origin."""
        return self.moved(-np.repeat(self.firsts, np.diff(self.offsets), axis=0))

    def transformed(self, matrix: Floats) -> "Paths":
        return Paths(self.points @ matrix, self.kinds)

    def repeated(self, positions: Floats) -> "Paths":
        points = positions[:, None] + self.points
        return Paths(points.reshape(-1, 2), np.tile(self.kinds, len(positions)))

    def reversed(self) -> "Paths":
        """The same paths, last first and each from its other end."""
        kinds = np.maximum(self.kinds, ON)  # the old starts become plain points
        kinds[self.offsets[1:] - 1] = START
        return Paths(self.points[::-1], kinds[::-1])

    def chained(self, firsts: Ints | int = 0) -> "Paths":
        """Run each path on from the one before, whose end it starts on, except the `firsts`."""
        keep = self.kinds != START
        keep[self.offsets[firsts]] = True
        return Paths(self.points[keep], self.kinds[keep])

    def cubics(self) -> tuple[Ints, Floats]:
        """The index of the point on which each cubic ends, and its four points."""
        ends = np.flatnonzero((self.kinds[1:] == ON) & (self.kinds[:-1] == CONTROL)) + 1
        return ends, self.points[ends[:, None] + np.arange(-3, 1)]

    def segment_ends(self) -> Floats:
        """The two ends of each segment of paths without curves, shaped (segments, 2, 2)."""
        pairs = np.stack([self.points[:-1], self.points[1:]], axis=1)
        return np.asarray(pairs[self.kinds[1:] == ON])

    def flattened(self, tolerance: float) -> "Paths":
        """Straight lines that stray from the curves by no more than the tolerance."""
        ends, cubics = self.cubics()
        if not len(ends):
            return self
        steps = _steps_within(cubics, tolerance)
        # Make room: controls are dropped, and the end of each cubic is repeated once a step.
        copies = (self.kinds != CONTROL).astype(np.intp)
        copies[ends] = steps
        points, kinds = np.repeat(self.points, copies, axis=0), np.repeat(self.kinds, copies)
        # All but the last of those copies then move onto the curve, at t = 1/steps, 2/steps, …
        between = steps - 1
        first_copy = np.cumsum(copies)[ends] - steps
        t = ranges(np.ones_like(steps), between) / np.repeat(steps, between)
        points[ranges(first_copy, between)] = cubic_points(np.repeat(cubics, between, axis=0), t)
        return Paths(points, kinds)

    def lengths(self, tolerance: float) -> Floats:
        flat = self.flattened(tolerance)
        from_previous = np.hypot(*np.diff(flat.points, axis=0, prepend=flat.points[:1]).T)
        # The step onto a path's first point is a jump, not a line.
        drawn = from_previous * (flat.kinds == ON)
        return np.add.reduceat(drawn, flat.offsets[:-1])

    def flat_points(self, tolerance: float) -> int:
        """About how many points `flattened` would give."""
        return int((self.kinds != CONTROL).sum() + _steps_within(self.cubics()[1], tolerance).sum())

    def peaks(self, directions: Floats | Ints) -> Floats:
        """For each cubic, its farthest turning point along each column of `directions`."""
        return _peaks(np.moveaxis(self.cubics()[1] @ directions, 1, -1))

    def reach(self, directions: Floats) -> Floats:
        """The farthest that the paths go along each column of `directions`."""
        at_ends = (self.points[self.kinds != CONTROL] @ directions).max(axis=0)
        between = self.peaks(directions).max(axis=0, initial=-np.inf)
        return np.asarray(np.maximum(at_ends, between))

    def bounds(self) -> Floats:
        """The lowest and the highest corner."""
        return np.stack([-self.reach(-np.eye(2)), self.reach(np.eye(2))])


def _steps_within(cubics: Floats, tolerance: float) -> Ints:
    """How many even steps each cubic needs to stay within the tolerance.

    In k steps it strays by at most 3/4 of its largest second difference, over k².
    """
    bend = np.linalg.norm(np.diff(cubics, 2, axis=1), axis=2).max(axis=1)
    steps = np.ceil(np.sqrt(0.75 * bend / tolerance) - 1e-6)
    return np.asarray(np.maximum(1, steps), dtype=np.intp)


def _peaks(values: Floats) -> Floats:
    """The highest turning point of each one-dimensional cubic, given by its last axis of four."""
    # The derivative is 3 (a t² + 2 b t + c). Its roots q/a and c/q stay accurate as a nears 0.
    c, b, a = (np.diff(values, order)[..., 0] for order in (1, 2, 3))
    q = -(b + np.copysign(np.sqrt(np.maximum(b * b - a * c, 0)), b))
    heights = []
    for above, below in ((q, a), (c, q)):
        t = np.clip(np.divide(above, below, out=np.zeros_like(q), where=below != 0), 0, 1)
        heights.append(values[..., 0] + t * (3 * c + t * (3 * b + t * a)))
    return np.asarray(np.maximum(*heights))


def cubic_points(cubics: Floats, t: Floats) -> Floats:
    """The point at t[i] on cubics[i]."""
    s = 1 - t
    weights = np.stack([s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t], axis=1)
    return np.asarray(np.einsum("ij,ijk->ik", weights, cubics))


def arc(centre: ArrayLike, radius: float, start: float, end: float, cubics: int) -> Paths:
    """Part of a circle, between two angles in radians."""
    around = radius * np.exp(1j * np.linspace(start, end, cubics + 1))
    # A tangent of 4/3 tan(angle / 4) radii puts the middle of each cubic on the circle.
    handle = 4j / 3 * np.tan((end - start) / cubics / 4) * around
    points = np.stack([around - handle, around, around + handle], axis=1).ravel()[1:-1]
    return Paths.curves(np.stack([points.real, points.imag], axis=1) + np.asarray(centre))


def circle(centre: ArrayLike, radius: float, cubics: int) -> Paths:
    ring = arc(centre, radius, 0, 2 * np.pi, cubics)
    ring.points[-1] = ring.points[0]
    return ring


def rectangle(left: float, bottom: float, right: float, top: float) -> Paths:
    corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
    return Paths.lines([corners + corners[:1]])
