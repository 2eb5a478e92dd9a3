"""Sheets of separate, closed pieces."""

import math
from dataclasses import dataclass

import numpy as np

from .. import limits, progress
from ..errors import RequestError
from ..geometry.drawing import Layer, Mark
from ..geometry.paths import CONTROL, Paths
from ..geometry.polygons import Geometry
from .division import Cutting
from .gaps import leave_gap
from .kerf import grown
from .packing import pack


@dataclass(frozen=True)
class Loose:
    #: None fills one sheet.
    count: int | None
    gap: float
    kerf: float


def _with_tabs(outline: Paths, length: float) -> Paths:
    """The outline as two open paths, between tabs on opposite sides."""
    on = np.flatnonzero(outline.kinds != CONTROL)
    middle = on[len(on) // 2]
    second = Paths(outline.points[middle:], np.r_[outline.kinds[:1], outline.kinds[middle + 1 :]])
    first = Paths(outline.points[: middle + 1], outline.kinds[: middle + 1])
    (a, b), (c, d) = leave_gap(first, length), leave_gap(second, length)
    return Paths.join([Paths.join([b, c]).chained(), Paths.join([d, a]).chained()])


def loose_pieces(
    tile: Paths, sheet: Geometry, loose: Loose, how: Cutting
) -> tuple[list[Layer], int]:
    """A layer for each sheet, and the number of pieces."""
    progress.tell("Packing pieces")
    outline = grown(tile, loose.kerf, how.tolerance)
    packing = pack(outline, sheet, loose.gap, how.tolerance)
    each = len(packing.positions)
    if not each:
        raise RequestError(
            "Not one of the --pieces fits on this sheet. Use a shorter --edge, a larger --clip or "
            "a smaller --margin."
        )
    count = loose.count or each
    if count > each * limits.SHEETS:
        raise RequestError(
            f"--pieces {count} needs {math.ceil(count / each):,} sheets of {each}, and the limit "
            f"is {limits.SHEETS}. Use a larger --clip or fewer pieces."
        )
    paths = (_with_tabs(outline, how.tabs) if how.tabs else outline).transformed(packing.turn)
    sheets = (packing.first(count - done) for done in range(0, count, each))
    marks = [Mark(paths, how.pen, at) for at in sheets]
    return [Layer.of("pieces", str(how.pen.stroke), [mark]) for mark in marks], count
