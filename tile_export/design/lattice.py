"""A lattice keeps the joints and drops the tiles: bars along every edge, around holes."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.polygons import (
    Geometries,
    Geometry,
    from_polygons,
    inset,
    offset,
    parts,
    to_polygons,
    without_holes,
)
from ..shape.border import CROSSING, INSIDE, Border
from ..shape.placed_tiles import PlacedTiles
from ..shape.tile import TileShape
from .grout import whole_areas
from .rounding import kept_apart, parted_at_necks, rounded, rounded_within
from .tile_selection import area_under
from .tray_tiles import with_spokes

#: A narrower hole does not drop out cleanly, and is left solid. In mm.
SMALLEST_HOLE = 1.0


@dataclass(frozen=True)
class Bars:
    """Makes a lattice's outlines. With a kerf they are the beam's paths, which leave it true."""

    width: float
    #: The radius of the holes' corners, or 0.
    radius: float
    kerf: float
    tolerance: float

    def _worth_cutting(self, paths: Geometries) -> Geometries:
        """Those of the beam's paths that leave a hole which is wide enough."""
        paths, least = parts(paths, 2), max(SMALLEST_HOLE - self.kerf, self.kerf / 2)
        return np.asarray(paths[~shapely.is_empty(shapely.buffer(paths, -least / 2, quad_segs=2))])

    def _as_cut(self, holes: Geometries) -> Geometries:
        if self.radius:
            holes = parted_at_necks(parts(holes, 2), self.radius, self.tolerance)
        paths = self._worth_cutting(offset(holes, -self.kerf / 2))
        # Where two bars meet across a tile's neck, less than a bar may lie between its halves.
        apart, radius = self.width + self.kerf, max(self.radius - self.kerf / 2, 0)
        paths = paths[np.argsort(shapely.area(paths).round(3), kind="stable")]
        return self._worth_cutting(kept_apart(paths, paths[:0], apart, radius, self.tolerance))

    def _openings(self, shape: TileShape) -> Geometries:
        """What the bars leave of each shape of whole tile."""
        return offset(whole_areas(shape, self.tolerance), -self.width / 2)

    def whole_holes(self, shape: TileShape) -> list[Geometries]:
        """The holes of each shape of whole tile. Bars may part a tile into several."""
        holes = rounded(self._openings(shape), self.radius, self.tolerance)
        return [self._as_cut(parts(each, 2)) for each in holes]

    def leave_holes(self, shape: TileShape) -> bool:
        return all(map(len, self.whole_holes(shape)))

    def radius_passes_necks(self, shape: TileShape) -> bool:
        openings = self._openings(shape)
        holes = parts(rounded(openings, self.radius, self.tolerance), 2)
        return len(parted_at_necks(holes, self.radius, self.tolerance)) <= len(parts(openings, 2))

    def _holes_of(self, tiles: PlacedTiles) -> Geometries:
        return to_polygons(tiles.copies(list(map(from_polygons, self.whole_holes(tiles.shape)))))

    def _around(self, areas: Geometries) -> Geometries:
        """The outside of the bars along the border of some areas."""
        outside = rounded(offset(areas, self.width / 2), self.radius, self.tolerance)
        return offset(outside, self.kerf / 2)

    def in_sheet(self, tiles: PlacedTiles, sheet: Geometry, rim: float) -> Geometries:
        """A web for each part of a sheet, with a rim so wide along its outline and its holes."""
        # The outline is cut where it is drawn, so the rim makes up for what the beam takes there.
        room = inset(sheet, rim + self.kerf / 2, self.tolerance / 2)
        if room.is_empty:
            return parts(sheet, 2)
        place = tiles.against(Border(room, self.tolerance))
        openings = [from_polygons(parts(each, 2)) for each in self._openings(tiles.shape)]
        crossing = to_polygons(tiles[place == CROSSING].copies(openings))
        trimmed = parts(shapely.intersection(crossing, room), 2)
        # The rim of a small hole in the sheet may lie within one tile, and needs a bar to hold it.
        for each in np.flatnonzero(shapely.get_num_interior_rings(trimmed)).tolist():
            trimmed[each] = with_spokes(trimmed[each], self.width)
        if self.radius:
            trimmed = rounded_within(parts(trimmed, 2), room, self.radius, self.tolerance)
        holes = np.r_[self._holes_of(tiles[place == INSIDE]), self._as_cut(trimmed)]
        return _pierced(parts(sheet, 2), holes)

    def around_tiles(self, tiles: PlacedTiles, within: Geometry) -> Geometries:
        """A web for each group of whole tiles, whose outermost bars are its rim."""
        outside = self._around(np.array([area_under(tiles, self.tolerance)]))
        outside = parts(shapely.intersection(outside, within), 2)
        solid = without_holes(outside)
        # Bars that meet across a socket close off a speck, whose wall is less than a bar.
        voids = parts(shapely.difference(solid, outside), 2)
        voids = voids[shapely.area(voids) > tiles.shape.area / 4]
        return _pierced(solid, np.r_[self._holes_of(tiles), voids])

    def rings(self, shape: TileShape) -> Geometries:
        """The bars around one tile of each shape, at the origin."""
        outsides = without_holes(self._around(whole_areas(shape, self.tolerance)))
        pairs = zip(outsides[:, None], self.whole_holes(shape), strict=True)
        return np.concatenate([_pierced(outside, holes) for outside, holes in pairs])


def _pierced(polygons: Geometries, holes: Geometries) -> Geometries:
    """Each polygon less the holes that lie within it, which is far quicker than subtracting."""
    rings = np.asarray(shapely.get_exterior_ring(holes))
    owner, hole = shapely.STRtree(shapely.get_point(rings, 0)).query(polygons, "contains")
    # A hole in an island that lies in another polygon's void belongs to the smaller polygon.
    order = np.lexsort((shapely.area(polygons)[owner], hole))
    first = order[np.diff(hole[order], prepend=-1) > 0]
    pierced = []
    for number, polygon in enumerate(polygons):
        shell, *own = shapely.get_rings(polygon)
        inner = np.r_[np.array(own, dtype=object), rings[hole[first[owner[first] == number]]]]
        pierced.append(shapely.polygons(shell, inner) if len(inner) else polygon)
    return np.array(pierced, dtype=object)
