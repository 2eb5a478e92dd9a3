"""The area that a fill covers, by its fill rule and through its clipping."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ...geometry.paths import ON, Paths
from ...geometry.plane import Floats, Ints
from ...geometry.polygons import Geometry, area_of, to_lines, to_polygons
from ..artwork import ClipMask, Paint, PaintedPath
from .canvas import Canvas
from .measures import faces_of


def subpaths(shape: PaintedPath, canvas: Canvas) -> Paths:
    """The shape's paths flattened, with ends that meet made one point."""
    paths = shape.paths
    meet = np.hypot(*(paths.firsts - paths.lasts).T) <= canvas.snap
    meet &= np.diff(paths.offsets) > 3
    points = paths.points.copy()
    points[paths.offsets[1:][meet] - 1] = paths.firsts[meet]
    return Paths(points, paths.kinds).flattened(canvas.tolerance)


def rings_of(flat: Paths) -> Paths:
    """Each subpath closed, as a fill closes it, less those too short to hold any area."""
    flat = flat.take(np.flatnonzero(np.diff(flat.offsets) > 2 + flat.closed))
    ends, starts = flat.offsets[1:][~flat.closed], flat.firsts[~flat.closed]
    return Paths(np.insert(flat.points, ends, starts, axis=0), np.insert(flat.kinds, ends, ON))


def _winding(rings: Paths, points: Floats) -> Ints:
    """Each point's winding number: the segments to its right, upward less downward."""
    ends = rings.segment_ends()
    tree = shapely.STRtree(np.asarray(shapely.linestrings(ends)))
    x, y = points.T
    point, segment = tree.query(shapely.box(x, y, rings.points[:, 0].max() + 1, y))
    a, b = (ends[segment, end] - points[point] for end in (0, 1))
    rising = (b[:, 1] > 0).astype(int) - (a[:, 1] > 0)
    to_the_right = rising * (a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]) > 0
    return np.bincount(point, rising * to_the_right, minlength=len(points)).astype(int)


def filled(rings: Paths, even_odd: bool) -> Geometry:
    if len(rings) == 1 and shapely.is_valid(alone := to_polygons(rings)[0]):
        return area_of(alone)
    if not len(rings) or not len(faces := faces_of(to_lines(rings))):
        return shapely.Polygon()
    winding = _winding(rings, shapely.get_coordinates(shapely.point_on_surface(faces)))
    return area_of(shapely.union_all(faces[winding % 2 == 1 if even_odd else winding != 0]))


def painted_areas(
    shape: PaintedPath, canvas: Canvas, mitre_limit: float
) -> Iterator[tuple[Paint, Geometry]]:
    """What a shape's fill covers, and then what its stroke does."""
    flat = subpaths(shape, canvas)
    if shape.fill:
        yield shape.fill, filled(rings_of(flat), shape.even_odd)
    if shape.stroke:
        lines, half = to_lines(flat), shape.stroke_width / 2
        bands = shapely.buffer(
            lines, half, cap_style=shape.cap, join_style=shape.join, mitre_limit=mitre_limit
        )
        yield shape.stroke, shapely.union_all(bands)


class Clipper:
    """Works out each mask once, however many shapes show through it."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._openings: dict[ClipMask, tuple[Geometry, Geometry]] = {}

    def _opening(self, mask: ClipMask) -> tuple[Geometry, Geometry]:
        """What the mask lets through, exactly and with a little to spare."""
        if mask not in self._openings:
            opening: Geometry = shapely.Polygon()
            for shape in mask.shapes:
                plain = replace(shape, cap="round", join="mitre")
                for paint, area in painted_areas(plain, self._canvas, mitre_limit=5):
                    combine = shapely.union if paint.lightness > 0.02 else shapely.difference
                    opening = area_of(combine(opening, self.area(area, shape)))
            wider = shapely.buffer(opening, self._canvas.snap, join_style="mitre")
            shapely.prepare(wider)
            self._openings[mask] = opening, wider
        return self._openings[mask]

    def cut(self, geometry: Geometry, shape: PaintedPath) -> Geometry:
        """What shows of a shape's line or area: the very same object, if all of it does."""
        for exact, wider in map(self._opening, shape.clips):
            if not geometry.is_empty and not wider.covers(geometry):
                is_area = shapely.get_dimensions(geometry) == 2
                geometry = shapely.intersection(geometry, exact if is_area else wider)
                geometry = area_of(geometry) if is_area else geometry
        return geometry

    def area(self, area: Geometry, shape: PaintedPath) -> Geometry:
        return area_of(self.cut(area, shape))
