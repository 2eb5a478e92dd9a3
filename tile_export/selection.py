"""Build the tiles that a job shows."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from . import progress
from .cutting.tray import with_spokes, without_islands
from .drawing import Rows, TileTable
from .errors import RequestError
from .job import Job
from .layout import Layout
from .shape.border import INSIDE, OUTSIDE, Border
from .shape.curves import STRAIGHT
from .shape.placed import Placed
from .shape.tile import TileShape
from .tiling.exact import TILE, to_xy
from .tiling.tiles import gather

_CHUNK_TILES = 50_000


@dataclass(frozen=True)
class Selection:
    shown: Placed
    #: Tiles that meet the region but are not shown.
    dropped: Placed | None = None


def _joined(layout: Layout, chunks: Iterator[Placed], count: int) -> Placed:
    return Placed(gather((chunk.tiles for chunk in chunks), count), layout.shape, layout.offset)


def select(job: Job, layout: Layout, shaded: int = 0) -> Selection:
    progress.tell("Placing tiles")
    if layout.window is None:
        return Selection(_joined(layout, layout.chunks(shaded), layout.tiles))
    border = Border(layout.region, layout.tolerance)
    chunks = [chunk[chunk.against(border) != OUTSIDE] for chunk in layout.chunks(shaded)]
    placed = _joined(layout, iter(chunks), sum(map(len, chunks)))
    if job.trimmed:
        return Selection(placed)

    if job.border == "whole":
        keep = placed.against(border) == INSIDE
    else:
        pocket = Border(with_spokes(layout.region, layout.margin), layout.tolerance)
        keep = placed.against(pocket) == INSIDE
        if keep.any():
            keep[keep] = without_islands(placed[keep], layout.sheet)
    if not keep.any():
        raise RequestError(
            f"No whole tile fits on this sheet, so --border {job.border} leaves nothing. Use a "
            "shorter --edge, a larger --clip or a smaller --margin."
        )
    return Selection(placed[keep], placed[~keep])


def _rows(layout: Layout, shown: Placed | None) -> Iterator[Rows]:
    shape = layout.shape
    degrees = np.round(shape.degrees + shape.hand * 30 * np.arange(12.0), 9) % 360
    chunks = layout.chunks() if shown is None else shown.in_chunks(_CHUNK_TILES)
    for chunk in chunks:
        tiles = chunk.tiles
        yield Rows(chunk.on_page(tiles.origin), degrees[tiles.turn], tiles.role)


def table(layout: Layout, shown: Placed | None) -> TileTable:
    """The given tiles, or all of S_n built as it is read."""
    shape = layout.shape
    vertices = to_xy(TILE) * [shape.hand, 1] * shape.edge
    count = layout.tiles if shown is None else len(shown)
    return TileTable(partial(_rows, layout, shown), count, shape.edge, shape.mirrored, vertices)


def paper_table(layout: Layout) -> TileTable:
    """S_n in the paper's frame, hand and units."""
    assert layout.n is not None
    shape = TileShape(STRAIGHT, mirrored=layout.n % 2 == 1)
    return table(replace(layout, shape=shape, offset=np.zeros(2)), None)
