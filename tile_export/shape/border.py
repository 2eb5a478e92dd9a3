"""Which copies of a shape lie inside a region, and which cross its border."""

import numpy as np
import shapely

from ..geometry.paths import DECIMALS, Paths
from ..geometry.plane import Floats, Ints, Mask
from ..geometry.polygons import Geometries, Geometry, to_lines

OUTSIDE, CROSSING, INSIDE = 0, 1, 2
# It is quicker to measure distances from a border of more points than this than to offset it.
_SIMPLE = 3000
_CHUNK = 5000


class Border:
    """A region, prepared for many tests against its boundary."""

    def __init__(self, region: Geometry, tolerance: float, spare: float = 0.0) -> None:
        """Whatever comes within `spare` of the border counts as crossing it."""
        self._spare = spare
        self.region, self.line, self.tolerance = region, shapely.boundary(region), tolerance
        shapely.prepare([self.region, self.line])
        self._cores: dict[float, Geometry] = {}

    def _core(self, radius: float) -> Geometry:
        """The region, shrunk by a little more than `radius`. Similar radii share one result."""
        rounded = float(1.1 ** np.ceil(np.log(radius) / np.log(1.1) + 1))
        if rounded not in self._cores:
            self._cores[rounded] = shapely.buffer(self.region, -rounded)
            shapely.prepare(self._cores[rounded])
        return self._cores[rounded]

    def _is_deep_inside(self, x: Floats, y: Floats, radius: float) -> Mask:
        if shapely.get_num_coordinates(self.line) <= _SIMPLE:
            return np.asarray(shapely.contains_xy(self._core(radius), x, y))
        clear = ~shapely.dwithin(self.line, shapely.points(x, y), 1.1 * radius)
        return np.asarray(clear & shapely.contains_xy(self.region, x, y))

    def near(self, geometries: Geometries, curved: bool) -> Mask:
        """Which come so close to the border that flattening or rounding could take them over it."""
        slack = 5 * 10.0**-DECIMALS + (self.tolerance if curved else 0) + self._spare
        return np.asarray(shapely.dwithin(self.line, geometries, slack))

    def _classify(self, shapes: Geometries, curved: bool) -> Ints:
        places = np.where(shapely.intersects(self.region, shapes), CROSSING, OUTSIDE)
        # Distances are slow to measure, so only those that miss the boundary are measured.
        inside = np.flatnonzero(places)
        inside = inside[~shapely.intersects(self.line, shapes[inside])]
        places[inside[~self.near(shapes[inside], curved)]] = INSIDE
        return places

    def classify_paths(self, paths: Paths) -> Ints:
        """OUTSIDE, CROSSING or INSIDE, for each line."""
        left, bottom, right, top = shapely.bounds(self.region)
        low = np.minimum.reduceat(paths.points, paths.offsets[:-1])
        high = np.maximum.reduceat(paths.points, paths.offsets[:-1])
        close = np.flatnonzero(((high >= [left, bottom]) & (low <= [right, top])).all(axis=1))
        places = np.full(len(paths), OUTSIDE, dtype=np.uint8)
        for start in range(0, len(close), _CHUNK):
            some = close[start : start + _CHUNK]
            flat = (lines := paths.take(some)).flattened(self.tolerance)
            places[some] = self._classify(to_lines(flat), flat is not lines)
        return places

    def classify_copies(self, outline: Paths, at: Floats) -> Ints:
        """OUTSIDE, CROSSING or INSIDE, for a closed outline moved to each position."""
        low, high = outline.points.min(axis=0), outline.points.max(axis=0)
        left, bottom, right, top = shapely.bounds(self.region)
        close = np.flatnonzero(((at >= [left, bottom] - high) & (at <= [right, top] - low)).all(1))
        x, y = (at[close] + (low + high) / 2).T
        deep = self._is_deep_inside(x, y, float(np.hypot(*(high - low))) / 2)
        places = np.full(len(at), OUTSIDE, dtype=np.uint8)
        places[close[deep]] = INSIDE
        if not deep.all():
            flat, rest = outline.flattened(self.tolerance), close[~deep]
            shapes = np.asarray(shapely.polygons(at[rest, None] + flat.points))
            places[rest] = self._classify(shapes, flat is not outline)
        return places
