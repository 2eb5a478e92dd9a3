"""Divide a floor among maps of one page each, at a round scale.

A box is an array of its lowest and its highest corner. A map's place is its column + row * 1j.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..geometry.plane import Floats, Ints, Points, Size, as_rows
from ..geometry.polygons import Geometry
from .canvas import A4
from .floor import LaidFloor
from .reference_grid import ReferenceGrid
from .setting_out import DIRECTIONS, SettingOut

# These lengths are in mm on the paper.
#: Neighbouring maps overlap by about a tile's width.
OVERLAP = 20.0
#: Left and bottom, and then right and top.
MAP_MARGINS = np.array([[21.0, 40.0], [15.0, 26.0]])
# With shorter edges than this, pieces have no room for their numbers.
_LEGIBLE_EDGE = 3.8
# A map shows a strip of floor well enough if the strip is this far inside its frame.
_INSIDE_FRAME = 3.0
_RATIOS = [each * 10**power for power in range(6) for each in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)]
_SCALES = sorted({*_RATIOS, *(1 / each for each in _RATIOS)})


def in_box(points: Points, box: Floats, beyond: float = 0.0) -> Ints:
    """The indices of the points that lie in a box, or no more than `beyond` outside it."""
    rows = as_rows(points)
    return np.flatnonzero(((rows >= box[0] - beyond) & (rows <= box[1] + beyond)).all(axis=1))


def _polygon(box: Floats) -> Geometry:
    return shapely.box(*box.ravel())


def _step_on_paper(paper: Size) -> Floats:
    return np.asarray(paper - MAP_MARGINS.sum(axis=0) - OVERLAP)


@dataclass(frozen=True)
class MapLayout:
    floor: LaidFloor
    setting: SettingOut

    @cached_property
    def box(self) -> Floats:
        return np.reshape(self.floor.room.bounds, (2, 2))

    @cached_property
    def grid(self) -> ReferenceGrid:
        return ReferenceGrid(self.box, self.setting.start, self.scale)

    def _columns_and_rows(self, scale: float, paper: Size) -> Ints:
        steps = (np.ptp(self.box, axis=0) * scale - OVERLAP) / _step_on_paper(paper)
        return np.asarray(np.maximum(1, np.ceil(steps - 1e-9)), dtype=np.intp)

    @cached_property
    def _scale_and_paper(self) -> tuple[float, Size]:
        """Those that need the fewest legible pages, and of them the largest scale up to 1:1."""
        legible = [s for s in _SCALES if s * self.floor.pieces.shape.pitch >= _LEGIBLE_EDGE]
        ways = [(s, paper) for s in legible if s <= max(1, legible[0]) for paper in (A4, A4[::-1])]
        return min(ways, key=lambda way: (self._columns_and_rows(*way).prod(), -way[0]))

    @property
    def scale(self) -> float:
        return self._scale_and_paper[0]

    @property
    def paper(self) -> Size:
        return self._scale_and_paper[1]

    def cell(self, place: complex) -> Floats:
        """A map's own part of the floor, up to the middle of each overlap. Cells are centred."""
        steps = as_rows(np.array([place, place + 1 + 1j]))
        from_middle = steps - self._columns_and_rows(self.scale, self.paper) / 2
        return np.asarray(self.box.mean(0) + from_middle * _step_on_paper(self.paper) / self.scale)

    def window(self, place: complex, inset: float = 0.0) -> Floats:
        """All that a map shows, or what lies `inset` mm of paper inside its frame."""
        beyond = (OVERLAP / 2 - inset) / self.scale
        return np.asarray(self.cell(place) + np.array([[-beyond], [beyond]]))

    def floor_in(self, place: complex) -> Geometry:
        return shapely.intersection(self.floor.room, _polygon(self.cell(place)))

    def _has_pieces(self, place: complex) -> bool:
        cell, floor = self.cell(place), self.floor
        if len(in_box(floor.centres, cell)):
            return True
        near = in_box(floor.centres, cell, floor.piece_span).tolist()
        return any(map(_polygon(cell).intersects, map(floor.area, near)))

    @cached_property
    def maps(self) -> dict[complex, int]:
        """Each map's number by its place, in reading order. A strip that others show has none."""
        columns, rows = self._columns_and_rows(self.scale, self.paper).tolist()
        places = (complex(x, y) for y in reversed(range(rows)) for x in range(columns))
        kept = {p: _polygon(self.window(p, _INSIDE_FRAME)) for p in places if self._has_pieces(p)}
        needed = set[complex]()
        for place in sorted(kept, key=lambda place: self.floor_in(place).area):
            beside = [other for other in kept if 0 < abs(other - place) < 2]
            shown = shapely.union_all([kept[other] for other in beside])
            if place not in needed and shown.covers(self.floor_in(place)):
                del kept[place]
                needed.update(beside)
        return {place: number for number, place in enumerate(kept, 1)}

    def map_numbers(self, points: Points) -> Ints:
        """For each point, the number of the map whose cell is nearest."""
        cells = shapely.STRtree([_polygon(self.cell(place)) for place in self.maps])
        return np.asarray(cells.nearest(shapely.points(as_rows(points))) + 1)

    def neighbours(self, place: complex) -> dict[str, int]:
        beside = {name: self.maps.get(place + way) for name, way in DIRECTIONS.items()}
        return {name: number for name, number in beside.items() if number}
