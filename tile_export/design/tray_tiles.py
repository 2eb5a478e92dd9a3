"""Choose the tiles of a tray puzzle, so that what is left of the sheet is one piece.

Any tile left out for crossing the pocket's border is joined to the rim beyond that border. So the
rim is one piece provided that the pocket has no holes.
"""

import numpy as np
import shapely

from ..diagnostics import Diagnostic, diagnostic, use
from ..geometry.disjoint_sets import DisjointSets
from ..geometry.plane import Mask
from ..geometry.polygons import Geometries, Geometry, parts
from ..route.graph import NONE, tile_graph
from ..shape.placed_tiles import PlacedTiles


def _spokes(rings: Geometries) -> list[Geometry]:
    """The shortest lines that tie all the rings to the first, by Prim's method.

    The gap between two boxes stands in for that between their rings until it is the smallest.
    """
    low, high = np.moveaxis(shapely.bounds(rings).reshape(-1, 2, 2), 1, 0)
    apart = np.maximum(np.maximum(low[:, None] - high, low - high[:, None]), 0)
    gaps = np.floor(np.hypot(*apart.T) * 1e6 - 0.5) / 1e6
    exact = np.zeros(gaps.shape, dtype=bool)
    shapely.prepare(rings[0])
    tied, spokes = np.arange(len(rings)) == 0, list[Geometry]()
    best = np.where(tied, np.inf, gaps[0])
    while not tied.all():
        hole = int(best.argmin())
        other = int(np.where(tied, gaps[hole], np.inf).argmin())
        if exact[hole, other]:
            spokes.append(shapely.shortest_line(rings[hole], rings[other]))
            tied[hole] = True
            best = np.where(tied, np.inf, np.minimum(best, gaps[hole]))
        else:
            gaps[hole, other] = round(shapely.distance(rings[other], rings[hole]), 6)
            exact[hole, other] = True
            best[hole] = gaps[hole, tied].min()
    return spokes


def _steady(ring: Geometry) -> Geometry:
    """The first of equally short spokes wins, so noise must not move a vertex or the start."""
    points = shapely.get_coordinates(ring)[:-1].round(9)
    return shapely.LinearRing(np.roll(points, -1 - np.lexsort(points.T[::-1])[0], axis=0))


def with_spokes(pocket: Geometry, width: float) -> Geometry:
    """The pocket, less a spoke that ties the collar of each hole to the rest of the rim."""
    spokes = []
    for part in parts(pocket, 2):
        rings = np.array([_steady(ring) for ring in shapely.get_rings(part)])
        order = np.lexsort(shapely.bounds(rings[1:]).round(6).T)
        spokes += _spokes(rings[np.r_[0, order + 1]])
    if not spokes:
        return pocket
    return shapely.difference(pocket, shapely.union_all([s.buffer(width / 2) for s in spokes]))


def without_islands(placed: PlacedTiles, sheet: Geometry) -> Mask:
    """The largest group of tiles that share edges, on each separate part of the sheet."""
    sides = tile_graph(placed).sides
    groups = DisjointSets(len(placed))
    for left, right in sides[(sides != NONE).all(axis=1)].tolist():
        groups.join(left, right)
    label = groups.labels()
    corners = placed.on_page(placed.tiles.origin)
    keep = np.zeros(len(placed), dtype=bool)
    for part in parts(sheet, 2):
        here = label[shapely.contains_xy(part, *corners.T)]
        if len(here):
            keep |= label == here[np.bincount(here)[here].argmax()]
    return keep


def islands_warning(keep: Mask) -> tuple[Diagnostic, ...]:
    """A warning, if `without_islands` leaves a large part of the sheet without its tiles."""
    if (islands := int((~keep).sum())) < max(3, len(keep) / 4):
        return ()
    text = (
        "{islands} of the {fitting} whole tiles that fit are left out, because the sheet is too "
        "narrow to join them to the others. Smaller tiles may reach them."
    )
    trim = use(border="trim")
    return (diagnostic("tiles-left-out", "border", text, trim, islands=islands, fitting=len(keep)),)
