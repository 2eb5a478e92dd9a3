"""Pieces as closed outlines: lines to cut, or fills."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.instancing import Prototypes
from ..geometry.ordering import nearest_first
from ..geometry.paths import START, Paths
from ..geometry.plane import Ints, as_rows, rotation
from ..geometry.polygons import Geometries, each_from_polygons, from_polygons, parts, to_polygons
from ..route.path_gaps import with_tabs
from .grout import inset_by_grout
from .kerf import grown, grown_areas
from .palettes import PLAIN, Material
from .partition import PieceRules
from .piece_set import PieceSet, Placements

_BATCH_POINTS = 200_000


@dataclass(frozen=True)
class _Copies:
    """Copies of some forms, which are made a batch at a time as they are read."""

    forms: Prototypes
    form: Ints
    laid: Placements
    pen: Pen

    def __iter__(self) -> Iterator[Mark]:
        batch = np.cumsum(self.forms.sizes[self.form]) // _BATCH_POINTS
        for some in np.split(np.arange(len(batch)), np.flatnonzero(np.diff(batch)) + 1):
            laid = self.laid[some]
            yield Mark(self.forms.laid(self.form[some], laid.turn, laid.at), self.pen)


def _to_cut(rings: Paths, tabs: float) -> Paths:
    """A piece's rings in cutting order: holes first, since the outline frees the piece."""
    outer, *holes = (Paths(each.points, np.r_[START, each.kinds[1:]]) for each in rings.each())
    return Paths.join([*holes, with_tabs(outer, tabs) if tabs else outer])


def _within(areas: Geometries, room: Geometries, tolerance: float) -> Geometries:
    """Clip grown pieces to their room, or a mitre could reach into the next piece."""
    left = (parts(each, 2) for each in shapely.intersection(areas, room))
    largest = np.array([each[shapely.area(each).argmax()] for each in left], dtype=object)
    return np.asarray(shapely.simplify(largest, tolerance / 10))


@dataclass(frozen=True)
class CutOutlines:
    """The lines that the beam follows round a set's forms, half a kerf outside them."""

    pieces: PieceSet
    #: Each form's lines, and the area within them.
    rings: Sequence[Paths]
    areas: Geometries
    #: The space between them where two pieces lie in their places.
    joint: float

    @staticmethod
    def around(pieces: PieceSet, rules: PieceRules, kerf: float) -> "CutOutlines":
        joint, wholes = rules.grout - kerf, len(pieces.tiles)
        tiles = Paths.join([grown(tile, kerf, rules.tolerance) for tile in pieces.tiles])
        others = grown_areas(pieces.forms[wholes:], kerf, rules.tolerance)
        if kerf and joint > 0 and not rules.radius:
            room = inset_by_grout(pieces.cells, joint)
            tiles = from_polygons(_within(to_polygons(tiles), room[:wholes], rules.tolerance))
            others = _within(others, room[wholes:], rules.tolerance)
        rings = [*tiles.each(), *each_from_polygons(others)]
        areas = np.r_[to_polygons(tiles.flattened(rules.tolerance / 2)), others]
        return CutOutlines(pieces, rings, areas, joint)

    def to_cut(self, tabs: float) -> Prototypes:
        return Prototypes([_to_cut(each, tabs) for each in self.rings])

    def in_cutting_order(self, laid: Placements) -> Placements:
        """The pieces in an order with little travel, and one with a hole after any within it."""
        form = self.pieces.form[laid.piece]
        starts = np.array([complex(*self.rings[each].points[0]) for each in form.tolist()])
        starts = starts * laid.turn + laid.at
        order, _ = nearest_first(starts, starts)
        areas = self.areas[form[order]]
        around = np.where(shapely.get_num_interior_rings(areas), shapely.bounds(areas)[:, 2], -1)
        return laid[order[np.argsort(around, kind="stable")]]

    def lines(self, laid: Placements, forms: Prototypes, pen: Pen) -> Layer:
        """A layer of cuts for pieces of one colour, in the order given. `forms` are `to_cut`'s."""
        form, materials = self.pieces.form[laid.piece], self.pieces.materials
        number = int(self.pieces.tile_colours.number[laid.piece[0]])
        return Layer(
            self._name(number),
            materials[number].colour if materials else str(pen.stroke),
            _Copies(forms, form, laid, pen),
            int(forms.counts[form].sum()),
        )

    def _name(self, number: int) -> str:
        materials = self.pieces.materials
        return materials[number].layer(number) if materials else "pieces"

    def _filled(self, laid: Placements, pen: Pen) -> Iterator[Mark]:
        """Fills for the whole tiles, with one outline for all of one turn, and then the rest."""
        form, whole = self.pieces.form[laid.piece], self.pieces.whole[laid.piece]
        tile_colours = self.pieces.tile_colours
        degrees = np.degrees(np.angle(laid.turn)).round(9) % 360
        for kind, turn in np.unique(np.c_[form, degrees][whole], axis=0).tolist():
            alike, outline = laid[(form == kind) & (degrees == turn)], self.rings[int(kind)]
            turned = outline.transformed(rotation(turn))
            yield Mark(turned, pen, as_rows(alike.at), tile_colours[alike.piece].tints)
        others, forms = laid[~whole], Prototypes([self.rings[each] for each in form[~whole]])
        paths = forms.laid(np.arange(len(others)), others.turn, others.at)
        yield Mark(paths, pen, tints=tile_colours[others.piece].tints)

    def fills(self, laid: Placements, pen: Pen, plain: str = PLAIN) -> list[Layer]:
        """A layer for each colour. A pen with a width and no colour takes that of the fill."""
        layers = []
        for number, material in enumerate(self.pieces.materials or (Material(plain),)):
            own = laid[self.pieces.tile_colours.number[laid.piece] == number]
            stroke = pen.stroke or (material.colour if pen.width else None)
            marks = self._filled(own, Pen(stroke, pen.width, material.colour))
            layers.append(Layer.of(self._name(number), material.colour, marks))
        return [layer for layer in layers if layer.size]
