"""Loose tiles: whole ones that belong to no tiling, packed on sheets of the design's outline."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from .. import limits, progress
from ..design.cut_outlines import CutOutlines
from ..design.piece_set import PieceSet, Placements, loose_set
from ..design.tile_selection import tiles_that_fit
from ..diagnostics import Diagnostic, NoRoomError, Remedy, plain, use
from ..geometry.plane import Size
from ..geometry.polygons import Geometry, area_of
from ..nesting.container import Container
from ..nesting.part import Parts, PartType
from ..nesting.patterns import Patterns, Repeat, mixed_queue
from .arrangement import Arrangement, SheetLayout
from .product import SheetName
from .report import Report, counted

# A sheet with room for this many times the tiles, and for more than 400, is searched in a corner.
_FAR_LARGER, _LARGE = 10, 400
# The effort for that corner, where the tiles need only fit.
_LITTLE_EFFORT = 0.02


def _sheet_count(repeats: list[Repeat]) -> int:
    return sum(each.times for each in repeats)


def _sheets_and_fullness(repeats: list[Repeat]) -> tuple[int, int]:
    return _sheet_count(repeats), -len(repeats[0].pattern)


@dataclass(frozen=True)
class Loose(Arrangement):
    #: Each sheet as it lies in the machine, the part that may be used, and whether it is turned.
    size: Size
    room: Geometry
    is_turned: bool
    #: The remedy of a larger sheet, if there is one.
    larger: tuple[Remedy, ...]
    #: None fills one sheet.
    count: int | None
    gap: float
    #: Whether the tiles all lie one way, or turned by 180°.
    grain: bool
    #: Whether to cut as many of each shape, and at least one, rather than the tiling's proportions.
    every_shape: bool = False

    in_place = False

    @property
    def turned(self) -> bool:
        return self.is_turned

    @cached_property
    def _shapes(self) -> CutOutlines:
        """The outlines of one tile of each shape."""
        shape = self.design.layout.shape
        pieces = loose_set(shape, np.arange(len(shape.names)), self.rules)
        return CutOutlines.around(pieces, self.rules, self.kerf)

    @cached_property
    def _parts(self) -> Parts:
        return Parts(self._shapes, self.gap, self.rules.tolerance)

    def _corner(self, count: int) -> Geometry | None:
        """A corner with ample room for the tiles, if the sheet is far larger than they need."""
        tile_box = (self.design.layout.shape.width + self.kerf + self.gap) ** 2
        if self.room.area < tile_box * max(_FAR_LARGER * count, _LARGE):
            return None
        points = shapely.get_coordinates(self.room)
        start, reach = points[points.sum(axis=1).round(6).argmin()], (tile_box * count) ** 0.5
        ample = 2 * tile_box * (count + 2)
        while (corner := self.room & shapely.box(*start - reach, *start + reach)).area < ample:
            reach *= 1.25
        return area_of(corner)

    def _pack_in(
        self, room: Geometry, count: int | None, grain: bool, effort: float
    ) -> list[Repeat]:
        shape = self.design.layout.shape
        container = Container(room, shape.area**0.5 / 100)
        tiles = self._parts.tiles
        shares = np.ones(len(tiles)) if self.every_shape else np.array(shape.tiling.shares)

        def patterns(turn: complex | None) -> Patterns:
            return Patterns(self._parts, [PartType(each, turn) for each in tiles], container)

        def pack(found: Patterns, effort: float) -> list[Repeat]:
            queue = mixed_queue(shares, count or found.capacity)
            if count:
                return found.repeated(queue, effort, in_order=True)
            return [Repeat(full, 1)] if (full := found.fullest(queue, effort)) else []

        free = patterns(None)
        if not grain:
            return pack(free, effort)
        # Loose tiles have no place in a design, so they all take the turn that packs best: that of
        # the fullest lattice or, on a small sheet, one that lays a side along the sheet's.
        in_lattice = free.lattice(0).turn
        turns = [complex(in_lattice[0] if len(in_lattice) else 1)]
        if free.capacity < _LARGE:
            turns += [tiles[0].levelling_turn(side) * way for side in range(3) for way in (1, 1j)]
            effort /= 4
        tries = (pack(patterns(turn), effort) for turn in turns)
        return min(filter(None, tries), key=_sheets_and_fullness, default=[])

    def _pack(self, grain: bool) -> list[Repeat]:
        progress.tell("Packing pieces")
        count = self.count
        if count and self.every_shape:
            count = max(count, len(self.design.layout.shape.names))
        if count and (corner := self._corner(count)):
            repeats = self._pack_in(corner, count, grain, _LITTLE_EFFORT)
            if _sheet_count(repeats) == 1:
                return repeats
        return self._pack_in(self.room, count, grain, effort=1)

    def _no_room(self) -> NoRoomError:
        layout, text = self.design.layout, "Not one tile fits on this sheet."
        if len(layout.shape.names) > 1:
            text = "The tiles have two shapes, and not both fit on this sheet."
        smaller = tiles_that_fit(layout, self.room)
        edge = layout.shape.edge * (smaller.scale or 1)
        # Smaller tiles might not survive the joint or the beam.
        survive = max(self.rules.grout, self.kerf) <= edge / (20 if layout.shape.curved else 5)
        remedies = (*self.larger, smaller) if survive else self.larger
        return NoRoomError("no-whole-tile", "edge", text, *remedies)

    @cached_property
    def _patterns(self) -> list[Placements]:
        """Each sheet's tiles in cutting order, with the number of a tile's shape as its piece."""
        if not (repeats := self._pack(self.grain)):
            raise self._no_room()
        if (sheets := _sheet_count(repeats)) > limits.SHEETS:
            raise NoRoomError(
                "too-many-sheets",
                "pieces",
                "So many tiles need {sheets} sheets of {each}, and the limit is {most}.",
                use(pieces=int(plain(0.95 * (self.count or 0) * limits.SHEETS / sheets))),
                sheets=sheets,
                each=len(repeats[0].pattern),
                most=limits.SHEETS,
            )
        ordered = [(self._shapes.in_cutting_order(laid), times) for laid, times in repeats]
        return [pattern for pattern, times in ordered for _ in range(times)]

    @cached_property
    def outlines(self) -> CutOutlines:
        kinds = np.concatenate([each.piece for each in self._patterns])
        return replace(self._shapes, pieces=loose_set(self.design.layout.shape, kinds, self.rules))

    @cached_property
    def pieces(self) -> PieceSet:
        return self.outlines.pieces

    @cached_property
    def sheets(self) -> list[SheetLayout]:
        count, sheets, done = len(self._patterns), [], 0
        for number, pattern in enumerate(self._patterns, 1):
            laid = replace(pattern, piece=done + np.arange(len(pattern)))
            stem = str(number).zfill(len(str(count))) if count > 1 else ""
            sheets.append(SheetLayout(laid, self.size, SheetName(stem, str(number))))
            done += len(pattern)
        return sheets

    @cached_property
    def _grain_sheets(self) -> int | None:
        """How many more sheets it takes to follow the grain."""
        if not self.grain:
            return None
        if len(self.sheets) == 1:
            return 0
        free = _sheet_count(self._pack(grain=False))
        return max(len(self.sheets) - free, 0) if free else 0

    def report(self, planned: Report) -> Report:
        report = counted(planned, self.design.layout.shape.names, *self.counts())
        report = replace(report, n=None, page_mm=self.size, tiles=len(self.pieces))
        return replace(report, sheets=len(self.sheets), grain_sheets=self._grain_sheets)

    def warnings(self) -> Iterator[Diagnostic]:
        """Whole tiles have been checked in planning."""
        return iter(())
