"""Sort a drawing's shapes into fills, closed lines and open lines."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import compress

import numpy as np
import shapely

from ...diagnostics import diagnostic
from ...geometry.paths import Paths
from ...geometry.polygons import Geometries, area_of, parts, to_lines, to_polygons
from ..artwork import PaintedPath
from .canvas import Canvas
from .complexity import check_overlaps
from .fill_rules import Clipper, filled, rings_of, subpaths
from .lines import Feature, enclosed, geometries
from .occlusion import Occluders


def _is_loose_line(shape: PaintedPath, canvas: Canvas) -> bool:
    points = shape.paths.points
    plain = not shape.fill and not shape.clips and len(shape.paths) == 1
    return plain and math.dist(points[0], points[-1]) > canvas.snap


class Features:
    """What can be seen of some shapes, as fills, closed lines and open lines."""

    def __init__(self, shapes: Sequence[PaintedPath], canvas: Canvas) -> None:
        self._canvas, self._clipper = canvas, Clipper(canvas)
        self.fills: list[Feature] = []
        self.closed: list[Feature] = []
        self.open: list[Feature] = []
        #: Outlines within a path that its fill rule fills like their surroundings.
        self.filled_in: list[Feature] = []
        #: Closed lines that cross themselves, and so divide what they enclose.
        self.loops: list[Feature] = []
        #: Each subpath of each fill that may be material.
        self.fill_edges: list[Feature] = []
        # CAD files hold thousands of single open lines, which are best taken all at once.
        loose = [_is_loose_line(shape, canvas) for shape in shapes]
        if any(loose):
            single = list(compress(shapes, loose))
            flat = Paths.join([shape.paths for shape in single]).flattened(canvas.tolerance)
            self.open += map(Feature, to_lines(flat), single)
        for shape in compress(shapes, np.logical_not(loose)):
            flat = subpaths(shape, canvas)
            if not (shape.fill and self._add_fill(shape, rings_of(flat))) and shape.stroke:
                self._add_lines(shape, flat)
        check_overlaps(geometries(self.fills + self.closed))
        self._drop_hidden(shapes)

    def _drop_hidden(self, shapes: Sequence[PaintedPath]) -> None:
        occluders = Occluders(shapes, self.fills, self._canvas)
        self.closed, self.open = occluders.visible(self.closed), occluders.visible(self.open)
        self.fills = occluders.visible(self.fills)
        shown = {each.shape for each in self.fills + self.closed}
        for features in (self.filled_in, self.loops, self.fill_edges):
            features[:] = [each for each in features if each.shape in shown]

    @cached_property
    def layers(self) -> list[str]:
        """The names of the layers on which anything shows. That of no layer is empty."""
        every = self.fills + self.closed + self.open
        return list(dict.fromkeys(each.shape.layer for each in every))

    @cached_property
    def _outlines(self) -> shapely.STRtree:
        areas = geometries(self.filled_in + self.fills + self.closed)
        return shapely.STRtree(np.r_[shapely.boundary(areas), geometries(self.open)])

    def shapes_at(self, points: Geometries) -> list[PaintedPath]:
        """The shape whose outline is nearest to each point."""
        every = self.filled_in + self.fills + self.closed + self.open
        return [every[index].shape for index in self._outlines.nearest(points)]

    def _add_fill(self, shape: PaintedPath, rings: Paths) -> bool:
        """Returns whether the fill has any area."""
        whole = filled(rings, shape.even_odd)
        if whole.area <= 0.1 * self._canvas.snap * whole.length:
            return False
        if not (area := self._clipper.area(whole, shape)).is_empty:
            self.fills.append(Feature(area, shape))
            if not (shape.fill and shape.fill.white and not shape.stroke):
                edges = shapely.get_rings(parts(area, 2)) if shape.clips else to_lines(rings)
                self.fill_edges += [Feature(edge, shape) for edge in edges]
        if len(rings) > 1 and not shape.even_odd:
            each = shapely.make_valid(to_polygons(rings), method="structure", keep_collapsed=False)
            _, inner = shapely.STRtree(each).query(each, "contains_properly")
            shapely.prepare(area)
            lost = [
                ring for ring in each[np.unique(inner)] if area.contains_properly(ring.boundary)
            ]
            self.filled_in += [Feature(ring, shape) for ring in lost]
        return True

    def _add_lines(self, shape: PaintedPath, flat: Paths) -> None:
        for line, closed in zip(to_lines(flat), flat.closed.tolist(), strict=True):
            if (seen := self._clipper.cut(line, shape)).is_empty:
                continue
            inside = area_of(
                shapely.union_all(enclosed(np.array([line]), self._canvas) if closed else [])
            )
            if inside.is_empty:
                self.open += [Feature(part, shape) for part in parts(seen, 1)]
                continue
            if seen is not line:
                text = "{file} has an outline ({shape}) at {at} that clipping cuts."
                self._canvas.warn(
                    [seen], diagnostic("outline-clipped", None, text, shape=shape.name)
                )
                inside = self._clipper.area(inside, shape)
            if not line.is_simple:
                self.loops += [Feature(part, shape) for part in parts(seen, 1)]
            self.closed += [Feature(part, shape) for part in parts(inside, 2)]
