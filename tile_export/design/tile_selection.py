"""Build the tiles that a layout shows."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from .. import progress
from ..diagnostics import Diagnostic, NoRoomError, Remedy, resize, use
from ..geometry.polygons import Geometry, circles_within, to_lines
from ..route.graph import NONE, tile_graph
from ..shape.border import INSIDE, OUTSIDE, Border
from ..shape.placed_tiles import PlacedTiles
from ..tiling.tiles import descend, gather, root
from ..tiling.window import BoxCuller
from .layout import Layout
from .tray_tiles import islands_warning, with_spokes, without_islands


class NothingFitsError(NoRoomError):
    """No whole tile fits on the sheet."""


@dataclass(frozen=True)
class Selection:
    shown: PlacedTiles
    #: Tiles that meet the region but are not shown.
    dropped: PlacedTiles | None = None
    warnings: tuple[Diagnostic, ...] = ()


def chunks(layout: Layout, shaded: int = 0) -> Iterator[PlacedTiles]:
    """The tiles of all of S_n, or those in and near the sheet, a chunk at a time."""
    shape = layout.shape
    top, culler = root(), None
    if layout.window and layout.clip:
        top, region = layout.window.top(shaded), layout.clip.region
        shapely.prepare(region)
        culler = BoxCuller(
            shape.tiling, region, shape.matrix, layout.offset, shape.extents(layout.n), shape.hand
        )
    for tiles in descend(shape.tiling.rule, top, layout.n, shaded, culler):
        yield PlacedTiles(tiles, shape, layout.offset)


def _joined(layout: Layout, parts: Iterator[PlacedTiles], count: int) -> PlacedTiles:
    return PlacedTiles(gather((part.tiles for part in parts), count), layout.shape, layout.offset)


def area_under(tiles: PlacedTiles, tolerance: float) -> Geometry:
    """The union of whole tiles, from the edges that only one of them has."""
    graph = tile_graph(tiles)
    outer = np.flatnonzero((graph.sides == NONE).any(axis=1))
    lines = to_lines(graph.draw(2 * outer).flattened(tolerance / 2))
    return shapely.build_area(shapely.MultiLineString(list(lines)))


def tiles_that_fit(layout: Layout, region: Geometry) -> Remedy:
    """Smaller tiles, of which several lie wholly in the region wherever they are."""
    _, (radius,) = circles_within(np.array([region]), min(layout.paper.size) / 1000)
    edge = layout.shape.edge
    return resize(edge, edge * min(0.8 * radius / layout.shape.width, 0.8))


def select(layout: Layout, shaded: int = 0) -> Selection:
    progress.tell("Placing tiles")
    clip = layout.clip
    if clip is None:
        return Selection(_joined(layout, chunks(layout, shaded), layout.count))
    border = Border(clip.region, layout.tolerance)
    meeting = [chunk[chunk.against(border) != OUTSIDE] for chunk in chunks(layout, shaded)]
    placed = _joined(layout, iter(meeting), sum(map(len, meeting)))
    if clip.border == "trim":
        return Selection(placed)

    warnings: tuple[Diagnostic, ...] = ()
    if clip.border == "whole":
        keep = placed.against(border) == INSIDE
    else:
        pocket = Border(with_spokes(clip.region, layout.paper.margin), layout.tolerance)
        keep = placed.against(pocket) == INSIDE
        if keep.any():
            joined = without_islands(placed[keep], clip.outline)
            keep[keep], warnings = joined, islands_warning(joined)
    if not keep.any():
        raise NothingFitsError(
            "no-whole-tile",
            "edge",
            f"No whole tile fits on this sheet, so {{--border {clip.border}}} leaves nothing.",
            tiles_that_fit(layout, clip.region),
            use(border="trim"),
        )
    return Selection(placed[keep], placed[~keep], warnings)
