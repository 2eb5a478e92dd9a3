"""Edge curves. Each runs from (0, 0) to (1, 0), and its depth is its greatest height."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..geometry.paths import Paths, arc

STRAIGHT = Paths.lines([[(0, 0), (1, 0)]])


@dataclass(frozen=True)
class Curve:
    draw: Callable[[float], Paths]
    default_depth: float
    #: The width of its narrowest part, as a share of the depth, if it has one.
    neck: float | None = None


def _bump(depth: float) -> Paths:
    """Half a sine wave, as the two cubics that fit it best."""
    rise = [(0, 0), (0.16306, 0.51228), (0.31905, 1), (0.5, 1)]
    fall = [(1 - x, y) for x, y in reversed(rise[:-1])]
    return Paths.curves(np.array(rise + fall) * [1, depth])


def _wave(depth: float) -> Paths:
    half = _bump(depth).transformed(np.diag([0.5, 1]))
    return Paths.join([half, half.transformed(np.diag([1, -1])).moved([0.5, 0])]).chained()


def _arc(depth: float) -> Paths:
    radius = (0.25 + depth**2) / (2 * depth)
    half = 2 * math.atan(2 * depth)
    path = arc((0.5, depth - radius), radius, math.pi / 2 + half, math.pi / 2 - half, 2)
    path.points[[0, -1]] = STRAIGHT.points
    return path


# The left half of a knob of height 1: a fillet into the neck, then out and around the head.
_KNOB = (
    (-0.46, 0), (-0.30, 0), (-0.24, 0.07), (-0.24, 0.16),
    (-0.24, 0.32), (-0.46, 0.40), (-0.46, 0.62),
    (-0.46, 0.86), (-0.24, 1), (0, 1),
)  # fmt: skip


def _jigsaw(depth: float) -> Paths:
    """The knob keeps its proportions, so at any depth its head is wider than its neck."""
    right = [(-x, y) for x, y in reversed(_KNOB[:-1])]
    knob = Paths.curves(np.array([*_KNOB, *right]) * depth + [0.5, 0])
    lead, tail = Paths.lines([[(0, 0), knob.points[0]], [knob.points[-1], (1, 0)]]).each()
    return Paths.join([lead, knob, tail]).chained()


def stretched(path: Paths) -> Curve:
    """A user's curve, whose depth changes its height alone."""
    height = float(abs(path.bounds()[:, 1]).max())
    if height < 1e-6:
        return CURVES["straight"]
    return Curve(lambda depth: path.transformed(np.diag([1, depth / height])), height)


CURVES = {
    "straight": Curve(lambda depth: STRAIGHT, 0.0),
    "bump": Curve(_bump, 0.2),
    "wave": Curve(_wave, 0.12),
    "arc": Curve(_arc, 0.18),
    "jigsaw": Curve(_jigsaw, 0.38, neck=0.48),
}
