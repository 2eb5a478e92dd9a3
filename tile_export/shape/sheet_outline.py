"""The outline of the finished sheet."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely

from ..diagnostics import Diagnostic
from ..geometry.paths import Paths, circle, rectangle
from ..geometry.plane import Floats
from ..geometry.polygons import Geometry


def _area(ring: Floats) -> Geometry:
    return shapely.make_valid(shapely.Polygon(ring), method="structure")


@dataclass(frozen=True, eq=False)
class SheetOutline:
    """An area whose bounding box, from the origin, is the page."""

    #: The area, with its curves flattened to a tolerance.
    polygon: Callable[[float], Geometry]
    width: float
    height: float
    #: Set if it came from a file whose size is unlikely. See `error_context`.
    unlikely: Diagnostic | None = None

    @staticmethod
    def around(outline: Paths) -> "SheetOutline":
        """The sheet inside one closed path, moved to the origin."""
        low, high = outline.bounds()
        width, height = np.round(high - low, 6).tolist()

        def polygon(tolerance: float) -> Geometry:
            points = outline.moved(-low).flattened(tolerance).points
            return _area(np.clip(points, 0, [width, height]))

        return SheetOutline(polygon, width, height)


def rectangular(width: float, height: float) -> SheetOutline:
    return SheetOutline(lambda _: _area(rectangle(0, 0, width, height).points), width, height)


def _circle(diameter: float) -> SheetOutline:
    # With 24 cubics the radius is right to one part in a hundred million.
    return SheetOutline.around(circle((0, 0), diameter / 2, cubics=24))


def _hexagon(width: float) -> SheetOutline:
    """`width` from corner to corner, with flat sides at the top and bottom."""
    angles = np.arange(7) % 6 * math.pi / 3
    corners: Floats = np.stack([np.cos(angles), np.sin(angles)], axis=1) * width / 2
    return SheetOutline.around(Paths.lines([corners]))


SHAPES: dict[str, Callable[[float], SheetOutline]] = {"circle": _circle, "hexagon": _hexagon}
