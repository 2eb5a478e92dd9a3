"""Draw solids in oblique projection: the plan keeps its shape, and height leans up and right."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from .colour import SHIFTS, TINTED, unpacked
from .drawing import Layer, Mark, Page, Pen
from .instancing import Prototypes
from .mesh import Extrusion
from .paths import ON, START, Paths
from .plane import Floats, Ints, Points, Size, as_points, as_rows
from .polygons import Geometry, from_polygons, parts

# How far a point moves on the page for each mm of its height.
_LEAN = 0.25 + 0.5j
# Shares of a colour that are kept: on a recess's floor, and on walls that face left or down.
_FLOOR_SHADE, _LEFT_SHADE, _FRONT_SHADE = 0.8, 0.5, 0.66
# Outlines are simplified to this share of the page's longer side.
_DETAIL = 1 / 2000
_EDGE_COLOUR = "#3a3f42"


@dataclass(frozen=True)
class Copies:
    """Copies of extrusions that have one height, and one depth of recess."""

    extrusions: Sequence[Extrusion]
    #: For each copy: the index of its extrusion, its turn, its position and its 0xrrggbb.
    which: Ints
    turn: Points
    at: Points
    colour: Ints
    #: The height on which they stand.
    base: float = 0.0


@dataclass(frozen=True)
class _Slab:
    outlines: Paths
    #: For each point of the outlines.
    colour: Ints
    low: float
    high: float
    top_shade: float


def _shaded(colours: Ints, kept: Floats | float) -> Ints:
    """Darken colours, or lighten those that are too dark to show a shadow."""
    channels = unpacked(colours)
    shadow = np.where(channels.max(axis=1, keepdims=True) < 70, 200, 0)
    mixed = shadow + (channels - shadow) * np.reshape(kept, (-1, 1))
    return np.asarray(np.rint(mixed).astype(np.int64) @ (1 << SHIFTS))


def _slabs(copies: Copies, tolerance: float) -> Iterator[_Slab]:
    def slab(areas: list[Geometry], low: float, high: float, shade: float) -> _Slab:
        simple = shapely.simplify(areas, tolerance, preserve_topology=False)
        # Walls are sorted by their middles, so none may be long.
        simple = shapely.segmentize(simple, 100 * tolerance)
        forms = Prototypes([from_polygons(parts(each, 2)) for each in simple])
        outlines = forms.laid(copies.which, copies.turn, copies.at)
        colour = copies.colour.repeat(forms.sizes[copies.which])
        return _Slab(outlines, colour, copies.base + low, copies.base + high, shade)

    solids, height = copies.extrusions, copies.extrusions[0].height
    level = height - max(each.recess.depth if each.recess else 0 for each in solids)
    if level < height:
        yield slab([each.area for each in solids], 0, level, _FLOOR_SHADE)
    tops = [each.area - each.recess.area if each.recess else each.area for each in solids]
    yield slab(tops, level if level < height else 0, height, 1)


def _walls(slabs: list[_Slab], low: float, high: float, seam: float) -> Mark:
    """The walls that face the viewer, between two heights, and the farthest first."""
    outlines = Paths.join([each.outlines for each in slabs])
    points, colour = as_points(outlines.points), np.concatenate([each.colour for each in slabs])
    # A solid lies to the left of its outline, so -i times a step points out of it.
    outwards = -1j * np.diff(points)
    seen = np.flatnonzero((outlines.kinds[1:] == ON) & ((outwards / _LEAN).real < 0))
    seen = seen[np.argsort(-((points[seen] + points[seen + 1]) / _LEAN).real)]
    lifts = _LEAN * np.array([low, low, high, high, low])
    corners = points[np.add.outer(seen, [0, 1, 1, 0, 0])] + lifts
    leftwards = -outwards[seen].real / abs(outwards[seen])
    tints = _shaded(colour[seen], _FRONT_SHADE + (_LEFT_SHADE - _FRONT_SHADE) * leftwards)
    kinds = np.tile(np.array([START, ON, ON, ON, ON], np.uint8), len(seen))
    return Mark(Paths(as_rows(corners.ravel()), kinds), Pen(TINTED, seam, TINTED), tints=tints)


def _top(slab: _Slab, line: float) -> Mark:
    shift = _LEAN * slab.high
    tints = _shaded(slab.colour[slab.outlines.kinds == START], slab.top_shade)
    pen = Pen(_EDGE_COLOUR, line, TINTED)
    return Mark(slab.outlines.moved([shift.real, shift.imag]), pen, tints=tints)


def oblique_view(groups: Sequence[Copies], size: Size) -> Page:
    """A picture of solids on a bed of this size. The page is larger, by as much as they lean."""
    fine = max(size) * _DETAIL
    slabs = [slab for copies in groups for slab in _slabs(copies, fine)]
    levels = sorted({z for slab in slabs for z in (slab.low, slab.high)})
    # Along any line of sight, what is higher is nearer. So paint from the bed upwards.
    marks = []
    for low, high in pairwise(levels):
        crossing = [each for each in slabs if each.low <= low and high <= each.high]
        marks.append(_walls(crossing, low, high, fine))
        marks += [_top(each, fine) for each in crossing if each.high == high]
    lean = _LEAN * levels[-1]
    return Page(size[0] + lean.real, size[1] + lean.imag, [Layer.of("solids", _EDGE_COLOUR, marks)])
