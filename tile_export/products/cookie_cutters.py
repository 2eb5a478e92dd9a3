"""Cookie cutters: the wall around one tile, on a lip that lies outside it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..design.piece_set import PieceSet
from ..geometry.mesh import Extrusion, Recess
from ..geometry.polygons import Geometries, without_holes
from .lattice import Rings
from .report import Report
from .solids import Solids

#: In mm.
LIP_WIDTH = 4.0
# A lip is this thick, but no more than a third of the cutter's height.
_LIP_THICKNESS = 1.6


@dataclass(frozen=True)
class LippedRings(Rings):
    """Each form is all that a cutter covers of the bed: its wall and its lip."""

    @cached_property
    def walls(self) -> Geometries:
        return self.bars.rings(self.design.layout.shape)

    @cached_property
    def pieces(self) -> PieceSet:
        outsides = without_holes(self.walls)
        lips = without_holes(np.asarray(shapely.buffer(outsides, LIP_WIDTH)))
        forms = shapely.difference(lips, shapely.difference(outsides, self.walls))
        return self._set_of(forms, self.loose.pieces.form)


@dataclass(frozen=True)
class CookieCutters(Solids):
    """They are printed lip down and used lip up, so they are made for the mirror image."""

    arrangement: LippedRings

    def _extrusion(self, piece: int, turn: complex) -> Extrusion:
        form = self.arrangement.pieces.form[piece]
        area = self.arrangement.pieces.forms[form]
        above_lip = area.envelope.buffer(1) - without_holes(self.arrangement.walls)[form]
        depth = self.thickness - min(_LIP_THICKNESS, self.thickness / 3)
        return Extrusion(area, self.thickness, Recess(above_lip, depth))

    def report(self, planned: Report) -> Report:
        """The shapes are named for what they cut, and not for their mirror images."""
        report, shape = super().report(planned), self.arrangement.design.layout.shape
        if not report.shapes:
            return report
        names = replace(shape, mirrored=not shape.mirrored).names
        return replace(report, shapes=dict(zip(names, report.shapes.values(), strict=True)))
