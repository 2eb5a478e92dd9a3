"""Convert between our paths and Shapely's geometries, and typed helpers over those."""

import math
from collections.abc import Iterator
from typing import cast

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from .paths import HOLE, ON, START, Paths
from .plane import Floats, Ints, Points, as_points, as_rows

Geometry = BaseGeometry
#: An array of them, for Shapely's vectorised functions.
Geometries = NDArray[np.object_]


_SMALL_PART = 20_000


def _owners(paths: Paths) -> NDArray[np.intp]:
    return np.repeat(np.arange(len(paths)), np.diff(paths.offsets))


def to_lines(flat: Paths) -> Geometries:
    if not len(flat):
        return np.empty(0, dtype=object)
    return np.asarray(shapely.linestrings(flat.points, indices=_owners(flat)), dtype=object)


def to_polygons(flat: Paths) -> Geometries:
    if not len(flat):
        return np.empty(0, dtype=object)
    rings = np.asarray(shapely.linearrings(flat.points, indices=_owners(flat)))
    shape = np.cumsum(flat.kinds[flat.offsets[:-1]] == START) - 1
    return np.asarray(shapely.polygons(rings, indices=shape), dtype=object)


def parts(geometry: Geometry | Geometries | None, dimension: int) -> Geometries:
    """The single lines (1) or polygons (2) in any geometry or geometries."""
    found = shapely.get_parts(shapely.get_parts(geometry))
    return np.asarray(
        found[(shapely.get_dimensions(found) == dimension) & ~shapely.is_empty(found)]
    )


def owned_parts(geometries: Geometries) -> tuple[Geometries, Ints]:
    """The single polygons, and the geometry that each is from."""
    groups, owner = shapely.get_parts(geometries, return_index=True)
    found, group = shapely.get_parts(groups, return_index=True)
    kept = (shapely.get_dimensions(found) == 2) & ~shapely.is_empty(found)
    return found[kept], owner[group[kept]]


def collected(polygons: Geometries) -> shapely.MultiPolygon:
    return cast(shapely.MultiPolygon, shapely.multipolygons(polygons))


def area_of(geometry: Geometry | Geometries) -> Geometry:
    """The polygons alone, without the lines and points that an overlay may leave."""
    found = parts(geometry, 2)
    return cast(Geometry, found[0]) if len(found) == 1 else collected(found)


def moved(geometry: Geometry, turn: complex, at: complex) -> Geometry:
    return shapely.transform(geometry, lambda rows: as_rows(as_points(rows) * turn + at))


def nesting(polygons: Geometries, slack: float = 0.0) -> Ints:
    """How many others lie around each polygon, one within the next."""
    around = shapely.buffer(polygons, slack, join_style="mitre") if slack else polygons
    outer, inner = shapely.STRtree(polygons).query(around, predicate="covers")
    areas = shapely.area(polygons)
    smaller = areas[inner] < areas[outer]
    outer, inner = outer[smaller], inner[smaller]
    depth = np.zeros(len(polygons), dtype=np.intp)
    while (depth[inner] <= depth[outer]).any():
        np.maximum.at(depth, inner, depth[outer] + 1)
    return depth


def by_nesting(rings: Geometries, slack: float) -> Geometry:
    """An outline inside another is a hole, one inside a hole an island, and so on."""
    depth = nesting(rings, slack)
    area: Geometry = shapely.Polygon()
    for level in range(depth.max(initial=-1) + 1):
        combine = shapely.difference if level % 2 else shapely.union
        area = area_of(combine(area, shapely.union_all(rings[depth == level])))
    return area


def from_lines(lines: Geometry | Geometries) -> Paths:
    points, owner = shapely.get_coordinates(lines, return_index=True)
    return Paths(points, np.where(np.diff(owner, prepend=-1), START, ON).astype(np.uint8))


def from_polygons(polygons: Geometries) -> Paths:
    """Each outline, anticlockwise, followed by its holes, clockwise."""
    rings, owner = shapely.get_rings(shapely.orient_polygons(polygons), return_index=True)
    paths = from_lines(rings)
    paths.kinds[paths.offsets[:-1][np.diff(owner, prepend=-1) == 0]] = HOLE
    return paths


def each_from_polygons(polygons: Geometries) -> list[Paths]:
    """What `from_polygons` gives for each by itself."""
    ends = np.cumsum(shapely.get_num_coordinates(polygons))
    return list(from_polygons(polygons).split(ends))[:-1]


def without_holes(polygons: Geometries) -> Geometries:
    return np.asarray(shapely.polygons(shapely.get_exterior_ring(polygons)))


def border_segments(polygons: Geometry | Geometries) -> Floats:
    """The two ends of each segment of the border, which has the polygon on its left."""
    return from_polygons(parts(polygons, 2)).segment_ends()


def count_holes(area: Geometry) -> int:
    return int(shapely.get_num_interior_rings(parts(area, 2)).sum())


def offset(areas: Geometries, distance: float) -> Geometries:
    """Areas grown by a distance, or shrunk if it is negative. Corners are mitred."""
    if not distance:
        return areas
    return np.asarray(shapely.buffer(areas, distance, join_style="mitre", mitre_limit=3))


def inset(polygon: Geometry, distance: float, tolerance: float) -> Geometry:
    """The part of a polygon that is at least `distance` from its border.

    The border is widened a segment at a time, because Shapely smooths a whole outline by 1% of the
    distance before it offsets it.
    """
    if distance == 0:
        return polygon
    segments = shapely.linestrings(border_segments(polygon))
    steps = math.ceil(math.pi / 4 / math.acos(max(0.0, 1 - tolerance / distance)))
    band = shapely.union_all(shapely.buffer(segments, distance, quad_segs=steps))
    inside = parts(shapely.simplify(shapely.difference(polygon, band), 1e-7), 2)
    return collected(inside[shapely.area(inside) > tolerance**2])


def in_small_parts(area: Geometry, overlap: float) -> Iterator[Geometry]:
    """An area as polygons that each have few enough points for one path."""
    for part in parts(area, 2):
        if shapely.get_num_coordinates(part) <= _SMALL_PART:
            yield part
            continue
        low, high = np.reshape(part.bounds, (2, 2))
        half = (high - low) * (np.arange(2) == (high - low).argmax()) / 2
        half -= np.minimum(overlap, half / 4)
        for box in ((*low, *(high - half)), (*(low + half), *high)):
            yield from in_small_parts(shapely.intersection(part, shapely.box(*box)), overlap)


def circles_within(areas: Geometries, tolerance: float) -> tuple[Points, Floats]:
    """The centre and the radius of the largest circle in each area."""
    radii = shapely.get_coordinates(shapely.maximum_inscribed_circle(areas, tolerance))
    centres, rims = as_points(radii).reshape(-1, 2).T
    return centres, np.abs(rims - centres)
