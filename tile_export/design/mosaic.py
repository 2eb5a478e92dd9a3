"""A mosaic: each piece takes the mean colour of the picture under it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from .. import progress
from ..geometry.colour import LINEAR
from ..geometry.plane import Floats, Ints
from ..geometry.polygons import Geometries, Geometry, to_polygons
from ..geometry.raster import Raster
from ..shape.border import CROSSING, Border
from ..shape.placed_tiles import PlacedTiles
from .colour_space import from_oklab, light_of, main_colours, nearest, oklab, pack
from .colouring import ColourSource, TileColours
from .dithering import best_mixes, dithered
from .layout import Layout
from .palettes import Material, packed

# The picture is sampled at about _SAMPLES points in all, and from _FEWEST to _MOST under a piece.
_SAMPLES, _FEWEST, _MOST = 2_500_000, 20, 4000
_BATCH = 200_000
# The picture as a whole is judged by at most so many parts of it.
_SURVEYED = 10_000
# Stretching takes this share of the picture past each end of the palette, so that a glint or a
# shadow does not set the range. A picture with less range of lightness than _FLAT is left alone.
_CLIPPED, _FLAT = 0.02, 0.01
_GOLDEN = (5**0.5 - 1) / 2


class LinearImage:
    """A picture in linear light, in cells of about a given size."""

    def __init__(self, raster: Raster, cell: float) -> None:
        step = max(1, min(int(cell * raster.per_mm), *raster.size))
        image, table = raster.image, LINEAR.tolist()
        bands = (image.getchannel(name).point(table, "F") for name in image.getbands())
        cells = np.dstack([np.asarray(band.reduce(step, raster.part)) for band in bands])
        self.cells = np.ascontiguousarray(np.broadcast_to(cells, (*cells.shape[:2], 3)))
        self._corner, self._per_mm = raster.box[::3], raster.per_mm / step

    def at(self, x: Floats, y: Floats) -> Floats:
        """The light at points of the page."""
        rows, columns, _ = self.cells.shape
        column = np.clip((x - self._corner[0]) * self._per_mm, 0, columns - 1).astype(np.intp)
        row = np.clip((self._corner[1] - y) * self._per_mm, 0, rows - 1).astype(np.intp)
        return np.asarray(self.cells.reshape(-1, 3).take(row * columns + column, axis=0))


def _scatter(area: Geometry, spacing: float) -> Floats:
    """At least one point, spread evenly over an area. A square grid would alias with stripes."""
    low, high = np.reshape(area.bounds, (2, 2))
    steps = np.arange(max(_FEWEST, round((high - low).prod() / spacing**2)))
    points = low + np.c_[(steps + 0.5) / len(steps), (steps + 0.5) * _GOLDEN % 1] * (high - low)
    inside = points[shapely.contains_xy(area, *points.T)]
    return np.asarray(inside if len(inside) else shapely.get_coordinates(area.point_on_surface()))


def palette_from(raster: Raster, count: int, tiles: int) -> tuple[Material, ...]:
    """The picture's main colours, as a mosaic of so many tiles would see them."""
    left, bottom, right, top = raster.box
    cell = math.sqrt((right - left) * (top - bottom) / min(max(4 * tiles, 400), _SURVEYED))
    found = main_colours(LinearImage(raster, cell).cells.reshape(-1, 3).astype(float), count)
    return tuple(Material(f"#{each:06x}") for each in found.tolist())


@dataclass(frozen=True)
class Mosaic(ColourSource):
    raster: Raster
    layout: Layout
    dither: bool
    stretch_tones: bool

    @property
    def _spacing(self) -> float:
        """Between the points at which the picture is sampled."""
        points = np.clip(_SAMPLES / self.layout.count, _FEWEST, _MOST)
        return math.sqrt(self.layout.shape.area / points)

    @cached_property
    def _light(self) -> LinearImage:
        return LinearImage(self.raster, self._spacing)

    def _means(self, points: Floats, at: Floats, crossing: bool) -> Floats:
        """The mean light at `points`, moved to each place. If `crossing`, only on the sheet."""
        x, y = (at[:, axis, None] + points[:, axis] for axis in (0, 1))
        light = self._light.at(x, y)
        if not crossing or (region := self.layout.trimmed_to) is None:
            return np.asarray(np.einsum("ijk->ik", light) / len(points))
        weights = shapely.contains_xy(region, x, y) + 1e-9
        return np.asarray(np.einsum("ijk,ij->ik", light, weights) / weights.sum(axis=1)[:, None])

    @cached_property
    def _survey(self) -> Floats:
        """The mean light of tile-sized squares all over the sheet. No tile is built for this."""
        sheet = self.layout.clip.region if self.layout.clip else shapely.box(*self.raster.box)
        half = math.sqrt(self.layout.shape.area) / 2
        square = _scatter(shapely.box(-half, -half, half, half), half / 3)
        places = _scatter(sheet, math.sqrt(sheet.envelope.area / _SURVEYED))
        return self._means(square, places, crossing=False)

    @cached_property
    def _ranges(self) -> tuple[Floats, Floats] | None:
        """The picture's range of lightness and the palette's, unless the picture has none."""
        tones = np.quantile(oklab(self._survey)[:, 0], [_CLIPPED, 1 - _CLIPPED])
        own = np.sort(oklab(self._palette)[:, 0])[[0, -1]]
        return (tones, own) if np.ptp(tones) >= _FLAT else None

    def _toned(self, light: Floats) -> Floats:
        """The colours to match: with `stretch_tones`, their lightness is moved to the palette's."""
        if not self.stretch_tones or self._ranges is None:
            return light
        colours = oklab(light)
        colours[:, 0] = np.interp(colours[:, 0], *self._ranges)
        return from_oklab(colours).clip(0, 1)

    def likely_numbers(self) -> Ints:
        """The materials that tiles will take, as far as a survey of the picture tells."""
        light = self._toned(self._survey)
        if self.dither:
            return np.flatnonzero(best_mixes(light, self._palette)[0].max(axis=0) > 0.01)
        return self._colours(light).number

    def _colours(self, light: Floats) -> TileColours:
        """Without dithering."""
        if self.is_tinted:
            return TileColours(np.zeros(len(light), dtype=np.intp), pack(light))
        return TileColours(nearest(oklab(light), oklab(self._palette)))

    @property
    def _palette(self) -> Floats:
        return light_of(packed([each.colour for each in self.materials]))

    def of_tiles(self, placed: PlacedTiles) -> TileColours:
        light, rough = np.empty((len(placed), 3)), placed.shape.edge / 50
        crossing = np.zeros(len(placed), dtype=bool)
        if (region := self.layout.trimmed_to) is not None:
            crossing = placed.against(Border(region, rough)) == CROSSING
        for outline, group, at in placed.by_turn():
            progress.tell("Reading the picture")
            points = _scatter(to_polygons(outline.flattened(rough))[0], self._spacing)
            for cut in (False, True):
                own = np.flatnonzero(crossing[group] == cut)
                for some in np.array_split(own, 1 + len(own) * len(points) // _BATCH):
                    light[group[some]] = self._means(points, at[some], cut)
        if self.dither:
            return TileColours(dithered(placed, self._toned(light), self._palette))
        return self._colours(self._toned(light))

    def of_pieces(self, tile_colours: TileColours, trimmed: Geometries) -> TileColours:
        if self.dither or not len(trimmed):
            return tile_colours
        light = [self._light.at(*_scatter(area, self._spacing).T).mean(axis=0) for area in trimmed]
        whole = tile_colours[: -len(trimmed)]
        own = self._colours(self._toned(np.array(light, dtype=float)))
        tints = None if own.tints is None else np.r_[whole.tints, own.tints]
        return TileColours(np.r_[whole.number, own.number], tints)
