"""Questions that every step asks of an array of Shapely geometries."""

import numpy as np
import shapely

from ...geometry.plane import Floats, Ints, Mask
from ...geometry.polygons import Geometries, Geometry, area_of, parts, without_holes


def box_sides(geometries: Geometry | Geometries) -> Floats:
    """The width and the height of one geometry's box, or of each one's."""
    boxes = shapely.bounds(geometries)
    return np.asarray(boxes[..., 2:] - boxes[..., :2])


def extent(geometries: Geometries) -> Floats:
    """The longer side of each one's box."""
    return np.asarray(box_sides(geometries).max(axis=-1))


def thinner_than(width: float, polygons: Geometries) -> Mask:
    """By their mean width, which for a strip is its area over half its perimeter."""
    return np.asarray(2 * shapely.area(polygons) < width * shapely.length(polygons))


def largest_first(sizes: Floats) -> Ints:
    """The order of these sizes, which their last digits do not affect."""
    return np.argsort(-sizes.round(6), kind="stable")


def lie_in(region: Geometry, areas: Geometries) -> Mask:
    """Which areas are in the region. One point decides, so they should not cross its edge."""
    shapely.prepare(region)
    return np.asarray(shapely.intersects(region, shapely.point_on_surface(areas)))


def between_two(gaps: Geometries, sides: Geometries, reach: float) -> Mask:
    """Which gaps are within reach of at least two of the sides."""
    _, gap = shapely.STRtree(gaps).query(sides, "dwithin", distance=reach)
    return np.bincount(gap, minlength=len(gaps)) > 1


def borders(areas: Geometry | Geometries) -> Geometries:
    """The closed line around each part and each hole."""
    return np.asarray(shapely.get_rings(parts(areas, 2)))


def holes_of(area: Geometry) -> Geometries:
    rings = [ring for part in parts(area, 2) for ring in part.interiors]
    return np.array([shapely.Polygon(ring) for ring in rings], dtype=object)


def faces_of(lines: Geometries) -> Geometries:
    """The areas into which some lines divide the plane."""
    return parts(shapely.polygonize([shapely.union_all(lines)]), 2)


def silhouette(areas: Geometry | Geometries) -> Geometry:
    """One valid area, or several that may overlap, with all that they enclose."""
    pieces = parts(areas if isinstance(areas, Geometry) else shapely.union_all(areas), 2)
    shells = without_holes(pieces)
    # Pieces do not overlap, so one point tells whether a piece is an island in another.
    points = shapely.STRtree(shapely.point_on_surface(pieces))
    outer, inner = points.query(shells, "contains")
    return area_of(
        np.delete(shells, inner[shapely.area(shells)[inner] < shapely.area(shells)[outer]])
    )
