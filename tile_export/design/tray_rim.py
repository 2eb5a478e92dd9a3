"""The tray around separate pieces."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.drawing import Layer, Pen
from ..geometry.paths import Paths
from ..geometry.polygons import Geometry, area_of, from_polygons, moved, offset, parts
from ..route.frame import holes_and_frame
from ..shape.placed_tiles import PlacedTiles
from .partition import PieceRules
from .rounding import rounded
from .tile_selection import area_under


@dataclass(frozen=True)
class TrayRim:
    outline: Geometry
    #: The room for the pieces, with half a joint to spare.
    pocket: Geometry
    #: A point z of the design has come to lie at z * turn + at.
    turn: complex = 1
    at: complex = 0

    def moved(self, turn: complex, at: complex) -> "TrayRim":
        return TrayRim(moved(self.outline, turn, at), moved(self.pocket, turn, at), turn, at)

    def lines(self, pen: Pen, hole_pen: Pen, frame_pen: Pen | None, kerf: float) -> list[Layer]:
        """The pocket frees the waste around the pieces, and the frame comes last."""
        pocket = offset(np.array([self.pocket]), -kerf / 2)
        rings = [each.points for each in from_polygons(parts(pocket, 2)).reversed().each()]
        holes, frame = holes_and_frame(self.outline if frame_pen else None)
        layers = [
            Layer.lines("holes", holes, hole_pen),
            Layer.lines("pocket", Paths.lines(rings), pen),
            *([Layer.lines("frame", frame, frame_pen)] if frame_pen else []),
        ]
        return [layer for layer in layers if layer.size]

    @property
    def area(self) -> Geometry:
        return area_of(shapely.difference(self.outline, self.pocket))


def rim_around(placed: PlacedTiles, outline: Geometry, rules: PieceRules) -> TrayRim:
    pocket = offset(np.array([area_under(placed, rules.tolerance)]), rules.grout / 2)
    pocket = rounded(pocket, rules.radius, rules.tolerance)[0]
    # Whatever the joint has cut off from the rim becomes part of the pocket.
    rest = parts(shapely.difference(outline, pocket), 2)
    loose = rest[~shapely.dwithin(rest, outline.boundary, rules.tolerance)]
    return TrayRim(outline, area_of(shapely.union_all([pocket, *loose])))
