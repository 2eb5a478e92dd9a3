"""The motifs that there are, and those that a job has chosen."""

from dataclasses import dataclass

from ..geometry.drawing import Pen
from ..geometry.polygons import Geometry
from ..shape.tile_art import TileArt

MOTIFS = ("arcs", "dot", "numbers")


@dataclass(frozen=True)
class Motifs:
    names: tuple[str, ...]
    #: A user's drawing, for each shape of whole tile.
    own: tuple[TileArt, ...]
    pen: Pen
    #: Whether they are printed over fills, rather than drawn by a beam.
    printed: bool
    #: Whether numbers stand upright on the sheet, rather than as their piece will lie.
    upright: bool
    #: Whether printed numbers and dots turn white on a dark piece.
    contrasting: bool
    #: Whether the page will be mirrored, after which numbers have to read rightly.
    from_back: bool
    #: The finished sheet, if the pieces run on past it.
    trim: Geometry | None
