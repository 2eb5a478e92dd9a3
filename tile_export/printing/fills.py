"""Filled tiles, a layer a colour."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..design.colouring import TileColours
from ..design.palettes import Material, blend
from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.polygons import Geometry, from_polygons, in_small_parts
from ..shape.placed_tiles import PlacedTiles


def fills(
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


def underlay(area: Geometry, colours: Sequence[str], overlap: float) -> Layer:
    """A coat of the average colour under all the tiles.

    A renderer that smooths each tile's edge by itself lets a little of what is beneath show
    through the seams. A thin stroke hides that only at high resolutions.
    """
    colour = blend(colours)
    paths = from_polygons(np.array(list(in_small_parts(area, overlap)), dtype=object))
    return Layer.of("underlay", colour, [Mark(paths, Pen(fill=colour))], cosmetic=True)
