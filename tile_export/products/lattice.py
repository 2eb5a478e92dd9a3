"""A lattice: as webs that can be raised into solids, and as the flat file that cuts them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from .. import progress
from ..design.colouring import TileColours
from ..design.cut_outlines import CutOutlines
from ..design.lattice import Bars
from ..design.piece_set import PieceSet, Placements
from ..design.tile_selection import NothingFitsError, tiles_that_fit
from ..design.tray_tiles import islands_warning, without_islands
from ..diagnostics import Diagnostic, NoRoomError, Refusal
from ..geometry.drawing import Layer
from ..geometry.plane import Ints, Mask, Size
from ..geometry.polygons import Geometries, Geometry, each_from_polygons, inset, moved
from ..route.frame import outline_layers
from ..shape.border import INSIDE, Border
from ..shape.placed_tiles import PlacedTiles
from .arrangement import Arrangement, SheetLayout
from .flat import FlatProduct
from .loose import Loose
from .object_view import material
from .product import SheetName
from .report import Report


@dataclass(frozen=True)
class Webs(Arrangement):
    """A lattice as pieces in their places: each connected web is one."""

    bars: Bars

    def _webs(self) -> Geometries:
        progress.tell("Making the lattice")
        design, bars = self.design, self.bars
        layout = design.layout
        if not (clip := layout.clip):
            return bars.around_tiles(design.tiles, shapely.box(*layout.paper.box(0)))
        if clip.border == "whole":
            tiles, joined = self._whole_tiles
            return bars.around_tiles(tiles[joined], clip.outline)
        webs = bars.in_sheet(design.tiles, clip.outline, max(layout.paper.margin, bars.width))
        if shapely.area(webs).sum() > 0.999999 * clip.outline.area:
            text = "The rim leaves no room for a hole in this sheet. A narrower {--lattice} may."
            raise Refusal("lattice-without-holes", "lattice", text)
        return webs

    @cached_property
    def _whole_tiles(self) -> tuple[PlacedTiles, Mask]:
        """The tiles that fit on the sheet with their bars, and which of them make one web."""
        layout = self.design.layout
        clip = layout.clip
        assert clip, "--border needs --clip"
        room = inset(clip.outline, self.bars.width / 2, layout.tolerance / 2)
        if room.is_empty:
            raise self._no_whole_tile(room)
        try:
            tiles = self.design.tiles
        except NothingFitsError:
            raise self._no_whole_tile(room & clip.region) from None
        if not len(tiles := tiles[tiles.against(Border(room, 0.01)) == INSIDE]):
            raise self._no_whole_tile(room & clip.region)
        return tiles, without_islands(tiles, clip.outline)

    def _no_whole_tile(self, room: Geometry) -> NoRoomError:
        """Smaller tiles are offered only if the bars would not close them up."""
        layout = self.design.layout
        text = "No whole tile fits on this sheet with its bars around it."
        if not room.is_empty:
            smaller = tiles_that_fit(layout, room)
            shape = replace(layout.shape, edge=0.9 * layout.shape.edge * (smaller.scale or 1))
            if self.bars.leave_holes(shape):
                return NoRoomError("no-whole-tile", "edge", text, smaller)
        text += " It needs a larger {--clip} or a narrower {--lattice}."
        return NoRoomError("no-whole-tile", "edge", text)

    @cached_property
    def pieces(self) -> PieceSet:
        webs = self._webs()
        return self._set_of(webs, np.arange(len(webs)))

    def _set_of(self, forms: Geometries, form: Ints) -> PieceSet:
        shape, in_place = self.design.layout.shape, Placements.unmoved(len(form))
        return PieceSet(shape, forms, forms, [], [], form, in_place, TileColours(0 * form))

    @cached_property
    def outlines(self) -> CutOutlines:
        forms = self.pieces.forms
        return CutOutlines(self.pieces, each_from_polygons(forms), forms, 0)

    @cached_property
    def sheets(self) -> list[SheetLayout]:
        """One sheet, without a rim: that of a tray is a part of the web."""
        return [SheetLayout(self.pieces.in_place, self.design.layout.paper.page)]

    def counts(self) -> tuple[int, Ints]:
        return len(self.pieces), np.zeros(len(self.design.layout.shape.names), np.intp)

    def warnings(self) -> Iterator[Diagnostic]:
        if (clip := self.design.layout.clip) and clip.border == "whole":
            yield from islands_warning(self._whole_tiles[1])


@dataclass(frozen=True)
class Rings(Webs):
    """The bars around single tiles, which lie where loose tiles of their outer size would."""

    loose: Loose

    in_place = False

    @property
    def turned(self) -> bool:
        return self.loose.turned

    @cached_property
    def pieces(self) -> PieceSet:
        return self._set_of(self.bars.rings(self.design.layout.shape), self.loose.pieces.form)

    @cached_property
    def sheets(self) -> list[SheetLayout]:
        return self.loose.sheets

    def report(self, planned: Report) -> Report:
        return self.loose.report(planned)


@dataclass(frozen=True)
class FlatLattice(FlatProduct):
    webs: Webs

    @property
    def likely_suffix(self) -> str:
        return self.webs.likely_suffix

    @property
    def names(self) -> list[SheetName]:
        return self.webs.names

    def _areas(self, sheet: SheetLayout) -> Geometries:
        pieces, laid = self.webs.pieces, sheet.placements
        forms = pieces.forms[pieces.form[laid.piece]]
        return np.array(list(map(moved, forms, laid.turn, laid.at)), dtype=object)

    def layered_sheets(self) -> Iterator[tuple[Size, list[Layer]]]:
        style = self.style
        for sheet in self.webs.sheets:
            yield sheet.size, outline_layers(self._areas(sheet), style.hole_pen, style.frame_pen)

    def object_layers(self, number: int) -> list[Layer]:
        return [material(self._areas(self.webs.sheets[number]), self.design.layout)]

    def report(self, planned: Report) -> Report:
        return self.with_cuts(self.webs.report(planned))

    def warnings(self) -> Iterator[Diagnostic]:
        yield from self.webs.warnings()
        yield from super().warnings()
