"""Pieces that are nested on sheets of stock, as for a floor.

The design's pieces are inset by their joints and grown by the kerf, as in any `Arrangement`.
Here spares are added, and each colour is nested on sheets of its own. `Pieces` draws those, or
`Solids` raises them, and a `LayingPlan` shows where each piece goes.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TypeVar

from ..design.palettes import PLAIN
from ..design.piece_set import PieceSet, Placements
from ..diagnostics import Diagnostic, Length, Refusal, diagnostic, use
from ..nesting.fitting import Item, fit_all, fits_in_some_turn
from ..nesting.part import Parts, hull_of
from ..nesting.sheets import nest
from ..nesting.stock import Stock
from .arrangement import Arrangement, SheetLayout
from .product import SheetName
from .report import ColourUse, Report

# A colour that takes more sheets than it would at this utilisation gets a warning.
_FAIR_USE = 0.55
_T = TypeVar("_T")


@dataclass(frozen=True)
class Nested(Arrangement):
    stock: Stock
    #: The share of whole tiles to cut in addition.
    spares: float
    #: Whether whole tiles can stand in for each other, as they cannot under a picture.
    alike: bool

    in_place = False

    @property
    def turned(self) -> bool:
        return self.stock.turned

    @cached_property
    def pieces(self) -> PieceSet:
        return replace(self.design.pieces(self.rules), alike=self.alike).with_spares(self.spares)

    @cached_property
    def _parts(self) -> Parts:
        return Parts(self.outlines, self.stock.gap, self.rules.tolerance)

    def _within_reach(self, place: Callable[[Stock], _T]) -> tuple[_T, complex]:
        """Place parts where the machine reaches or, if they do not fit there, on all of the sheet.

        Returns what `place` does, and the shift that then takes the parts to the sheet's top left.
        """
        stock = self.stock
        if stock.usable and stock.usable != stock.size:
            with suppress(Refusal):
                found = place(replace(stock, size=stock.usable))
                return found, 1j * (stock.size[1] - stock.usable[1])
        return place(stock), 0

    @cached_property
    def _by_colour(self) -> list[list[Placements]]:
        """The sheets of each colour, with their pieces in cutting order."""
        nested, shift = self._within_reach(partial(nest, self._parts))
        in_order = self.outlines.in_cutting_order
        return [[in_order(replace(laid, at=laid.at + shift)) for laid in own] for own in nested]

    @cached_property
    def sheets(self) -> list[SheetLayout]:
        # A tray that does not fit is refused before the work of nesting.
        tray, sheets = self._tray(), []
        for material, own in zip(self.pieces.materials or [None], self._by_colour, strict=True):
            for number, laid in enumerate(own, 1):
                name = SheetName(str(number), str(number))
                if material:
                    name = SheetName(f"{material.slug}-{number}", f"{material.label} {number}")
                sheets.append(SheetLayout(laid, self.stock.size, name))
        return sheets + tray

    def _tray(self) -> list[SheetLayout]:
        if not self.rim:
            return []
        stock, what = self.stock, diagnostic("tray", None, "The tray is one part. It")
        tray = Item(hull_of(self.rim.outline), stock.grain_direction if stock.grain else None, what)
        remedies, tiles = [], [each.hull for each in self._parts.tiles]
        if not stock.grain and fits_in_some_turn(stock, tiles):
            remedies.append(use(border="whole", margin=Length(self.design.layout.paper.margin)))
        (found,), shift = self._within_reach(lambda on: fit_all(on, [tray], *remedies))
        rim, name = self.rim.moved(found.turn, found.at + shift), SheetName("tray", "tray")
        return [SheetLayout(self.pieces.in_place[:0], self.stock.size, name, rim)]

    @cached_property
    def _grain_sheets(self) -> int | None:
        """How many more sheets it takes to follow the grain."""
        if not self.stock.grain:
            return None
        free, _ = self._within_reach(lambda stock: nest(self._parts, replace(stock, grain=False)))
        return max(sum(map(len, self._by_colour)) - sum(map(len, free)), 0)

    @cached_property
    def assembled(self) -> SheetLayout:
        return SheetLayout(self.pieces.in_place, self.design.layout.paper.page, rim=self.rim)

    def uses(self) -> dict[str, ColourUse]:
        colours = [each.label for each in self.pieces.materials] or [PLAIN]
        sheets = dict(zip(colours, map(len, self._by_colour), strict=True))
        return {name: replace(use, sheets=sheets[name]) for name, use in super().uses().items()}

    def report(self, planned: Report) -> Report:
        report = super().report(planned)
        spares = int(self.pieces.spare.sum()) if self.spares else None
        tiles = report.tiles + (spares or 0)
        return replace(report, tiles=tiles, spares=spares, grain_sheets=self._grain_sheets)

    def warnings(self) -> Iterator[Diagnostic]:
        yield from super().warnings()
        sheet = math.prod(self.stock.usable or self.stock.size)
        counts = ((each.area_mm2 / sheet, each.sheets or 1) for each in self.uses().values())
        if poor := [full / used for full, used in counts if used > math.ceil(full / _FAIR_USE)]:
            yield diagnostic(
                "poor-use",
                "stock",
                "The pieces take only {share:.0%} of their sheets. Larger sheets or a smaller "
                "{--gap} would waste less.",
                share=min(poor),
            )
