"""Shrink pieces by half a joint. Corners are mitred, so that a joint keeps its width."""

import numpy as np
import shapely

from ..geometry.paths import Paths
from ..geometry.plane import Ints
from ..geometry.polygons import Geometries, offset, to_polygons
from ..shape.necks import NO_CORE, faults
from ..shape.tile import TileShape


def inset_by_grout(pieces: Geometries, grout: float) -> Geometries:
    return offset(pieces, -grout / 2)


def whole_areas(shape: TileShape, tolerance: float) -> Geometries:
    """A polygon for each shape of whole tile, at the origin."""
    return to_polygons(Paths.join(shape.wholes).flattened(tolerance / 2))


def faults_within(
    pieces: Geometries, grout: float, width: float, doubt: float | None, exact: bool = True
) -> Ints:
    """How badly each piece falls apart once it is drawn in, or is then narrower than `width`."""
    left = inset_by_grout(pieces, grout)
    apart = np.where(shapely.is_empty(left), NO_CORE, shapely.get_num_geometries(left) - 1)
    found = 2 * apart
    if width and (unsure := exact | (apart == 0)).any():
        found[unsure] += faults(left[unsure], width, doubt, exact)
    return np.asarray(found)
