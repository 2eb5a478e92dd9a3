"""Round the corners of pieces, inside corners too, so that neighbours still mate.

A closing (grow by the radius, then shrink) rounds a piece's inside corners, and an opening (shrink,
then grow) its outside ones. What the closing adds to one piece, the opening takes from the next.
"""

import math

import numpy as np
import shapely

from ..geometry.plane import as_points
from ..geometry.polygons import Geometries, Geometry, area_of, circles_within, parts, without_holes

# The most that rounding may add or take away in one place, in edges across.
_MOST_CHANGE = 0.2


def _buffered(areas: Geometries, distances: tuple[float, ...], tolerance: float) -> Geometries:
    # Each of several steps may use a part of the tolerance.
    steps = math.ceil(math.pi / 4 / math.acos(max(0.0, 1 - tolerance / 4 / abs(distances[0]))))
    for distance in distances:
        areas = np.asarray(shapely.buffer(areas, distance, quad_segs=max(steps, 4)))
    return areas


def _closed(areas: Geometries, radius: float, tolerance: float) -> Geometries:
    return _buffered(areas, (radius, -radius), tolerance)


def _opened(areas: Geometries, radius: float, tolerance: float) -> Geometries:
    """The areas with their outside corners rounded, and without needless points."""
    opened = _buffered(areas, (-radius, radius), tolerance) if radius else areas
    return np.asarray(shapely.simplify(opened, tolerance / 20))


def rounded(areas: Geometries, radius: float, tolerance: float) -> Geometries:
    return _opened(_closed(areas, radius, tolerance), radius, tolerance) if radius else areas


def parted_at_necks(polygons: Geometries, radius: float, tolerance: float) -> Geometries:
    """Rounded polygons, with each lobe apart where a circle of that radius cannot pass between.

    Such a neck has a sharp cusp on each side. The lobes may overlap.
    """
    cores = _buffered(polygons, (-0.98 * radius,), tolerance)
    necked = shapely.get_num_geometries(cores) > 1
    lobes = _buffered(parts(cores[necked], 2), (0.98 * radius,), tolerance)
    return np.asarray(np.r_[polygons[~necked], lobes])


def _relief(fillet: Geometry, closed: Geometry, radius: float) -> Geometry:
    """A dogbone: the slot that a round bit makes in order to reach into a fillet's corner."""
    corners = np.asarray(shapely.points(shapely.get_coordinates(fillet)))
    deepest = corners[shapely.distance(corners, closed.boundary).argmax()]
    corner, mouth = as_points(
        shapely.get_coordinates(shapely.shortest_line(deepest, closed.boundary))
    )
    ends = np.array([corner, mouth]) + 0.98 * radius * (mouth - corner) / (abs(mouth - corner) or 1)
    return shapely.LineString(np.c_[ends.real, ends.imag]).buffer(1.001 * radius)


def rounded_within(
    areas: Geometries, room: Geometry, radius: float, tolerance: float
) -> Geometries:
    """Rounded areas that stay in a room. Its own inside corners are cut deeper, not filled."""
    closed = _closed(areas, radius, tolerance)
    slack = shapely.buffer(room, tolerance / 2)
    shapely.prepare(slack)
    for each in np.flatnonzero(~shapely.covers(slack, closed) & ~shapely.is_empty(closed)).tolist():
        solid, holes = closed[each], _holes(areas[each])
        # A hole that is too small for the radius stays as it is.
        vanished = shapely.union_all(holes[shapely.covers(solid, holes)])
        fillets = parts(solid - slack - vanished, 2)
        reliefs = [_relief(fillet, solid, radius) for fillet in fillets]
        closed[each] = area_of((solid - shapely.union_all(reliefs)) & (room | vanished))
    left = _opened(closed, radius, tolerance)
    return np.where(shapely.covers(slack, left), left, shapely.intersection(left, room))


def _holes(area: Geometry) -> Geometries:
    return parts(shapely.difference(without_holes(parts(area, 2)), area), 2)


def kept_apart(
    areas: Geometries, others: Geometries, joint: float, radius: float, tolerance: float
) -> Geometries:
    """The areas, kept a joint from each other and from `others`. Of two, the earlier gives way.

    Two fillets can meet across a third piece that was too thin to stay between them.
    """
    every = np.r_[areas, others]
    near = joint - tolerance - (tolerance + radius / 50 if radius else 0)
    probes = areas if near > 0 else np.asarray(shapely.buffer(areas, near))
    for one, other in shapely.STRtree(every).query(probes, "dwithin", max(near, 0)).T.tolist():
        if one < other:
            left = np.array([every[one] - every[other].buffer(joint, quad_segs=32)])
            every[one] = _opened(left, radius, tolerance)[0]
    return np.asarray(every[: len(areas)])


def can_be_rounded(tile: Geometry, radius: float, edge: float) -> bool:
    """Whether a whole tile keeps its necks, knobs and sockets."""
    core, larger = tile.buffer(-1.02 * radius), tile.buffer(radius)
    if len(parts(core, 2)) != 1 or shapely.get_num_interior_rings(larger):
        return False
    after = rounded(np.array([tile]), radius, edge / 500)[0]
    changes = parts(shapely.symmetric_difference(tile, after), 2)
    changes = changes[shapely.area(changes) > (_MOST_CHANGE * edge / 2) ** 2]
    return (
        not len(changes) or 2 * circles_within(changes, edge / 500)[1].max() <= _MOST_CHANGE * edge
    )
