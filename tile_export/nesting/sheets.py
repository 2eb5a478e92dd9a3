"""Nest a design's pieces on as few sheets of stock as can be found.

Whole tiles fill sheets in repeated patterns. Other pieces are dropped in wherever there is room.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np
import shapely

from .. import limits
from ..design.cut_outlines import CutOutlines
from ..design.piece_set import Placements
from ..diagnostics import Dimensions, Refusal, plain, use
from ..geometry.plane import Ints, Size
from .bottom_left_fill import BottomLeftFill, Sheet
from .container import Container
from .part import Parts
from .part_list import PartList
from .patterns import Patterns, assign_pieces
from .stock import Stock

# The effort for patterns, which leaves time for the other pieces.
_EFFORT = 0.2
# A last sheet with a lower utilisation than this may be saved by nesting in another way.
_NEARLY_EMPTY = 0.12


def _needed_corner(stock: Stock, outlines: CutOutlines) -> Stock:
    """Of stock that is far larger than all the pieces together, only a corner is searched."""
    boxes = np.ptp(shapely.bounds(outlines.areas).reshape(-1, 2, 2), axis=1).max(axis=1)
    sides = (boxes + stock.gap)[outlines.pieces.form]
    side = math.sqrt(1.5 * float((sides**2).sum())) + 1.5 * sides.max()
    width, height = (max(each - 2 * stock.margin, sides.min()) for each in stock.size)
    needed = np.maximum(side, side**2 / np.array([height, width])) + 2 * stock.margin
    return replace(stock, size=tuple(np.minimum(stock.size, needed).tolist()))


class _Nester:
    def __init__(self, parts: Parts, part_list: PartList, stock: Stock) -> None:
        self._parts, self._part_list, self._stock = parts, part_list, stock
        self._pieces = part_list.pieces
        self._filler = BottomLeftFill(part_list, stock)
        # Patterns fill a sheet along its length and leave room at its end, so that comes first.
        self._rotations = (1j, 1) if stock.size[0] > stock.size[1] else (1, 1j)
        self._patterns = cache(self._patterns_within)
        self._area = math.prod(max(side - 2 * stock.margin, side / 2) for side in stock.size)

    def _patterns_within(self, margins: Size, as_tiled: bool) -> Patterns:
        types = self._part_list.types[: self._part_list.type_of[self._pieces.whole].max() + 1]
        box = shapely.box(*margins, *np.subtract(self._stock.size, margins))
        return Patterns(self._parts, types, Container(box, 0), as_tiled)

    def _in_patterns(self, whole: Ints, as_tiled: bool) -> list[Sheet]:
        """Sheets of whole tiles. Tiles that need some of the margin have sheets of their own."""
        parts, found, share = self._part_list, [], len(whole) / max(self._pieces.whole.sum(), 1)
        types = parts.type_of[whole]
        for margins in sorted({parts.margins[number] for number in np.unique(types).tolist()}):
            own = np.array([each == margins for each in parts.margins])[types]
            if repeats := self._patterns(margins, as_tiled).repeated(types[own], _EFFORT, share):
                sheets = assign_pieces(repeats, whole[own], types[own])
                found += [Sheet(laid, margins) for laid in sheets]
        return found

    def _unplaced(self, pieces: Ints, sheets: list[Sheet]) -> list[int]:
        """The pieces that are on none of the sheets, the largest first."""
        placed = np.concatenate([pieces[:0], *(each.laid.piece for each in sheets)])
        left = np.setdiff1d(pieces, placed)
        return list(left[np.argsort(-self._pieces.areas[left].round(3), kind="stable")].tolist())

    def _completed(self, sheets: list[Sheet], pieces: Ints, rotation: complex) -> list[Sheet]:
        """Add all the other pieces, to the last of these sheets and to new ones."""
        parts, waiting, new = self._part_list, self._unplaced(pieces, sheets), []
        # Pieces that need some of the margin come first, and may take others along.
        margins = {piece: min(parts.margins[parts.type_of[piece]]) for piece in waiting}
        for piece in sorted(margins, key=margins.__getitem__):
            if margins[piece] < self._stock.margin and piece in waiting:
                waiting.remove(piece)
                new.append(self._filler.new_sheet(piece, waiting, rotation))
        sheets = list(sheets)
        for number, sheet in reversed(list(enumerate(sheets))):
            sheets[number] = self._filler.fill(sheet, waiting, rotation)
            if sheets[number] is sheet and number < len(sheets) - 1:
                break
        while waiting:
            new.append(self._filler.new_sheet(waiting.pop(0), waiting, rotation))
        return sheets + new

    def _utilisation(self, sheet: Sheet) -> float:
        return round(float(self._pieces.areas[sheet.laid.piece].sum()) / self._area, 9)

    def _with_bays_filled(self, sheets: list[Sheet], pieces: Ints) -> list[Sheet]:
        """Drop small pieces in from all four sides of each sheet but the last."""
        filled = list(sheets)
        for rotation in (1, 1j, -1, -1j) if len(sheets) > 1 else ():
            small = self._filler.that_fit(sheets[0], self._unplaced(pieces, filled), rotation)
            for number, sheet in enumerate(filled[:-1]):
                filled[number] = self._filler.fill(sheet, small, rotation)
                if filled[number] is sheet:
                    break
        return filled

    def _retries(self, patterned: list[Sheet], pieces: Ints) -> Iterator[list[Sheet]]:
        """Drop from the other side, then without the last pattern, then with the bays filled."""
        along, across = self._rotations
        yield self._completed(patterned, pieces, across)
        yield self._completed(patterned[:-1], pieces, along)
        yield self._completed(patterned[:-1], pieces, across)
        yield self._completed(filled := self._with_bays_filled(patterned, pieces), pieces, along)
        yield self._completed(filled, pieces, across)

    def _ends_nearly_empty(self, sheets: list[Sheet]) -> bool:
        return len(sheets) > 1 and self._utilisation(sheets[-1]) < _NEARLY_EMPTY

    def _cost(self, sheets: list[Sheet]) -> tuple[int, float]:
        return len(sheets), self._utilisation(sheets[-1])

    def nest(self, pieces: Ints) -> list[Placements]:
        """The sheets for the pieces of one colour."""
        whole, along = pieces[self._pieces.whole[pieces]], self._rotations[0]
        patterned = self._in_patterns(whole, as_tiled=False)
        best = self._completed(patterned, pieces, along)
        if self._parts.fit_as_tiled and not self._stock.grain and 0 < len(whole) < len(pieces):
            # A patch of the tiling may hold fewer tiles, but leaves bays that take small pieces.
            patches = self._in_patterns(whole, as_tiled=True)
            if len(patches) <= len(best):
                patches = self._with_bays_filled(patches, pieces)
                other = self._completed(patches, pieces, along)
                if self._cost(other) < self._cost(best):
                    patterned, best = patches, other
        retries = self._retries(patterned, pieces)
        while self._ends_nearly_empty(best) and (retry := next(retries, None)):
            best = min(best, retry, key=self._cost)
        return [each.laid for each in best]


def _too_many_sheets(sheets: int, parts: PartList, stock: Stock) -> Refusal:
    # The advised sheets hold twice as many pieces as they must, even as a grid of squares.
    across = math.ceil(math.sqrt(2 * len(parts.pieces) / limits.STOCK_SHEETS))
    side = plain(across * (parts.diagonals.max() + stock.gap) + 2 * stock.margin, up=True)
    return Refusal(
        "too-many-sheets",
        "stock",
        "This needs {sheets} sheets or more, and the limit is {most}.",
        use(stock=Dimensions(*(max(each, side) for each in stock.given_size))),
        sheets=sheets,
        most=limits.STOCK_SHEETS,
    )


def nest(parts: Parts, stock: Stock) -> list[list[Placements]]:
    """The sheets of each colour."""
    pieces, part_list, found = parts.outlines.pieces, PartList(parts, stock), []
    nester = _Nester(parts, part_list, _needed_corner(stock, parts.outlines))
    for colour in range(len(pieces.materials) or 1):
        own = np.flatnonzero(pieces.tile_colours.number == colour)
        found.append(nester.nest(own) if len(own) else [])
        if (sheets := sum(map(len, found))) > limits.STOCK_SHEETS:
            raise _too_many_sheets(sheets, part_list, stock)
    return found
