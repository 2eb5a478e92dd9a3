"""Drop pieces of any shape onto sheets of stock that may have some already. Points are complex.

A `way` is the quarter turn of a sheet after which pieces drop downwards.
"""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from .. import progress
from ..design.piece_set import Placements
from ..geometry.plane import Size
from .blank import Blank
from .demand import Demand
from .heights import Columns
from .patterns import joined
from .skyline import Profile, Skyline, Spot
from .stock import Stock

_COLUMNS_PER_PITCH = 16
_TURNS = 24
# So many of the largest pieces vie for each place.
_RIVALS = 3
_MISSES = 8


class Load(NamedTuple):
    """What is on a sheet, and the sheet's margins."""

    laid: Placements
    margins: Size


class Dropper:
    def __init__(self, demand: Demand, stock: Stock) -> None:
        self._demand, self._stock = demand, stock
        width = demand.design.shape.pitch / _COLUMNS_PER_PITCH
        self._columns = Columns(width, math.hypot(*stock.size) + 4 * stock.gap)
        self._ring = cache(lambda blank: Blank.padded(blank, width))
        self._profiles = cache(self._profile_of)
        self._sort: list[int] = demand.sort.tolist()
        #: How often a place has been looked for, which is most of the work.
        self.searches = 0

    def _profile_of(self, number: int, way: complex) -> Profile:
        sort = self._demand.sorts[number]
        # A trimmed piece lies best on its longest side.
        turns = sort.turns(_TURNS, sort.blank.level_on(1)) * way
        return Profile(self._ring(sort.blank), turns, self._columns)

    def _profile(self, piece: int, way: complex) -> Profile:
        """Its turns include their opposites, and without a grain their quarter turns too."""
        return self._profiles(self._sort[piece], 1j if self._stock.grain and way.imag else 1)

    def _skyline(self, load: Load, way: complex) -> Skyline:
        """The pieces' padding may reach half a gap into the margin."""
        corner = complex(*load.margins) - self._stock.gap / 2 * (1 + 1j)
        ends = np.array([corner, complex(*self._stock.size) - corner]) * way
        size = complex(np.ptp(ends.real), np.ptp(ends.imag))
        sky = Skyline.empty(self._columns, complex(ends.real.min(), ends.imag.min()), size)
        sorts = self._demand.sort[load.laid.piece]
        for sort in np.unique(sorts).tolist():
            own = load.laid[sorts == sort]
            sky.cover(self._ring(self._demand.sorts[sort].blank), own.turn * way, own.at * way)
        return sky

    def _spot(self, sky: Skyline, piece: int, way: complex, lowness: float) -> Spot | None:
        self.searches += 1
        return sky.spot(self._profile(piece, way), lowness)

    def _fill(
        self, load: Load, sky: Skyline, waiting: list[int], way: complex, lowness: float
    ) -> Load:
        passed, areas = 0, self._demand.design.areas
        while passed < len(waiting):
            progress.tell("Nesting pieces")
            rivals = waiting[passed : passed + _RIVALS]
            unlike = {self._sort[piece]: piece for piece in reversed(rivals)}.values()
            spots = [(self._spot(sky, piece, way, lowness), piece) for piece in unlike]
            if fitting := [(spot, piece) for spot, piece in spots if spot]:
                spot, piece = min(fitting)
                sky.put(piece, self._profile(piece, way), spot)
                waiting.remove(piece)
            else:
                # Pieces of nearly the same size will not fit either.
                passed += len(rivals)
                passed += int((areas[waiting[passed:]] > 0.85 * areas[rivals[-1]]).sum())
        if not sky.placed:
            return load
        pieces, turns, places = map(np.array, zip(*sky.placed, strict=True))
        return Load(
            joined([load.laid, Placements(pieces, turns / way, places / way)]), load.margins
        )

    def filled(self, load: Load, waiting: list[int], way: complex, lowness: float) -> Load:
        """Takes pieces from `waiting`, which has the largest first, until none fits."""
        return (
            self._fill(load, self._skyline(load, way), waiting, way, lowness) if waiting else load
        )

    def opened(self, piece: int, waiting: list[int], way: complex, lowness: float) -> Load:
        """The same for a new sheet, which has this piece and the margins that it needs."""
        sort = self._sort[piece]
        load = Load(self._demand.design.in_place[:0], self._demand.margins[sort])
        if spot := self._spot(sky := self._skyline(load, way), piece, way, lowness):
            sky.put(piece, self._profile(piece, way), spot)
            return self._fill(load, sky, waiting, way, lowness)
        alone = self._demand.alone(sort)
        laid = Placements(np.array([piece]), np.array([alone.turn]), np.array([alone.at]))
        return self.filled(Load(laid, load.margins), waiting, way, lowness)

    def small_enough(self, load: Load, pieces: Sequence[int], way: complex) -> list[int]:
        """Those that would each fit. From the last and smallest, until many in a row do not."""
        sky, found, misses = self._skyline(load, way), [], 0
        for piece in reversed(pieces):
            misses += 1
            if self._spot(sky, piece, way, 0):
                found.append(piece)
                misses = 0
            if misses > _MISSES:
                break
        return found[::-1]
