"""Instancing: a few drawings, each copied to many places."""

from collections.abc import Sequence

import numpy as np

from .paths import Paths, ranges
from .plane import Ints, Points, as_points, as_rows


class Prototypes:
    def __init__(self, drawings: Sequence[Paths]) -> None:
        joined = Paths.join(drawings)
        self._points, self._kinds = as_points(joined.points), joined.kinds
        #: The number of points, and of paths, in each.
        self.sizes = np.array([len(each.kinds) for each in drawings], dtype=np.intp)
        self.counts = np.array([len(each) for each in drawings], dtype=np.intp)
        self._starts = np.cumsum(self.sizes) - self.sizes

    def laid(self, which: Ints, factor: Points, at: Points) -> Paths:
        """A copy of each chosen drawing, turned and scaled by its factor, and then moved."""
        sizes = self.sizes[which]
        index = ranges(self._starts[which], sizes)
        points = self._points[index] * factor.repeat(sizes) + at.repeat(sizes)
        laid = Paths(as_rows(points), self._kinds[index])
        # Vector instructions may round equal points apart, and a closed path has to stay closed.
        first, last = laid.offsets[:-1], laid.offsets[1:] - 1
        closed = self._points[index[first]] == self._points[index[last]]
        laid.points[last[closed]] = laid.points[first[closed]]
        return laid
