"""Find what is painted over completely, and so does not exist."""

from collections.abc import Sequence

import numpy as np
import shapely

from ...geometry.polygons import Geometry
from ..artwork import PaintedPath
from .canvas import Canvas
from .lines import Feature, geometries

_SAMPLES = 8


def _drawn(feature: Feature) -> Geometry:
    """A fill's area, or a line without what it encloses."""
    is_ring = not feature.shape.fill and shapely.get_dimensions(feature.geometry) == 2
    return feature.geometry.boundary if is_ring else feature.geometry


def _look_alike(one: PaintedPath, other: PaintedPath) -> bool:
    """Two plain fills of one colour show the same picture whichever is on top."""
    return one.fill == other.fill and not one.stroke and not other.stroke


class Occluders:
    """A drawing's opaque fills, each of which hides what was painted before it."""

    def __init__(
        self, shapes: Sequence[PaintedPath], fills: Sequence[Feature], canvas: Canvas
    ) -> None:
        self._canvas = canvas
        self._order = {shape: number for number, shape in enumerate(shapes)}
        self._fills = [each for each in fills if each.shape.opaque]
        self._tree = shapely.STRtree(geometries(self._fills))

    def _is_hidden(self, feature: Feature) -> bool:
        shape, drawn, snap = feature.shape, _drawn(feature), self._canvas.snap
        near = (self._fills[index] for index in self._tree.query(drawn))
        later = [each for each in near if self._order[each.shape] > self._order[shape]]
        if not len(above := geometries([e for e in later if not _look_alike(e.shape, shape)])):
            return False
        # A few points settle most cases without a union.
        corners = shapely.get_coordinates(drawn)
        samples = np.asarray(shapely.points(corners[:: 1 + len(corners) // _SAMPLES]))
        shapely.prepare(above)
        for point in (drawn.point_on_surface(), *samples):
            if not shapely.dwithin(above, point, snap).any():
                return False
        if shape.stroke:
            drawn = shapely.buffer(drawn, shape.stroke_width / 2, quad_segs=2)
        if shapely.covers(above, drawn).any():
            return True
        showing = shapely.difference(drawn, shapely.union_all(above))
        return bool(showing.area < min(0.1 * snap * drawn.length, 0.01 * drawn.area))

    def visible(self, features: list[Feature]) -> list[Feature]:
        """Those of which anything shows."""
        if not self._fills:
            return features
        return [each for each in features if not self._is_hidden(each)]
