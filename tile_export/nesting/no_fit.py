"""No-fit polygons: the shifts that bring one copy of a part too close to another."""

import numpy as np
import shapely

from ..geometry.plane import Ints, Mask, Points, as_points, as_rows
from ..geometry.polygons import Geometry, parts

_MOST_CORNERS = 120
# The least bend of a notch in the boundary, in radians.
_NOTCH = 0.3


def _simplified(exact: Geometry, gap: float) -> tuple[Points, float]:
    """An anticlockwise outline of few corners, and how far the part may reach beyond it."""
    simple = exact
    tolerance = np.sqrt(exact.area) / 400
    if shapely.get_num_coordinates(simple) > _MOST_CORNERS:
        # No other part can enter a notch that is narrower than two gaps.
        closed = shapely.Polygon(exact.buffer(gap).exterior).buffer(-gap)
    while shapely.get_num_coordinates(simple) > _MOST_CORNERS:
        simple, tolerance = shapely.simplify(closed, tolerance), tolerance * 1.15
    points = shapely.get_coordinates(shapely.segmentize(exact, 10 * tolerance))
    error = shapely.distance(shapely.points(points), simple).max()
    ring = as_points(shapely.get_coordinates(shapely.orient_polygons(simple)))
    return ring[np.r_[True, np.diff(ring) != 0]], float(error)


def _convolution(one: Points, other: Points) -> Points:
    """Each side of one ring, moved to every corner at which the other turns through its heading."""
    sides, after = np.diff(one), np.diff(other)
    before = np.roll(after, 1)
    bend = np.angle(after / before)
    past_middle = np.angle(sides[:, None] / (before * np.exp(0.5j * bend)))
    side, corner = np.nonzero(abs(past_middle) <= abs(bend) / 2 + 1e-9)
    return np.stack([one[side] + other[corner], one[side + 1] + other[corner]], axis=1)


def _minkowski_sum(one: Points, other: Points) -> Geometry:
    """The sum without its holes, which is what the convolution of the two rings encloses."""
    ends = np.r_[_convolution(one, other), _convolution(other, one)]
    lines = np.asarray(shapely.linestrings(as_rows(ends.ravel()).reshape(-1, 2, 2)))
    far = 2 * abs(ends).max()
    frame = shapely.LineString(shapely.box(-far, -far, far, far).exterior)
    noded = shapely.union_all(np.append(lines, np.array([frame])))
    faces = parts(shapely.polygonize([noded]), 2)
    outside = faces[shapely.bounds(faces)[:, 0].argmin()]
    return shapely.union_all(shapely.polygons(shapely.get_rings(outside)[1:]))


class NoFitPolygon:
    """Of a part and its copy with a turn of 1 or -1, without hollows that it cannot slide into."""

    def __init__(self, polygon: Geometry, gap: float, curve_error: float, turn: int) -> None:
        ring, error = _simplified(polygon, gap)
        # 2% more covers the smoothing and the chords in Shapely's offset.
        wider = 1.02 * (gap + 2 * (curve_error + error))
        wider += 1e-5 * max(np.ptp(ring.real), np.ptp(ring.imag))
        grown = _minkowski_sum(ring, -turn * ring).buffer(wider)
        area = shapely.Polygon(parts(grown, 2)[0].exterior)
        boundary = shapely.get_coordinates(shapely.orient_polygons(area, exterior_cw=True))[:-1]
        # It starts on the left, wherever Shapely has begun it.
        first = np.lexsort((-boundary[:, 1], boundary[:, 0].round(5)))[0]
        self._boundary = shapely.LineString(np.r_[boundary[first:], boundary[: first + 1]])
        self._interior = area.buffer(-1e-7 * area.length)
        shapely.prepare(self._interior)
        #: The upper right corner of its box, and the longest shift in it.
        self.corner = complex(*area.bounds[2:])
        self.reach = float(abs(as_points(shapely.get_coordinates(area))).max())

    def blocks(self, shifts: Points) -> Mask:
        return np.asarray(shapely.contains_xy(self._interior, shifts.real, shifts.imag))

    def touching(self, count: int) -> Points:
        """Shifts at which the copy touches: `count` evenly spaced ones, and those in notches.

        They come from half of the boundary. For an unturned copy, the rest are their opposites.
        """
        places = np.arange(count) / count / 2
        even = shapely.line_interpolate_point(self._boundary, places, normalized=True)
        boundary = as_points(shapely.get_coordinates(self._boundary))
        sides = np.diff(boundary)
        notched = np.angle(sides[1:] / sides[:-1]).round(6) > _NOTCH
        notched &= np.cumsum(abs(sides[:-1])) < self._boundary.length / 2
        return np.append(as_points(shapely.get_coordinates(even)), boundary[1:-1][notched])

    def farthest(self, direction: complex) -> complex:
        """The longest shift in this direction at which the copy touches."""
        ray = shapely.LineString(as_rows(np.array([0, 2 * direction * self.reach])))
        met = as_points(shapely.get_coordinates(ray.intersection(self._boundary)))
        return complex(met[abs(met).argmax()])

    def touching_two(self, steps: Points) -> tuple[Ints, Points]:
        """Each step's number, with a shift at which the copy also touches a part that step away."""
        copies = shapely.linestrings(
            shapely.get_coordinates(self._boundary) + as_rows(steps)[:, None]
        )
        met = shapely.intersection(self._boundary, copies)
        places, step = shapely.get_coordinates(met, return_index=True)
        return step, as_points(places)
