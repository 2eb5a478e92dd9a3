"""A mosaic: each piece takes the mean colour of the picture under it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from .. import progress
from ..geometry.ordering import reading_order
from ..geometry.paths import ranges
from ..geometry.plane import Floats, Ints
from ..geometry.polygons import Geometries, Geometry, to_polygons
from ..geometry.raster import Raster
from ..route.graph import NONE, tile_graph
from ..shape.border import CROSSING, Border
from ..shape.placed_tiles import PlacedTiles
from .colour_space import LINEAR, light_of, main_colours, nearest, oklab, pack
from .colouring import ColourSource, TileColours
from .palettes import Material, packed

# About so many points are looked at in all, within these limits for each piece.
_SAMPLES, _FEWEST, _MOST = 2_500_000, 20, 4000
_BATCH = 200_000
# A palette is chosen from about so many parts of the picture, or as many as there are tiles.
_SURVEYED = 10_000
_GOLDEN = (5**0.5 - 1) / 2


class Light:
    """A picture in linear light, in cells of about a given size."""

    def __init__(self, raster: Raster, cell: float) -> None:
        step = max(1, min(int(cell * raster.per_mm), *raster.size))
        image, table = raster.image, LINEAR.tolist()
        bands = (image.getchannel(name).point(table, "F") for name in image.getbands())
        cells = np.dstack([np.asarray(band.reduce(step, raster.part)) for band in bands])
        self.cells = np.ascontiguousarray(np.broadcast_to(cells, (*cells.shape[:2], 3)))
        self._corner, self._per_mm = raster.box[::3], raster.per_mm / step

    def at(self, x: Floats, y: Floats) -> Floats:
        rows, columns, _ = self.cells.shape
        column = np.clip((x - self._corner[0]) * self._per_mm, 0, columns - 1).astype(np.intp)
        row = np.clip((self._corner[1] - y) * self._per_mm, 0, rows - 1).astype(np.intp)
        return np.asarray(self.cells.reshape(-1, 3).take(row * columns + column, axis=0))


def _scatter(area: Geometry, spacing: float) -> Floats:
    """Points evenly over an area, and at least one. No two are in line, or stripes would tell."""
    low, high = np.reshape(area.bounds, (2, 2))
    steps = np.arange(max(_FEWEST, round((high - low).prod() / spacing**2)))
    points = low + np.c_[(steps + 0.5) / len(steps), (steps + 0.5) * _GOLDEN % 1] * (high - low)
    inside = points[shapely.contains_xy(area, *points.T)]
    return np.asarray(inside if len(inside) else shapely.get_coordinates(area.point_on_surface()))


def palette_from(raster: Raster, count: int, tiles: int) -> tuple[Material, ...]:
    left, bottom, right, top = raster.box
    cell = math.sqrt((right - left) * (top - bottom) / min(max(4 * tiles, 400), _SURVEYED))
    found = main_colours(Light(raster, cell).cells.reshape(-1, 3).astype(float), count)
    return tuple(Material(f"#{each:06x}") for each in found.tolist())


def _dithered(placed: PlacedTiles, light: Floats, palette: Floats) -> Ints:
    """In reading order, each tile hands what it lacks to its later neighbours, edge by edge.

    Tiles that wait for no other are settled together.
    """
    rank = np.argsort(reading_order(placed.places(), placed.shape.area**0.5))
    sides = tile_graph(placed).sides
    sides = sides[(sides != NONE).all(axis=1)]
    giver, taker = np.take_along_axis(sides, np.argsort(rank[sides], axis=1), axis=1).T
    taker = taker[np.argsort(giver, kind="stable")]
    gives, waits = (np.bincount(each, minlength=len(placed)) for each in (giver, taker))
    starts, seen = np.cumsum(gives) - gives, oklab(palette)
    low, high = palette.min(axis=0), palette.max(axis=0)
    wanted, numbers = np.clip(light, low, high), np.zeros(len(placed), dtype=np.intp)
    ready = np.flatnonzero(waits == 0)
    while len(ready):
        # A debt that no mix of the palette can pay is let go, or it would smear across the picture.
        own = np.clip(wanted[ready], 2 * low - high, 2 * high - low)
        numbers[ready] = nearest(oklab(np.clip(own, low, high)), seen)
        share = (own - palette[numbers[ready]]) / np.maximum(gives[ready], 1)[:, None]
        later = taker[ranges(starts[ready], gives[ready])]
        np.add.at(wanted, later, share.repeat(gives[ready], axis=0))
        np.subtract.at(waits, later, 1)
        ready = np.unique(later[waits[later] == 0])
    return numbers


@dataclass(frozen=True)
class Mosaic(ColourSource):
    raster: Raster
    #: The region whose border cuts through tiles, if there is one.
    region: Geometry | None
    #: The area of a tile, and about how many there are.
    tile: float
    count: int
    dither: bool

    @property
    def _spacing(self) -> float:
        return math.sqrt(self.tile / np.clip(_SAMPLES / self.count, _FEWEST, _MOST))

    @cached_property
    def _light(self) -> Light:
        return Light(self.raster, self._spacing)

    def _means(self, points: Floats, at: Floats, crossing: bool) -> Floats:
        """Of the same points about each place. Only those on the sheet count."""
        x, y = (at[:, axis, None] + points[:, axis] for axis in (0, 1))
        light = self._light.at(x, y)
        if not crossing or self.region is None:
            return np.asarray(np.einsum("ijk->ik", light) / len(points))
        weights = shapely.contains_xy(self.region, x, y) + 1e-9
        return np.asarray(np.einsum("ijk,ij->ik", light, weights) / weights.sum(axis=1)[:, None])

    def _hues(self, light: Floats) -> TileColours:
        if self.is_tinted:
            return TileColours(np.zeros(len(light), dtype=np.intp), pack(light))
        return TileColours(nearest(oklab(light), oklab(self._palette)))

    @property
    def _palette(self) -> Floats:
        return light_of(packed([each.colour for each in self.materials]))

    def of_tiles(self, placed: PlacedTiles) -> TileColours:
        light, rough = np.empty((len(placed), 3)), placed.shape.edge / 50
        crossing = np.zeros(len(placed), dtype=bool)
        if self.region is not None:
            crossing = placed.against(Border(self.region, rough)) == CROSSING
        for outline, group, at in placed.by_turn():
            progress.tell("Reading the picture")
            points = _scatter(to_polygons(outline.flattened(rough))[0], self._spacing)
            for cut in (False, True):
                own = np.flatnonzero(crossing[group] == cut)
                for some in np.array_split(own, 1 + len(own) * len(points) // _BATCH):
                    light[group[some]] = self._means(points, at[some], cut)
        return (
            TileColours(_dithered(placed, light, self._palette))
            if self.dither
            else self._hues(light)
        )

    def of_pieces(self, tile_colours: TileColours, trimmed: Geometries) -> TileColours:
        if self.dither or not len(trimmed):
            return tile_colours
        light = [self._light.at(*_scatter(area, self._spacing).T).mean(axis=0) for area in trimmed]
        whole, own = tile_colours[: -len(trimmed)], self._hues(np.array(light, dtype=float))
        tints = None if own.tints is None else np.r_[whole.tints, own.tints]
        return TileColours(np.r_[whole.number, own.number], tints)
