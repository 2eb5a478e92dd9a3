"""Loose tiles: whole ones that belong to no tiling, packed on sheets of the design's outline."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from .. import limits, progress
from ..design.cut_outlines import CutOutlines
from ..design.piece_set import PieceSet, Placements, loose_set
from ..design.tile_selection import tiles_that_fit
from ..diagnostics import Diagnostic, NoRoomError, plain, use
from ..geometry.plane import Size
from ..geometry.polygons import Geometry
from ..nesting.blank import PartType
from ..nesting.inner_fit import Room
from ..nesting.patterns import Patterns, Repeat, WholeTiles, mixed
from .arrangement import Arrangement, SheetLayout
from .product import SheetName
from .report import Report, counted


@dataclass(frozen=True)
class Loose(Arrangement):
    #: Each sheet as it lies in the machine, the part that may be used, and whether it is turned.
    size: Size
    room: Geometry
    is_turned: bool
    #: None fills one sheet.
    count: int | None
    gap: float
    #: Whether the tiles all lie one way, or turned by 180°.
    grain: bool

    in_place = False

    @property
    def turned(self) -> bool:
        return self.is_turned

    @cached_property
    def _shapes(self) -> CutOutlines:
        """With a piece of each shape."""
        shape = self.design.layout.shape
        pieces = loose_set(shape, np.arange(len(shape.names)), self.rules)
        return CutOutlines.around(pieces, self.rules, self.kerf)

    @cached_property
    def _tiles(self) -> WholeTiles:
        return WholeTiles(self._shapes, self.gap, self.rules.tolerance)

    def _pack(self, grain: bool) -> list[Repeat]:
        progress.tell("Packing pieces")
        shape = self.design.layout.shape
        room, blanks = Room(self.room, shape.area**0.5 / 100), self._tiles.blanks
        patterns = Patterns(self._tiles, [PartType(each, None) for each in blanks], room)
        if grain:
            # They have no place in a design, so the one way may be that which packs best.
            way = complex(np.r_[patterns.lattice(0).turn, 1][0])
            patterns = Patterns(self._tiles, [PartType(each, way) for each in blanks], room)
        queue = mixed(np.array(shape.tiling.shares), self.count or patterns.bound)
        if self.count:
            return patterns.repeated(queue, effort=1, in_turn=True)
        return [Repeat(full, 1)] if (full := patterns.fullest(queue, effort=1)) else []

    @cached_property
    def _repeats(self) -> list[Repeat]:
        """In cutting order. A pattern's pieces are the numbers of their shapes."""
        if not (repeats := self._pack(self.grain)):
            text = "Not one tile fits on this sheet."
            if len(self._tiles.blanks) > 1:
                text = "The tiles have two shapes, and not both fit on this sheet."
            smaller = tiles_that_fit(self.design.layout, self.room)
            raise NoRoomError("no-whole-tile", "edge", text, smaller)
        if (sheets := sum(each.times for each in repeats)) > limits.SHEETS:
            raise NoRoomError(
                "too-many-sheets",
                "pieces",
                "So many tiles need {sheets} sheets of {each}, and the limit is {most}.",
                use(pieces=int(plain(0.95 * (self.count or 0) * limits.SHEETS / sheets))),
                sheets=sheets,
                each=len(repeats[0].pattern),
                most=limits.SHEETS,
            )
        return [Repeat(self._shapes.in_cutting_order(laid), times) for laid, times in repeats]

    @cached_property
    def _patterns(self) -> list[Placements]:
        return [pattern for pattern, times in self._repeats for _ in range(times)]

    @cached_property
    def outlines(self) -> CutOutlines:
        kinds = np.concatenate([each.piece for each in self._patterns])
        return replace(self._shapes, pieces=loose_set(self.design.layout.shape, kinds, self.rules))

    @cached_property
    def pieces(self) -> PieceSet:
        return self.outlines.pieces

    @cached_property
    def sheets(self) -> list[SheetLayout]:
        digits, sheets, done = len(str(len(self._patterns))), [], 0
        for number, pattern in enumerate(self._patterns, 1):
            laid = replace(pattern, piece=done + np.arange(len(pattern)))
            name = SheetName(f"{number:0{digits}}" * (len(self._patterns) > 1), str(number))
            sheets.append(SheetLayout(laid, self.size, name))
            done += len(pattern)
        return sheets

    @cached_property
    def _grain_sheets(self) -> int | None:
        if not self.grain:
            return None
        if len(self.sheets) == 1:
            return 0
        free = sum(each.times for each in self._pack(grain=False))
        return max(len(self.sheets) - free, 0) if free else 0

    def report(self, planned: Report) -> Report:
        report = replace(
            planned, n=None, page_mm=self.size, tiles=len(self.pieces), sheets=len(self.sheets)
        )
        report = replace(report, grain_sheets=self._grain_sheets)
        return counted(report, self.design.layout.shape.names, *self.counts())

    def warnings(self) -> Iterator[Diagnostic]:
        """Whole tiles have been checked in planning."""
        return iter(())
