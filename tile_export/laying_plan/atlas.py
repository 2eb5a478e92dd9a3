"""Divide a floor among maps at a round scale, and into squares that follow the datum lines."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..geometry.plane import Floats, Ints, Points, Size, as_rows
from .canvas import A4
from .floor import LaidFloor
from .setting_out import WAYS, SettingOut

#: On the paper, in mm: what maps share, which is as wide as a tile; and the room around a map, at
#: its left and bottom, and at its right and top.
OVERLAP = 20.0
BORDERS = np.array([[21.0, 40.0], [15.0, 26.0]])
# Numbers can be read where an edge is this long, and no square is smaller than this.
_EDGE, _SQUARE = 3.8, 24.0
_RATIOS = [each * 10**power for power in range(6) for each in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)]
_SCALES = sorted({*_RATIOS, *(1 / each for each in _RATIOS)})
# Without the two that look like digits.
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"


def round_length(least: float) -> float:
    """The shortest that is 1, 2, 2.5 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(each * power for each in (1, 2, 2.5, 5, 10) if each * power >= least * (1 - 1e-9))


def _letters(column: int) -> str:
    before, last = divmod(column, len(_LETTERS))
    return (_letters(before - 1) if before else "") + _LETTERS[last]


def within(points: Points, box: Floats, beyond: float = 0.0) -> Ints:
    """Those in a box, which is a lowest and a highest corner, or no more than so far beyond it."""
    rows = as_rows(points)
    return np.flatnonzero(((rows >= box[0] - beyond) & (rows <= box[1] + beyond)).all(axis=1))


def _window(paper: Size) -> Floats:
    return np.asarray(paper - BORDERS.sum(axis=0))


@dataclass(frozen=True)
class Atlas:
    floor: LaidFloor
    setting: SettingOut

    @cached_property
    def box(self) -> Floats:
        return np.reshape(self.floor.room.bounds, (2, 2))

    def _shape(self, scale: float, paper: Size) -> Ints:
        """The columns and rows of maps."""
        steps = (np.ptp(self.box, axis=0) * scale - OVERLAP) / (_window(paper) - OVERLAP)
        return np.asarray(np.maximum(1, np.ceil(steps - 1e-9)), dtype=np.intp)

    @cached_property
    def _choice(self) -> tuple[float, Size]:
        """The fewest pages on which numbers can be read, and the largest scale up to full size."""
        legible = [each for each in _SCALES if each * self.floor.pieces.shape.pitch >= _EDGE]
        ways = [(s, paper) for s in legible if s <= max(1, legible[0]) for paper in (A4, A4[::-1])]
        return min(ways, key=lambda way: (self._shape(*way).prod(), -way[0]))

    @property
    def scale(self) -> float:
        return self._choice[0]

    @property
    def paper(self) -> Size:
        return self._choice[1]

    @cached_property
    def _step(self) -> Floats:
        return (_window(self.paper) - OVERLAP) / self.scale

    @cached_property
    def _corner(self) -> Floats:
        """Maps share the floor out from here, at the lower left. It lies in the middle of them."""
        return np.asarray(self.box.mean(axis=0) - self._shape(*self._choice) * self._step / 2)

    def share(self, place: complex) -> Floats:
        """The box that the map in this column and row has to itself, and half of each overlap."""
        return self._corner + as_rows(np.array([place, place + 1 + 1j])) * self._step

    def shown(self, place: complex) -> Floats:
        return np.asarray(self.share(place) + np.array([[-0.5], [0.5]]) * OVERLAP / self.scale)

    def places(self, points: Points) -> Points:
        """Of the maps in whose shares these lie."""
        found = np.floor((as_rows(points) - self._corner) / self._step)
        return np.asarray(found.clip(0, self._shape(*self._choice) - 1) @ [1, 1j])

    def _has_pieces(self, place: complex) -> bool:
        share, floor = self.share(place), self.floor
        near = within(floor.spots, share, floor.reach).tolist()
        return any(map(shapely.box(*share.ravel()).intersects, map(floor.area, near)))

    @cached_property
    def maps(self) -> dict[complex, int]:
        """The number of each map that has pieces, by its place, in reading order."""
        columns, rows = self._shape(*self._choice).tolist()
        taken = set(self.places(self.floor.spots).tolist())
        places = (complex(x, y) for y in reversed(range(rows)) for x in range(columns))
        kept = [place for place in places if place in taken or self._has_pieces(place)]
        return {place: number for number, place in enumerate(kept, 1)}

    def neighbours(self, place: complex) -> dict[str, int]:
        beside = {name: self.maps.get(place + way) for name, way in WAYS.items()}
        return {name: number for name, number in beside.items() if number}

    @property
    def spacing(self) -> float:
        """Of the grid."""
        return round_length(_SQUARE / self.scale)

    def steps(self, points: Floats) -> Floats:
        """From the start, in squares."""
        start = self.setting.start
        return np.asarray((points - [start.real, start.imag]) / self.spacing)

    def references(self, points: Points) -> list[tuple[str, str]]:
        """The letter and the number of each one's square. A1 is at the top left."""
        low, high = np.floor(self.steps(self.box + np.array([[1e-6], [-1e-6]])))
        column, row = np.floor(self.steps(as_rows(points))).clip(low, high).T
        counted = zip((column - low[0]).tolist(), (high[1] - row).tolist(), strict=True)
        return [(_letters(int(across)), str(int(down) + 1)) for across, down in counted]
