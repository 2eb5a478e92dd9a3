"""Nest a design's pieces on sheets of stock, turned as needed and never mirrored.

Whole tiles fill sheets in repeated patterns. The rest are dropped in wherever there is room.
"""

import math
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import shapely

from .. import limits
from ..design.cut_outlines import CutOutlines
from ..design.piece_set import Placements
from ..diagnostics import Dimensions, Refusal, use
from ..geometry.plane import Ints, Size
from .demand import Demand
from .dropper import Dropper, Load
from .inner_fit import Room
from .patterns import Patterns, WholeTiles, dealt
from .stock import Stock

_LOWNESS = (0.5, 0.25, 1.0, 0.1, 0.35, 0.7, 0.17, 2.0)
# The tiles of so many patterned sheets may be spared, to be dropped with the other pieces.
_SPARED = (0, 1, 3)
# Other ways are tried for as long as sheets are used less than this, up to so many searches.
_GOOD_USE, _SEARCHES = 0.57, 2500
# A last sheet with less than this share, and less than so many tiles' area, is worth a few tries.
_NEARLY_EMPTY, _FEW_TILES, _FEW_TRIES = 0.2, 8, 8
# The effort for patterns, which leaves time for the other pieces.
_EFFORT = 0.2


def _needed_part(stock: Stock, outlines: CutOutlines) -> Stock:
    """Of stock that is far larger than all the pieces, only a corner is used."""
    boxes = np.ptp(shapely.bounds(outlines.areas).reshape(-1, 2, 2), axis=1).max(axis=1)
    sides = (boxes + stock.gap)[outlines.pieces.form]
    side = math.sqrt(1.5 * float((sides**2).sum())) + 1.5 * sides.max()
    width, height = (max(each - 2 * stock.margin, sides.min()) for each in stock.size)
    needed = np.maximum(side, side**2 / np.array([height, width])) + 2 * stock.margin
    return replace(stock, size=tuple(np.minimum(stock.size, needed).tolist()))


class _Nester:
    def __init__(self, outlines: CutOutlines, tiles: WholeTiles, stock: Stock) -> None:
        self._design, self._tiles = outlines.pieces, tiles
        self._stock = used = _needed_part(stock, outlines)
        self._demand = Demand(outlines, tiles, used)
        self._dropper = Dropper(self._demand, used)
        self._area = math.prod(max(side - 2 * stock.margin, side / 2) for side in stock.size)
        # The way in which patterns fill a sheet comes first.
        self._ways = (1j, 1) if used.size[0] > used.size[1] else (1, 1j)
        self._patterns = cache(self._patterns_within)

    def _patterns_within(self, margins: Size, bays: bool) -> Patterns:
        sorts = self._demand.sorts[: self._demand.sort[self._design.whole].max() + 1]
        area = shapely.box(*margins, *np.subtract(self._stock.size, margins))
        return Patterns(self._tiles, sorts, Room(area, 0), bays)

    def _patterned(self, whole: Ints, bays: bool) -> list[Load]:
        """Tiles that need some of the margin have sheets of their own."""
        demand, found, total = self._demand, [], self._design.whole.sum()
        sorts = demand.sort[whole]
        for margins in sorted({demand.margins[sort] for sort in np.unique(sorts).tolist()}):
            own = np.array([each == margins for each in demand.margins])[sorts]
            repeats = self._patterns(margins, bays).repeated(
                sorts[own], _EFFORT, len(whole) / total
            )
            found += [Load(laid, margins) for laid in dealt(repeats, whole[own], sorts[own])]
        return found

    def _waiting(self, pieces: Ints, loads: list[Load]) -> list[int]:
        """Those that are on none of the sheets, the largest first."""
        taken = np.concatenate([pieces[:0], *(each.laid.piece for each in loads)])
        left = np.setdiff1d(pieces, taken)
        return list(left[np.argsort(-self._design.areas[left].round(3), kind="stable")].tolist())

    def _tucked(self, patterned: list[Load], pieces: Ints) -> list[Load]:
        """With small pieces in the bays along all four sides of each sheet but the last."""
        loads = list(patterned)
        for way in (1, 1j, -1, -1j) if len(loads) > 1 else ():
            if self._forecast(loads[:-1], pieces) <= len(loads):
                # All the rest will go on the last sheet.
                break
            small = self._dropper.small_enough(patterned[0], self._waiting(pieces, loads), way)
            for number, load in enumerate(loads[:-1]):
                loads[number] = self._dropper.filled(load, small, way, _LOWNESS[0])
                if loads[number] is load:
                    break
        return loads

    def _completed(
        self, loads: list[Load], pieces: Ints, way: complex, lowness: float
    ) -> list[Load]:
        """With all the other pieces, on the last of these sheets and on new ones."""
        demand, waiting, opened = self._demand, self._waiting(pieces, loads), []
        # Those that need some of the margin come first, and may take others along.
        needs = {piece: min(demand.margins[demand.sort[piece]]) for piece in waiting}
        for piece in sorted(needs, key=needs.__getitem__):
            if needs[piece] < self._stock.margin and piece in waiting:
                waiting.remove(piece)
                opened.append(self._dropper.opened(piece, waiting, way, lowness))
        loads = list(loads)
        for number, load in reversed(list(enumerate(loads))):
            loads[number] = self._dropper.filled(load, waiting, way, lowness)
            if loads[number] is load and number < len(loads) - 1:
                break
        while waiting:
            opened.append(self._dropper.opened(waiting.pop(0), waiting, way, lowness))
        return loads + opened

    def _use(self, load: Load) -> float:
        return round(float(self._design.areas[load.laid.piece].sum()) / self._area, 9)

    def _forecast(self, loads: list[Load], pieces: Ints) -> float:
        """About how many sheets it takes in all."""
        left = self._design.areas[self._waiting(pieces, loads)].sum()
        return round(len(loads) + float(left) / (_GOOD_USE * self._area), 6)

    def fewest(self, pieces: Ints) -> list[Placements]:
        """The best of some ways to nest these pieces."""
        whole = pieces[self._design.whole[pieces]]
        patterned = self._tucked(self._patterned(whole, bays=False), pieces)
        if self._tiles.as_tiled and not self._stock.grain and len(whole) < len(pieces):
            # Fewer whole tiles to a sheet may leave room for more of the others.
            other = self._tucked(self._patterned(whole, bays=True), pieces)
            patterned = min(patterned, other, key=lambda loads: self._forecast(loads[:-1], pieces))
        enough = math.ceil(self._design.areas[pieces].sum() / (_GOOD_USE * self._area))
        kept = dict.fromkeys(max(len(patterned) - spared, 0) for spared in _SPARED)
        little = min(_NEARLY_EMPTY, _FEW_TILES * self._design.shape.area / self._area)
        most = self._dropper.searches + _SEARCHES
        best: list[Load] = []
        for tries, (lowness, count, way) in enumerate(product(_LOWNESS, kept, self._ways), 1):
            loads = self._completed(patterned[:count], pieces, way, lowness)
            best = min(best or loads, loads, key=lambda each: (len(each), self._use(each[-1])))
            nearly = self._use(best[-1]) < little and tries < _FEW_TRIES
            good = len(best) == 1 or (len(best) <= enough and not nearly)
            if good or self._dropper.searches > most:
                break
        return [each.laid for each in best]


def nest(outlines: CutOutlines, tiles: WholeTiles, stock: Stock) -> list[list[Placements]]:
    """The sheets of each colour."""
    design, nester, found = outlines.pieces, _Nester(outlines, tiles, stock), []
    for colour in range(len(design.materials) or 1):
        pieces = np.flatnonzero(design.tile_colours.number == colour)
        found.append(nester.fewest(pieces) if len(pieces) else [])
        if (count := sum(map(len, found))) > limits.STOCK_SHEETS:
            raise Refusal(
                "too-many-sheets",
                "stock",
                "This needs {sheets} sheets or more, and the limit is {most}.",
                use(stock=Dimensions(*(3 * side for side in stock.size))),
                sheets=count,
                most=limits.STOCK_SHEETS,
            )
    return found
