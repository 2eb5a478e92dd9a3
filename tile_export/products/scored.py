"""A scored panel: the pattern is only marked, and the outline alone is cut."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..design.tile_selection import area_under
from ..geometry.drawing import MOTIF, Layer, Mark, Pen
from ..geometry.paths import Paths
from ..geometry.plane import Ints, Size
from ..geometry.polygons import Geometries, parts
from ..route.cut_order import Route, plan_route
from ..route.frame import holes_and_frame, outline_layers
from ..route.graph import Graph
from .object_view import material, scores
from .report import Report
from .touching_tiles import TouchingTiles


def _inner_lines(graph: Graph, tiles: int) -> Graph:
    """The lines between whole tiles, without those around them, which are cut."""
    outer = (graph.sides >= tiles).any(axis=1)
    held = graph.held.copy()
    held[graph.sides[outer]] = True
    return replace(graph, held=held).only(np.asarray(~outer))


@dataclass(frozen=True)
class Scored(TouchingTiles):
    #: For the marked lines.
    pen: Pen

    @property
    def _is_ragged(self) -> bool:
        """Whether the object is a patch of whole tiles, rather than the sheet."""
        clip = self.design.layout.clip
        return clip is None or clip.border == "whole"

    @cached_property
    def _parts(self) -> Geometries:
        layout = self.design.layout
        if self._is_ragged or not layout.clip:
            return parts(area_under(self.design.tiles, layout.tolerance), 2)
        if layout.paper.margin:
            return parts(layout.clip.outline, 2)
        # With a vertex wherever a marked line ends on it.
        sheets = [each.sheet for each in self.design.divided(self.rules)]
        return parts(np.array(sheets, dtype=object), 2)

    @cached_property
    def _marks(self) -> list[Layer]:
        layout = self.design.layout
        marks = [mark for layer in self.motif_layers() for mark in layer.marks]
        for each in self.design.divided(self.rules):
            if (graph := each.graph) is not None:
                if self._is_ragged and self.style.frame_pen:
                    graph = _inner_lines(graph, len(each.placed))
                marks += Route(graph, plan_route(graph, layout.shape.pitch, np.zeros(2)), self.pen)
            if layout.trimmed_to and layout.paper.margin:
                # A line closes the pattern off from its plain margin.
                marks.append(Mark(Paths.join(holes_and_frame(each.sheet)), self.pen))
        layer = Layer.of(MOTIF, str(self.pen.stroke), marks)
        return [layer] if layer.size else []

    def layered_sheets(self) -> Iterator[tuple[Size, list[Layer]]]:
        hole_pen, frame_pen = self.style.hole_pen, self.style.frame_pen
        cuts = outline_layers(self._parts, hole_pen, frame_pen) if frame_pen else []
        if not cuts and not self._marks:
            raise self.nothing_to_draw()
        yield self.design.layout.paper.page, self._marks + cuts

    def object_layers(self, number: int) -> list[Layer]:
        layout = self.design.layout
        board = material(self._parts, layout, filled=not self.style.picture)
        return [board, *(scores(each, layout) for each in self._marks)]

    def counts(self) -> tuple[int, Ints]:
        return len(self._parts), np.zeros(len(self.design.layout.shape.names), np.intp)

    def report(self, planned: Report) -> Report:
        return self.with_cuts(super().report(planned), engraved=True)
