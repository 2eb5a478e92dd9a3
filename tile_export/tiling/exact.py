"""Exact coordinates, in edge lengths.

Every edge is a step in a multiple of 30°. With ζ = e^(iπ/6) and ζ⁴ = ζ² - 1, a point is four
integers: the coefficients of 1, ζ, ζ² and ζ³. A *turn* is a multiple of 30°, from 0 to 11.
"""

import math

import numpy as np

from ..geometry.plane import Floats, Ints

TILE_AREA = 3 + 3 * math.sqrt(3)

_TIMES_ZETA = np.array([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [-1, 0, 1, 0]], dtype=np.int64)
#: ``points @ TURNS[t]`` turns points anticlockwise by t.
TURNS = np.stack([np.linalg.matrix_power(_TIMES_ZETA, turn) for turn in range(12)])
#: The unit step in each direction.
STEPS = TURNS[:, 0]

#: The direction of each edge of the paper's S0, which runs clockwise.
HEADINGS = np.array([3, 1, 4, 2, 11, 9, 0, 10, 7, 9, 6, 8, 5, 3])
TILE = np.cumsum(STEPS[HEADINGS], axis=0) - STEPS[HEADINGS]


def to_xy(points: Ints, lengths: tuple[float, float] = (1, 1)) -> Floats:
    """Exact points as floats, with steps of these lengths in even and in odd directions."""
    a, b, c, d = np.moveaxis(points if lengths == (1, 1) else points * (2 * lengths), -1, 0)
    sine = math.sqrt(3) / 2
    return np.stack([a + 0.5 * c + sine * b, d + 0.5 * b + sine * c], axis=-1)


def _weights(low: Ints, high: Ints) -> Ints:
    """What to multiply the coefficients by, so that each point in a range has a sum of its own."""
    spans = (high - low + 1).tolist()
    assert math.prod(spans) < 2**63
    return np.array([math.prod(spans[axis + 1 :]) for axis in range(4)], dtype=np.int64)


def corner_keys(origins: Ints, turns: Ints, vertices: Ints) -> Ints:
    """One integer for each vertex of each tile, equal exactly where the vertices are."""
    low = origins.min(axis=0) + vertices.min(axis=(0, 1))
    weights = _weights(low, origins.max(axis=0) + vertices.max(axis=(0, 1)))
    return np.asarray((vertices @ weights)[turns] + ((origins - low) @ weights)[:, None])


def point_keys(points: Ints) -> Ints:
    """One integer a point, equal exactly where the points are."""
    low = points.min(axis=0)
    return np.asarray((points - low) @ _weights(low, points.max(axis=0)))
