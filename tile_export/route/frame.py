"""The sheet's own outline, as lines to cut."""

import numpy as np

from ..geometry.drawing import Layer, Pen
from ..geometry.ordering import routed
from ..geometry.paths import DECIMALS, HOLE, START, Paths
from ..geometry.polygons import (
    Geometries,
    Geometry,
    collected,
    from_polygons,
    nesting,
    parts,
    without_holes,
)


def _corners(ring: Paths) -> Paths:
    """A ring from its lowest, leftmost vertex, less the vertices within level or upright sides."""
    points = np.round(ring.points[:-1], DECIMALS)
    level = (points == np.roll(points, 1, axis=0)) & (points == np.roll(points, -1, axis=0))
    points = points[~level.any(axis=1)]
    points = np.roll(points, -np.lexsort(points.T)[0], axis=0)
    return Paths.lines([np.r_[points, points[:1]]])


def holes_and_frame(sheet: Geometry | None) -> tuple[Paths, Paths]:
    """The holes in a sheet, and the outlines around them."""
    rings = list(from_polygons(parts(sheet, 2)).each())
    holes, outer = (
        sorted(
            (_corners(r) for r in rings if r.kinds[0] == kind), key=lambda r: r.points[0].tolist()
        )
        for kind in (HOLE, START)
    )
    return Paths.join(holes), Paths.join(outer)


def outline_layers(areas: Geometries, hole_pen: Pen, frame_pen: Pen | None) -> list[Layer]:
    """The cuts that free some areas: the holes, and then the frame. Islands come before both."""
    layers, depth = [], nesting(without_holes(areas))
    for level in np.unique(depth)[::-1].tolist():
        own, suffix = areas[depth == level], f"-inner-{level}" if level else ""
        rings = from_polygons(own)
        holes = rings.take(np.flatnonzero(rings.kinds[rings.offsets[:-1]] == HOLE))
        layers.append(Layer.lines("holes" + suffix, routed(holes), hole_pen))
        if frame_pen:
            frame = routed(holes_and_frame(collected(without_holes(own)))[1])
            layers.append(Layer.lines("frame" + suffix, frame, frame_pen))
    return [layer for layer in layers if layer.size]
