"""Colourings. Each gives every tile the number of its colour."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.colour import TINTED
from ..geometry.plane import Index, Ints
from ..geometry.polygons import Geometries
from ..shape.placed_tiles import PlacedTiles
from ..tiling.tiles import FIRST, Tiles
from .palettes import Material, packed


@dataclass(frozen=True)
class Colouring:
    """A rule by which tiles are coloured."""

    #: Takes the tiles, how many colours there are, and the seed.
    assign: Callable[[Tiles, int, int], Ints]
    #: How many colours it can use.
    wanted: int
    #: With fewer different colours than this, it would not do what it says.
    needed: int = 1


@dataclass(frozen=True)
class TileColours:
    """The colours of some tiles or pieces."""

    #: The index of each one's material.
    number: Ints
    #: Each one's own 0xrrggbb, in a mosaic without a palette, whose only material is TINTED.
    tints: Ints | None = None

    def __getitem__(self, index: Index) -> "TileColours":
        return TileColours(self.number[index], None if self.tints is None else self.tints[index])

    def packed(self, materials: Sequence[Material]) -> Ints:
        """Each one's 0xrrggbb."""
        if self.tints is not None:
            return self.tints
        return np.asarray(packed([each.colour for each in materials])[self.number])


@dataclass(frozen=True)
class ColourSource(ABC):
    """A way to colour a design."""

    palette: tuple[Material, ...]
    #: The iteration whose clusters the tiles' shades tell apart.
    shaded: int

    @property
    def materials(self) -> tuple[Material, ...]:
        """The palette without repeats."""
        return tuple(dict.fromkeys(self.palette))

    @property
    def is_tinted(self) -> bool:
        """Whether each piece has a colour of its own."""
        return self.palette[0].colour == TINTED

    @abstractmethod
    def of_tiles(self, placed: PlacedTiles) -> TileColours:
        """The colours of all of a design's tiles."""

    def of_pieces(self, tile_colours: TileColours, trimmed: Geometries) -> TileColours:
        """The colours of pieces, given that of each one's largest tile.

        The trimmed pieces come last, and `trimmed` holds their areas.
        """
        return tile_colours


@dataclass(frozen=True)
class Scheme(ColourSource):
    """Colours that follow from each tile's place in the hierarchy."""

    colouring: Colouring
    seed: int

    def of_tiles(self, placed: PlacedTiles) -> TileColours:
        index = np.array([self.materials.index(each) for each in self.palette])
        return TileColours(index[self.colouring.assign(placed.tiles, len(self.palette), self.seed)])


def _orientation(tiles: Tiles, colours: int, seed: int) -> Ints:
    """Most tiles have one of six turns. The first of each Mystic pair has one of the other six."""
    return np.asarray((tiles.turn // 2 + 6 * (tiles.role == FIRST)) % colours)


def _mystic(tiles: Tiles, colours: int, seed: int) -> Ints:
    return np.minimum([0, 2, 1], colours - 1).take(tiles.role)


def _supertile(tiles: Tiles, colours: int, seed: int) -> Ints:
    """Mystic clusters never touch, so they can share a fourth colour."""
    return np.minimum(tiles.shade.astype(np.intp), 3) % colours


def _map(tiles: Tiles, colours: int, seed: int) -> Ints:
    return np.where(tiles.role == FIRST, 3, tiles.shade % 3)


def _random(tiles: Tiles, colours: int, seed: int) -> Ints:
    """A hash of the tile's exact place, so its colour does not depend on which others are drawn."""
    state = np.full(len(tiles), seed, dtype=np.uint64)
    for value in (*tiles.origin.T, tiles.turn):
        state = (state + value.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
        state ^= state >> np.uint64(31)
    return ((state >> np.uint64(32)) % np.uint64(colours)).astype(np.intp)


COLOURINGS = {
    "orientation": Colouring(_orientation, wanted=12),
    "mystic": Colouring(_mystic, wanted=3, needed=2),
    "supertile": Colouring(_supertile, wanted=4, needed=2),
    "map": Colouring(_map, wanted=4, needed=4),
    "random": Colouring(_random, wanted=6),
}
#: The colouring that follows a picture.
MOSAIC = "picture"
