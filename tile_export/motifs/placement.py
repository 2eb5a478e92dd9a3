"""Put motifs on a set of pieces, wherever those lie."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import shapely

from .. import progress
from ..design.design import Design
from ..design.palettes import is_dark
from ..design.partition import PieceRules
from ..design.piece_set import PieceSet, Placements
from ..diagnostics import Diagnostic, Length, diagnostic
from ..geometry.drawing import MOTIF, Layer, Mark, Pen
from ..geometry.instancing import Prototypes
from ..geometry.ordering import routed
from ..geometry.paths import Paths, circle
from ..geometry.plane import Floats, Ints, Points, as_rows
from ..geometry.polygons import (
    Geometries,
    Geometry,
    area_of,
    circles_within,
    from_polygons,
    moved,
    parts,
    to_lines,
)
from ..shape.border import Border
from ..shape.crop import lines_within
from ..shape.placed_tiles import PlacedTiles
from . import numbers
from .arcs import arcs
from .motifs import Motifs

# In edges: the tallest digits, the dot's radius, and the least room that marks make do with in
# order to keep off the arcs.
_DIGITS, _DOT, _ROOM = 0.7, 0.09, 0.3
# The width of printed arcs, in edges, and of printed digits, in their heights.
_ARC_WIDTH, _DIGIT_WIDTH = 0.1, 0.11
# Room for marks is measured to one in so many of an edge.
_STEPS = 200
# A piece that shows less than this share of a tile within the trim has no number.
_SHOWN = 0.02
# In mm.
_LEGIBLE = 1.0


def _or_else(areas: Geometries, others: Geometries) -> Geometries:
    return np.where(shapely.is_empty(areas), others, areas)


class MotifPlacer:
    """Draws the motifs once for each form, and copies them to its pieces."""

    def __init__(self, pieces: PieceSet, motifs: Motifs, rules: PieceRules) -> None:
        self._pieces, self._motifs, self._tolerance = pieces, motifs, rules.tolerance
        self._edge = pieces.shape.pitch
        self._fine = self._edge / _STEPS
        # Without grout or rounding, nothing on a whole tile needs clipping.
        self._exact = not (rules.grout or rules.radius)

    def _each_form(self) -> Iterator[tuple[PlacedTiles, Border | None]]:
        """The tiles of each form, and the border to clip their motifs to, if they need it."""
        pieces = self._pieces
        for form, (area, tiles) in enumerate(zip(pieces.forms, pieces.members, strict=True)):
            progress.tell("Drawing motifs", form, len(pieces.forms))
            is_bare_tile = self._exact and form < len(pieces.tiles)
            yield tiles, None if is_bare_tile else Border(area, self._tolerance)

    @cached_property
    def _arcs(self) -> list[Paths]:
        return [arcs(tiles, border) for tiles, border in self._each_form()]

    @cached_property
    def _spots(self) -> dict[str, tuple[Points, Floats]]:
        """A circle on each form for the number, and then for the dot, clear of what is there."""
        names, forms = self._motifs.names, self._pieces.forms
        free = forms
        if "arcs" in names:
            flat = [to_lines(each.flattened(self._fine)) for each in self._arcs]
            bands = [shapely.MultiLineString(list(each)).buffer(self._edge * 0.06) for each in flat]
            free = shapely.difference(forms, bands)
        spots = {}
        if "numbers" in names:
            centres, radii = spots["numbers"] = self._roomiest(forms, free, _ROOM)
            if "dot" in names:
                reach = np.minimum(radii, 1.1 * _DIGITS * self._edge)
                taken = shapely.buffer(shapely.points(as_rows(centres)), reach)
                free = shapely.difference(_or_else(free, forms), taken)
                forms = _or_else(shapely.difference(forms, taken), forms)
        if "dot" in names:
            spots["dot"] = self._roomiest(forms, free, 1.5 * _DOT)
        return spots

    def _roomiest(self, forms: Geometries, free: Geometries, room: float) -> tuple[Points, Floats]:
        """The largest circle in each form's free part or, if that is under `room`, in all of it."""
        centres, radii = circles_within(_or_else(free, forms), self._fine)
        if free is not forms:  # or the search would only be repeated
            tight = radii < room * self._edge
            centres[tight], radii[tight] = circles_within(forms[tight], self._fine)
        return centres, radii

    @cached_property
    def _dots(self) -> Prototypes:
        centres, radii = self._spots["dot"]
        sizes = np.minimum(0.7 * radii, _DOT * self._edge)
        return Prototypes([circle(at, r, 4) for at, r in zip(as_rows(centres), sizes, strict=True)])

    @cached_property
    def _own(self) -> list[tuple[Prototypes, Pen]]:
        """The user's drawing on each form, a colour at a time."""
        own = self._motifs.own
        if not self._motifs.printed:
            cut = []
            for tiles, border in self._each_form():
                lines = tiles.copies([face.lines for face in own])
                cut.append(lines_within(lines, border) if border else lines)
            return [(Prototypes(cut), self._motifs.pen)]
        return [
            (Prototypes(self._fill([area for area, _ in fills])), Pen(fill=fills[0][1]))
            for fills in zip(*(face.fills for face in own), strict=True)
        ]

    def _fill(self, areas: list[Geometry]) -> list[Paths]:
        found = []
        for tiles, border in self._each_form():
            poses = zip(tiles.kinds().tolist(), tiles.turns(), tiles.places(), strict=True)
            fill = shapely.union_all([moved(areas[kind], turn, at) for kind, turn, at in poses])
            found.append(from_polygons(parts(fill & border.region if border else fill, 2)))
        return found

    @cached_property
    def _numbering(self) -> tuple[Ints, Points, Floats]:
        """Each piece's number, or 0 if it shows none; its place on the form; and its height."""
        pieces, trim = self._pieces, self._motifs.trim
        centres, radii = self._spots["numbers"]
        centres, radii = centres[pieces.form], radii[pieces.form]
        counted = pieces.numbers > 0
        if trim is not None:
            laid = pieces.in_place
            spots = shapely.points(as_rows(centres * laid.turn + laid.at))
            clear = shapely.distance(trim.boundary, spots) >= radii
            for piece in np.flatnonzero(~(clear & shapely.contains(trim, spots))).tolist():
                seen = moved(trim, 1 / laid.turn[piece], -laid.at[piece] / laid.turn[piece])
                area = area_of(pieces.forms[pieces.form[piece]] & seen)
                counted[piece] = area.area > _SHOWN * pieces.shape.area
                if counted[piece]:
                    centres[[piece]], radii[[piece]] = circles_within(np.array([area]), self._fine)
        shown: Ints = np.where(counted, np.cumsum(counted), 0)
        return shown, centres, numbers.heights(np.maximum(shown, 1), radii, _DIGITS * self._edge)

    def _numbers(self, laid: Placements, pen: Pen) -> Iterator[Mark]:
        every, spots, sizes = self._numbering
        laid = laid[every[laid.piece] > 0]
        shown, heights = every[laid.piece], sizes[laid.piece]
        centres = spots[laid.piece] * laid.turn + laid.at
        factors = heights * (1 + 0j if self._motifs.upright else laid.turn)
        write = numbers.backwards if self._motifs.from_back else numbers.strokes
        widths = np.full(len(laid), pen.width)
        if self._motifs.printed:
            # Printed digits are as bold as suits their size, in steps of half an octave.
            widths = _DIGIT_WIDTH * 2 ** (np.floor(np.log2(heights) * 2) / 2)
        for width in np.unique(widths).tolist():
            some = widths == width
            yield Mark(write(shown[some], centres[some], factors[some]), Pen(pen.stroke, width))

    def _marks(self, laid: Placements, running: Paths | None) -> Iterator[Mark]:
        motifs, pen = self._motifs, self._motifs.pen
        where = (self._pieces.form[laid.piece], laid.turn, laid.at)
        if motifs.own:
            yield from (Mark(forms.laid(*where), fill) for forms, fill in self._own)
        if "arcs" in motifs.names:
            wide = Pen(pen.stroke, _ARC_WIDTH * self._edge) if motifs.printed else pen
            yield Mark(self._arc_forms.laid(*where) if running is None else running, wide)
        inks = [(laid, pen)]
        if motifs.contrasting:
            dark = is_dark(self._pieces.tile_colours[laid.piece].packed(self._pieces.materials))
            inks = [(laid[~dark], pen), (laid[dark], Pen("#ffffff", pen.width))]
        for some, ink in inks:
            if "dot" in motifs.names:
                dots = self._dots.laid(self._pieces.form[some.piece], some.turn, some.at)
                yield Mark(dots, Pen(fill=ink.stroke) if motifs.printed else ink)
            if "numbers" in motifs.names:
                yield from self._numbers(some, ink)

    @cached_property
    def _arc_forms(self) -> Prototypes:
        return Prototypes(self._arcs)

    def layer(self, laid: Placements, running: Paths | None = None) -> list[Layer]:
        """The motif layer, unless it is empty. `running` are arcs that cross several pieces."""
        if not len(laid):
            return []
        pen, marks = self._motifs.pen, list(self._marks(laid, running))
        if not self._motifs.printed:
            progress.tell("Routing motifs")
            marks = [Mark(routed(Paths.join([mark.paths for mark in marks])), pen)]
        layer = Layer.of(MOTIF, str(pen.stroke), marks)
        return [layer] if layer.size else []

    def in_tiling(self, design: Design) -> list[Layer]:
        """The motif layer for pieces that share their lines, with arcs that run on across them."""
        running, region = None, design.layout.trimmed_to
        if "arcs" in self._motifs.names:
            running = arcs(design.tiles, Border(region, self._tolerance) if region else None)
        return self.layer(self._pieces.in_place, running)

    def warnings(self, legible: float = _LEGIBLE) -> Iterator[Diagnostic]:
        if "numbers" not in self._motifs.names:
            return
        shown, _, heights = self._numbering
        if small := int((heights[shown > 0] < legible).sum()):
            yield diagnostic(
                "small-numbers",
                "motif",
                "{count} of the numbers are under {height} high, to fit their pieces. Larger "
                "tiles or a larger {--min-piece} make room.",
                count=small,
                height=Length(legible),
            )
