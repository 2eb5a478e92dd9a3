"""The tilings that there are: a substitution, and the lengths of the two kinds of edge."""

import math
from dataclasses import dataclass
from functools import cached_property

from ..geometry.plane import Floats, Ints
from .exact import TILE_AREA, to_xy
from .substitution import HAT, PAPER, STRETCHED, Substitution

_ROOT = math.sqrt(3)


@dataclass(frozen=True)
class Tiling:
    name: str
    rule: Substitution
    #: Of the edges in even and in odd directions. The shorter is 1.
    lengths: tuple[float, float]
    #: Of each shape of whole tile, the common one first.
    shapes: tuple[str, ...]

    def to_xy(self, points: Ints) -> Floats:
        return to_xy(points, self.lengths)

    def count(self, n: int) -> int:
        """The tiles in a supertile."""
        return self.rule.counts(n)[0]

    def counts(self, n: int) -> tuple[int, ...]:
        """The tiles of each shape in a supertile. One tile of each Mystic pair is the rarer."""
        tiles, pairs = self.rule.counts(n)
        return (tiles - pairs, pairs) if len(self.shapes) > 1 else (tiles,)

    @cached_property
    def shares(self) -> tuple[float, ...]:
        """The share of the tiles that have each shape."""
        return tuple(each / self.count(20) for each in self.counts(20))

    @cached_property
    def areas(self) -> tuple[float, ...]:
        """Each shape's area, which no curve changes. Tile(a,b) has eight edges of a, six of b."""
        odd = (self.rule.headings[turn, 0] % 2 for turn in self.rule.unturned)
        sides = (self.lengths[::-1] if each else self.lengths for each in odd)
        return tuple(3 * a * b + _ROOT * (2 * a * a + b * b) for a, b in sides)

    @cached_property
    def area(self) -> float:
        """The area of the average tile."""
        return sum(map(math.prod, zip(self.areas, self.shares, strict=True)))

    @cached_property
    def pitch(self) -> float:
        """The edge of a Tile(1,1) of that area: a measure for what should suit a tile's size."""
        return math.sqrt(self.area / TILE_AREA)


def tile_ab(a: float, b: float, name: str = "") -> Tiling:
    """Tile(a,b) with its mirror image, as the hat tiles. Tile(1,1) needs none."""
    if a == b:
        return SPECTERS
    shape, lengths = name or "tile", (b / min(a, b), a / min(a, b))
    return Tiling(name or f"{a:.12g}:{b:.12g}", HAT, lengths, (shape, f"mirrored {shape}"))


SPECTERS = Tiling("1:1", PAPER, (1, 1), ("tile",))
TILINGS = {
    each.name: each
    for each in (
        SPECTERS,
        tile_ab(1, _ROOT, "hat"),
        tile_ab(_ROOT, 1, "turtle"),
        Tiling("hats-in-turtles", STRETCHED, (_ROOT, 1), ("turtle", "hat")),
        Tiling("turtles-in-hats", STRETCHED, (1, _ROOT), ("hat", "turtle")),
    )
}
