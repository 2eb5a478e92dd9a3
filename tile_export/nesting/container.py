"""The area that parts are packed in, of any outline, and a part's inner-fit polygon in it."""

from functools import cached_property

import numpy as np
import shapely
from shapely.affinity import translate

from ..geometry.paths import ranges
from ..geometry.plane import Floats, Ints, Points, as_rows
from ..geometry.polygons import Geometry, border_segments, parts

#: Parts keep this far inside, in mm, so that no rounding takes them out.
CLEARANCE = 1e-6
_MOST_CORNERS = 50


class Container:
    def __init__(self, area: Geometry, slack: float) -> None:
        """An intricate outline is simplified, and loses up to twice the `slack` all round."""
        if shapely.get_num_coordinates(area) > _MOST_CORNERS:
            area = shapely.simplify(shapely.buffer(area, -1.1 * slack), slack)
        self.polygon = area
        left, bottom, right, top = np.nan_to_num(shapely.bounds(area)).tolist()
        self.corner, self.size = complex(left, bottom), (right - left, top - bottom)
        self.is_box = not area.is_empty and bool(area.equals(area.envelope))
        self._is_convex = not area.is_empty and bool(area.equals(area.convex_hull))
        #: The direction in which the sheet is longer, and is filled.
        self.lengthwise = 1 + 0j if round(right - left - (top - bottom), 6) > 0 else 1j

    @cached_property
    def _obstacles(self) -> tuple[Floats, Ints]:
        """The border as convex obstacles (sides and convex holes): points, and each one's owner."""
        rings, owner = shapely.get_rings(parts(self.polygon, 2), return_index=True)
        within = np.asarray(shapely.polygons(rings))
        is_hole = np.diff(owner, prepend=-1) == 0
        convex = is_hole & shapely.equals(within, shapely.convex_hull(within))
        # An island in a hole is still part of the sheet.
        islands = shapely.point_on_surface(parts(self.polygon, 2))
        convex[shapely.STRtree(within).query(islands, "within")[1]] = False
        sides = np.asarray(shapely.linestrings(border_segments(within[~convex])))
        return shapely.get_coordinates(np.r_[rings[convex], sides], return_index=True)

    def inner_fit(self, hull: Points) -> Points:
        """The shifts that keep a convex shape inside, as the ends of their border's segments."""
        if self.polygon.is_empty:
            return np.empty((0, 2), complex)
        if self._is_convex:
            return self._convex_inner_fit(hull)
        corners = as_rows(hull[:-1])
        points, owner = self._obstacles
        swept = shapely.linestrings(
            (points[:, None] - corners).reshape(-1, 2), indices=owner.repeat(len(corners))
        )
        blocked = shapely.union_all(shapely.convex_hull(swept))
        clear = shapely.difference(translate(self.polygon, *-corners[0]), blocked)
        return np.asarray(border_segments(shapely.buffer(clear, -CLEARANCE)) @ [1, 1j])

    @cached_property
    def _sides(self) -> tuple[Points, Points]:
        """The start and the direction of each side of the convex hull, anticlockwise."""
        starts, ends = (border_segments(self.polygon.convex_hull) @ [1, 1j]).T
        return starts, (ends - starts) / abs(ends - starts)

    def _convex_inner_fit(self, hull: Points) -> Points:
        """Move each side in by the shape's reach towards it, and clip it by the others."""
        starts, along = self._sides
        starts = starts + 1j * along * (CLEARANCE - (hull / along[:, None]).imag.min(axis=1))
        # At t along side i, a point is offset[i, j] + t * slope[i, j] inside side j.
        offset, slope = ((starts[:, None] - starts) / along).imag, (along[:, None] / along).imag
        crosses = abs(slope) > 1e-12
        crossing = -offset / np.where(crosses, slope, 1)
        first = np.where(crosses & (slope > 0), crossing, -np.inf).max(axis=1)
        last = np.where(crosses & (slope < 0), crossing, np.inf).min(axis=1)
        corners = (starts + first * along)[(first < last) & (crosses | (offset >= 0)).all(axis=1)]
        return np.stack([corners, np.roll(corners, -1)], axis=1)


def spans(border: Points) -> tuple[Ints, Floats, Floats]:
    """The x, bottom and top of each span of a polygon, along the vertical lines at integer x."""
    x, y = border.real.round(10), border.imag
    first, past = (np.ceil(end(x, axis=1)).astype(np.intp) for end in (np.min, np.max))
    side = np.repeat(np.arange(len(x)), past - first)
    line = ranges(first, past - first)
    (x0, x1), (y0, y1) = x[side].T, y[side].T
    heights = (y0 + (line - x0) / (x1 - x0) * (y1 - y0)).round(10)
    order = np.lexsort((heights, line))
    return line[order[::2]], heights[order[::2]], heights[order[1::2]]
