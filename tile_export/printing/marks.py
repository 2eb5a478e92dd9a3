"""Printer's marks."""

from dataclasses import replace

from ..design.layout import Paper
from ..geometry.colour import REGISTRATION
from ..geometry.drawing import MARKS, Layer, Pen
from ..geometry.paths import Paths, circle
from ..geometry.plane import Box, Size

#: The paper that crop marks need beyond the bleed.
CROP_ROOM = 8.0
#: The band along a page's edge that a home printer leaves blank, and that band with a target.
UNPRINTED, TARGET_ROOM = 5.0, 12.0
CROP_MARKS = "crop-marks"
FINE_PEN = Pen("#000000", 0.1)


def ticks(box: Box, xs: list[float], ys: list[float], near: float, far: float) -> Paths:
    """Short lines that point at each x from above and below a box, and at each y from its sides."""
    left, bottom, right, top = box
    heights = ((bottom - near, bottom - far), (top + near, top + far))
    widths = ((left - near, left - far), (right + near, right + far))
    upright = [[(x, start), (x, end)] for x in xs for start, end in heights]
    level = [[(start, y), (end, y)] for y in ys for start, end in widths]
    return Paths.lines(upright + level)


def crop_marks(paper: Paper) -> Layer:
    left, bottom, right, top = trim = paper.box(0)
    marks = ticks(trim, [left, right], [bottom, top], paper.bleed + 2, paper.bleed + CROP_ROOM - 1)
    return Layer.lines(CROP_MARKS, marks, replace(FINE_PEN, stroke=REGISTRATION))


def targets(page: Size, colour: str, either_side: bool, near: float, far: float) -> Layer:
    """Two targets, far apart, that lie from `near` to `far` inside the page's edge.

    Those for `either_side` are on the middle line, which stays where it is when a sheet is turned
    over.
    """
    (width, height), inset, arm = page, (near + far) / 2, (far - near) / 2
    xs = (width / 2, width / 2) if either_side else (inset, width - inset)
    cross = Paths.lines([[(-arm, 0), (arm, 0)], [(0, -arm), (0, arm)]])
    target = Paths.join([circle((0, 0), arm * 2 / 3, cubics=4), cross])
    both = Paths.join([target.moved(at) for at in zip(xs, (inset, height - inset), strict=True)])
    return Layer.lines(MARKS, both, replace(FINE_PEN, stroke=colour))
