"""Divide a sheet into the pieces that the cuts will make."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from .. import progress
from ..geometry.plane import Ints
from ..geometry.polygons import Geometry, collected, nesting, parts, without_holes
from ..route.graph import Graph, whole_tiles
from ..shape.border import OUTSIDE, Border
from ..shape.placed_tiles import PlacedTiles
from .layout import Layout
from .slivers import join_slivers
from .trimming import Fragments, trim
from .weak_pieces import join_weak_pieces

# The shortest line, in mm, by which a sliver is safely joined to a neighbour.
_NECK = 0.5


@dataclass(frozen=True)
class PieceRules:
    """The smallest piece, the narrowest neck and the joint."""

    tolerance: float
    #: A smaller share of a tile joins a neighbour.
    min_piece: float = 0.0
    #: No piece is to have a narrower neck or spike.
    min_width: float = 0.0
    #: The joint between separate pieces.
    grout: float = 0.0
    #: The radius to which the corners of separate pieces are rounded.
    radius: float = 0.0
    #: How much narrower than drawn the cut leaves a piece. It decides only what is warned of.
    beam: float = field(default=0.0, compare=False)


@dataclass(frozen=True)
class Partition:
    """The pieces on those parts of a sheet that lie equally deep in its holes."""

    placed: PlacedTiles
    #: The lines between the pieces, if there are tiles.
    graph: Graph | None
    #: The outline, if there is one, with a vertex wherever a line ends on it.
    sheet: Geometry | None
    #: How many holes lie around it.
    level: int = 0
    #: None where every piece is a whole tile.
    parts: Fragments | None = None
    #: The pieces that are too narrow, and that no neighbour could mend.
    fragile: Sequence[Geometry] = ()

    def counts(self) -> tuple[int, Ints]:
        """The pieces, and the whole tiles of each shape among them."""
        placed = self.placed
        return self.parts.counts(placed) if self.parts else (len(placed), placed.tally())


def _trimmed(placed: PlacedTiles, border: Border, level: int, rules: PieceRules) -> Partition:
    sheet, found = trim(placed, border)
    graph, neck = found.lines, min(_NECK, placed.shape.edge / 8)
    label = join_slivers(graph, found.shares, rules.min_piece, neck, rules.tolerance)
    fragile: list[Geometry] = []
    if rules.min_width or rules.grout:
        doubt = rules.tolerance if placed.shape.curved else 0.0
        label, fragile = join_weak_pieces(
            replace(found, piece=label), rules.min_piece, rules.min_width, rules.grout, doubt
        )
    return Partition(placed, graph.joined(label), sheet, level, found.settled(label), fragile)


def divide(placed: PlacedTiles, layout: Layout, rules: PieceRules) -> list[Partition]:
    """The tiles on a sheet, or on open stock, in cutting order."""
    progress.tell("Finding edges")
    if layout.clip is None or layout.clip.border == "whole":
        return [Partition(placed, whole_tiles(placed), None)]
    # An island within a hole has to be finished before that hole is cut.
    islands = parts(layout.clip.frame, 2)
    depth = nesting(without_holes(islands))
    partitions = []
    for level in np.unique(depth)[::-1].tolist():
        border = Border(collected(islands[depth == level]), rules.tolerance)
        here = placed[placed.against(border) != OUTSIDE] if depth.any() else placed
        if layout.trimmed_to:
            partitions.append(_trimmed(here, border, level, rules))
        else:
            graph = whole_tiles(here) if len(here) else None
            partitions.append(Partition(here, graph, border.region, level))
    return partitions
