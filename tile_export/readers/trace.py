"""Trace the silhouette in a picture."""

from functools import lru_cache
from itertools import product

import numpy as np
import shapely
from contourpy import contour_generator

from .. import limits
from ..diagnostics import Refusal
from ..geometry.plane import Floats
from ..geometry.polygons import Geometries, Geometry, area_of, nesting
from .picture import decode
from .silhouette import HALF, Bytes, coverage_of, no_silhouette
from .trace_fitting import EdgeQuality, fitted

# Contours take 12 bytes a pixel, so they are found only in the blocks of this side that have any.
_BLOCK = 128
_SEAM_GRID = 2**20


def _contours(coverage: Bytes) -> Geometries:
    """The area within each line of half coverage, in pixels with y up, without the margin."""
    upright, lines = coverage[::-1], []
    for y, x in product(*(range(0, side - 1, _BLOCK) for side in coverage.shape)):
        block = upright[y : y + _BLOCK + 1, x : x + _BLOCK + 1]
        if block.min() < HALF <= block.max():
            corner = np.array([x, y]) - 0.5
            lines += [each + corner for each in contour_generator(z=block).lines(HALF - 0.5)]
    if not lines:
        return np.empty(0, dtype=object)
    # On a grid, the lines of two blocks meet exactly.
    points = np.round(np.vstack(lines) * _SEAM_GRID) / _SEAM_GRID
    owners = np.repeat(np.arange(len(lines)), [len(each) for each in lines])
    pieces = shapely.multilinestrings(shapely.linestrings(points, indices=owners))
    rings = shapely.get_parts(shapely.line_merge(pieces, directed=True))
    points, owners = shapely.get_coordinates(rings, return_index=True)
    return np.asarray(shapely.polygons(shapely.linearrings(points, indices=owners)))


def _without_specks(polygons: Geometries) -> Geometries:
    """A speck is an island or a hole of a few pixels, or one that is tiny beside the largest."""
    areas = shapely.area(polygons)
    largest = areas.max(initial=0)
    least = max(np.clip(largest / 2500, 10, 60), largest / 20_000)
    return np.asarray(polygons[(areas - least).round(3) > 0])


def _edge_quality(coverage: Bytes, points: Floats, lossy: bool) -> EdgeQuality:
    """Judged by the four pixels around each point of the contours."""
    x, y = np.floor(points.round(6) + 0.5).astype(np.intp).T
    up, right = np.indices((2, 2)).reshape(2, 4, 1)
    rows, columns = len(coverage) - 1 - y - up, x + right
    a, b, c, d = coverage[rows.clip(0), columns.clip(0, coverage.shape[1] - 1)] / 255
    slope = max(np.median(np.hypot(b - a + d - c, c - a + d - b)) / 2, 0.02)
    # A Gaussian edge has the slope 1 / (blur √(2π)). The pixels' own width is no blur.
    blur = np.sqrt(max(0.0, 1 / (2 * np.pi * slope**2) - 0.2))
    is_stepped = np.mean(abs(a - 0.5) < 0.35) < 0.125
    # JPEG keeps colour more coarsely than lightness, so an edge of colour alone is soft and wavers.
    noise = 0.55 if is_stepped else 0.4 if lossy and round(blur, 1) > 0.8 else 0.25
    return EdgeQuality(round(float(blur), 1), noise)


@lru_cache(maxsize=1)
def trace(data: bytes) -> Geometry:
    """The silhouette, with its holes, in the file's pixels with y up."""
    picture = decode(data, in_srgb=False)
    coverage = coverage_of(picture)
    rough = _without_specks(_contours(coverage))
    if not len(rough):
        raise no_silhouette("there are only specks")
    most = limits.SHEET_OUTLINES
    if len(rough) > most:
        text = "its silhouette has {count} outlines, and the limit is {most}. Use a plainer shape."
        raise Refusal("too-many-outlines", "clip", text, count=len(rough), most=most)
    edge = _edge_quality(coverage, shapely.get_coordinates(rough), picture.lossy)
    # Contours never cross, but fitted outlines may. So it is the contours that say what is a hole.
    depths = nesting(rough)
    area: Geometry = shapely.Polygon()
    outlines = np.array([fitted(each, edge) for each in rough])
    for depth in range(depths.max() + 1):
        combine = shapely.difference if depth % 2 else shapely.union
        area = combine(area, shapely.union_all(outlines[depths == depth]))
    return shapely.transform(area_of(area), lambda xy: xy * picture.reduced)
