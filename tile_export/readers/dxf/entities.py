"""The paths of one DXF entity, seen from above."""

import math
from collections.abc import Iterable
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
from ezdxf.math import Vec3, arc_angle_span_deg, ellipse_param_span

from ...geometry.paths import Paths
from ..artwork import PathBuilder
from .splines import draw_spline

_FRAME_VERTEX = 16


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


def _polyline(
    builder: PathBuilder, vertices: Iterable[tuple[complex, float]], closed: bool
) -> None:
    """Each vertex has the bulge of the segment after it: the tangent of a quarter of its angle."""
    listed = list(vertices)
    if listed:
        builder.move(listed[0][0])
    for (start, bulge), (end, _) in pairwise(listed + listed[:closed]):
        if abs(bulge) < 1e-6 or start == end:
            builder.line(end)
            continue
        centre = (start + end) / 2 + (end - start) * 0.25j * (1 / bulge - bulge)
        builder.arc(centre, (start - centre, (start - centre) * 1j), 4 * math.atan(bulge), end)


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
        draw_spline(builder, entity)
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
            start, sweep = (
                values.start_angle,
                arc_angle_span_deg(values.start_angle, values.end_angle),
            )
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
