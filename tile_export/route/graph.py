"""The lines to cut, each once, and the pieces on either side."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..geometry.pairs import numbered, pair_keys
from ..geometry.paths import DECIMALS, ON, Paths
from ..geometry.plane import Floats, Ints, Mask
from ..geometry.polygons import Geometries, from_polygons, parts, to_lines
from ..shape.placed_tiles import PlacedTiles

NONE = -1
_CHUNK = 100_000


@dataclass(frozen=True)
class Graph:
    """A plane graph, whose faces are the pieces."""

    nodes: Floats
    #: The two nodes of each edge.
    ends: Ints
    #: The pieces to the left and the right of each edge.
    sides: Ints
    #: Which of `forms` each edge is, from its first node.
    form: Ints
    forms: Paths
    #: For each piece, whether it stays joined to the stock until the frame is cut.
    held: Mask

    def only(self, keep: Mask) -> "Graph":
        return replace(self, ends=self.ends[keep], sides=self.sides[keep], form=self.form[keep])

    def joined(self, label: Ints) -> "Graph":
        """The graph with its pieces renumbered, and without the lines that then lie within one."""
        held = np.bincount(label, self.held, minlength=len(label)) > 0
        sides = label[self.sides]
        return replace(self, sides=sides, held=held).only(sides[:, 0] != sides[:, 1])

    def lengths(self, tolerance: float) -> Floats:
        return self.forms.lengths(tolerance)[self.form]

    @cached_property
    def _both_ways(self) -> Paths:
        return Paths.join([self.forms, self.forms.reversed()])

    def draw(self, ports: Ints) -> Paths:
        """One path an edge, from the given port: 2e is edge e's first node, 2e + 1 its second."""
        edge, backwards = ports // 2, ports % 2 == 1
        table = self._both_ways
        paths = table.take(np.where(backwards, len(table) - 1 - self.form[edge], self.form[edge]))
        first = np.repeat(self.nodes[self.ends[edge, 0]], np.diff(paths.offsets), axis=0)
        paths = paths.moved(first)
        paths.points[paths.offsets[:-1]] = self.nodes[self.ends.ravel()[ports]]
        paths.points[paths.offsets[1:] - 1] = self.nodes[self.ends.ravel()[ports ^ 1]]
        return paths


def tile_graph(placed: PlacedTiles) -> Graph:
    """Every edge of the tiles once. The pieces are the tiles, and NONE where there is no tile."""
    tiles, rule = placed.tiles, placed.shape.tiling.rule
    first, node = numbered(placed.corner_keys().ravel())
    nodes = np.empty((len(first), 2))
    for begin in range(0, len(first), _CHUNK):
        tile, corner = np.divmod(first[begin : begin + _CHUNK], 14)
        exact = rule.vertices[tiles.turn[tile], corner] + tiles.origin[tile]
        nodes[begin : begin + _CHUNK] = np.round(placed.on_page(exact), DECIMALS)
    corners = node.reshape(-1, 14)
    odd = np.arange(14) % 2
    # Each edge runs from its even corner to its odd one, whichever tile names it.
    start, end = (corners[:, (np.arange(14) + step) % 14].ravel() for step in (odd, 1 - odd))
    direction = ((rule.headings + 6 * odd) % 12).astype(np.uint8)[tiles.turn].ravel()
    named, edge = numbered(pair_keys(start, direction, 12))
    # A tile runs clockwise, so it lies to the right of its even edges, unless it is mirrored.
    side = odd if placed.shape.mirrored else 1 - odd
    sides = np.full((len(named), 2), NONE, dtype=np.int32)
    sides[edge.reshape(-1, 14), side] = np.arange(len(placed))[:, None]
    return Graph(
        nodes=nodes,
        ends=np.stack([start[named], end[named]], axis=1),
        sides=sides,
        form=direction[named].astype(np.int32),
        forms=placed.shape.edges,
        held=np.zeros(len(placed), dtype=bool),
    )


def point_numbers(*groups: Floats) -> list[Ints]:
    """Number the points of several arrays, giving equal points the same number."""
    points = np.concatenate(groups)
    _, numbers = np.unique(points[:, 0] + 1j * points[:, 1], return_inverse=True)
    return np.split(numbers, np.cumsum([len(group) for group in groups])[:-1])


class Faces:
    """The areas enclosed by lines that meet only at their ends."""

    def __init__(self, lines: Paths) -> None:
        self.polygons: Geometries = parts(shapely.polygonize(to_lines(lines)), 2)

    @cached_property
    def _rings(self) -> tuple[Paths, Ints]:
        """The faces' borders, and the face of each point."""
        sizes = shapely.get_num_coordinates(self.polygons)
        return from_polygons(self.polygons), np.repeat(np.arange(len(sizes)), sizes)

    def left_of(self, starts: Floats, ends: Floats) -> Ints:
        """The face to the left of each segment of the lines, or NONE."""
        rings, face = self._rings
        # Few of the rings' many segments start where one of these does.
        xs, own = np.sort(np.r_[starts[:, 0], np.inf]), rings.points[:-1, 0]
        known = np.flatnonzero((rings.kinds[1:] == ON) & (xs[np.searchsorted(xs, own)] == own))
        points = point_numbers(rings.points[known], rings.points[known + 1], starts, ends)
        size = 2 * (len(known) + len(starts))
        keys = np.r_[pair_keys(points[0], points[1], size), np.int64(size * size)]
        order, wanted = np.argsort(keys), pair_keys(points[2], points[3], size)
        found = order[np.searchsorted(keys[order], wanted)]
        return np.where(keys[found] == wanted, np.r_[face[known], NONE][found], NONE)

    def beside(self, lines: Paths) -> Ints:
        """The faces to the left and the right of each line."""
        first, second = lines.firsts, lines.points[lines.offsets[:-1] + 1]
        return self.left_of(np.r_[first, second], np.r_[second, first]).reshape(2, -1).T


def whole_tiles(placed: PlacedTiles) -> Graph:
    """The graph of untrimmed tiles. The stock around them, and each void, is one more piece."""
    graph = tile_graph(placed)
    rim = np.flatnonzero((graph.sides == NONE).any(axis=1))
    chords = Paths.segments(graph.nodes[graph.ends[rim]])
    faces = Faces(chords)
    stock = len(placed)
    sides = graph.sides.copy()
    sides[rim] = np.where(sides[rim] == NONE, stock + 1 + faces.beside(chords), sides[rim])
    return replace(graph, sides=sides, held=np.arange(stock + 1 + len(faces.polygons)) == stock)
