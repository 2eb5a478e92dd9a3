"""Cut the tiles' edges at the sheet's border.

The edges near the border and the border itself are noded together once, on the grid to which
files are rounded. A border through a vertex or along an edge is then no special case: whatever
coincides on that grid is one point or one line.
"""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..geometry.paths import DECIMALS, ON, Paths
from ..geometry.plane import Floats, Ints
from ..geometry.polygons import (
    Geometry,
    border_segments,
    collected,
    from_lines,
    parts,
    to_lines,
    without_holes,
)
from ..shape.border import INSIDE, Border
from ..shape.placed import Placed
from ..tiling.exact import TILE_AREA
from .graph import NONE, Faces, Graph, point_numbers, tile_graph

_PER_MM = 10.0**DECIMALS


@dataclass(frozen=True)
class Trimmed:
    graph: Graph
    #: Each piece's area, in tiles.
    shares: Floats
    #: The sheet, with a vertex wherever a line ends on its border.
    sheet: Geometry


def _to_grid(paths: Paths) -> Paths:
    """In grid units, without the points that rounding makes repeats."""
    points = np.round(paths.points * _PER_MM)
    keep = (paths.kinds != ON) | (np.diff(points, axis=0, prepend=points[:1]) != 0).any(axis=1)
    return Paths(points[keep], paths.kinds[keep])


def trim(placed: Placed, border: Border) -> Trimmed:
    graph = tile_graph(placed)
    whole = np.r_[placed.against(border) == INSIDE, False]  # NONE reads the last
    doubtful = np.flatnonzero(~whole[graph.sides].all(axis=1))
    flat = graph.draw(2 * doubtful).flattened(border.tolerance)
    of_whole = whole[graph.sides[doubtful]].any(axis=1)
    near = border.near(to_lines(flat), placed.shape.curved) & ~of_whole
    clear = ~near & shapely.contains_xy(border.region, *flat.firsts.T)

    grid_region = shapely.transform(border.region, lambda points: points * _PER_MM)
    to_node = [shapely.boundary(grid_region)]
    if near.any():
        to_node += list(to_lines(_to_grid(flat.take(np.flatnonzero(near)))))
    noded = from_lines(parts(shapely.union_all(to_node, grid_size=1), 1))
    intact = _to_grid(flat.take(np.flatnonzero(clear)))
    faces = Faces(Paths.join([noded, intact]))
    on_sheet = shapely.contains(grid_region, shapely.point_on_surface(faces.polygons))

    # Faces become pieces, numbered after the tiles. Those that hold whole tiles go unused.
    first = len(placed)
    sides = graph.sides.copy()
    kept = doubtful[clear]
    sides[kept] = np.where(whole[sides[kept]], sides[kept], first + faces.beside(intact))
    beside = faces.beside(noded)
    inner = np.flatnonzero(np.r_[on_sheet, False][beside].all(axis=1))
    cuts = noded.take(inner)

    sheet = parts(shapely.union_all(faces.polygons[on_sheet]), 2)
    frame = border_segments(without_holes(sheet))
    framed = faces.left_of(frame[:, 0], frame[:, 1])
    held = np.zeros(first + len(faces.polygons), dtype=bool)
    held[first + framed[framed != NONE]] = True

    keep = np.ones(len(sides), dtype=bool)
    keep[doubtful[~clear]] = False
    graph = replace(graph, sides=sides, held=held).only(keep)
    shares = shapely.area(faces.polygons) / (_PER_MM * placed.shape.edge) ** 2 / TILE_AREA
    return Trimmed(
        _with_cuts(graph, cuts, first + beside[inner]),
        np.r_[np.ones(first), shares],
        shapely.transform(collected(sheet), lambda points: points / _PER_MM),
    )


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
