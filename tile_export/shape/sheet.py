"""The outline of the finished sheet."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.paths import Paths, circle, rectangle
from ..geometry.plane import Floats, Ints
from ..geometry.polygons import Geometries, Geometry, to_polygons


@dataclass(frozen=True)
class Sheet:
    """Closed outlines whose bounding box, from the origin, is the page."""

    outlines: Paths
    width: float
    height: float

    @staticmethod
    def around(outlines: Paths) -> "Sheet":
        low, high = outlines.bounds()
        width, height = np.round(high - low, 6).tolist()
        return Sheet(outlines.moved(-low), width, height)

    def polygon(self, tolerance: float) -> Geometry:
        """An outline inside another is a hole, one inside a hole an island, and so on."""
        flat = self.outlines.flattened(tolerance)
        filled = to_polygons(Paths(np.clip(flat.points, 0, [self.width, self.height]), flat.kinds))
        filled = shapely.make_valid(filled, method="structure", keep_collapsed=False)
        depth = nesting(filled)
        shape: Geometry = shapely.Polygon()
        for level in range(depth.max() + 1):
            combine = shapely.difference if level % 2 else shapely.union
            shape = combine(shape, shapely.union_all(filled[depth == level]))
        return shape


def nesting(polygons: Geometries) -> Ints:
    """How many of the others cover each polygon."""
    _, covered = shapely.STRtree(polygons).query(polygons, predicate="covers")
    return np.maximum(np.bincount(covered, minlength=len(polygons)) - 1, 0)


def rectangular(width: float, height: float) -> Sheet:
    return Sheet(rectangle(0, 0, width, height), width, height)


def _circle(diameter: float) -> Sheet:
    # With 24 cubics the radius is right to one part in a hundred million.
    return Sheet.around(circle((0, 0), diameter / 2, cubics=24))


def _hexagon(width: float) -> Sheet:
    """`width` from corner to corner, with flat sides at the top and bottom."""
    angles = np.arange(7) % 6 * math.pi / 3
    corners: Floats = np.stack([np.cos(angles), np.sin(angles)], axis=1) * width / 2
    return Sheet.around(Paths.lines([corners]))


SHAPES: dict[str, Callable[[float], Sheet]] = {"circle": _circle, "hexagon": _hexagon}
