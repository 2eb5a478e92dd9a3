"""Cut the marks of a drawing to a region. Whatever the border does not cross keeps its curves."""

from dataclasses import replace

import numpy as np
import shapely

from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.paths import DECIMALS, Paths
from ..geometry.polygons import (
    from_lines,
    from_polygons,
    in_small_parts,
    parts,
    to_lines,
    to_polygons,
)
from ..geometry.tidy import MOST_POINTS
from .border import CROSSING, INSIDE, Border

_GRID = 10.0**-DECIMALS


def _cut_lines(paths: Paths, border: Border) -> Paths:
    cut = shapely.intersection(to_lines(paths.flattened(border.tolerance)), border.region)
    return from_lines(parts(cut, 1))


def _cut_fills(paths: Paths, border: Border) -> Paths:
    shapes = shapely.make_valid(to_polygons(paths.flattened(border.tolerance)), method="structure")
    cut = parts(shapely.intersection(shapes, border.region), 2)
    if (large := shapely.get_num_coordinates(cut) > MOST_POINTS).any():
        cut = np.r_[cut[~large], [part for each in cut[large] for part in in_small_parts(each, 0)]]
    return from_polygons(parts(shapely.set_precision(cut, _GRID), 2))


def _inside_and_crossing(lines: Paths, border: Border) -> tuple[Paths, Paths]:
    places = border.sort_paths(lines)
    inside, crossing = (lines.take(np.flatnonzero(places == p)) for p in (INSIDE, CROSSING))
    return inside, crossing


def lines_within(lines: Paths, border: Border) -> Paths:
    if not len(lines):
        return lines
    kept, crossing = _inside_and_crossing(lines, border)
    return Paths.join([kept, _cut_lines(crossing, border)]) if len(crossing) else kept


def _split(mark: Mark, border: Border) -> tuple[Mark | None, Paths]:
    """The part of a mark that stays as it is, and the paths that have to be cut."""
    if mark.at is not None:
        places = border.sort_copies(mark.paths, mark.at)
        whole = replace(mark, at=mark.at[places == INSIDE])
        return whole, mark.paths.repeated(mark.at[places == CROSSING])
    if mark.pen.fill:
        return None, mark.paths
    kept, crossing = _inside_and_crossing(mark.paths, border)
    return replace(mark, paths=kept), crossing


def crop(layers: list[Layer], border: Border) -> list[Layer]:
    """The layers inside the border. Cut fills keep their own outlines, but gain none along it."""
    cropped, outlines = [], []
    for layer in layers:
        marks = []
        for mark in layer.marks:
            whole, crossing = _split(mark, border)
            if whole is not None:
                marks.append(whole)
            if not len(crossing):
                continue
            pen = mark.pen
            if pen.fill is None:
                marks.append(Mark(_cut_lines(crossing, border), pen))
                continue
            if pen.stroke not in (None, pen.fill):
                outlines.append(Mark(_cut_lines(crossing, border), replace(pen, fill=None)))
                pen = Pen(fill=pen.fill)
            marks.append(Mark(_cut_fills(crossing, border), pen))
        cropped.append(Layer.of(layer.name, layer.colour, marks, layer.cosmetic))
    if outlines:
        cropped.append(Layer.of("outlines", str(outlines[0].pen.stroke), outlines, cosmetic=True))
    return [layer for layer in cropped if layer.size]
