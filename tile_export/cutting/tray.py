"""Choose the tiles of a tray puzzle, so that what is left of the sheet is one piece.

Any tile left out for crossing the pocket's border is joined to the rim beyond that border. So the
rim is one piece provided that the pocket has no holes.
"""

import numpy as np
import shapely

from ..geometry.plane import Mask
from ..geometry.polygons import Geometry, parts
from ..shape.placed import Placed
from .graph import NONE, tile_graph
from .groups import Groups


def with_spokes(pocket: Geometry, width: float) -> Geometry:
    """The pocket, less a spoke that ties the collar of each hole to the rest of the rim."""
    spokes = []
    for part in parts(pocket, 2):
        tied, loose = part.exterior, list(part.interiors)
        while loose:
            hole = loose.pop(int(np.argmin(np.round(shapely.distance(tied, loose), 6))))
            spokes.append(shapely.shortest_line(hole, tied).buffer(width / 2))
            tied = shapely.union(tied, hole)
    return shapely.difference(pocket, shapely.union_all(spokes)) if spokes else pocket


def without_islands(placed: Placed, sheet: Geometry) -> Mask:
    """The largest group of tiles that share edges, on each separate part of the sheet."""
    sides = tile_graph(placed).sides
    groups = Groups(len(placed))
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
