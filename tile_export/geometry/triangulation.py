"""Cover polygons with triangles."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import cast

import numpy as np
import shapely

from .plane import Floats
from .polygons import Geometries, Geometry, border_segments, count_holes, from_polygons, parts

# GEOS is loaded already, but is slow to join holes to their outline.
_MOST_HOLES_FOR_GEOS = 8
#: Manifold's time, too, grows with the square of the holes. See `triangles_and_border`.
MANY_HOLES = 100
# In mm.
_NARROWEST_GAP, _FAR = 0.001, 1e9


def triangles(area: Geometry) -> Floats:
    """Triangles between an area's own vertices: anticlockwise, and shaped (triangles, 3, 2)."""
    if count_holes(area) <= _MOST_HOLES_FOR_GEOS:
        found = shapely.orient_polygons(parts(shapely.constrained_delaunay_triangles(area), 2))
        return shapely.get_coordinates(found).reshape(-1, 4, 2)[:, :3]
    import manifold3d

    outlines = from_polygons(parts(area, 2))
    rings = [outlines.points[start : end - 1] for start, end in pairwise(outlines.offsets.tolist())]
    return np.asarray(np.concatenate(rings)[manifold3d.triangulate(rings)])


def _cuts(areas: Geometries, axis: int, count: int) -> list[float]:
    """Where to cut along x (axis 0) or y, to get about `count` parts with as many vertices."""
    cuts = []
    for some in np.array_split(np.sort(shapely.get_coordinates(areas)[:, axis]), count)[:-1]:
        # A cut goes through a wide gap between vertices, so that it makes no tiny edges. Its
        # irrational place keeps it from crossing edges at points whose rounding is a toss-up.
        last = some[len(some) * 3 // 4 :]
        widest = np.diff(last).argmax()
        if (gap := last[widest + 1] - last[widest]) > _NARROWEST_GAP:
            cuts.append(float(last[widest] + gap * math.sqrt(0.3)))
    return cuts


def _cut_up(area: Geometry, axis: int, cuts: list[float]) -> Iterator[Geometry]:
    """The slices of an area between its cuts. Each is clipped from only the rings that reach it."""
    rings, owner = shapely.get_rings(parts(area, 2), return_index=True)
    low, high = shapely.bounds(rings).T[[axis, axis + 2]]
    for start, end in pairwise([-_FAR, *cuts, _FAR]):
        if (near := (low < end) & (high > start)).any():
            _, polygon = np.unique(owner[near], return_inverse=True)
            box = (start, -_FAR, end, _FAR) if axis == 0 else (-_FAR, start, _FAR, end)
            nearby = shapely.multipolygons(shapely.polygons(rings[near], indices=polygon))
            yield cast(Geometry, shapely.clip_by_rect(nearby, *box))


def triangles_and_border(area: Geometry) -> tuple[Floats, Floats]:
    """Triangles for an area with any number of holes, and the segments of their border.

    The area is cut along a grid into cells with few holes, which adds vertices to its border.
    """
    count = math.ceil(math.sqrt(count_holes(area) / MANY_HOLES))
    xs = _cuts(np.array([area]), 0, count)
    columns = np.array(list(_cut_up(area, 0, xs)))
    ys = _cuts(columns, 1, count)
    cells = np.array([cell for column in columns for cell in _cut_up(column, 1, ys)])
    sides = border_segments(cells)
    # No vertex of the area lies on a cut, so whatever runs along one is a seam between cells.
    (x, y), (next_x, next_y) = sides.transpose(1, 2, 0)
    seams = ((x == next_x) & np.isin(x, xs)) | ((y == next_y) & np.isin(y, ys))
    return np.concatenate([triangles(cell) for cell in cells]), sides[~seams]
