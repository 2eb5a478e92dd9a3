"""Squares that follow the datum lines, named as on a street map. A1 is at the top left."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.plane import Floats, Points

#: In mm on the paper: a strip that is narrower has no room for a name.
NARROWEST_STRIP = 5.0
_SMALLEST_SQUARE = 24.0
# Without I and O, which look like digits.
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"


def round_length(least: float) -> float:
    """The shortest length from `least` up that is 1, 2, 2.5 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(each * power for each in (1, 2, 2.5, 5, 10) if each * power >= least * (1 - 1e-9))


def _letters(column: int) -> str:
    before, last = divmod(column, len(_LETTERS))
    return (_letters(before - 1) if before else "") + _LETTERS[last]


@dataclass(frozen=True)
class ReferenceGrid:
    #: The floor's lowest and highest corner.
    box: Floats
    origin: complex
    #: Of the maps.
    scale: float

    @property
    def spacing(self) -> float:
        return round_length(_SMALLEST_SQUARE / self.scale)

    @cached_property
    def lines(self) -> list[Floats]:
        """The x of each upright line, and the y of each level one.

        None is close to a side of the floor, so a thin strip there belongs to the next square.
        """
        inner = self.box + np.array([[1], [-1]]) * NARROWEST_STRIP / self.scale
        origin = (self.origin.real, self.origin.imag)
        first, last = (inner - origin) / self.spacing
        steps = map(np.arange, np.ceil(first), np.floor(last) + 1)
        return [start + each * self.spacing for start, each in zip(origin, steps, strict=True)]

    def squares(self, points: Points) -> list[tuple[str, str]]:
        """The letter and the number of each point's square."""
        columns = np.searchsorted(self.lines[0], points.real).tolist()
        rows = (len(self.lines[1]) + 1 - np.searchsorted(self.lines[1], points.imag)).tolist()
        return [(_letters(column), str(row)) for column, row in zip(columns, rows, strict=True)]
