"""What a design asks of its stock: each piece's sort, and the margins that it leaves."""

import numpy as np
import shapely

from ..design.cut_outlines import CutOutlines
from ..design.fragility import first_of
from ..design.piece_set import PieceSet
from ..diagnostics import diagnostic
from ..geometry.plane import Ints, Points
from .blank import Blank, PartType
from .fitting import Fit, fit_on
from .patterns import WholeTiles
from .stock import Stock


def _grains(design: PieceSet) -> Points:
    """Each piece's turn in the design. Spares share out those of the tiles they stand in for."""
    turns = np.r_[design.in_place.turn, np.zeros(design.spare.sum())]
    kinds = design.tile_colours.number * len(design.forms) + design.form
    for kind in np.unique(kinds[design.spare]):
        theirs = turns[(kinds == kind) & ~design.spare]
        theirs = theirs[np.argsort(_axes(theirs), kind="stable")]
        spares = np.flatnonzero((kinds == kind) & design.spare)
        turns[spares] = theirs[(2 * np.arange(len(spares)) + 1) * len(theirs) // (2 * len(spares))]
    return np.asarray(turns)


def _axes(turns: Points) -> Ints:
    """In whole degrees, alike for opposite turns. Those of tiles differ by 30° or more."""
    return np.asarray(np.degrees(np.angle(turns / turns[:1])).round().astype(np.intp) % 180)


class Demand:
    """Refuses a design with a piece that does not fit."""

    def __init__(self, outlines: CutOutlines, tiles: WholeTiles, stock: Stock) -> None:
        self.design = design = outlines.pieces
        tolerance = tiles.tolerance
        self._stock = stock
        grains = (
            _grains(design) * stock.grain_direction
            if stock.grain
            else np.ones(len(design), complex)
        )
        axes = np.zeros(len(design), np.intp)
        axes[design.whole] = _axes(grains[design.whole])
        #: Each piece's sort. Those of whole tiles come first.
        _, self._first, self.sort = np.unique(
            design.form * 180 + axes, return_index=True, return_inverse=True
        )
        self.sorts = [
            PartType(
                tiles.blanks[form]
                if form < len(tiles.blanks)
                else Blank.of(outlines, form, stock.gap, tolerance),
                grain if stock.grain else None,
            )
            for form, grain in zip(
                design.form[self._first].tolist(), grains[self._first].tolist(), strict=True
            )
        ]
        #: The margins of each sort's sheets: at the sides, and at the top and bottom.
        self.margins = [(stock.margin, stock.margin)] * len(self.sorts)
        boxes = shapely.bounds(outlines.areas[design.form[self._first]])
        spans = np.hypot(*(boxes[:, 2:] - boxes[:, :2]).T) + 2 * tolerance
        # The largest comes first, so that a refusal's remedy serves for all.
        large = np.flatnonzero(spans > min(stock.size) - 2 * stock.margin)
        for sort in large[np.argsort(-spans[large])].tolist():
            self.margins[sort] = self.alone(sort).margins

    def alone(self, number: int) -> Fit:
        """How a piece of this sort lies on an empty sheet."""
        sort, piece = self.sorts[number], self._first[number]
        what = diagnostic("whole-tile", None, "A whole tile")
        if not self.design.whole[piece]:
            place = first_of([self.design.forms[self.design.form[piece]]])
            what = diagnostic("trimmed-piece", None, "The trimmed piece at {place}", place=place)
        return fit_on(self._stock, sort.blank.hull, sort.grain, what)
