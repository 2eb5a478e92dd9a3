"""The convex shape that stands for a sheet when its patch is chosen. It must never change."""

import numpy as np
import shapely

from .plane import Floats, Mask
from .polygons import Geometry, from_polygons, parts

# Rounding error stays below this share of a drawing's size.
_NOISE = 1e-11


def _true_corners(ring: Floats) -> Floats:
    """A convex ring without the points that are corners by rounding error alone."""
    points, noise = ring[:-1] @ [1, 1j], _NOISE * np.ptp(ring, axis=0).max()
    while len(points) > 3:
        before, chord = np.roll(points, 1), np.roll(points, -1) - np.roll(points, 1)
        height = abs((chord.conj() * (points - before)).imag) / abs(chord)
        if height.min() > noise:
            break
        # One at a time, for two points at one corner each make the other look idle.
        points = np.delete(points, height.argmin())
    points = np.r_[points, points[:1]]
    return np.stack([points.real, points.imag], axis=1)


def _doubtful(corners: Floats, points: Floats) -> bool:
    """Whether a point lies within a slanting side, where only rounding could say on which side.

    Such a point counts as a blunt corner. Along an axis, or with plain coordinates, the arithmetic
    is exact and the point is no corner.
    """
    noise = _NOISE * np.ptp(corners, axis=0).max()

    def plain(steps: Floats) -> Mask:
        return np.asarray((abs(steps - steps.round(3)) <= noise).all(axis=-1))

    for start, side in zip(corners, np.diff(corners, axis=0), strict=False):
        size = np.hypot(*side)
        along, across = ((points - start) @ [[side[0], -side[1]], [side[1], side[0]]] / size).T
        within = (abs(across) <= noise) & (along > 1e-6 * size) & (along < (1 - 1e-6) * size)
        if abs(side).min() > noise and not (plain(side) & plain(points[within] - start)).all():
            return True
    return False


def hull(geometry: Geometry, grow: float = 0.0) -> Floats:
    """An anticlockwise convex polygon of at most 24 sides around a geometry."""
    corners = _true_corners(from_polygons(parts(shapely.convex_hull(geometry), 2)).points)
    sides = np.diff(corners, axis=0)
    angles = np.arctan2(-sides[:, 0], sides[:, 1])
    blunt = abs(np.sin(angles - np.roll(angles, 1))).min() < 1e-6
    if len(angles) > 24 or blunt or _doubtful(corners, shapely.get_coordinates(geometry)):
        angles = np.radians(np.arange(0, 360, 15))
    normals = np.stack([np.cos(angles), np.sin(angles)], axis=1)
    reach = (corners @ normals.T).max(axis=0) + grow
    neighbours = np.stack([np.arange(len(angles)), np.roll(np.arange(len(angles)), -1)], axis=1)
    points = np.linalg.solve(normals[neighbours], reach[neighbours, None])[..., 0]
    apart = np.hypot(*(points - np.roll(points, 1, axis=0)).T)
    return np.asarray(points[apart > 1e-7 * apart.max()])
