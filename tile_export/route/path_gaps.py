"""Take a short stretch out of a path, keeping its curves."""

from itertools import pairwise

import numpy as np

from ..geometry.cleanup import SHORTEST, without_short
from ..geometry.paths import CONTROL, Paths, cubic_points
from ..geometry.plane import Floats

_SAMPLES = 64
_CORNER = np.cos(np.radians(25))


def _part(points: Floats, start: float, end: float) -> Paths:
    """A line or a cubic between two of its parameters, by blossoming."""
    degree, found = len(points) - 1, []
    for ends in range(degree + 1):
        level = points
        for t in [start] * (degree - ends) + [end] * ends:
            level = level[:-1] + t * np.diff(level, axis=0)
        found.append(level[0])
    return Paths.curves(found) if degree == 3 else Paths.lines([found])


def _samples(points: Floats) -> Floats:
    t = np.linspace(0, 1, _SAMPLES + 1)
    if len(points) == 2:
        return np.asarray(points[0] + t[:, None] * (points[1] - points[0]))
    return cubic_points(np.broadcast_to(points, (len(t), 4, 2)), t)


def leave_gap(path: Paths, length: float) -> tuple[Paths, Paths]:
    """What comes before and after a gap in the middle of the path's longest run without a corner.

    On a very short path the gap shrinks to half of it.
    """
    on = np.flatnonzero(path.kinds != CONTROL)
    segments = [path.points[start : end + 1] for start, end in pairwise(on)]
    steps = np.concatenate([np.diff(_samples(segment), axis=0) for segment in segments])
    sizes = np.hypot(*steps.T)
    along = np.r_[0, np.cumsum(sizes)]
    sharp = (steps[:-1] * steps[1:]).sum(axis=1) < _CORNER * sizes[:-1] * sizes[1:]
    corners = along[np.r_[True, sharp, True]]
    longest = np.round(np.diff(corners), 6).argmax()
    half = min(length / 2, along[-1] / 4)
    middle = np.clip(corners[longest : longest + 2].mean(), 1.5 * half, along[-1] - 1.5 * half)
    before, after = np.interp([middle - half, middle + half], along, np.arange(len(along)))

    def between(start: float, end: float) -> Paths:
        spans = [(max(start - i, 0), min(end - i, 1)) for i in range(len(segments))]
        pairs = zip(segments, spans, strict=True)
        part = Paths.join([_part(s, a, b) for s, (a, b) in pairs if b > a + 1e-9]).chained()
        return without_short(part, SHORTEST) or part

    return between(0, before / _SAMPLES), between(after / _SAMPLES, len(segments))


def with_tabs(outline: Paths, length: float) -> Paths:
    """The outline as two open paths, between tabs on opposite sides."""
    on = np.flatnonzero(outline.kinds != CONTROL)
    middle = on[len(on) // 2]
    second = Paths(outline.points[middle:], np.r_[outline.kinds[:1], outline.kinds[middle + 1 :]])
    first = Paths(outline.points[: middle + 1], outline.kinds[: middle + 1])
    (a, b), (c, d) = leave_gap(first, length), leave_gap(second, length)
    return Paths.join([Paths.join([b, c]).chained(), Paths.join([d, a]).chained()])
