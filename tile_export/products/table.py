"""A table: tiles as rows of data, for the formats that hold no picture."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..design.design import Design
from ..design.tile_selection import chunks
from ..geometry.drawing import Poses, Rows, TileTable
from ..shape.curves import STRAIGHT
from ..shape.tile import TileShape
from ..tiling.exact import TILE, to_xy
from .product import OutputFile, Product
from .report import Report

_CHUNK_TILES = 50_000


@dataclass(frozen=True)
class Table(Product):
    design: Design

    def as_in_the_paper(self) -> "Table":
        """S_n in the paper's frame, hand and units."""
        layout = self.design.layout
        shape = TileShape(STRAIGHT, mirrored=layout.n % 2 == 1)
        return Table(Design(replace(layout, shape=shape, offset=np.zeros(2)), None))

    def _rows(self) -> Iterator[Rows]:
        """A whole S_n without colours is built as it is read."""
        layout, shape = self.design.layout, self.design.layout.shape
        rule, turns = shape.tiling.rule, np.arange(12)
        # Each is S0 with the lengths of its own shape, perhaps mirrored, and then turned.
        flipped = (rule.shapes == 1) & rule.reflects
        degrees = np.round(shape.degrees + shape.hand * 30.0 * (turns - flipped), 9) % 360
        names = [shape.names[each] for each in rule.shapes]
        poses = Poses(degrees, flipped != shape.mirrored, names)
        colours = self.design.colours
        rgb = self.design.tile_colours.packed(colours.materials) if colours else None
        is_built, done = layout.clip or colours, 0
        for chunk in self.design.tiles.in_chunks(_CHUNK_TILES) if is_built else chunks(layout):
            tiles, own = chunk.tiles, None if rgb is None else rgb[done : done + len(chunk)]
            yield Rows(chunk.on_page(tiles.origin), tiles.turn, tiles.role, poses, own)
            done += len(chunk)

    def _table(self) -> TileTable:
        shape = self.design.layout.shape
        vertices = to_xy(TILE) * [shape.hand, 1] * shape.edge
        shaped, coloured = len(shape.names) > 1, bool(self.design.colours)
        return TileTable(self._rows, self.design.count, shape.edge, vertices, shaped, coloured)

    def files(self, file_format: str) -> list[OutputFile]:
        return [OutputFile(file_format, self._table)]

    def report(self, planned: Report) -> Report:
        return replace(planned, tiles=self.design.count)
