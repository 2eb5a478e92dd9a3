"""A piece as the nesters see it: the area within its drawn line. Points are complex."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..design.cut_outlines import CutOutlines
from ..geometry.plane import Points, as_points
from ..geometry.polygons import Geometry


def hull_of(area: Geometry) -> Points:
    """Its first point is also its last."""
    return as_points(shapely.get_coordinates(area.convex_hull))


@dataclass(frozen=True, eq=False)
class Blank:
    #: Without any holes.
    area: Geometry
    #: How far the true curves may lie outside that.
    stray: float
    #: The least space between two blanks.
    gap: float
    tolerance: float

    @staticmethod
    def of(outlines: CutOutlines, form: int, gap: float, tolerance: float) -> "Blank":
        ring = outlines.rings[form]
        stray = 0.0 if ring.flattened(tolerance / 2) is ring else tolerance / 2
        return Blank(shapely.Polygon(outlines.areas[form].exterior), stray, gap, tolerance)

    @cached_property
    def hull(self) -> Points:
        convex = self.area.convex_hull
        return hull_of(convex.buffer(self.stray, join_style="mitre") if self.stray else convex)

    @cached_property
    def centre(self) -> complex:
        return complex(*self.area.centroid.coords[0])

    @cached_property
    def _levelling(self) -> Points:
        sides = np.diff(hull_of(self.area))
        turns = sides.conj() / abs(sides)
        lowest = np.ptp((turns[:, None] * self.hull).imag, axis=1).round(6).argmin()
        return turns[np.r_[lowest, np.argsort(-abs(sides).round(6), kind="stable")]]

    def level_on(self, side: int) -> complex:
        """The turn that levels a side of the hull: 0 for lying lowest, then from the longest."""
        return complex(self._levelling[side % len(self._levelling)])

    def padded(self, column: float) -> Points:
        """The outline half a gap further out, in steps of less than a column.

        A little more makes up for the simpler outline, and for the chords in Shapely's offset.
        """
        slack = column / 20
        plain = self.area.simplify(slack)
        slack *= shapely.get_num_coordinates(plain) < shapely.get_num_coordinates(self.area)
        wider = shapely.buffer(plain, 1.02 * (self.gap / 2 + slack + self.tolerance), quad_segs=12)
        ring = shapely.segmentize(shapely.get_exterior_ring(wider), 0.4 * column)
        return as_points(shapely.get_coordinates(ring))


@dataclass(frozen=True)
class PartType:
    """Pieces that can take each other's places on a sheet."""

    blank: Blank
    #: They have this turn or its opposite. None allows any.
    grain: complex | None

    def turns(self, count: int, first: complex) -> Points:
        """So many, evenly spaced, unless the grain forbids it."""
        if self.grain is not None:
            return np.array([self.grain, -self.grain])
        return np.asarray(first * np.exp(2j * np.pi * np.arange(count) / count))
