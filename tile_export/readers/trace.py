"""Trace the silhouette in a picture. Pillow and ContourPy are loaded only when one is traced."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np
import shapely

from .. import limits
from ..diagnostics import Refusal
from ..geometry.plane import Floats
from ..geometry.polygons import Geometries, Geometry, area_of, nesting
from .picture_formats import is_picture
from .trace_fitting import EdgeQuality, fitted

if TYPE_CHECKING:
    from .silhouette import Bytes

__all__ = ["is_picture", "trace"]

# Contours take 12 bytes a pixel, so a larger picture is reduced.
_MOST_PIXELS = 32_000_000


def _contours(coverage: "Bytes") -> list[Floats]:
    """The closed lines of half coverage, in pixels with y up. The margin is not counted."""
    from contourpy import contour_generator

    from .silhouette import HALF

    rows, columns = (np.flatnonzero(coverage.max(axis=axis) >= HALF) for axis in (1, 0))
    if not len(rows):
        return []
    part = coverage[rows[0] - 1 : rows[-1] + 2, columns[0] - 1 : columns[-1] + 2][::-1]
    corner = np.array([columns[0] - 1.5, len(coverage) - rows[-1] - 2.5])
    return [np.asarray(line) + corner for line in contour_generator(z=part).lines(HALF - 0.5)]


def _without_specks(contours: list[Floats]) -> Geometries:
    """The area within each contour, but for those of a few pixels or tiny beside the largest."""
    if not contours:
        return np.empty(0, dtype=object)
    owners = np.repeat(np.arange(len(contours)), [len(each) for each in contours])
    polygons = np.asarray(
        shapely.polygons(shapely.linearrings(np.vstack(contours), indices=owners))
    )
    areas = shapely.area(polygons)
    least = max(np.clip(areas.max() / 2500, 10, 60), areas.max() / 20_000)
    return np.asarray(polygons[(areas - least).round(3) > 0])


def _edge_quality(coverage: "Bytes", points: Floats, lossy: bool) -> EdgeQuality:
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
    from .picture import decode
    from .silhouette import coverage_of, no_silhouette

    picture = decode(data, _MOST_PIXELS, in_srgb=False)
    coverage = coverage_of(picture)
    rough = _without_specks(_contours(coverage))
    if not len(rough):
        raise no_silhouette("there are only specks")
    if len(rough) > limits.SHEET_OUTLINES:
        text = "its silhouette has {count} outlines, and the limit is {most}. Use a plainer shape."
        raise Refusal(
            "too-many-outlines", "clip", text, count=len(rough), most=limits.SHEET_OUTLINES
        )
    edge = _edge_quality(coverage, shapely.get_coordinates(rough), picture.lossy)
    # Contours never cross, but fitted outlines may. So it is the contours that say what is a hole.
    depths = nesting(rough)
    area: Geometry = shapely.Polygon()
    outlines = np.array([fitted(each, edge) for each in rough])
    for depth in range(depths.max() + 1):
        combine = shapely.difference if depth % 2 else shapely.union
        area = combine(area, shapely.union_all(outlines[depths == depth]))
    return shapely.transform(area_of(area), lambda xy: xy * picture.reduced)
