"""Drop parts of any shape onto sheets, the largest first, each where it wastes least.

A `rotation` is the quarter turn of a sheet after which the parts drop downwards.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from .. import progress
from ..design.piece_set import Placements
from ..geometry.plane import Points, Size
from .fitting import fit
from .height_grid import HeightGrid
from .part_list import PartList
from .patterns import concatenated
from .skyline import Profile, Skyline
from .stock import Stock

_COLUMNS_PER_PITCH = 16
_TURNS = 24
# This many of the largest parts compete for each place.
_CANDIDATES = 3


class Sheet(NamedTuple):
    """The pieces on one sheet of stock, and the margins that it keeps."""

    laid: Placements
    margins: Size


class BottomLeftFill:
    def __init__(self, parts: PartList, stock: Stock) -> None:
        self._parts, self._stock = parts, stock
        width = parts.pieces.shape.pitch / _COLUMNS_PER_PITCH
        self._grid = HeightGrid(width, math.hypot(*stock.size) + 4 * stock.gap)
        self._type_profile = cache(self._new_profile)
        self._type_of: list[int] = parts.type_of.tolist()

    def _ring(self, number: int) -> Points:
        return self._parts.types[number].part.padded(self._grid.column_width)

    def _new_profile(self, number: int, rotation: complex) -> Profile:
        part_type = self._parts.types[number]
        # A trimmed piece lies best on its longest side.
        turns = part_type.turns(_TURNS, part_type.part.levelling_turn(1)) * rotation
        return Profile(self._ring(number), turns, self._grid)

    def _profile(self, piece: int, rotation: complex) -> Profile:
        # A part's turns include their opposites, and without a grain their quarter turns too.
        rotation = 1j if self._stock.grain and rotation.imag else 1
        return self._type_profile(self._type_of[piece], rotation)

    def _skyline(self, sheet: Sheet, rotation: complex) -> Skyline:
        # The parts' padding may reach half a gap into the margin.
        corner = complex(*sheet.margins) - self._stock.gap / 2 * (1 + 1j)
        ends = np.array([corner, complex(*self._stock.size) - corner]) * rotation
        size = complex(np.ptp(ends.real), np.ptp(ends.imag))
        skyline = Skyline.empty(self._grid, complex(ends.real.min(), ends.imag.min()), size)
        types = self._parts.type_of[sheet.laid.piece]
        for number in np.unique(types).tolist():
            own = sheet.laid[types == number]
            skyline.cover(self._ring(number), own.turn * rotation, own.at * rotation)
        return skyline

    def _fill(self, sheet: Sheet, skyline: Skyline, waiting: list[int], rotation: complex) -> Sheet:
        skipped, areas = 0, self._parts.pieces.areas
        while skipped < len(waiting):
            progress.tell("Nesting pieces")
            candidates = waiting[skipped : skipped + _CANDIDATES]
            distinct = {self._type_of[piece]: piece for piece in reversed(candidates)}.values()
            landings = [
                (landing, piece)
                for piece in distinct
                if (landing := skyline.best_landing(self._profile(piece, rotation)))
            ]
            if landings:
                landing, piece = min(landings)
                skyline.put(piece, self._profile(piece, rotation), landing)
                waiting.remove(piece)
            else:
                # Pieces of nearly the same size will not fit either.
                skipped += len(candidates)
                skipped += int((areas[waiting[skipped:]] > 0.85 * areas[candidates[-1]]).sum())
        if not skyline.placed:
            return sheet
        pieces, turns, places = map(np.array, zip(*skyline.placed, strict=True))
        added = Placements(pieces, turns / rotation, places / rotation)
        return Sheet(concatenated([sheet.laid, added]), sheet.margins)

    def fill(self, sheet: Sheet, waiting: list[int], rotation: complex) -> Sheet:
        """Move pieces from `waiting`, which has the largest first, to the sheet until none fits."""
        if not waiting:
            return sheet
        return self._fill(sheet, self._skyline(sheet, rotation), waiting, rotation)

    def that_fit(self, sheet: Sheet, pieces: list[int], rotation: complex) -> list[int]:
        """The pieces that would each fit, if added to the sheet alone."""
        skyline = self._skyline(sheet, rotation)
        return [each for each in pieces if skyline.best_landing(self._profile(each, rotation))]

    def new_sheet(self, piece: int, waiting: list[int], rotation: complex) -> Sheet:
        """Start a sheet with this piece and the margins that it needs, and fill it."""
        number, profile = self._type_of[piece], self._profile(piece, rotation)
        sheet = Sheet(self._parts.pieces.in_place[:0], self._parts.margins[number])
        skyline = self._skyline(sheet, rotation)
        if landing := skyline.best_landing(profile):
            skyline.put(piece, profile, landing)
            return self._fill(sheet, skyline, waiting, rotation)
        # The piece fits too tightly for the grid, or only in another turn.
        part_type = self._parts.types[number]
        alone = fit(part_type.part.hull, self._stock.size, self._stock.margin, part_type.grain)
        laid = Placements(np.array([piece]), np.array([alone.turn]), np.array([alone.at]))
        return self.fill(Sheet(laid, sheet.margins), waiting, rotation)
