"""Fit circular arcs to paths. An arc is given by its bulge, the tangent of a quarter of its angle.

Paths are cut into smooth spans. A tiling has few different ones, so each shape is fitted once.
Points are complex numbers here.
"""

import math
from functools import lru_cache

import numpy as np

from .cleanup import SHORTEST
from .paths import CONTROL, ON, START, Paths
from .plane import Floats, Mask, Points

_SMOOTH, _SHARP = math.radians(1), math.radians(60)


def _lens(local: Points, half: float) -> Floats:
    """A point is very nearly  lens sin φ - y cos φ  from the circle of the arc of half-angle φ."""
    return np.asarray((abs(local) ** 2 - half**2) / (2 * half))


def _stray(local: Points, half: float, bulge: float) -> float:
    """How far any point is from the arc with this bulge, as a reader of the file will draw it.

    The arc runs from -half to half. Past its ends, the rest of its circle does not count.
    """
    angle = 2 * math.atan(bulge)
    from_circle = abs(_lens(local, half) * math.sin(angle) - local.imag * math.cos(angle))
    from_end = abs(local.real) - half + 1j * local.imag
    past = (from_end * np.exp(-1j * angle)).real > 0
    return float(np.where(past, abs(from_end), from_circle).max())


def _bulge(points: Points, at_points: float, between: float) -> float | None:
    """The bulge of the arc between a polyline's ends that fits it best, if one fits."""
    chord = points[-1] - points[0]
    if len(points) == 2 or not chord:
        return 0.0 if chord else None
    half = abs(chord) / 2
    local = (points - points[0]) * (abs(chord) / chord) - half
    lens, y, bulge = _lens(local, half), local.imag, 0.0
    if abs(y).max() > at_points / 10:
        if (np.diff(local.real) <= 0).any():
            return None
        # The best circle has two arcs, and a positive bulge is the one below the chord.
        angle = math.atan2(2 * (lens @ y), lens @ lens - y @ y) / 2 % math.pi
        bulge = math.tan((angle - math.pi * (y.sum() > 0)) / 2)
    along = (local[:-1, None] + np.diff(local)[:, None] * [0.25, 0.5, 0.75]).ravel()
    fits = _stray(local, half, bulge) <= at_points and _stray(along, half, bulge) <= between
    return bulge if fits else None


@lru_cache(maxsize=4096)
def _fit(outline: bytes, kinds: bytes, tolerance: float) -> tuple[Points, Floats]:
    """The start and the bulge of each arc along one span. Each is as long as it can be."""
    span = Paths(np.frombuffer(outline).reshape(-1, 2), np.frombuffer(kinds, np.uint8))
    flat = span.flattened(tolerance / 60)
    points: Points = np.asarray(flat.points @ [1, 1j])
    # A polyline stands for a curve through its points, from which its chords already stray.
    limits = (0.4 * tolerance, tolerance) if flat is span else (0.88 * tolerance, 0.88 * tolerance)
    starts, bulges, start, last = [], [], 0, len(points) - 1
    while start < last:
        good, bulge, bad, reach = start + 1, 0.0, last + 1, 64
        while bad - good > 1:
            trial = min(good + reach, last) if bad > last else (good + bad) // 2
            found = _bulge(points[start : trial + 1], *limits)
            if found is None or (trial < last and abs(points[last] - points[trial]) < SHORTEST):
                bad = trial
            else:
                good, bulge, reach = trial, found, 2 * reach
        starts.append(start)
        bulges.append(bulge)
        start = good
    return points[starts], np.array(bulges)


def _corners(paths: Paths, tolerance: float, pinned: Points) -> Mask:
    """The points that no arc may pass: sharp ones, and those where other lines meet."""
    points, on = paths.points @ [1, 1j], paths.kinds != CONTROL
    before, after = points - np.roll(points, 1), np.roll(points, -1) - points
    turn = abs(np.angle(after * before.conj()))
    straight = np.roll(on, 1) & np.roll(on, -1)
    sagitta = np.minimum(abs(before), abs(after)) * turn / 8
    long = np.minimum(abs(before), abs(after)) > 100 * tolerance
    of_polyline = (sagitta > 1.2 * tolerance) | (turn > _SHARP) | (long & (turn < 1e-3))
    corner = np.where(straight, of_polyline, turn > _SMOOTH)
    places = points[on].round(4)
    _, place, visits = np.unique(places, return_inverse=True, return_counts=True)
    corner[on] |= (visits[place] > 1) | np.isin(places, pinned)
    corner[paths.offsets[:-1]] = corner[paths.offsets[1:] - 1] = True
    return np.asarray(corner & on)


def with_arcs(paths: Paths, tolerance: float, pinned: Points) -> tuple[Paths, Floats]:
    """Polylines, and the bulge from each point to the next. `pinned` points stay as vertices."""
    corners = np.flatnonzero(_corners(paths, tolerance, pinned))
    points = paths.points @ [1, 1j]
    sizes = np.r_[np.where(paths.kinds[corners[1:]] == ON, np.diff(corners), 0), 0]
    # Each corner gives itself and the other starts in its span: (corner, order, point, bulge).
    plain = corners[sizes <= 1]
    found = [(plain, np.zeros(len(plain), dtype=np.intp), points[plain], np.zeros(len(plain)))]
    for size in np.unique(sizes[sizes > 1]).tolist():
        first = corners[sizes == size]
        index = first[:, None] + np.arange(size + 1)
        offsets = points[index] - points[first, None]
        # Turned to a standard attitude, equal spans are equal to within rounding.
        farthest = np.take_along_axis(offsets, abs(offsets).round(2).argmax(axis=1)[:, None], 1)
        attitude = np.exp(1j * np.angle(farthest))
        grid = tolerance / 10
        shapes = np.round((offsets / attitude).view(float) / grid) * grid + 0.0
        kinds = paths.kinds[index]
        kinds[:, 0] = START
        rows = np.c_[shapes, kinds]
        _, sample, which = np.unique(
            rows.view(f"V{rows.strides[0]}").ravel(), return_index=True, return_inverse=True
        )
        groups = np.split(np.argsort(which, kind="stable"), np.cumsum(np.bincount(which))[:-1])
        for one, alike in zip(sample.tolist(), groups, strict=True):
            exact = (offsets[one] / attitude[one]).tobytes()
            starts, bulges = _fit(exact, kinds[one].tobytes(), tolerance)
            laid = points[first[alike], None] + attitude[alike] * starts
            order = np.tile(np.arange(len(starts)), len(alike))
            found.append((first[alike].repeat(len(starts)), order, laid.ravel(), bulges[order]))
    corner, order, laid, bulges = map(np.concatenate, zip(*found, strict=True))
    rank = np.lexsort((order, corner))
    kinds = np.where(order == 0, paths.kinds[corner], ON).astype(np.uint8)[rank]
    return Paths(np.c_[laid.real, laid.imag][rank], kinds), bulges[rank]
