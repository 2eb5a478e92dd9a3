"""Separate pieces, and where they lie. Here they keep their places; a subclass moves them."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar

import shapely

from ..design.cut_outlines import CutOutlines
from ..design.design import Design
from ..design.fragility import FIRST_AT, first_of, fragile_pieces
from ..design.kerf import keeps_shape
from ..design.palettes import PLAIN, Material
from ..design.partition import PieceRules
from ..design.piece_set import PieceSet, Placements
from ..design.tray_rim import TrayRim, rim_around
from ..diagnostics import Diagnostic, diagnostic
from ..geometry.plane import Ints, Size
from .product import SheetName
from .report import ColourUse, Report, counted


@dataclass(frozen=True)
class SheetLayout:
    """What lies on one sheet of material, or on a printer's bed."""

    placements: Placements
    size: Size
    name: SheetName = field(default_factory=SheetName)
    rim: TrayRim | None = None


@dataclass(frozen=True)
class Arrangement:
    design: Design
    rules: PieceRules
    #: The beam's full width.
    kerf: float

    #: Whether the pieces lie as they do in the design, on one sheet.
    in_place: ClassVar[bool] = True

    @property
    def turned(self) -> bool:
        """Whether the sheets have been given a quarter turn, to suit a machine."""
        return False

    @property
    def likely_suffix(self) -> str:
        return "" if self.in_place else "-1"

    @cached_property
    def pieces(self) -> PieceSet:
        return self.design.pieces(self.rules)

    @cached_property
    def outlines(self) -> CutOutlines:
        return CutOutlines.around(self.pieces, self.rules, self.kerf)

    @cached_property
    def rim(self) -> TrayRim | None:
        clip = self.design.layout.clip
        if not clip or clip.border != "tray":
            return None
        return rim_around(self.design.tiles, clip.outline, self.rules)

    @cached_property
    def sheets(self) -> list[SheetLayout]:
        laid = self.outlines.in_cutting_order(self.pieces.in_place)
        return [SheetLayout(laid, self.design.layout.paper.page, rim=self.rim)]

    @property
    def names(self) -> list[SheetName]:
        return [SheetName()] if self.in_place else [each.name for each in self.sheets]

    @property
    def assembled(self) -> SheetLayout | None:
        """The pieces in their places, if they have places and no sheet shows those."""
        return None

    def counts(self) -> tuple[int, Ints]:
        """The number of pieces, and that of the whole tiles of each shape among them."""
        return len(self.pieces), self.pieces.tally()

    def uses(self) -> dict[str, ColourUse]:
        pieces, uses = self.pieces, {}
        for number, material in enumerate(pieces.materials or (Material(PLAIN),)):
            if (own := pieces.tile_colours.number == number).any():
                whole, area = int(pieces.whole[own].sum()), round(float(pieces.areas[own].sum()), 1)
                uses[material.label] = ColourUse(whole, int(own.sum()) - whole, area)
        return uses

    def report(self, planned: Report) -> Report:
        colours = self.design.colours
        return replace(
            counted(planned, self.design.layout.shape.names, *self.counts()),
            tiles=self.design.count,
            sheets=len(self.sheets),
            colors=self.uses() if colours and not colours.is_tinted else None,
        )

    def warnings(self) -> Iterator[Diagnostic]:
        yield from fragile_pieces(self.design, self.rules)
        if split := self.pieces.broken:
            yield diagnostic(
                "pieces-fall-apart",
                "grout",
                f"The {'rounding' if self.rules.radius else 'joint'} parts or removes {{count}} of "
                f"the pieces, and no neighbour could save them.{FIRST_AT} Widen the sheet's "
                "outline there, or try another {--seed}.",
                count=len(split),
                first=first_of(split),
            )
        kerf, edge = self.kerf, self.design.layout.shape.edge
        trimmed = self.pieces.forms[len(self.pieces.tiles) :]
        if kerf <= edge / 20:
            # For so fine a beam, only the pieces around a hole in the sheet need a look.
            trimmed = trimmed[shapely.get_num_interior_rings(trimmed) > 0]
        if kerf and (lost := [each for each in trimmed if not keeps_shape(each, kerf, edge)]):
            yield diagnostic(
                "kerf-fills-notches",
                "kerf",
                "The beam is too wide to enter a hole or a notch in {count} of the trimmed pieces."
                + FIRST_AT,
                count=len(lost),
                first=first_of(lost),
            )
