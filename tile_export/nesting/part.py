"""A piece as nesting sees it: the area within its cut line, and the turns that it may take."""

from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np
import shapely

from ..design.cut_outlines import CutOutlines
from ..design.piece_set import Placements
from ..geometry.plane import Points, Size, as_points
from ..geometry.polygons import Geometry
from .lattice import Lattices
from .tiling_patch import best_patch


def hull_of(area: Geometry) -> Points:
    """The convex hull, as a closed ring."""
    return as_points(shapely.get_coordinates(area.convex_hull))


@dataclass(frozen=True, eq=False)
class Part:
    #: Without any holes.
    polygon: Geometry
    #: How far the true curves may lie outside the polygon.
    curve_error: float
    #: The least space between two parts.
    gap: float
    tolerance: float
    _padded: dict[float, Points] = field(default_factory=dict)

    @cached_property
    def hull(self) -> Points:
        convex, error = self.polygon.convex_hull, self.curve_error
        return hull_of(convex.buffer(error, join_style="mitre") if error else convex)

    @cached_property
    def centre(self) -> complex:
        return complex(*self.polygon.centroid.coords[0])

    @cached_property
    def lattices(self) -> Lattices:
        return Lattices(self.polygon, self.gap, self.curve_error)

    @property
    def box_gap(self) -> float:
        """A safe space between two parts' bounding boxes."""
        return 1.02 * self.gap + 2 * self.tolerance

    @cached_property
    def _levelling_turns(self) -> Points:
        sides = np.diff(hull_of(self.polygon))
        turns = sides.conj() / abs(sides)
        lowest = np.ptp((turns[:, None] * self.hull).imag, axis=1).round(6).argmin()
        return turns[np.r_[lowest, np.argsort(-abs(sides).round(6), kind="stable")]]

    def levelling_turn(self, side: int) -> complex:
        """The turn that makes a side of the hull horizontal.

        Side 0 is the one on which the part lies lowest. From 1 on, they are in order of length.
        """
        return complex(self._levelling_turns[side % len(self._levelling_turns)])

    def padded(self, column_width: float) -> Points:
        """The outline half a gap further out, with points less than a column apart."""
        if column_width not in self._padded:
            slack = column_width / 20
            simple = self.polygon.simplify(slack)
            if shapely.get_num_coordinates(simple) == shapely.get_num_coordinates(self.polygon):
                slack = 0
            # 2% more makes up for the chords in Shapely's offset.
            distance = 1.02 * (self.gap / 2 + slack + self.tolerance)
            ring = shapely.get_exterior_ring(shapely.buffer(simple, distance, quad_segs=12))
            points = shapely.get_coordinates(shapely.segmentize(ring, 0.4 * column_width))
            self._padded[column_width] = as_points(points)
        return self._padded[column_width]


class Parts:
    """The part for each form of a set of pieces. Each is made once, whatever it is nested on."""

    def __init__(self, outlines: CutOutlines, gap: float, tolerance: float) -> None:
        self.outlines, self.gap, self.tolerance = outlines, gap, tolerance
        self.of_form, self.patch = cache(self._part), cache(self._patch)
        #: Whether whole tiles are far enough apart as they lie in the tiling.
        self.fit_as_tiled = outlines.joint >= gap + 3 * tolerance

    @property
    def tiles(self) -> list[Part]:
        """The part for each shape of whole tile."""
        return list(map(self.of_form, range(len(self.outlines.pieces.tiles))))

    def _patch(self, size: Size) -> Placements:
        return best_patch(self.outlines.pieces.shape, [each.hull for each in self.tiles], size)

    def _part(self, form: int) -> Part:
        ring, error = self.outlines.rings[form], self.tolerance / 2
        is_curved = ring.flattened(error) is not ring
        polygon = shapely.Polygon(self.outlines.areas[form].exterior)
        return Part(polygon, error if is_curved else 0.0, self.gap, self.tolerance)


@dataclass(frozen=True)
class PartType:
    """Pieces that can take each other's places on a sheet."""

    part: Part
    #: They must have this turn or its opposite. None allows any turn.
    grain: complex | None

    def turns(self, count: int, first: complex) -> Points:
        """Evenly spaced turns, or the two that the grain allows."""
        if self.grain is not None:
            return np.array([self.grain, -self.grain])
        return np.asarray(first * np.exp(2j * np.pi * np.arange(count) / count))
