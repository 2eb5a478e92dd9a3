"""Tiles laid on a page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..geometry.instancing import Prototypes
from ..geometry.paths import Paths
from ..geometry.plane import Floats, Index, Ints, Points, as_points
from ..geometry.polygons import Geometries, to_polygons
from ..tiling.exact import corner_keys, point_keys
from ..tiling.tiles import Tiles
from .border import Border
from .tile import TileShape


@dataclass(frozen=True)
class PlacedTiles:
    tiles: Tiles
    shape: TileShape
    #: Where the tiling's origin is on the page.
    offset: Floats

    def __len__(self) -> int:
        return len(self.tiles)

    def __getitem__(self, index: Index) -> "PlacedTiles":
        return replace(self, tiles=self.tiles[index])

    def in_chunks(self, size: int) -> Iterator["PlacedTiles"]:
        return (self[start : start + size] for start in range(0, len(self), size))

    def on_page(self, exact: Ints) -> Floats:
        return self.shape.tiling.to_xy(exact) @ self.shape.matrix + self.offset

    def by_turn(self) -> list[tuple[Paths, NDArray[np.intp], Floats]]:
        """For each turn in use: its outline, the numbers of its tiles, and their positions."""
        groups = [np.flatnonzero(self.tiles.turn == turn) for turn in range(12)]
        return [
            (outline, group, self.on_page(self.tiles.origin[group]))
            for outline, group in zip(self.shape.outlines, groups, strict=True)
            if len(group)
        ]

    def kinds(self) -> Ints:
        """The shape of each tile, as an index into `shape.wholes`."""
        return self.shape.tiling.rule.shapes[self.tiles.turn]

    def tally(self) -> Ints:
        """How many tiles there are of each shape."""
        return np.bincount(self.kinds(), minlength=len(self.shape.names))

    def find(self, some: "PlacedTiles") -> Ints:
        """The index among these tiles of each of `some`."""
        keys = point_keys(np.r_[self.tiles.origin, some.tiles.origin]) * 12
        keys += np.r_[self.tiles.turn, some.tiles.turn]
        order = np.argsort(keys[: len(self)])
        return np.asarray(order[np.searchsorted(keys[order], keys[len(self) :])])

    def corner_keys(self) -> Ints:
        return corner_keys(self.tiles.origin, self.tiles.turn, self.shape.tiling.rule.vertices)

    def turns(self) -> Points:
        """The factor that turns an unturned tile's outline as each tile is turned."""
        angles = self.shape.tiling.rule.angles[self.tiles.turn].astype(float)
        return np.asarray(np.exp(1j * np.pi / 6 * self.shape.hand * angles))

    def places(self) -> Points:
        """Where each tile's first vertex is."""
        return as_points(self.on_page(self.tiles.origin))

    def copies(self, drawings: Sequence[Paths]) -> Paths:
        """What is drawn on each of the shape's `wholes`, drawn on each tile."""
        return Prototypes(drawings).laid(self.kinds(), self.turns(), self.places())

    def polygons(self, tolerance: float) -> Geometries:
        found = np.empty(len(self), dtype=object)
        for outline, group, at in self.by_turn():
            found[group] = to_polygons(outline.flattened(tolerance).repeated(at))
        return found

    def against(self, border: Border) -> Ints:
        """Whether each tile is OUTSIDE a border, CROSSING it or INSIDE it."""
        places = np.empty(len(self), dtype=np.uint8)
        for outline, group, at in self.by_turn():
            places[group] = border.classify_copies(outline, at)
        return places
