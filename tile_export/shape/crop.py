"""Cut the marks of a drawing to a region. Whatever the border does not cross keeps its curves."""

from dataclasses import replace
from itertools import chain

import numpy as np
import shapely

from ..geometry.cleanup import MOST_POINTS
from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.paths import DECIMALS, Paths
from ..geometry.polygons import (
    from_lines,
    from_polygons,
    in_small_parts,
    owned_parts,
    parts,
    to_lines,
    to_polygons,
)
from .border import CROSSING, INSIDE, Border

_GRID = 10.0**-DECIMALS


def _cut_lines(paths: Paths, border: Border) -> Paths:
    cut = shapely.intersection(to_lines(paths.flattened(border.tolerance)), border.region)
    return from_lines(parts(cut, 1))


def _cut_fills(mark: Mark, border: Border) -> Mark:
    flat = mark.paths.flattened(border.tolerance)
    shapes = shapely.make_valid(to_polygons(flat), method="structure")
    cut, owner = owned_parts(shapely.intersection(shapes, border.region))
    if (large := shapely.get_num_coordinates(cut) > MOST_POINTS).any():
        small = [list(in_small_parts(each, 0)) for each in cut[large]]
        cut = np.r_[cut[~large], list(chain(*small))]
        owner = np.r_[owner[~large], owner[large].repeat(list(map(len, small)))]
    cut, of_cut = owned_parts(shapely.set_precision(cut, _GRID))
    tints = None if mark.tints is None else mark.tints[owner[of_cut]]
    return Mark(from_polygons(cut), mark.pen, tints=tints)


def _inside_and_crossing(lines: Paths, border: Border) -> tuple[Paths, Paths]:
    places = border.classify_paths(lines)
    inside, crossing = (lines.take(np.flatnonzero(places == p)) for p in (INSIDE, CROSSING))
    return inside, crossing


def lines_within(lines: Paths, border: Border) -> Paths:
    if not len(lines):
        return lines
    kept, crossing = _inside_and_crossing(lines, border)
    return Paths.join([kept, _cut_lines(crossing, border)]) if len(crossing) else kept


def _split(mark: Mark, border: Border) -> tuple[Mark | None, Mark]:
    """The part of a mark that stays as it is, and the part that has to be cut."""
    if mark.at is not None:
        places = border.classify_copies(mark.paths, mark.at)
        crossing = places == CROSSING
        paths = mark.paths.repeated(mark.at[crossing])
        return mark.copies(places == INSIDE), replace(mark.copies(crossing), paths=paths, at=None)
    if mark.pen.fill:
        return None, mark
    kept, cut = _inside_and_crossing(mark.paths, border)
    return replace(mark, paths=kept), replace(mark, paths=cut)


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
                marks.append(Mark(_cut_lines(crossing.paths, border), pen))
                continue
            if pen.stroke not in (None, pen.fill):
                outlines.append(Mark(_cut_lines(crossing.paths, border), replace(pen, fill=None)))
                pen = Pen(fill=pen.fill)
            marks.append(_cut_fills(replace(crossing, pen=pen), border))
        cropped.append(Layer.of(layer.name, layer.colour, marks, layer.cosmetic))
    if outlines:
        cropped.append(Layer.of("outlines", str(outlines[0].pen.stroke), outlines, cosmetic=True))
    return [layer for layer in cropped if layer.size]
