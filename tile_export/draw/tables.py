"""Tiles as rows of data, for the formats that hold no picture."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ..geometry.drawing import Rows, TileTable
from ..plan.values import Layout
from ..shape.curves import STRAIGHT
from ..shape.placed import Placed
from ..shape.tile import TileShape
from ..tiling.exact import TILE, to_xy
from .selection import chunks

_CHUNK_TILES = 50_000


def _rows(layout: Layout, shown: Placed | None) -> Iterator[Rows]:
    shape = layout.tiling.shape
    degrees = np.round(shape.degrees + shape.hand * 30 * np.arange(12.0), 9) % 360
    for chunk in chunks(layout) if shown is None else shown.in_chunks(_CHUNK_TILES):
        tiles = chunk.tiles
        yield Rows(chunk.on_page(tiles.origin), degrees[tiles.turn], tiles.role)


def table(layout: Layout, shown: Placed | None) -> TileTable:
    """The given tiles, or all of S_n built as it is read."""
    shape = layout.tiling.shape
    vertices = to_xy(TILE) * [shape.hand, 1] * shape.edge
    count = layout.tiling.count if shown is None else len(shown)
    return TileTable(partial(_rows, layout, shown), count, shape.edge, shape.mirrored, vertices)


def paper_table(layout: Layout) -> TileTable:
    """S_n in the paper's frame, hand and units."""
    assert layout.tiling.n is not None
    shape = TileShape(STRAIGHT, mirrored=layout.tiling.n % 2 == 1)
    tiling = replace(layout.tiling, shape=shape, offset=np.zeros(2))
    return table(replace(layout, tiling=tiling), None)
