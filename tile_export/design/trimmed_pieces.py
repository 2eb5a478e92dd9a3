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
    #: Its area before any grout.
    cell: Geometry
    #: The tiles that it has a part of, the largest part first.
    members: PlacedTiles


def whole_and_trimmed(partition: Partition) -> tuple[PlacedTiles, list[TrimmedPiece]]:
    placed, found = partition.placed, partition.parts
    assert found is not None and partition.sheet is not None
    first = len(placed)
    faces = np.flatnonzero(found.real[first:])
    tile, whole = np.arange(len(found.real)), found.whole.copy()
    if len(faces):
        tile[first + faces] = found.tiles_of(placed, faces)
        sheet = shapely.buffer(partition.sheet, _OVERHANG, join_style="mitre")
        nearly = first + faces[whole[first + faces]]
        whole[nearly] = shapely.covers(sheet, placed[tile[nearly]].polygons(found.tolerance))

    others = np.flatnonzero(found.real & ~whole)
    joined_tiles = others[others < first]
    areas = dict(zip((first + faces).tolist(), found.faces[faces], strict=True))
    if len(joined_tiles):
        polygons = tile_polygons(found.lines, joined_tiles, found.tolerance)
        areas.update(zip(joined_tiles.tolist(), polygons, strict=True))
    members = defaultdict(list)
    for part in others.tolist():
        members[found.piece[part]].append(part)
    trimmed = []
    for group in members.values():
        shares = Counter[int]()
        for part in group:
            shares[tile[part]] += round(found.shares[part] * 1e4)
        area = area_of(shapely.union_all([areas[part] for part in group]))
        trimmed.append(
            TrimmedPiece(area, area, placed[np.array([each for each, _ in shares.most_common()])])
        )
    return placed[tile[whole]], trimmed
