"""Tell a trimmed sheet's whole tiles from its other pieces, and find the tiles in each of those."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.polygons import Geometry, area_of
from ..shape.placed_tiles import PlacedTiles
from .partition import Partition
from .trimming import tile_polygons

# A tile that reaches further past the border than this, in mm, is not whole.
_OVERHANG = 0.002


@dataclass(frozen=True)
class TrimmedPiece:
    area: Geometry
    #: The same area before it is inset by any grout.
    cell: Geometry
    #: The tiles that it has a part of, the largest part first.
    members: PlacedTiles


def whole_and_trimmed(partition: Partition) -> tuple[PlacedTiles, list[TrimmedPiece]]:
    """The whole tiles of a trimmed sheet, and its other pieces."""
    placed, fragments = partition.placed, partition.parts
    assert fragments is not None and partition.sheet is not None
    first = len(placed)
    faces = np.flatnonzero(fragments.on_sheet[first:])
    tile, whole = np.arange(len(fragments.on_sheet)), fragments.whole.copy()
    if len(faces):
        tile[first + faces] = fragments.tiles_of(placed, faces)
        sheet = shapely.buffer(partition.sheet, _OVERHANG, join_style="mitre")
        by_border = first + faces[whole[first + faces]]
        whole[by_border] = shapely.covers(
            sheet, placed[tile[by_border]].polygons(fragments.tolerance)
        )

    others = np.flatnonzero(fragments.on_sheet & ~whole)
    joined_tiles = others[others < first]
    areas = dict(zip((first + faces).tolist(), fragments.faces[faces], strict=True))
    if len(joined_tiles):
        polygons = tile_polygons(fragments.lines, joined_tiles, fragments.tolerance)
        areas.update(zip(joined_tiles.tolist(), polygons, strict=True))
    members = defaultdict(list)
    for fragment in others.tolist():
        members[fragments.piece[fragment]].append(fragment)
    trimmed = []
    for group in members.values():
        shares = Counter[int]()
        for fragment in group:
            shares[tile[fragment]] += round(fragments.shares[fragment] * 1e4)
        area = area_of(shapely.union_all([areas[fragment] for fragment in group]))
        trimmed.append(
            TrimmedPiece(area, area, placed[np.array([each for each, _ in shares.most_common()])])
        )
    return placed[tile[whole]], trimmed
