"""From placed tiles to layers of lines, in cutting order."""

from dataclasses import dataclass

import numpy as np

from .. import progress
from ..geometry.drawing import Layer, Pen
from ..geometry.paths import DECIMALS, HOLE, START, Paths
from ..geometry.polygons import Geometry, collected, from_polygons, parts, without_holes
from ..shape.border import OUTSIDE, Border
from ..shape.placed import Placed
from ..shape.sheet import nesting
from .graph import Graph, whole_tiles
from .route import Route, plan
from .slivers import join_slivers
from .tabs import add_tabs
from .trim import trim

# The shortest line, in mm, by which a sliver is safely joined to a neighbour.
_NECK = 0.5


@dataclass(frozen=True)
class Cutting:
    pen: Pen
    #: None leaves the sheet's outline out, holes included.
    frame_pen: Pen | None
    tolerance: float
    min_piece: float
    #: The length of each uncut bridge, or 0 for none.
    tabs: float


def _corners(ring: Paths) -> Paths:
    """A ring from its lowest, leftmost vertex, less the vertices within level or upright sides."""
    points = np.round(ring.points[:-1], DECIMALS)
    level = (points == np.roll(points, 1, axis=0)) & (points == np.roll(points, -1, axis=0))
    points = points[~level.any(axis=1)]
    points = np.roll(points, -np.lexsort(points.T)[0], axis=0)
    return Paths.lines([np.r_[points, points[:1]]])


def outlines(sheet: Geometry | None) -> tuple[Paths, Paths]:
    """The holes in a sheet, and the outlines around them."""
    rings = list(from_polygons(parts(sheet, 2)).each())
    holes, outer = (
        sorted(
            (_corners(r) for r in rings if r.kinds[0] == kind), key=lambda r: r.points[0].tolist()
        )
        for kind in (HOLE, START)
    )
    return Paths.join(holes), Paths.join(outer)


def _layers(
    graph: Graph | None, sheet: Geometry | None, edge: float, how: Cutting, suffix: str
) -> list[Layer]:
    """Holes go first, for the tiles around a hole would free it. They take the tiles' colour, or
    software that cuts by colour would leave them until the frame.
    """
    holes, frame = outlines(sheet if how.frame_pen else None)
    layers = [Layer.lines("holes" + suffix, holes, how.pen)]
    if graph is not None:
        if how.tabs:
            graph = add_tabs(graph, how.tabs, edge, how.tolerance)
        finish = frame.points[0] if len(frame) else np.zeros(2)
        route = Route(graph, plan(graph, edge, finish), how.pen)
        layers.append(Layer("tiles" + suffix, str(how.pen.stroke), route, len(route)))
    if how.frame_pen:
        layers.append(Layer.lines("frame" + suffix, frame, how.frame_pen))
    return [layer for layer in layers if layer.size]


def _trimmed(placed: Placed, border: Border, how: Cutting) -> tuple[Graph, Geometry]:
    """The lines within the border, and the sheet as they meet it."""
    cut, neck = trim(placed, border), min(_NECK, placed.shape.edge / 8)
    return join_slivers(cut.graph, cut.shares, how.min_piece, neck, how.tolerance), cut.sheet


def line_work(placed: Placed, sheet: Geometry | None, trimmed: bool, how: Cutting) -> list[Layer]:
    """The lines of the tiles on a sheet, or on open stock if `sheet` is None."""
    progress.tell("Finding edges")
    edge = placed.shape.edge
    if sheet is None:
        return _layers(whole_tiles(placed), None, edge, how, "")
    # An island within a hole has to be finished before that hole is cut.
    islands = parts(sheet, 2)
    depth = nesting(without_holes(islands))
    layers = []
    for level in range(depth.max(), -1, -1):
        border = Border(collected(islands[depth == level]), how.tolerance)
        here = placed[placed.against(border) != OUTSIDE] if depth.any() else placed
        graph: Graph | None
        if trimmed:
            graph, outline = _trimmed(here, border, how)
        else:
            graph, outline = whole_tiles(here) if len(here) else None, border.region
        layers += _layers(graph, outline, edge, how, f"-inner-{level}" if level else "")
    return layers
