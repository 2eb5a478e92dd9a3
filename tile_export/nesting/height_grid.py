"""A grid of narrow columns, in which a shape is its lowest and highest level in each column.

Levels are integers, which are quick and compare alike on every processor.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.plane import Ints, Points

#: The units of height in a column's width.
LEVELS = 2


def sliding_windows(heights: Ints, width: int) -> Ints:
    """A writable sliding window view along the last axis, without the overhead of NumPy's own."""
    shape = (*heights.shape[:-1], heights.shape[-1] - width + 1, width)
    return np.ndarray(shape, heights.dtype, heights, strides=(*heights.strides, heights.itemsize))


@dataclass(frozen=True)
class HeightGrid:
    column_width: float
    #: No sheet or shape is longer than this.
    longest: float

    @cached_property
    def level(self) -> float:
        return self.column_width / LEVELS

    @cached_property
    def infinity(self) -> int:
        """A level over twice any height. The sum of two still fits in `dtype`."""
        return 16_000 if self.longest / self.level < 7900 else 1_000_000_000

    @cached_property
    def dtype(self) -> np.dtype[np.signedinteger]:
        return np.min_scalar_type(-2 * self.infinity)

    def heights(self, rings: Points) -> tuple[Ints, Ints]:
        """Each ring's lowest and highest level in each column, which are infinite beside it.

        The rings are rows of points that are right of the origin, and less than a column apart.
        """
        column = (rings.real / self.column_width).round(6).astype(np.intp)
        levels = (rings.imag / self.level).round(6)
        low, high = np.floor(levels).astype(self.dtype), np.ceil(levels).astype(self.dtype)
        low = np.minimum(low[:, :-1], low[:, 1:]).ravel()
        high = np.maximum(high[:, :-1], high[:, 1:]).ravel()
        bottoms = np.full((len(rings), column.max() + 1), self.infinity, self.dtype)
        tops = -bottoms
        # Each short segment counts, in full, for the columns at both of its ends.
        cells = column + bottoms.shape[1] * np.arange(len(rings))[:, None]
        for ends in (cells[:, :-1].ravel(), cells[:, 1:].ravel()):
            np.minimum.at(bottoms.ravel(), ends, low)
            np.maximum.at(tops.ravel(), ends, high)
        return bottoms, tops
