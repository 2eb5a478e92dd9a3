"""A user's drawing for the face of a tile."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.paths import Paths
from ..geometry.plane import Floats
from ..geometry.polygons import Geometry, parts


@dataclass(frozen=True)
class TileArt:
    """A motif, clipped to an unrotated tile at the origin."""

    #: Its strokes, and the outlines of its fills.
    lines: Paths
    #: The areas that it paints, from the bottom up, each with its colour.
    fills: Sequence[tuple[Geometry, str]]

    def transformed(self, matrix: Floats) -> "TileArt":
        fills = [(shapely.transform(area, lambda xy: xy @ matrix), ink) for area, ink in self.fills]
        return TileArt(self.lines.transformed(matrix), fills)

    def size(self, printed: bool) -> tuple[int, int]:
        """How many points and paths it has, as fills if it is printed, and else as lines."""
        if not printed:
            return len(self.lines.points), len(self.lines)
        areas = parts(np.array([area for area, _ in self.fills], dtype=object), 2)
        return int(shapely.get_num_coordinates(areas).sum()), len(areas)
