"""A poster: filled tiles that touch, cropped to the sheet."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, groupby

import numpy as np
import shapely

from ..design.colouring import ColourSource
from ..design.trimming import WHOLE
from ..geometry.drawing import Layer, Pen
from ..geometry.paths import Paths
from ..geometry.plane import Floats, Ints, Size
from ..geometry.polygons import Geometry, to_polygons
from ..printing.fills import fills, underlay
from ..shape.border import Border
from ..shape.crop import crop
from .boundary import boundary
from .report import ColourUse, Report
from .touching_tiles import TouchingTiles


@dataclass(frozen=True)
class Poster(TouchingTiles):
    colours: ColourSource

    @property
    def is_cut(self) -> bool:
        return False

    def layered_sheets(self) -> Iterator[tuple[Size, list[Layer]]]:
        layout, layers = self.design.layout, self._fills
        if self.style.pen.stroke is None:
            used = [layer.colour for layer in layers]
            if (tints := self.design.tile_colours.tints) is not None:
                used = [f"#{each:06x}" for each in tints[:: 1 + len(tints) // 500].tolist()]
            layers = [underlay(self._covered(), used, layout.shape.edge), *layers]
        yield layout.paper.page, [*layers, *self.motif_layers(), *self.plain_frame()]

    @cached_property
    def _by_shape(self) -> list[list[Layer]]:
        layout, tiles, pen = self.design.layout, self.design.tiles, self.style.pen
        tile_colours, kinds = self.design.tile_colours, range(len(layout.shape.names))
        chosen = [tiles.kinds() == kind if len(kinds) > 1 else slice(None) for kind in kinds]
        found = [
            fills(tiles[own], tile_colours[own], self.colours.materials, pen) for own in chosen
        ]
        if region := layout.trimmed_to:
            border = Border(region, layout.tolerance)
            return [crop(layers, border) for layers in found]
        return found

    @property
    def _numbers(self) -> dict[str, int]:
        """The number of each material, by its layer's name."""
        return {each.layer(number): number for number, each in enumerate(self.colours.materials)}

    @cached_property
    def _fills(self) -> list[Layer]:
        """The layers in the palette's order, and then the outlines of the trimmed tiles."""
        every, order = list(chain(*self._by_shape)), self._numbers
        every.sort(key=lambda layer: order.get(layer.name, len(order)))
        alike = (list(run) for _, run in groupby(every, lambda layer: layer.name))
        return [Layer.joined(layers) for layers in alike]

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
