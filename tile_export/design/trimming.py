"""Cut the tiles' edges at the sheet's border.

The edges near the border and the border itself are noded together once, on the grid to which
files are rounded. A border through a vertex or along an edge is then no special case: whatever
coincides on that grid is one point or one line.
"""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..geometry.cleanup import shortest_for
from ..geometry.paths import DECIMALS, ON, Paths
from ..geometry.plane import Floats, Ints, Mask
from ..geometry.polygons import (
    Geometries,
    Geometry,
    border_segments,
    collected,
    to_lines,
    without_holes,
)
from ..route.graph import NONE, Faces, Graph, point_numbers, tile_graph
from ..shape.border import INSIDE, Border
from ..shape.placed_tiles import PlacedTiles
from .noding import node

_PER_MM = 10.0**DECIMALS


#: A fragment with this share of a tile's area is the whole tile.
WHOLE = 0.9999


@dataclass(frozen=True)
class Fragments:
    """What the border leaves of the tiles, before any are joined into pieces.

    They are numbered as a graph's sides are: first the tiles, and then the faces that the lines
    near the border enclose.
    """

    #: Whether each number is in use. Cut tiles and faces outside the sheet are not.
    on_sheet: Mask
    #: Each fragment's area, as a share of its tile's.
    shares: Floats
    faces: Geometries
    #: The piece that each belongs to, by the number of one of its fragments.
    piece: Ints
    #: How far their flattened curves may stray.
    tolerance: float
    #: The lines between them, before any are joined.
    lines: Graph

    @property
    def whole(self) -> Mask:
        """Whether each fragment is a whole tile, and a piece by itself."""
        members = np.bincount(self.piece[self.on_sheet], minlength=len(self.piece))
        return np.asarray(self.on_sheet & (members[self.piece] == 1) & (self.shares >= WHOLE))

    def settled(self, piece: Ints) -> "Fragments":
        """The fragments as these pieces, keeping only the lines round joined fragments."""
        joined = np.bincount(piece)[piece] > 1
        lines = self.lines.only(np.asarray(joined[self.lines.sides].any(axis=1)))
        return replace(self, piece=piece, lines=lines)

    def counts(self, placed: PlacedTiles) -> tuple[int, Ints]:
        """The number of pieces, and of whole tiles of each shape among them."""
        tiles = np.flatnonzero(self.whole)
        if (faces := tiles >= len(placed)).any():
            tiles[faces] = self.tiles_of(placed, tiles[faces] - len(placed))
        return len(np.unique(self.piece[self.on_sheet])), placed[tiles].tally()

    def tiles_of(self, placed: PlacedTiles, faces: Ints) -> Ints:
        """The tile that each of these faces was cut from."""
        cut = np.flatnonzero(~self.on_sheet[: len(placed)])
        tree = shapely.STRtree(placed[cut].polygons(self.tolerance))
        inner = shapely.point_on_surface(self.faces[faces])
        return np.asarray(cut[tree.query_nearest(inner, all_matches=False)[1]])


def _to_grid(paths: Paths) -> Paths:
    """The paths in grid units, without the points that rounding makes repeats."""
    points = np.round(paths.points * _PER_MM)
    keep = (paths.kinds != ON) | (np.diff(points, axis=0, prepend=points[:1]) != 0).any(axis=1)
    return Paths(points[keep], paths.kinds[keep])


def _lie_in(faces: Geometries, region: Geometry) -> Mask:
    shapely.prepare(region)
    return np.asarray(shapely.contains(region, shapely.point_on_surface(faces)))


def tile_polygons(graph: Graph, tiles: Ints, tolerance: float) -> Geometries:
    """The polygons of whole tiles, in ascending order, on the same grid as the faces."""
    edge, side = np.nonzero(np.isin(graph.sides, tiles))
    edge = edge[np.argsort(graph.sides[edge, side], kind="stable")]
    flat = _to_grid(graph.draw(2 * edge).flattened(tolerance))
    lines = to_lines(Paths(flat.points / _PER_MM, flat.kinds)).reshape(len(tiles), -1)
    return np.asarray(shapely.get_geometry(shapely.polygonize(lines), 0))


def trim(placed: PlacedTiles, border: Border) -> tuple[Geometry, Fragments]:
    """The sheet, with a vertex wherever a line ends on its border, and the fragments on it."""
    graph, least = tile_graph(placed), shortest_for(placed.shape.edge)
    border = Border(border.region, border.tolerance, spare=least)
    whole = np.r_[placed.against(border) == INSIDE, False]  # NONE reads the last
    # An edge that is not between two whole tiles is near the border, clear inside it, or outside.
    doubtful = np.flatnonzero(~whole[graph.sides].all(axis=1))
    flat = graph.draw(2 * doubtful).flattened(border.tolerance)
    of_whole = whole[graph.sides[doubtful]].any(axis=1)
    near = border.near(to_lines(flat), placed.shape.curved) & ~of_whole
    clear = ~near & shapely.contains_xy(border.region, *flat.firsts.T)

    grid_region = shapely.transform(border.region, lambda points: points * _PER_MM)
    to_node, intact = (_to_grid(flat.take(np.flatnonzero(chosen))) for chosen in (near, clear))
    pinned = np.r_[intact.firsts, intact.lasts]
    noded = node(to_lines(to_node), grid_region, pinned, least * _PER_MM)
    faces = Faces(Paths.join([noded, intact]))
    face_on_sheet = _lie_in(faces.polygons, grid_region)

    # Faces become fragments, numbered after the tiles. Those that hold whole tiles go unused.
    first = len(placed)
    sides = graph.sides.copy()
    kept = doubtful[clear]
    towards_whole, by_intact = whole[sides[kept]], faces.beside(intact)
    sides[kept] = np.where(towards_whole, sides[kept], first + by_intact)
    on_sheet = np.r_[whole[:-1], face_on_sheet]
    on_sheet[first + by_intact[towards_whole]] = False
    beside = faces.beside(noded)
    shown = np.r_[face_on_sheet, False][beside]
    inner = np.flatnonzero(shown.all(axis=1))
    cuts = noded.take(inner)

    # The lines with the sheet on one side alone are its border, with all its new vertices.
    rims = Faces(noded.take(np.flatnonzero(shown.sum(axis=1) == 1))).polygons
    sheet = rims[_lie_in(rims, grid_region)]
    # Fragments along the outer border stay in the stock until the frame is cut.
    frame = border_segments(without_holes(sheet))
    framed = faces.left_of(frame[:, 0], frame[:, 1])
    held = np.zeros(first + len(faces.polygons), dtype=bool)
    held[first + framed[framed != NONE]] = True

    keep = np.ones(len(sides), dtype=bool)
    keep[doubtful[~clear]] = False
    graph = replace(graph, sides=sides, held=held).only(keep)
    shares = shapely.area(faces.polygons) / _PER_MM**2 / placed.shape.area
    in_mm = shapely.transform(
        np.append(faces.polygons, np.array([collected(sheet)])), lambda xy: xy / _PER_MM
    )
    graph, shares = _with_cuts(graph, cuts, first + beside[inner]), np.r_[np.ones(first), shares]
    found = Fragments(
        on_sheet, shares, in_mm[:-1], np.arange(len(on_sheet)), border.tolerance, graph
    )
    # Where the tiling has two shapes of unequal area, a share is of the fragment's own tile.
    own = np.flatnonzero(on_sheet[first:])
    if len(own) and np.ptp(areas := placed.shape.areas):
        shares[first + own] *= (
            placed.shape.area / areas[placed[found.tiles_of(placed, own)].kinds()]
        )
    return in_mm[-1], found


def _with_cuts(graph: Graph, cuts: Paths, sides: Ints) -> Graph:
    """Add lines given in grid units, joining them to the nodes on which they end."""
    points = (np.round(graph.nodes * _PER_MM), cuts.firsts, cuts.lasts)
    old, starts, ends = point_numbers(*points)
    numbers = np.r_[old, starts, ends]
    nodes = np.empty((numbers.max() + 1, 2))
    nodes[numbers] = np.concatenate(points) / _PER_MM
    return replace(
        graph,
        nodes=nodes,
        ends=np.concatenate([old[graph.ends], np.c_[starts, ends]]),
        sides=np.concatenate([graph.sides, sides]),
        form=np.r_[graph.form, len(graph.forms) + np.arange(len(cuts))],
        forms=Paths.join([graph.forms, Paths(cuts.points / _PER_MM, cuts.kinds).from_origin()]),
    )
