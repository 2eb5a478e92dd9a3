"""Squares that follow the datum lines, named as on a street map. A1 is at the top left."""

import math

import numpy as np

from ..geometry.plane import Floats, Points
from ..printing.split_pages import letters

#: In mm on the paper: a strip that is narrower has no room for a name.
NARROWEST_STRIP = 5.0
_SMALLEST_SQUARE = 24.0
# Without I and O, which look like digits.
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"


def round_length(least: float) -> float:
    """The shortest length from `least` up that is 1, 2, 2.5 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(each * power for each in (1, 2, 2.5, 5, 10) if each * power >= least * (1 - 1e-9))


class ReferenceGrid:
    def __init__(self, box: Floats, origin: complex, scale: float) -> None:
        """Takes the floor's box, the point where the datum lines cross, and the maps' scale."""
        self.spacing = round_length(_SMALLEST_SQUARE / scale)
        #: The x of each upright line, and the y of each level one.
        self.lines: list[Floats] = []
        # None is close to a side of the floor, so a thin strip there belongs to the next square.
        inner = box + np.array([[1], [-1]]) * NARROWEST_STRIP / scale
        for start, sides in zip((origin.real, origin.imag), inner.T, strict=True):
            first, last = (sides - start) / self.spacing
            self.lines.append(start + np.arange(np.ceil(first), np.floor(last) + 1) * self.spacing)

    def squares(self, points: Points) -> list[tuple[str, str]]:
        """The letter and the number of each point's square."""
        columns = np.searchsorted(self.lines[0], points.real).tolist()
        rows = (len(self.lines[1]) + 1 - np.searchsorted(self.lines[1], points.imag)).tolist()
        return [(letters(x, _LETTERS), str(y)) for x, y in zip(columns, rows, strict=True)]
