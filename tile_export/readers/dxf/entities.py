"""The paths of one DXF entity, seen from above."""

import math
from itertools import pairwise

import numpy as np
from ezdxf.entities.arc import Arc
from ezdxf.entities.circle import Circle
from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.entities.ellipse import Ellipse
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.math import BSpline, Vec3, arc_angle_span_deg, closed_uniform_bspline, ellipse_param_span

from ...geometry.paths import Paths
from ...geometry.plane import Points
from ..artwork import PathBuilder

_FRAME_VERTEX = 16
# A spline that is no chain of cubics is flattened to within this share of its size.
_FLATTENING_ERROR = 2e-6


def _flat(point: Vec3) -> complex:
    return complex(point.x, point.y)


def _arc(
    builder: PathBuilder, centre: complex, a: complex, b: complex, start: float, sweep: float
) -> None:
    if not sweep or not (a.conjugate() * b).imag:
        return
    first, last = (centre + a * math.cos(t) + b * math.sin(t) for t in (start, start + sweep))
    builder.move(first)
    builder.arc(centre, (a, b), sweep, first if math.isclose(sweep, math.tau) else last)


def _polyline(builder: PathBuilder, vertices: list[tuple[complex, float]], closed: bool) -> None:
    """Each vertex has the bulge of the segment after it: the tangent of a quarter of its angle."""
    if vertices:
        builder.move(vertices[0][0])
    for (start, bulge), (end, _) in pairwise(vertices + vertices[:1] if closed else vertices):
        if abs(bulge) < 1e-6 or start == end:
            builder.line(end)
            continue
        centre = (start + end) / 2 + (end - start) * 0.25j * (1 / bulge - bulge)
        builder.arc(centre, (start - centre, (start - centre) * 1j), 4 * math.atan(bulge), end)


def _bspline(builder: PathBuilder, spline: BSpline) -> None:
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


def _spline(builder: PathBuilder, entity: Spline) -> None:
    """A spline with the closed flag is closed, even if its points do not return to the start."""
    spline = entity.construction_tool()
    knots = spline.knots()
    start, end = map(_flat, spline.points([knots[spline.degree], knots[-spline.order]]))
    size = max(abs(_flat(point) - start) for point in spline.control_points)
    if entity.closed and not entity.control_point_count():
        _loop_through(builder, np.array([complex(x, y) for x, y, *_ in entity.fit_points]))
    elif not entity.closed or abs(end - start) <= _FLATTENING_ERROR * size:
        _bspline(builder, spline)
    elif spline.is_clamped and entity.knot_count():
        _bspline(builder, spline)
        builder.line(start)
    else:
        weights = spline.weights() or None
        _bspline(builder, closed_uniform_bspline(spline.control_points, spline.order, weights))


def count_segments(entity: DXFGraphic) -> int:
    if isinstance(entity, Spline):
        return max(entity.control_point_count(), entity.fit_point_count())
    return len(entity) if isinstance(entity, LWPolyline | Polyline) else 1


def paths_of(entity: DXFGraphic) -> Paths | None:
    """The entity's paths, or None if it is not made of lines."""
    builder, values = PathBuilder(), entity.dxf
    if isinstance(entity, Line):
        _polyline(builder, [(_flat(values.start), 0), (_flat(values.end), 0)], False)
    elif isinstance(entity, Ellipse):
        axes = _flat(values.major_axis), _flat(entity.minor_axis)
        sweep = ellipse_param_span(values.start_param, values.end_param)
        _arc(builder, _flat(values.center), *axes, values.start_param, sweep)
    elif isinstance(entity, Spline):
        _spline(builder, entity)
    elif isinstance(entity, Polyline) and entity.is_3d_polyline:
        _polyline(builder, [(_flat(point), 0) for point in entity.points()], entity.is_closed)
    elif _draw_in_ocs(builder, entity):
        return ocs_to_world(builder.paths(), entity)
    else:
        return None
    return builder.paths()


def ocs_to_world(paths: Paths, entity: DXFGraphic) -> Paths:
    """From object to world coordinates. An extrusion that points down mirrors x."""
    plane = entity.ocs()
    return paths.transformed(np.array([plane.ux.xyz[:2], plane.uy.xyz[:2]]))


def _draw_in_ocs(builder: PathBuilder, entity: DXFGraphic) -> bool:
    values = entity.dxf
    if isinstance(entity, Circle):
        start, sweep, radius = 0.0, 360.0, abs(values.radius)
        if isinstance(entity, Arc):
            start = values.start_angle
            sweep = arc_angle_span_deg(start, values.end_angle)
        _arc(builder, _flat(values.center), radius, radius * 1j, *map(math.radians, (start, sweep)))
    elif isinstance(entity, LWPolyline):
        vertices = [(complex(x, y), bulge) for x, y, bulge in entity.get_points("xyb")]
        _polyline(builder, vertices, entity.closed)
    elif isinstance(entity, Polyline) and entity.is_2d_polyline:
        drawn = [each.dxf for each in entity.vertices if not each.dxf.flags & _FRAME_VERTEX]
        _polyline(builder, [(_flat(each.location), each.bulge) for each in drawn], entity.is_closed)
    else:
        return False
    return True
