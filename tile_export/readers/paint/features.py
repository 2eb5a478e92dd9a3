"""Sort what can be seen of a drawing's shapes into fills, closed lines and open lines."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np
import shapely

from ...diagnostics import diagnostic
from ...geometry.paths import Paths
from ...geometry.polygons import Geometries, Geometry, parts, to_lines, to_polygons
from ..artwork import PaintedPath, all_paths
from .canvas import Canvas
from .complexity import check_overlaps
from .fill_rules import Clipper, filled, rings_of, subpaths
from .lines import Feature, enclosed, geometries
from .measures import borders

_SAMPLES = 8


def _is_loose_line(shape: PaintedPath, canvas: Canvas) -> bool:
    points = shape.paths.points
    plain = not shape.fill and not shape.clips and len(shape.paths) == 1
    return plain and math.dist(points[0], points[-1]) > canvas.snap


def _look_alike(one: PaintedPath, other: PaintedPath) -> bool:
    """Two plain fills of one colour show the same picture whichever is on top."""
    return one.fill == other.fill and not one.stroke and not other.stroke


def _is_covered(drawn: Geometry, shape: PaintedPath, above: Geometries, snap: float) -> bool:
    # A few points settle most cases without a union.
    corners = shapely.get_coordinates(drawn)
    samples = np.asarray(shapely.points(corners[:: 1 + len(corners) // _SAMPLES]))
    shapely.prepare(above)
    for point in (drawn.point_on_surface(), *samples):
        if not shapely.dwithin(above, point, snap).any():
            return False
    if shape.stroke:
        drawn = shapely.buffer(drawn, shape.stroke_width / 2, quad_segs=2)
    if shapely.covers(above, drawn).any():
        return True
    showing = shapely.difference(drawn, shapely.union_all(above))
    return bool(showing.area < min(0.1 * snap * drawn.length, 0.01 * drawn.area))


def _painted_over(
    fills: list[Feature], lines: list[Feature], shapes: Sequence[PaintedPath], snap: float
) -> Iterator[Feature]:
    """The fills and lines that opaque fills hide. `shapes` gives the order of painting."""
    if not (opaque := [each for each in fills if each.shape.opaque]):
        return
    order = {shape: number for number, shape in enumerate(shapes)}
    tree = shapely.STRtree(geometries(opaque))
    for feature in fills + lines:
        shape, drawn = feature.shape, feature.geometry
        if not shape.fill and shapely.get_dimensions(drawn) == 2:
            drawn = drawn.boundary
        near = (opaque[index] for index in tree.query(drawn))
        later = [each for each in near if order[each.shape] > order[shape]]
        above = [each for each in later if not _look_alike(each.shape, shape)]
        if above and _is_covered(drawn, shape, geometries(above), snap):
            yield feature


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
        loose = [shape for shape in shapes if _is_loose_line(shape, canvas)]
        self.open += map(Feature, to_lines(all_paths(loose).flattened(canvas.tolerance)), loose)
        for shape in (each for each in shapes if not _is_loose_line(each, canvas)):
            flat = subpaths(shape, canvas)
            is_filled = shape.fill and self._add_fill(shape, rings_of(flat))
            if shape.stroke and not is_filled:
                self._add_lines(shape, flat)
        check_overlaps(geometries(self.fills + self.closed))
        self._drop_hidden(shapes)

    def _drop_hidden(self, shapes: Sequence[PaintedPath]) -> None:
        hidden = set(_painted_over(self.fills, self.closed + self.open, shapes, self._canvas.snap))
        for features in (self.fills, self.closed, self.open):
            features[:] = [each for each in features if each not in hidden]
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
                edges = borders(area) if shape.clips else to_lines(rings)
                self.fill_edges += [Feature(edge, shape) for edge in edges]
        if len(rings) > 1 and not shape.even_odd:
            each = shapely.make_valid(to_polygons(rings), method="structure", keep_collapsed=False)
            _, inner = shapely.STRtree(each).query(each, "contains_properly")
            shapely.prepare(area)
            for ring in each[np.unique(inner)]:
                if area.contains_properly(ring.boundary):
                    self.filled_in.append(Feature(ring, shape))
        return True

    def _add_lines(self, shape: PaintedPath, flat: Paths) -> None:
        for line, closed in zip(to_lines(flat), flat.closed.tolist(), strict=True):
            if (seen := self._clipper.cut(line, shape)).is_empty:
                continue
            inside = enclosed(line, self._canvas) if closed else shapely.Polygon()
            if inside.is_empty:
                self.open += [Feature(part, shape) for part in parts(seen, 1)]
                continue
            if seen is not line:
                text = "{file} has an outline ({shape}) at {at} that clipping cuts."
                found = diagnostic("outline-clipped", None, text, shape=shape.name)
                self._canvas.warn([seen], found)
                inside = self._clipper.area(inside, shape)
            if not line.is_simple:
                self.loops += [Feature(part, shape) for part in parts(seen, 1)]
            self.closed += [Feature(part, shape) for part in parts(inside, 2)]
