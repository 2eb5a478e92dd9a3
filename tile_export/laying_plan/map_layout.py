"""Divide a floor among maps of one page each, at a round scale.

A map's place is its column + row * 1j.
"""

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


def _polygon(box: Floats) -> Geometry:
    return shapely.box(*box.ravel())


def _step_on_paper(paper: Size) -> Floats:
    return np.asarray(paper - MAP_MARGINS.sum(axis=0) - OVERLAP)


class MapLayout:
    def __init__(self, floor: LaidFloor) -> None:
        self.floor, self.setting = floor, SettingOut(floor)
        self.scale, self.paper = self._scale_and_paper()
        self.grid = ReferenceGrid(floor.box, self.setting.start, self.scale)
        #: Each map's number by its place, in reading order.
        self.maps = {place: number for number, place in enumerate(self._places(), 1)}

    def _columns_and_rows(self, scale: float, paper: Size) -> Ints:
        steps = (np.ptp(self.floor.box, axis=0) * scale - OVERLAP) / _step_on_paper(paper)
        return np.asarray(np.maximum(1, np.ceil(steps - 1e-9)), dtype=np.intp)

    def _scale_and_paper(self) -> tuple[float, Size]:
        """Those that need the fewest legible pages, and of them the largest scale up to 1:1."""
        legible = [s for s in _SCALES if s * self.floor.pieces.shape.pitch >= _LEGIBLE_EDGE]
        ways = [(s, paper) for s in legible if s <= max(1, legible[0]) for paper in (A4, A4[::-1])]
        return min(ways, key=lambda way: (self._columns_and_rows(*way).prod(), -way[0]))

    def cell(self, place: complex) -> Floats:
        """A map's own part of the floor, up to the middle of each overlap. Cells are centred."""
        steps = as_rows(np.array([place, place + 1 + 1j]))
        from_middle = steps - self._columns_and_rows(self.scale, self.paper) / 2
        middle = self.floor.box.mean(axis=0)
        return np.asarray(middle + from_middle * _step_on_paper(self.paper) / self.scale)

    def window(self, place: complex, inset: float = 0.0) -> Floats:
        """All that a map shows, or what lies `inset` mm of paper inside its frame."""
        beyond = (OVERLAP / 2 - inset) / self.scale
        return np.asarray(self.cell(place) + np.array([[-beyond], [beyond]]))

    def floor_in(self, place: complex) -> Geometry:
        return shapely.intersection(self.floor.room, _polygon(self.cell(place)))

    def _has_pieces(self, place: complex) -> bool:
        cell, floor = self.cell(place), self.floor
        if len(floor.centred_in(cell)):
            return True
        return any(map(_polygon(cell).intersects, map(floor.area, floor.near(cell).tolist())))

    def _places(self) -> list[complex]:
        """The places that need a map, in reading order. A strip that others show needs none."""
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
        return list(kept)

    def map_numbers(self, points: Points) -> Ints:
        """For each point, the number of the map whose cell is nearest."""
        cells = shapely.STRtree([_polygon(self.cell(place)) for place in self.maps])
        return np.asarray(cells.nearest(shapely.points(as_rows(points))) + 1)

    def neighbours(self, place: complex) -> dict[str, int]:
        beside = {name: self.maps.get(place + way) for name, way in DIRECTIONS.items()}
        return {name: number for name, number in beside.items() if number}
