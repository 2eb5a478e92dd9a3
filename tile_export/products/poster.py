"""A poster: filled tiles that touch, cropped to the sheet."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, groupby

import numpy as np
import shapely

from ..design.colouring import ColourSource, TileColours
from ..design.palettes import Material, blend
from ..design.trimming import WHOLE
from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.paths import Paths
from ..geometry.plane import Floats, Ints, Size
from ..geometry.polygons import Geometry, from_polygons, in_small_parts, to_polygons
from ..shape.border import Border
from ..shape.crop import crop
from ..shape.placed_tiles import PlacedTiles
from .boundary import boundary
from .report import ColourUse, Report
from .touching_tiles import TouchingTiles


def _fills(
    placed: PlacedTiles, tile_colours: TileColours, materials: Sequence[Material], pen: Pen
) -> list[Layer]:
    """A layer for each colour. Tiles without a stroke are edged in their own, to hide seams."""
    turns = [(outline, at, tile_colours[group]) for outline, group, at in placed.by_turn()]
    layers = []
    for number, material in enumerate(materials):
        own = replace(pen, fill=material.colour)
        if pen.stroke is None:
            own = Pen(material.colour, min(0.15, placed.shape.edge / 25), material.colour)
        marks = []
        for outline, at, each in turns:
            chosen = each.number == number
            marks.append(Mark(outline, own, at[chosen], each[chosen].tints))
        layers.append(Layer.of(material.layer(number), material.colour, marks))
    return [layer for layer in layers if layer.size]


@dataclass(frozen=True)
class Poster(TouchingTiles):
    colours: ColourSource

    is_cut = False

    def layered_sheets(self) -> Iterator[tuple[Size, list[Layer]]]:
        # The fills go in the palette's order, and then the outlines of the trimmed tiles.
        order = self._numbers
        every = sorted(chain(*self._by_shape), key=lambda layer: order.get(layer.name, len(order)))
        layers = [Layer.joined(list(run)) for _, run in groupby(every, lambda layer: layer.name)]
        if self.style.pen.stroke is None:
            layers.insert(0, self._underlay(layers))
        yield self.design.layout.paper.page, [*layers, *self.motif_layers(), *self.plain_frame()]

    @cached_property
    def _by_shape(self) -> list[list[Layer]]:
        """The fills of each shape of tile."""
        layout, tiles, pen = self.design.layout, self.design.tiles, self.style.pen
        tile_colours, kinds = self.design.tile_colours, range(len(layout.shape.names))
        chosen = [tiles.kinds() == kind if len(kinds) > 1 else slice(None) for kind in kinds]
        found = [
            _fills(tiles[own], tile_colours[own], self.colours.materials, pen) for own in chosen
        ]
        if region := layout.trimmed_to:
            border = Border(region, layout.tolerance)
            return [crop(layers, border) for layers in found]
        return found

    @property
    def _numbers(self) -> dict[str, int]:
        """The number of each material, by its layer's name."""
        return {each.layer(number): number for number, each in enumerate(self.colours.materials)}

    def _underlay(self, fills: list[Layer]) -> Layer:
        """A coat of the average colour under all the tiles.

        A renderer that smooths each tile's edge by itself lets a little of what is beneath show
        through the seams. A thin stroke hides that only at high resolutions.
        """
        used = [layer.colour for layer in fills]
        if (tints := self.design.tile_colours.tints) is not None:
            used = [f"#{each:06x}" for each in tints[:: 1 + len(tints) // 500].tolist()]
        areas = list(in_small_parts(self._covered(), self.design.layout.shape.edge))
        colour, paths = blend(used), from_polygons(np.array(areas, dtype=object))
        return Layer.of("underlay", colour, [Mark(paths, Pen(fill=colour))], cosmetic=True)

    def _covered(self) -> Geometry:
        """The area under the tiles."""
        layout, dropped = self.design.layout, self.design.selection.dropped
        rough = layout.shape.safe_tolerance(math.inf)
        if layout.clip is None:
            sections = [mark.paths.flattened(rough) for mark in boundary(layout, Pen()).marks]
            return shapely.Polygon(Paths.join(sections).chained().points)
        if dropped is None or not len(dropped):
            return layout.clip.region
        copies = [outline.flattened(rough).repeated(at) for outline, _, at in dropped.by_turn()]
        bare = shapely.buffer(to_polygons(Paths.join(copies)), 2 * rough, quad_segs=1)
        return shapely.difference(layout.clip.region, shapely.union_all(bare))

    @cached_property
    def _tally(self) -> Floats:
        """The whole pieces, the trimmed ones and their area, for each shape and colour."""
        numbers = self._numbers
        found = np.zeros((len(self._by_shape), len(numbers), 3))
        for kind, tile in enumerate(self.design.layout.shape.areas):
            for layer in (layer for layer in self._by_shape[kind] if not layer.cosmetic):
                copies = sum(len(mark) for mark in layer.marks if mark.at is not None)
                cut = Paths.join([mark.paths for mark in layer.marks if mark.at is None])
                areas = shapely.area(to_polygons(cut))
                whole = (areas >= WHOLE * tile).sum()
                use = copies + whole, len(areas) - whole, copies * tile + areas.sum()
                found[kind, numbers[layer.name]] = use
        return found

    def counts(self) -> tuple[int, Ints]:
        return int(self._tally[..., :2].sum()), self._tally[..., 0].sum(axis=1).astype(int)

    def report(self, planned: Report) -> Report:
        rows = zip(self.colours.materials, self._tally.sum(axis=0).tolist(), strict=True)
        uses = {
            each.label: ColourUse(int(whole), int(trimmed), round(area, 1))
            for each, (whole, trimmed, area) in rows
            if whole + trimmed
        }
        return replace(super().report(planned), colors=None if self.colours.is_tinted else uses)
