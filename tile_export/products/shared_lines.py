"""A sheet: each line between two pieces once, in an order that never cuts inside a loose part."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from ..design.fragility import fragile_pieces
from ..design.partition import Partition
from ..design.tile_selection import area_under
from ..diagnostics import Diagnostic
from ..geometry.drawing import MOTIF, Layer
from ..geometry.plane import Ints, Size
from ..geometry.polygons import parts
from ..route.cut_order import Route, plan_route
from ..route.frame import holes_and_frame
from ..route.tabs import add_tabs
from .object_view import gaps, material, scores
from .report import Report
from .touching_tiles import TouchingTiles


@dataclass(frozen=True)
class SharedLines(TouchingTiles):
    #: The length of each uncut bridge, or 0 for none.
    tabs: float

    @cached_property
    def _layers(self) -> list[Layer]:
        partitions = self.design.divided(self.rules)
        cuts = [layer for each in partitions for layer in self.lines(each) if layer.size]
        if not cuts:
            raise self.nothing_to_draw()
        return self.motif_layers() + cuts

    def layered_sheets(self) -> Iterator[tuple[Size, list[Layer]]]:
        yield self.design.layout.paper.page, self._layers

    def object_layers(self, number: int) -> list[Layer]:
        layout = self.design.layout
        if layout.clip and layout.clip.border != "whole":
            areas = parts(layout.clip.frame, 2)
        else:
            areas = parts(area_under(self.design.tiles, layout.tolerance), 2)
        marks = [scores(each, layout) for each in self._layers if each.name == MOTIF]
        cuts = [gaps(each, layout) for each in self._layers if each.name.startswith("tiles")]
        return [material(areas, layout, filled=not self.style.picture), *marks, *chain(*cuts)]

    def lines(self, partition: Partition) -> Iterator[Layer]:
        """Holes go first, for the tiles around a hole would free it. They do not take the frame's
        colour, or software that cuts by colour would leave them until the frame.
        """
        pen, frame_pen, shape = self.style.pen, self.style.frame_pen, partition.placed.shape
        suffix = f"-inner-{partition.level}" if partition.level else ""
        holes, frame = holes_and_frame(partition.sheet if frame_pen else None)
        yield Layer.lines("holes" + suffix, holes, self.style.hole_pen)
        if (graph := partition.graph) is not None:
            if self.tabs:
                graph = add_tabs(graph, self.tabs, shape.edge, self.rules.tolerance)
            finish = frame.points[0] if len(frame) else np.zeros(2)
            route = Route(graph, plan_route(graph, shape.pitch, finish), pen)
            yield Layer("tiles" + suffix, str(pen.stroke), route, len(route))
        if frame_pen:
            yield Layer.lines("frame" + suffix, frame, frame_pen)

    def counts(self) -> tuple[int, Ints]:
        return self.design.counts(self.rules)

    def report(self, planned: Report) -> Report:
        return self.with_cuts(super().report(planned), engraved=bool(self.motifs))

    def warnings(self) -> Iterator[Diagnostic]:
        yield from fragile_pieces(self.design, self.rules)
        yield from super().warnings()
