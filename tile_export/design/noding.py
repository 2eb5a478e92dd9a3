"""Node lines on a grid (split them wherever they cross), and remove the tiny segments that result.

A tiny segment goes by moving one end onto the other. Every line that meets that end moves with it,
so the pieces stay sealed.
"""

import numpy as np
import shapely

from ..geometry.paths import ON, Paths
from ..geometry.plane import Floats, Points, as_points
from ..geometry.polygons import Geometries, Geometry, from_lines, parts, to_lines

_ROUNDS = 8


def _noded(lines: Geometries) -> Paths:
    return from_lines(parts(shapely.union_all(lines, grid_size=1), 1))


def _still_noded(lines: Geometries, border: Geometry, moved_to: Points) -> bool:
    """Whether lines meet only at their ends, which is much quicker to check than to restore.

    A line must not graze another's vertex either. It can do so only by the border, or where a
    point has moved.
    """
    paths = from_lines(lines)
    risky = shapely.dwithin(border, shapely.points(paths.points), 2)
    risky |= np.isin(as_points(paths.points), moved_to)
    later = np.flatnonzero((risky[1:] | risky[:-1]) & (paths.kinds[1:] == ON)) + 1
    sides = np.asarray(shapely.linestrings(paths.points[np.c_[later - 1, later]]))
    clear = shapely.minimum_clearance(shapely.multilinestrings(sides)) > 1
    return bool(clear and shapely.is_simple(shapely.multilinestrings(lines)))


def node(lines: Geometries, region: Geometry, pinned: Floats, shortest: float) -> Paths:
    """The lines and the region's border, meeting only at their ends. Lengths are in grid units.

    Segments shorter than `shortest` are removed, but `pinned` points never move.
    """
    border = shapely.boundary(region)
    noded = _noded(np.append(np.array([border]), lines))
    corners = np.round(shapely.get_coordinates(border)) @ [1, 1j]
    shapely.prepare([region, border])
    for _ in range(_ROUNDS):
        points = as_points(noded.points)
        later = np.flatnonzero((abs(np.diff(points)) < shortest) & (noded.kinds[1:] == ON)) + 1
        middles = shapely.points((noded.points[later - 1] + noded.points[later]) / 2)
        later = later[shapely.dwithin(region, middles, 1)]
        pairs = np.c_[later - 1, later]
        # The end that matters more stays: a pinned one, a corner of the border, a point on it.
        rank = 4 * np.isin(points[pairs], pinned @ [1, 1j]) + 2 * np.isin(points[pairs], corners)
        rank += shapely.dwithin(border, shapely.points(noded.points[pairs]), 1)
        ordered = np.take_along_axis(points[pairs], np.argsort(rank, axis=1, kind="stable"), axis=1)
        moves: dict[complex, complex] = {}
        for goes, stays in ordered[rank.min(axis=1) < 4].tolist():
            if moves.get(stays, stays) == stays and goes not in moves:
                moves[goes], moves[stays] = stays, stays
        if not moves:
            break
        moving = np.isin(points, list(moves))
        points[moving] = [moves[point] for point in points[moving].tolist()]
        moved = to_lines(Paths(np.c_[points.real, points.imag], noded.kinds))
        moved = np.asarray(shapely.remove_repeated_points(moved[shapely.length(moved) > 0]))
        ends = np.array(list(moves.values()))
        noded = from_lines(moved) if _still_noded(moved, border, ends) else _noded(moved)
    return noded
