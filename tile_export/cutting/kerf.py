"""Grow a piece's outline by half the beam's width, so that the piece comes out true to size."""

import numpy as np
import shapely

from ..errors import RequestError
from ..geometry.paths import Paths
from ..geometry.plane import Floats
from ..geometry.polygons import from_polygons, parts, to_polygons

# Controllers stutter on shorter segments than this, in mm.
_SHORT = 0.05


def _without_short_segments(ring: Floats, tolerance: float) -> Floats:
    """Drop an end of each short segment, wherever that moves the line less than the tolerance."""
    while True:
        before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
        cross = before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]
        stray = abs(cross) / np.hypot(*(before + after).T)
        short = np.minimum(np.hypot(*before.T), np.hypot(*after.T)) < _SHORT
        idle = np.flatnonzero((short & (stray < tolerance)) | (stray < 1e-9))
        if not len(idle):
            return ring
        ring = np.delete(ring, idle[stray[idle].argmin()], axis=0)


def grown(outline: Paths, kerf: float, tolerance: float) -> Paths:
    """The outline, half a kerf further out. Corners are mitred, which needs no small arcs."""
    if kerf == 0:
        return outline
    piece = to_polygons(outline.flattened(tolerance / 2))[0]
    larger = shapely.buffer(piece, kerf / 2, join_style="mitre", mitre_limit=3)
    rings = from_polygons(parts(larger, 2))
    if len(rings) > 1:
        raise RequestError(
            f"--kerf {kerf:g}mm is wider than a notch in the piece, which the beam could not "
            "enter. Use a longer --edge, or another --curve or --depth."
        )
    ring = _without_short_segments(rings.points[:-1], tolerance / 2)
    ring = np.roll(ring, -np.hypot(*(ring - outline.points[0]).T).argmin(), axis=0)
    return Paths.lines([np.r_[ring, ring[:1]]])
