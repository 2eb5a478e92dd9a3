"""The pieces, each with its outline, colour and number, once slivers and necks are settled.

The first forms are the shapes of whole tile, which lie at the origin and have many copies. Every
other piece is a form of its own, which lies in its place. Points are complex.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..geometry.ordering import reading_order
from ..geometry.paths import Paths
from ..geometry.plane import Floats, Index, Ints, Mask, Points, as_points, as_rows
from ..geometry.polygons import Geometries, Geometry, collected, from_polygons, parts, to_polygons
from ..shape.placed_tiles import PlacedTiles
from ..shape.tile import TileShape
from ..tiling.tiles import gather, root
from .colouring import TileColours
from .grout import inset_by_grout, whole_areas
from .palettes import Material
from .partition import Partition, PieceRules
from .rounding import kept_apart, rounded, rounded_within
from .trimmed_pieces import TrimmedPiece, whole_and_trimmed

# Of a piece that falls apart, parts under this share of a tile are left to the joint.
_CRUMB = 0.02


@dataclass(frozen=True)
class Placements:
    """Some of a set's pieces on one sheet. A form's point z comes to lie at z * turn + at."""

    piece: Ints
    turn: Points
    at: Points

    def __len__(self) -> int:
        return len(self.piece)

    @staticmethod
    def unmoved(count: int) -> "Placements":
        """So many pieces, each lying as its form does."""
        return Placements(np.arange(count), np.ones(count, complex), np.zeros(count, complex))

    def __getitem__(self, index: Index) -> "Placements":
        return Placements(self.piece[index], self.turn[index], self.at[index])


@dataclass(frozen=True)
class PieceSet:
    """All the pieces of a design. A form is an outline that one or more of them have."""

    shape: TileShape
    #: The area of each form, less any grout.
    forms: Geometries
    #: The same, with its half of the joint.
    cells: Geometries
    #: The whole tiles' outlines, with their true curves if they have kept them.
    tiles: Sequence[Paths]
    #: The tiles that each form is made of.
    members: Sequence[PlacedTiles]
    #: Each piece's form. Pieces are in reading order, and any spares, which have no place, last.
    form: Ints
    in_place: Placements
    #: Each piece's colour, among the materials. Line work has none of those.
    tile_colours: TileColours
    materials: tuple[Material, ...] = ()
    #: The pieces that grout or rounding has parted, or has left nothing of.
    broken: Sequence[Geometry] = ()
    #: Whether the whole tiles of one shape and colour are alike, and so need no numbers.
    alike: bool = False

    def __len__(self) -> int:
        return len(self.form)

    @cached_property
    def whole(self) -> Mask:
        return np.asarray(self.form < len(self.tiles))

    @cached_property
    def areas(self) -> Floats:
        return np.asarray(shapely.area(self.forms)[self.form])

    @cached_property
    def _centres(self) -> Points:
        return as_points(shapely.get_coordinates(shapely.centroid(self.forms)))

    def centres(self, laid: Placements) -> Points:
        return self._centres[self.form[laid.piece]] * laid.turn + laid.at

    def tally(self) -> Ints:
        """How many whole tiles there are of each shape."""
        return np.bincount(self.form[self.whole], minlength=len(self.tiles))

    @cached_property
    def numbers(self) -> Ints:
        """Each piece's number, from 1, or 0 for none."""
        counted = ~(self.whole & self.alike)
        return np.asarray(np.cumsum(counted) * counted)

    @property
    def spare(self) -> Mask:
        return np.arange(len(self)) >= len(self.in_place)

    def with_spares(self, share: float) -> "PieceSet":
        """More whole tiles of each colour and shape, rounded up."""
        whole = np.flatnonzero(self.whole)
        kinds = self.tile_colours.number[whole] * len(self.tiles) + self.form[whole]
        _, first, counts = np.unique(kinds, return_index=True, return_counts=True)
        more = whole[first].repeat(np.ceil(counts * share - 1e-9).astype(np.intp))
        every = np.r_[np.arange(len(self)), more]
        return replace(self, form=self.form[every], tile_colours=self.tile_colours[every])


def loose_set(shape: TileShape, kinds: Ints, rules: PieceRules) -> PieceSet:
    """Whole tiles of these kinds, which have no place."""
    cells = whole_areas(shape, rules.tolerance)
    forms = rounded(inset_by_grout(cells, rules.grout), rules.radius, rules.tolerance)
    tiles = shape.wholes if forms is cells else list(from_polygons(forms).each())
    members = [
        PlacedTiles(root(turn=each), shape, np.zeros(2)) for each in shape.tiling.rule.unturned
    ]
    nowhere = Placements.unmoved(len(kinds))
    return PieceSet(shape, forms, cells, tiles, members, kinds, nowhere, TileColours(0 * kinds))


def _rounded(
    areas: Geometries,
    wholes: Sequence[PlacedTiles],
    partitions: Sequence[Partition],
    rules: PieceRules,
) -> Geometries:
    """Trimmed pieces, rounded so that they stay on the sheet and clear of their neighbours."""
    sheet = collected(parts(np.array([each.sheet for each in partitions], dtype=object), 2))
    room = inset_by_grout(np.array([sheet]), rules.grout)[0]
    areas = rounded_within(areas, room, rules.radius, rules.tolerance)
    shape, near = wholes[0].shape, []
    tiles = loose_set(shape, np.arange(0), rules).tiles
    for placed in wholes:
        # A joined piece reaches up to three tiles into the sheet.
        places = shapely.points(as_rows(placed.places()))
        close = np.asarray(shapely.dwithin(sheet.boundary, places, 4 * shape.width))
        near.append(to_polygons(placed[close].copies(tiles)))
    return kept_apart(areas, np.concatenate(near), rules.grout, rules.radius, rules.tolerance)


def _finished(
    trimmed: list[TrimmedPiece], areas: Geometries
) -> tuple[list[TrimmedPiece], list[Geometry]]:
    """The pieces with these new areas, and the old areas of those that are no longer in one."""
    kept, broken = [], []
    for piece, area in zip(trimmed, areas, strict=True):
        left = parts(area, 2)
        if len(left) != 1:
            broken.append(piece.area)
        crumb = _CRUMB * piece.members.shape.area if len(left) > 1 else 0
        kept += [replace(piece, area=part) for part in left if part.area > crumb]
    return kept, broken


def pieces_of(
    placed: PlacedTiles,
    partitions: Sequence[Partition],
    rules: PieceRules,
    materials: tuple[Material, ...],
    paint: Callable[[PlacedTiles, Geometries], TileColours],
) -> PieceSet:
    """The pieces of some tiles. Without the `partitions` of a trimmed sheet, each is a whole tile.

    `paint` takes the largest tile of each piece, and the areas of the trimmed ones, which are last.
    """
    shape, wholes, trimmed = placed.shape, [] if partitions else [placed], []
    for partition in partitions:
        whole, others = whole_and_trimmed(partition)
        wholes.append(whole)
        trimmed += others
    areas = inset_by_grout(np.array([each.area for each in trimmed], dtype=object), rules.grout)
    if rules.radius and trimmed:
        areas = _rounded(areas, wholes, partitions, rules)
    trimmed, broken = _finished(trimmed, areas)
    # Each piece stands for the tile whose colour it takes.
    leaders = [*wholes, *(each.members[:1] for each in trimmed)]
    count = sum(map(len, leaders))
    leading = replace(placed, tiles=gather((each.tiles for each in leaders), count))
    form, turn, at = leading.kinds(), leading.turns(), leading.places()
    plain, own = loose_set(shape, form[:0], rules), slice(count - len(trimmed), count)
    form[own], turn[own], at[own] = len(plain.forms) + np.arange(len(trimmed)), 1, 0
    areas = np.array([each.area for each in trimmed], dtype=object)
    found = PieceSet(
        shape,
        np.append(plain.forms, areas),
        np.append(plain.cells, np.array([each.cell for each in trimmed], dtype=object)),
        plain.tiles,
        [*plain.members, *(each.members for each in trimmed)],
        form,
        Placements(np.arange(count), turn, at),
        paint(leading, areas),
        materials,
        broken,
    )
    if not count:
        return found
    order = reading_order(found.centres(found.in_place), shape.area**0.5)
    in_place = Placements(np.arange(count), turn[order], at[order])
    return replace(
        found, form=form[order], tile_colours=found.tile_colours[order], in_place=in_place
    )
