"""The paper's own views of S_n: its boundary and its key points."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import progress
from ..design.layout import Layout
from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.paths import Paths, circle
from ..geometry.plane import Ints, Size
from ..shape.tile import loop_sections
from ..tiling.boundary import outline
from .flat import FlatProduct
from .report import Report

# Up to S5 the boundary is one closed path. A longer one is several, end to end.
_SECTION_EDGES = 20_000


@dataclass(frozen=True)
class SupertileBoundary(FlatProduct):
    """The boundary alone, for which no tile is built."""

    shows_object = True

    def layered_sheets(self) -> Iterator[tuple[Size, list[Layer]]]:
        progress.tell("Tracing the boundary")
        yield self.design.layout.paper.page, [boundary(self.design.layout, self.style.pen)]

    def report(self, planned: Report) -> Report:
        return self.with_cuts(planned)


@dataclass(frozen=True)
class _Boundary:
    layout: Layout
    loop: Ints
    pen: Pen

    def __iter__(self) -> Iterator[Mark]:
        shape = self.layout.shape
        for section in loop_sections(shape.curve, shape.tiling, self.loop, _SECTION_EDGES):
            yield Mark(section.transformed(shape.matrix).moved(self.layout.offset), self.pen)


def boundary(layout: Layout, pen: Pen) -> Layer:
    loop = outline(layout.shape.tiling.rule, layout.n)
    sections = math.ceil(len(loop) / _SECTION_EDGES)
    return Layer("outline", str(pen.stroke), _Boundary(layout, loop, pen), sections)


def key_points(layout: Layout) -> list[Layer]:
    """Key points as the paper plots them: the children's in red, and the next ones in blue."""
    tiling, width = layout.shape.tiling, max(layout.paper.size) / 600
    radius = min(4 * width, 0.8 * layout.paper.margin)
    sets = [("keypoints-next", "#0000ff", tiling.rule.level(layout.n).key_points[None])]
    if layout.n:
        sets.insert(0, ("keypoints", "#ff0000", tiling.rule.child_key_points(layout.n)))
    layers = []
    for name, colour, exact in sets:
        corners = tiling.to_xy(exact) @ layout.shape.matrix + layout.offset
        marks = [Mark(Paths.lines(list(corners[:, [0, 1, 2, 3, 0]])), Pen(colour, width))]
        if radius:
            distinct = np.unique(corners.reshape(-1, 2), axis=0)
            marks.append(Mark(circle((0, 0), radius, cubics=4), Pen(colour, width), distinct))
        layers.append(Layer.of(name, colour, marks))
    return layers
