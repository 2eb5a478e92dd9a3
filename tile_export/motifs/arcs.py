"""Lines that join the middles of a tile's edges in pairs, and so run on from tile to tile.

Half circles on a straight line meet it squarely, and never cross if their ends do not interleave.
A map that keeps angles carries them into the tile, whatever its curve. Points are complex.
"""

from functools import lru_cache

import numpy as np
import shapely

from ..geometry.conformal import Conformal
from ..geometry.ordering import end_to_end
from ..geometry.paths import Paths, cubic_points
from ..geometry.plane import Floats, Ints, Points, as_points, as_rows
from ..geometry.polygons import to_lines
from ..shape.border import Border
from ..shape.crop import lines_within
from ..shape.placed_tiles import PlacedTiles
from ..shape.tile import TileShape, unit_outlines
from ..tiling.family import Tiling

# Of the 429 pairings without crossings, this one bends little and makes long, winding lines.
PAIRS = ((0, 11), (1, 8), (2, 5), (3, 4), (6, 7), (9, 10), (12, 13))

# Points on each edge, an even number so that its middle is one; and on each line.
_EDGE_POINTS, _LINE_POINTS = 48, 240
# A line is followed for this hyperbolic distance either way.
_REACH = 14.0
# How far, in edges, cubics may stray from a line.
_STRAY = 0.012


def _along(curve: Paths, shares: Floats) -> Points:
    line = shapely.LineString(curve.flattened(1e-6).points)
    points = shapely.line_interpolate_point(line, shares, normalized=True)
    return as_points(shapely.get_coordinates(points))


def _pairs(tiling: Tiling, kind: int) -> Ints:
    """A mirrored tile has its edges in reverse order, and mirrored lines."""
    return 13 - np.array(PAIRS) if kind and tiling.rule.reflects else np.array(PAIRS)


def _border(curve: Paths, corners: Floats) -> tuple[Points, Points]:
    """Even steps along each edge, and the direction into the tile from its middle."""
    starts = as_points(corners)[:, None]
    steps, even = np.roll(starts, -1) - starts, np.arange(14)[:, None] % 2 == 0
    points = _along(curve, np.linspace(0, 1, _EDGE_POINTS + 1))
    before, after = _along(curve, np.array([0.4995, 0.5005]))
    # Odd edges bear the curve backwards, which leaves its direction as it is. The tile lies right.
    inwards = -1j * steps[:, 0] / abs(steps[:, 0]) * (after - before) / abs(after - before)
    return (starts + steps * np.where(even, points, 1 - points[::-1]))[:, :-1], inwards


def _geodesics(border: Points, pairs: Ints) -> Points:
    """For each pair, points on the image of the half circle between its two middles."""
    # Anticlockwise, and from a corner, since the first point goes to infinity.
    order = -np.arange(border.size) % border.size
    onto = Conformal(border.ravel()[order])
    places = onto.places[np.argsort(order)].reshape(border.shape)[:, _EDGE_POINTS // 2]
    start, end = places[pairs].T[:, :, None]
    # Even steps in the logarithm along a ray become ever shorter ones towards the ends.
    ray = 1j * np.sign(end - start) * np.exp(np.linspace(-_REACH, _REACH, _LINE_POINTS))
    return onto(((start + end * ray) / (1 + ray)).ravel()).reshape(len(PAIRS), -1)


def _smooth(line: Points, ends: Points, inwards: Points, stray: float) -> Paths:
    """The fewest cubics that follow a line, and leave its ends in the given directions."""
    line = np.r_[ends[0], line[abs(line[:, None] - ends).min(axis=1) > 0.01], ends[1]]
    along = np.r_[0, np.cumsum(abs(np.diff(line)))]
    true = shapely.LineString(as_rows(line))
    knots = np.array([0, along[-1]])
    for _ in range(8):
        points = np.interp(knots, along, line)
        ways = np.interp(knots + 0.02, along, line) - np.interp(knots - 0.02, along, line)
        ways = np.r_[inwards[0], ways[1:-1] / abs(ways[1:-1]), -inwards[1]]
        handles = np.diff(knots) / 3
        rest = np.c_[points[:-1] + handles * ways[:-1], points[1:] - handles * ways[1:], points[1:]]
        cubics = Paths.curves(as_rows(np.r_[points[0], rest.ravel()]))
        tried = [cubic_points(cubics.cubics()[1], np.full(len(rest), t)) for t in (0.25, 0.5, 0.75)]
        off = shapely.distance(true, shapely.points(np.array(tried))).max(axis=0) > stray
        if not off.any():
            break
        knots = np.sort(np.r_[knots, (knots[:-1] + knots[1:])[off] / 2])
    return cubics


@lru_cache(maxsize=16)
def _in_unit_tile(points: bytes, kinds: bytes, tiling: Tiling, kind: int) -> tuple[Paths, bool]:
    curve = Paths(np.frombuffer(points).reshape(-1, 2), np.frombuffer(kinds, np.uint8))
    tile = shapely.Polygon(unit_outlines(curve, tiling)[kind].flattened(0.001).points).buffer(0.003)
    border, inwards = _border(curve, tiling.to_xy(tiling.rule.vertices[tiling.rule.unturned[kind]]))
    pairs = _pairs(tiling, kind)
    with np.errstate(all="ignore"):
        lines = _geodesics(border, pairs)
    crossings = list(zip(lines, border[pairs, _EDGE_POINTS // 2], inwards[pairs], strict=True))
    for stray in (_STRAY, _STRAY / 6):
        drawn = Paths.join([_smooth(*each, stray) for each in crossings])
        flat = shapely.MultiLineString(list(to_lines(drawn.flattened(0.001))))
        if sound := flat.is_simple and tile.covers(flat):
            break
    return drawn, sound


def _of(shape: TileShape) -> list[tuple[Paths, bool]]:
    curve = shape.curve.points.tobytes(), shape.curve.kinds.tobytes()
    return [_in_unit_tile(*curve, shape.tiling, kind) for kind in range(len(shape.names))]


def fit_the_tile(shape: TileShape) -> bool:
    """Whether the lines stay within the tile, and clear of each other."""
    return all(sound for _, sound in _of(shape))


def arcs(placed: PlacedTiles, within: Border | None) -> Paths:
    """The lines on some tiles, joined into long paths."""
    shape = placed.shape
    lines = placed.copies([unit.transformed(shape.matrix) for unit, _ in _of(shape)])
    # The two lines that meet on an edge get the very same end.
    corners = placed.corner_keys().astype(np.uint64)
    crossed = np.array([_pairs(shape.tiling, kind).ravel() for kind in range(len(shape.names))])
    edges = corners + np.roll(corners, -1, axis=1)
    edges = np.take_along_axis(edges, crossed[placed.kinds()], axis=1).ravel()
    _, first, edge = np.unique(edges, return_index=True, return_inverse=True)
    ends = np.c_[lines.offsets[:-1], lines.offsets[1:] - 1].ravel()
    lines.points[ends] = lines.points[ends[first[edge]]]
    return end_to_end(lines_within(lines, within) if within else lines)
