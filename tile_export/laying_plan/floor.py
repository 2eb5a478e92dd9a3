"""The floor that a laying plan describes: its pieces, walls and stock.

Points are complex. A box is an array of its lowest and its highest corner.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..design.cut_outlines import CutOutlines
from ..design.palettes import PLAIN, Material
from ..design.partition import PieceRules
from ..design.piece_set import PieceSet, Placements
from ..geometry.plane import Floats, Ints, Points, as_rows
from ..geometry.polygons import Geometry, circles_within, each_from_polygons, moved
from ..nesting.stock import Stock


@dataclass(frozen=True)
class LaidFloor:
    outlines: CutOutlines
    #: The sheet's outline. A whole S_n has none.
    outline: Geometry | None
    #: The area of a tray's rim.
    rim: Geometry | None
    rules: PieceRules
    stock: Stock
    #: The pieces on each sheet, by the end of its file's name, such as "oak-2". A tray's has none.
    sheets: Mapping[str, Ints]
    #: Whether the numbers are marked on the pieces, and whether they are cut from behind.
    marked: bool
    from_back: bool

    @property
    def pieces(self) -> PieceSet:
        return self.outlines.pieces

    @property
    def materials(self) -> tuple[Material, ...]:
        return self.pieces.materials or (Material(PLAIN, "Tiles"),)

    @cached_property
    def centres(self) -> Points:
        """The centre of the largest circle in each laid piece, where its number is written."""
        pieces, laid = self.pieces, self.pieces.in_place
        of_forms, _ = circles_within(pieces.forms, pieces.shape.edge / 50)
        return of_forms[pieces.form[laid.piece]] * laid.turn + laid.at

    @cached_property
    def _piece_span(self) -> float:
        """No point of a piece is further than this from its centre."""
        sides = np.ptp(shapely.bounds(self.pieces.forms).reshape(-1, 2, 2), axis=1)
        return float(np.hypot(*sides.T).max())

    def centred_in(self, box: Floats, beyond: float = 0.0) -> Ints:
        """The pieces whose centres lie in a box, or no more than `beyond` outside it."""
        rows = as_rows(self.centres)
        return np.flatnonzero(((rows >= box[0] - beyond) & (rows <= box[1] + beyond)).all(axis=1))

    def near(self, box: Floats) -> Ints:
        """The pieces that may reach into a box."""
        return self.centred_in(box, self._piece_span)

    def area(self, piece: int) -> Geometry:
        laid = self.pieces.in_place
        return moved(self.pieces.forms[self.pieces.form[piece]], laid.turn[piece], laid.at[piece])

    def simplified(self, laid: Placements, tolerance: float) -> CutOutlines:
        """These pieces' outlines with no finer detail, since a map shows far less than is cut."""
        forms, rings = np.unique(self.pieces.form[laid.piece]), list(self.outlines.rings)
        areas = self.outlines.areas[forms]
        simple = shapely.simplify(areas, tolerance, preserve_topology=False)
        usable = shapely.get_type_id(simple) == shapely.GeometryType.POLYGON
        areas = np.where(usable & ~shapely.is_empty(simple), simple, areas)
        for form, paths in zip(forms.tolist(), each_from_polygons(areas), strict=True):
            rings[form] = paths
        return replace(self.outlines, rings=rings)

    @cached_property
    def room(self) -> Geometry:
        """What distances are measured to: the outline, or else the box around the pieces."""
        if self.outline is not None:
            return self.outline
        x, y, near = self.centres.real, self.centres.imag, self._piece_span
        inward = np.min([x - x.min(), x.max() - x, y - y.min(), y.max() - y], axis=0)
        outermost = [self.area(piece) for piece in np.flatnonzero(inward <= near).tolist()]
        return shapely.box(*shapely.total_bounds(outermost))

    @cached_property
    def box(self) -> Floats:
        return np.reshape(self.room.bounds, (2, 2))

    @property
    def wall_word(self) -> str:
        """What the plan calls the room's border."""
        return "wall" if self.outline is not None and self.rim is None else "edge"

    @property
    def decimals(self) -> int:
        """Distances are given to a twentieth of a tile's edge or better, and at least in mm."""
        return max(0, math.ceil(math.log10(20 / self.pieces.shape.pitch)))

    def format_mm(self, length: float, finer: int = 0) -> str:
        """A length without its unit, and with `finer` decimals more than usual."""
        return f"{length:.{self.decimals + finer}f}"
