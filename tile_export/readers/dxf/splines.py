"""The path of a DXF spline, seen from above."""

from itertools import pairwise

import numpy as np
from ezdxf.entities.spline import Spline
from ezdxf.math import BSpline, Vec3, closed_uniform_bspline

from ...geometry.plane import Points
from ..artwork import PathBuilder

# A spline that is no chain of cubics is flattened to within this share of its size.
_FLATTENING_ERROR = 2e-6


def _flat(point: Vec3) -> complex:
    return complex(point.x, point.y)


def _draw_bspline(builder: PathBuilder, spline: BSpline) -> None:
    if spline.degree in (1, 2, 3) and spline.is_clamped and not spline.is_rational:
        builder.move(_flat(spline.control_points[0]))
        for segment in spline.bezier_decomposition():
            draw = (builder.line, builder.quadratic, builder.cubic)[spline.degree - 1]
            draw(*map(_flat, segment[1:]))
        return
    size = float(np.ptp([tuple(point) for point in spline.control_points], axis=0).max())
    knots = spline.knots()
    spans = sorted(set(knots[spline.degree : len(knots) - spline.degree]))
    for number, (start, end) in enumerate(pairwise(spans)):
        # A chord strays four times less each time that the steps are halved.
        for steps in (2**power for power in range(2, 10)):
            points = np.array([_flat(p) for p in spline.points(np.linspace(start, end, steps + 1))])
            if abs(np.diff(points, 2)).max() / 8 <= _FLATTENING_ERROR * size:
                break
        if not number:
            builder.move(points[0])
        for point in points[1:]:
            builder.line(point)


def _loop_through(builder: PathBuilder, points: Points) -> None:
    """The closed cubic spline through the points, with each step as long as its chord."""
    points = points[points != np.roll(points, 1)]
    chords = np.roll(points, -1) - points
    after, before = abs(chords), np.roll(abs(chords), 1)
    known = 3 * (after * np.roll(chords, 1) / before + before * chords / after)
    # Curvature is continuous where the tangents solve this system. Each round halves the error.
    tangents = np.zeros_like(points)
    for _ in range(60):
        neighbours = after * np.roll(tangents, 1) + before * np.roll(tangents, -1)
        tangents = (known - neighbours) / (2 * (before + after))
    ends = np.roll(points, -1)
    firsts, seconds = points + tangents * after / 3, ends - np.roll(tangents, -1) * after / 3
    builder.move(points[0])
    for first, second, end in zip(firsts, seconds, ends, strict=True):
        builder.cubic(first, second, end)


def draw_spline(builder: PathBuilder, entity: Spline) -> None:
    """A spline with the closed flag is closed, even if its points do not return to the start."""
    spline = entity.construction_tool()
    knots = spline.knots()
    start, end = map(_flat, spline.points([knots[spline.degree], knots[-spline.order]]))
    size = max(abs(_flat(point) - start) for point in spline.control_points)
    if entity.closed and not entity.control_point_count():
        _loop_through(builder, np.array([complex(x, y) for x, y, *_ in entity.fit_points]))
    elif not entity.closed or abs(end - start) <= _FLATTENING_ERROR * size:
        _draw_bspline(builder, spline)
    elif spline.is_clamped and entity.knot_count():
        _draw_bspline(builder, spline)
        builder.line(start)
    else:
        weights = spline.weights() or None
        _draw_bspline(builder, closed_uniform_bspline(spline.control_points, spline.order, weights))
