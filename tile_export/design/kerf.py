"""Grow a piece's outline by half the beam's width, so that the piece comes out true to size."""

import numpy as np
import shapely

from ..geometry.paths import Paths
from ..geometry.plane import Floats, as_points
from ..geometry.polygons import (
    Geometries,
    Geometry,
    circles_within,
    from_polygons,
    offset,
    parts,
    to_polygons,
    without_holes,
)

# Controllers stutter on shorter segments than this, in mm.
_SHORT = 0.05
# The material that the beam may leave standing, in edges across: in a sharp corner, and elsewhere.
_IN_CORNER, _ELSEWHERE = 0.2, 0.02
# A flattened curve turns by less at any of its points.
_SHARP = np.radians(20)


def _without_short_segments(ring: Floats, tolerance: float) -> Floats:
    """Drop an end of each short segment, wherever that moves the line less than the tolerance."""
    while True:
        before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
        cross = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
        stray = abs(cross) / np.hypot(*(before + after).T)
        short = np.minimum(np.hypot(*before.T), np.hypot(*after.T)) < _SHORT
        needless = np.flatnonzero((short & (stray < tolerance)) | (stray < 1e-9))
        if not len(needless):
            return ring
        ring = np.delete(ring, needless[stray[needless].argmin()], axis=0)


def grown_areas(areas: Geometries, kerf: float, tolerance: float) -> Geometries:
    """Trimmed pieces, half a kerf larger. The beam passes over a notch that it cannot enter."""
    larger = offset(areas, kerf / 2)
    holes = shapely.get_num_interior_rings
    for each in np.flatnonzero(holes(larger) > holes(areas)).tolist():
        own = without_holes(areas[each : each + 1])[0] - areas[each]
        left = np.asarray(shapely.polygons(shapely.get_rings(larger[each])[1:]))
        kept = shapely.get_exterior_ring(left[shapely.intersects(left, own)])
        larger[each] = shapely.Polygon(larger[each].exterior, list(kept))
    return np.asarray(shapely.simplify(larger, tolerance / 10))


def grown(outline: Paths, kerf: float, tolerance: float) -> Paths:
    """A whole tile's outline, half a kerf further out."""
    if kerf == 0:
        return outline
    larger = offset(to_polygons(outline.flattened(tolerance / 2)), kerf / 2)
    ring = _without_short_segments(from_polygons(without_holes(larger)).points[:-1], tolerance / 2)
    ring = np.roll(ring, -np.hypot(*(ring - outline.points[0]).T).argmin(), axis=0)
    return Paths.lines([np.r_[ring, ring[:1]]])


def _inside_corners(piece: Geometry) -> Geometries:
    corners = []
    for ring in from_polygons(np.array([piece])).each():
        points = as_points(ring.points)
        sides = np.diff(points)
        # The piece is on the left, so an inside corner turns to the right.
        corners.append(ring.points[:-1][np.angle(sides / np.roll(sides, 1)) < -_SHARP])
    return np.asarray(shapely.points(np.concatenate(corners)))


def uncut_by_beam(piece: Geometry, kerf: float) -> Geometries:
    """The material that stays on a piece where a beam that follows its outline cannot reach."""
    path = grown_areas(np.array([piece]), kerf, 0)
    left = shapely.buffer(path[0], -kerf / 2 - kerf / 200, quad_segs=16)
    return parts(shapely.difference(left, piece), 2)


def interference(piece: Geometry, neighbours: Geometry, kerf: float) -> float:
    """How thickly the material that a beam leaves in a piece's corners overlaps its neighbours."""
    overlaps = parts(shapely.intersection(uncut_by_beam(piece, kerf), neighbours), 2)
    return 2 * float(circles_within(overlaps, kerf / 200)[1].max()) if len(overlaps) else 0.0


def keeps_shape(piece: Geometry, kerf: float, edge: float) -> bool:
    """Whether the beam enters all of a piece's sockets, notches and holes.

    It may leave a sharp inside corner a little round. A notch has a round end or several corners.
    """
    piece = shapely.remove_repeated_points(piece, 1e-6)
    uncut = uncut_by_beam(piece, kerf)
    uncut = uncut[shapely.area(uncut) > (_ELSEWHERE * edge / 2) ** 2]
    if not len(uncut):
        return True
    corners = shapely.dwithin(uncut[:, None], _inside_corners(piece), kerf / 20).sum(axis=1)
    across = 2 * circles_within(uncut, edge / 1000)[1]
    return bool((across <= edge * np.where(corners == 1, _IN_CORNER, _ELSEWHERE)).all())
