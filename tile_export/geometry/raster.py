"""A picture laid over a design, and copies of it on a page. Pillow is loaded only when used."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
import shapely

from .plane import Box, Floats, as_points, as_rows
from .polygons import Geometry

if TYPE_CHECKING:
    from PIL.Image import Image


@dataclass(frozen=True, eq=False)
class Raster:
    """An image, and where it lies on the design's page."""

    #: Upright, and in sRGB or grey.
    image: "Image"
    #: The pixels that are used: left, top, right and bottom.
    part: tuple[int, int, int, int]
    #: Where those lie on the design's page.
    box: Box
    #: Whether it came as a JPEG or the like, and so loses little by being stored as one.
    lossy: bool
    #: Exactly the part of the image that shows: left, top, right and bottom, in percent.
    shown: Box = (0, 0, 100, 100)

    @staticmethod
    def covering(image: "Image", crop: Box, box: Box, lossy: bool) -> "Raster":
        """Cover the box with the middle of the crop, which is in pixels from the top left."""
        (low, high), (start, end) = np.reshape(box, (2, 2)), np.reshape(crop, (2, 2))
        per_mm = ((end - start) / (high - low)).min()
        middle, half = (start + end) / 2, (high - low) * per_mm / 2
        first, last = np.floor(middle - half + 1e-6), np.ceil(middle + half - 1e-6)
        corners = (low + high) / 2 + (np.array([first, last]) - middle) / per_mm * [1, -1]
        (left, top), (right, bottom) = corners.tolist()
        part = int(first[0]), int(first[1]), int(last[0]), int(last[1])
        shown = 100 * np.array([middle - half, middle + half]) / image.size
        return Raster(image, part, (left, bottom, right, top), lossy, tuple(shown.ravel().tolist()))

    @property
    def size(self) -> tuple[int, int]:
        return self.part[2] - self.part[0], self.part[3] - self.part[1]

    @property
    def per_mm(self) -> float:
        return self.size[0] / (self.box[2] - self.box[0])

    def pixels(self, per_mm: float) -> "Image":
        """The part that is used, at no more than `per_mm` pixels a mm, and without metadata."""
        scale = min(per_mm / self.per_mm, 1.0)
        size = max(1, round(self.size[0] * scale)), max(1, round(self.size[1] * scale))
        found = self.image.resize(size, box=self.part, reducing_gap=1.5)
        found.info = {}
        return found

    def run_on(self, reach: float) -> "Raster":
        """A copy that is `reach` mm larger all round, by repeating its outermost pixels."""
        from PIL.Image import fromarray

        pixels, more = np.asarray(self.pixels(math.inf)), math.ceil(reach * self.per_mm)
        image = fromarray(np.pad(pixels, [(more, more)] * 2 + [(0, 0)] * (pixels.ndim - 2), "edge"))
        (left, bottom, right, top), by = self.box, more / self.per_mm
        box = left - by, bottom - by, right + by, top + by
        return Raster(image, (0, 0, *image.size), box, self.lossy)


@dataclass(frozen=True)
class Photo:
    """A copy of a raster on an output page.

    A point z of the design's page shows at z * turn + at. If `flipped`, z is conjugated first.
    """

    raster: Raster
    #: The part of the page where it shows.
    window: Geometry
    turn: complex = 1
    at: complex = 0
    flipped: bool = False

    @property
    def corners(self) -> Floats:
        """Where the picture's lower left, lower right and upper left corners come to lie."""
        left, bottom, right, top = self.raster.box
        points = as_points(np.array([[left, bottom], [right, bottom], [left, top]]))
        laid = (points.conj() if self.flipped else points) * self.turn + self.at
        return as_rows(laid)

    def moved(self, shift: Floats) -> "Photo":
        window = shapely.transform(self.window, lambda xy: xy + shift)
        return replace(self, window=window, at=self.at + complex(*shift))

    def mirrored(self, width: float) -> "Photo":
        window = shapely.transform(self.window, lambda xy: xy * [-1, 1] + [width, 0])
        turn, at = -self.turn.conjugate(), width - self.at.conjugate()
        return Photo(self.raster, window, turn, at, not self.flipped)
