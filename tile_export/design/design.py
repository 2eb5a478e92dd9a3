"""The tiles, colours and pieces that a job's products share. Each is made when first needed."""

from functools import cached_property

import numpy as np

from .. import progress
from ..diagnostics import Diagnostic, use
from ..geometry.plane import Ints
from ..geometry.polygons import Geometries
from ..geometry.raster import Raster
from ..shape.placed_tiles import PlacedTiles
from .colouring import ColourSource, TileColours
from .layout import Layout
from .partition import Partition, PieceRules, divide
from .piece_set import PieceSet, pieces_of
from .tile_selection import NothingFitsError, Selection, select


class Design:
    def __init__(
        self, layout: Layout, colours: ColourSource | None, picture: Raster | None = None
    ) -> None:
        self.layout, self.colours, self.picture = layout, colours, picture
        self._partitions: dict[PieceRules, list[Partition]] = {}
        self._pieces: dict[PieceRules, PieceSet] = {}

    @cached_property
    def selection(self) -> Selection:
        return select(self.layout, self.colours.shaded if self.colours else 0)

    @property
    def tiles(self) -> PlacedTiles:
        return self.selection.shown

    def warnings(self) -> tuple[Diagnostic, ...]:
        """The warnings about which tiles are shown. Only a tray has any."""
        clip = self.layout.clip
        return self.selection.warnings if clip and clip.border == "tray" else ()

    @property
    def count(self) -> int:
        """The number of tiles. A whole S_n is not built for this."""
        return len(self.tiles) if self.layout.clip else self.layout.count

    def tally(self) -> Ints:
        """The number of tiles of each shape."""
        layout = self.layout
        return self.tiles.tally() if layout.clip else np.array(layout.shape.tiling.counts(layout.n))

    @cached_property
    def tile_colours(self) -> TileColours:
        """The colour of each tile."""
        progress.tell("Colouring")
        if not self.colours:
            return TileColours(np.zeros(len(self.tiles), np.intp))
        return self.colours.of_tiles(self.tiles)

    def _paint(self, leaders: PlacedTiles, trimmed: Geometries) -> TileColours:
        if not self.colours:
            return TileColours(np.zeros(len(leaders), np.intp))
        return self.colours.of_pieces(self.tile_colours[self.tiles.find(leaders)], trimmed)

    def divided(self, rules: PieceRules) -> list[Partition]:
        """The pieces, as the lines between them."""
        if rules not in self._partitions:
            self._partitions[rules] = divide(self.tiles, self.layout, rules)
        return self._partitions[rules]

    def trimmed(self, rules: PieceRules) -> list[Partition]:
        """The pieces as `divided` gives them, if the border cuts through tiles, or else none."""
        return self.divided(rules) if self.layout.trimmed_to else []

    def counts(self, rules: PieceRules) -> tuple[int, Ints]:
        """The pieces that shared lines make, and the whole tiles of each shape among them."""
        found = [each.counts() for each in self.trimmed(rules)]
        pieces, wholes = zip(*found or [(self.count, self.tally())], strict=True)
        return sum(pieces), np.sum(wholes, axis=0)

    def pieces(self, rules: PieceRules) -> PieceSet:
        """The pieces, each with an outline of its own."""
        if rules not in self._pieces:
            materials = self.colours.materials if self.colours else ()
            trimmed = self.trimmed(rules)
            self._pieces[rules] = pieces_of(self.tiles, trimmed, rules, materials, self._paint)
        if not len(self._pieces[rules]):
            text = "The {--grout} leaves nothing of this sheet."
            raise NothingFitsError("grout-takes-sheet", "grout", text, use(grout=0))
        return self._pieces[rules]

    def reuse(self, other: "Design") -> None:
        """Take over what has been worked out for a design with the same tiles and colours."""
        self.selection = other.selection
        self._partitions, self._pieces = other._partitions, other._pieces
