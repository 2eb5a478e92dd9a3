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
    """On an unturned tile at the origin, and within it."""

    #: Its strokes, and the outlines of its fills.
    lines: Paths
    #: What it paints, from the bottom up, and in which colour.
    coats: Sequence[tuple[Geometry, str]]

    def transformed(self, matrix: Floats) -> "TileArt":
        coats = [(shapely.transform(area, lambda xy: xy @ matrix), hue) for area, hue in self.coats]
        return TileArt(self.lines.transformed(matrix), coats)

    def size(self, printed: bool) -> tuple[int, int]:
        """Its points and its paths."""
        if not printed:
            return len(self.lines.points), len(self.lines)
        areas = parts(np.array([area for area, _ in self.coats], dtype=object), 2)
        return int(shapely.get_num_coordinates(areas).sum()), len(areas)
