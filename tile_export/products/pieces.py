"""Pieces as closed outlines, to cut or as fills: in their places, loose, or on stock."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import shapely

from ..diagnostics import Diagnostic
from ..geometry.drawing import MOTIF, Layer, Page, Pen
from ..geometry.instancing import Prototypes
from ..geometry.plane import Size
from ..geometry.polygons import Geometry, moved, parts
from ..geometry.raster import Photo, Raster
from ..motifs.motifs import Motifs
from ..motifs.placement import MotifPlacer
from ..printing.marks import FINE_PEN
from .arrangement import Arrangement, SheetLayout
from .flat import FlatProduct
from .object_view import EDGE, WOOD, line_width, material, scores
from .product import SheetName, View
from .report import Report


@dataclass(frozen=True)
class Pieces(FlatProduct):
    arrangement: Arrangement
    motifs: Motifs | None
    #: The length of each uncut bridge, or 0 for none.
    tabs: float
    #: Whether colours are shown as fills, rather than by the sheet that each is cut from.
    filled: bool
    #: How far a nested piece's print runs on past its outline.
    run_on: float

    @property
    def is_cut(self) -> bool:
        return not self.filled

    @property
    def likely_suffix(self) -> str:
        return self.arrangement.likely_suffix

    @property
    def names(self) -> list[SheetName]:
        return self.arrangement.names

    @cached_property
    def _placer(self) -> MotifPlacer | None:
        laid = self.arrangement
        return MotifPlacer(laid.pieces, self.motifs, laid.rules) if self.motifs else None

    @cached_property
    def _to_cut(self) -> Prototypes:
        return self.arrangement.outlines.to_cut(self.tabs)

    def _layers(self, sheet: SheetLayout, filled: bool) -> list[Layer]:
        outlines, laid, pen = self.arrangement.outlines, sheet.placements, self.style.pen
        layers = self._placer.layer(laid) if self._placer else []
        if filled:
            # Nested fills without a line are cut out of a print, so they run on as a picture does.
            moved_apart = not self.arrangement.in_place and sheet is not self.arrangement.assembled
            wide = Pen(width=2 * self.run_on) if moved_apart and not pen.stroke else pen
            layers = outlines.fills(laid, wide) + layers
        elif len(laid):
            layers.append(outlines.lines(laid, self._to_cut, pen))
        if sheet.rim:
            pen, hole_pen = (pen, self.style.hole_pen) if pen.stroke else (FINE_PEN, FINE_PEN)
            kerf = self.arrangement.kerf
            return layers + sheet.rim.lines(pen, hole_pen, self.style.frame_pen, kerf)
        return layers if self.arrangement.rim else layers + self.plain_frame()

    def layered_sheets(self) -> Iterator[tuple[Size, list[Layer]]]:
        return ((each.size, self._layers(each, self.filled)) for each in self.arrangement.sheets)

    def object_layers(self, number: int) -> list[Layer]:
        sheet, layout = self.arrangement.sheets[number], self.design.layout
        laid, outlines = sheet.placements, self.arrangement.outlines
        pen, layers = Pen(EDGE, line_width(layout)), []
        if rim := sheet.rim:
            layers.append(material(parts(rim.area, 2), layout, filled=not self.style.picture))
        if not self.style.picture:
            layers += outlines.fills(laid, pen, WOOD)
        elif len(laid):
            layers.append(outlines.lines(laid, self._to_cut, pen))
        marks = self._placer.layer(laid) if self._placer else []
        return layers + [scores(each, layout) for each in marks]

    def overview(self) -> Page:
        """The design from its good side, which needs no nesting."""
        if not (sheet := self.arrangement.assembled):
            return self.shown(0)
        picture = self.style.picture
        layers = self._layers(sheet, filled=not picture)
        if self.style.from_back:
            layers = [each for each in layers if each.name != MOTIF]
        photos = (Photo(picture, self.window()),) if picture else ()
        return Page(*sheet.size, layers, photos=photos)

    def photos(self, picture: Raster, number: int, window: Geometry) -> tuple[Photo, ...]:
        """The picture on a sheet. A nested piece takes its part along, and a little more."""
        if not self.arrangement.assembled:
            return super().photos(picture, number, window)
        sheet, pieces = self.arrangement.sheets[number], self.arrangement.pieces
        laid, placed = sheet.placements, pieces.in_place[sheet.placements.piece]
        areas = self.arrangement.outlines.areas[pieces.form[laid.piece]]
        windows = map(moved, shapely.buffer(areas, self.run_on, quad_segs=4), laid.turn, laid.at)
        # The picture turns and moves as the piece has from its place in the design.
        turns = laid.turn / placed.turn
        photos = list(map(partial(Photo, picture), windows, turns, laid.at - placed.at * turns))
        if rim := sheet.rim:
            photos.append(Photo(picture, rim.outline.buffer(self.run_on), rim.turn, rim.at))
        return tuple(photos)

    def views(self) -> list[View]:
        assembled = [View("The design", self.overview)] if self.arrangement.assembled else []
        return assembled + super().views()

    def report(self, planned: Report) -> Report:
        report = self.arrangement.report(planned)
        return report if self.filled else self.with_cuts(report, engraved=bool(self.motifs))

    def warnings(self) -> Iterator[Diagnostic]:
        yield from self.arrangement.warnings()
        if self._placer:
            yield from self._placer.warnings()
        yield from super().warnings()
