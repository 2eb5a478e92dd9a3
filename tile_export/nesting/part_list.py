"""Group a design's pieces into part types, and find the margins that each type leaves."""

import numpy as np
import shapely

from ..design.fragility import first_of
from ..design.piece_set import PieceSet
from ..diagnostics import Diagnostic, diagnostic
from ..geometry.plane import Ints, Points
from .fitting import Item, fit_all
from .part import Parts, PartType
from .stock import Stock


def _design_turns(pieces: PieceSet) -> Points:
    """Each piece's turn in the design. Spares take the turns of their tiles, in proportion."""
    turns = np.r_[pieces.in_place.turn, np.zeros(pieces.spare.sum())]
    kinds = pieces.tile_colours.number * len(pieces.forms) + pieces.form
    for kind in np.unique(kinds[pieces.spare]):
        laid = turns[(kinds == kind) & ~pieces.spare]
        laid = laid[np.argsort(_axes(laid), kind="stable")]
        spares = np.flatnonzero((kinds == kind) & pieces.spare)
        turns[spares] = laid[(2 * np.arange(len(spares)) + 1) * len(laid) // (2 * len(spares))]
    return np.asarray(turns)


def _axes(turns: Points) -> Ints:
    """Whole degrees from the first turn, equal for opposite turns."""
    return np.asarray(np.degrees(np.angle(turns / turns[:1])).round().astype(np.intp) % 180)


class PartList:
    """Refuses a design with a piece that does not fit the stock."""

    def __init__(self, parts: Parts, stock: Stock) -> None:
        self.pieces = pieces = parts.outlines.pieces
        grains = np.ones(len(pieces), complex)
        if stock.grain:
            grains = _design_turns(pieces) * stock.grain_direction
        axes = np.zeros(len(pieces), np.intp)
        axes[pieces.whole] = _axes(grains[pieces.whole])
        #: The number of each piece's type. The types of whole tiles come first.
        _, samples, self.type_of = np.unique(
            pieces.form * 180 + axes, return_index=True, return_inverse=True
        )
        forms = pieces.form[samples]
        self.types = [
            PartType(parts.of_form(form), grain if stock.grain else None)
            for form, grain in zip(forms.tolist(), grains[samples].tolist(), strict=True)
        ]
        boxes = shapely.bounds(parts.outlines.areas[forms])
        #: No part of each type is longer than this, in any direction.
        self.diagonals = np.hypot(*(boxes[:, 2:] - boxes[:, :2]).T) + 2 * parts.tolerance
        large = np.flatnonzero(self.diagonals > min(stock.size) - 2 * stock.margin).tolist()
        items = [
            Item(self.types[each].part.hull, self.types[each].grain, self._name(forms[each]))
            for each in large
        ]
        #: The margins of each type's sheets: at the sides, and at the top and bottom.
        self.margins = [(stock.margin, stock.margin)] * len(self.types)
        for number, found in zip(large, fit_all(stock, items), strict=True):
            self.margins[number] = found.margins

    def _name(self, form: int) -> Diagnostic:
        if form < len(self.pieces.tiles):
            return diagnostic("whole-tile", None, "A whole tile")
        place = first_of([self.pieces.forms[form]])
        return diagnostic("trimmed-piece", None, "The trimmed piece at {place}", place=place)
