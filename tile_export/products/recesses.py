"""What is sunk into printed pieces: motifs as grooves in the top, and magnets in the underside."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ..design.partition import PieceRules
from ..design.piece_set import PieceSet, Placements
from ..diagnostics import Diagnostic
from ..geometry.drawing import MOTIF, Layer, Mark, Pen
from ..geometry.mesh import Recess
from ..geometry.plane import Floats, Points
from ..geometry.polygons import Geometries, Geometry, circles_within, moved, to_lines, to_polygons
from ..motifs.motifs import Motifs
from ..motifs.placement import MotifPlacer

# Lengths are in mm, and suit a nozzle of 0.4 and layers of 0.2.
NOZZLE = 0.4
#: A groove is at least two lines of plastic wide, and so is the wall around a magnet.
GROOVE_WIDTH = MAGNET_WALL = 2 * NOZZLE
# Grooved digits that are lower than this run together.
_LEGIBLE_DIGITS = 3.0
_GROOVE_INK = "#3a3f42"
# A groove's curves are flattened to this.
_TOLERANCE = 0.03
_MAGNET_SIDES = 48
# The corners of a pocket lie outside its circle, so that the sides clear the magnet.
_CORNER_RADIUS = 1 / math.cos(math.pi / _MAGNET_SIDES)


class Grooves:
    """Built-in motifs are as bold as in print. A user's drawing is grooved along its lines."""

    def __init__(self, pieces: PieceSet, motifs: Motifs, rules: PieceRules) -> None:
        motifs = replace(motifs, pen=Pen(_GROOVE_INK, GROOVE_WIDTH), contrasting=False)
        self._built_in = MotifPlacer(pieces, replace(motifs, own=(), printed=True), rules)
        self._placers = [self._built_in]
        if motifs.own:
            drawing = replace(motifs, names=(), printed=False)
            self._placers.append(MotifPlacer(pieces, drawing, rules))

    def _marks(self, laid: Placements) -> Iterator[Mark]:
        for layer in (layer for placer in self._placers for layer in placer.layer(laid)):
            for mark in layer.marks:
                ink, width = mark.pen.stroke or mark.pen.fill, max(mark.pen.width, GROOVE_WIDTH)
                yield replace(mark, pen=replace(mark.pen, stroke=ink, width=width))

    def layer(self, laid: Placements) -> Layer:
        """The grooves as lines, for the view from above."""
        return Layer.of(MOTIF, _GROOVE_INK, self._marks(laid))

    def area(self, piece: int, turn: complex) -> Geometry:
        """A piece's grooves on its unturned form. Numbers may stand upright after the `turn`."""
        areas = []
        for mark in self._marks(Placements(np.array([piece]), np.array([turn]), np.array([0j]))):
            flat = mark.paths.flattened(_TOLERANCE)
            shapes = to_polygons(flat) if mark.pen.fill else to_lines(flat)
            areas += list(shapely.buffer(shapes, mark.pen.width / 2, quad_segs=3))
        return moved(shapely.union_all(areas), 1 / turn, 0)

    def warnings(self) -> Iterator[Diagnostic]:
        return self._built_in.warnings(_LEGIBLE_DIGITS)


def room_for_magnets(forms: Geometries, edge: float) -> tuple[Points, Floats]:
    """The best place for a magnet in each form, and the largest diameter that fits there."""
    centres, radii = circles_within(forms, max(0.02, edge / 500))
    return centres, 2 * (radii - MAGNET_WALL) / _CORNER_RADIUS


def magnet_pockets(pieces: PieceSet, diameter: float, depth: float) -> list[Recess | None]:
    """Each form's pocket, or None if it has no room."""
    centres, largest = room_for_magnets(pieces.forms, pieces.shape.edge)
    points = shapely.points(centres.real, centres.imag)
    discs = shapely.buffer(points, diameter / 2 * _CORNER_RADIUS, quad_segs=_MAGNET_SIDES // 4)
    rows = zip(np.asarray(discs), (largest >= diameter).tolist(), strict=True)
    return [Recess(disc, depth) if fits else None for disc, fits in rows]
