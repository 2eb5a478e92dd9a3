"""Substitutions, as tables. Each lays two kinds of cluster key point on key point.

The paper mirrors everything at each iteration. Here the odd iterations are mirrored back, so
every cluster has the hand of S0 and a placement is only a turn and a shift.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from ..geometry.plane import Floats, Ints
from .exact import HEADINGS, STEPS, TILE, TURNS

#: The kinds of cluster. Of the hat's, H8 is the first and H7 the second.
SPECTER, MYSTIC = 0, 1


@dataclass(frozen=True)
class Level:
    """How the two clusters of one iteration are made from those of the iteration before.

    The children of iteration 0 are tiles.
    """

    turns: Ints
    shifts: Ints
    #: SPECTER or MYSTIC, for each child.
    kinds: Ints
    #: The children of the Specter cluster, then those of the Mystic cluster.
    members: tuple[tuple[int, ...], tuple[int, ...]]
    key_points: Ints


@dataclass(frozen=True, eq=False)
class Substitution:
    #: Iteration 0: a tile, and a pair whose first tile has the other parity of turn.
    seed: Level
    turns: tuple[int, ...]
    #: Each child after the first lays one of its key points on one of the child before it:
    #: (its own, the other's), counted from 0.
    joins: tuple[tuple[int, int], ...]
    #: The child that is a Mystic, and the one that a Mystic lacks.
    mystic: int
    lacking: int
    #: The key points that the next iteration uses: (child, its key point).
    carried: tuple[tuple[int, int], ...]
    #: The clusters of any one iteration meet like the cells of a honeycomb, which three shades
    #: colour. These are the children's shades, less their parent's, by how far above the shaded
    #: iteration they are, and then over again. Turning a parent by 60° negates them.
    shade_steps: tuple[tuple[int, ...], ...]
    #: A window's own supertile is this child of the next, and so on up. A few steps take it clear
    #: of the boundary, so a larger n adds tiles all around the same patch.
    nested: int
    #: Whether its source mirrors each iteration.
    alternates: bool
    #: The turn in which each shape of whole tile counts as unturned, the common one first. Where
    #: there are two, the turn's parity tells them apart.
    unturned: tuple[int, ...]
    #: Whether the second shape is the first with x negated, and its vertices in reverse order.
    reflects: bool = False
    #: Iteration 1's own turns, if the pair has its key points on another tile than the one alone.
    first_turns: tuple[int, ...] | None = None

    @cached_property
    def shapes(self) -> Ints:
        """The shape of a tile, for each turn."""
        return np.asarray((np.arange(12) - self.unturned[0]) % len(self.unturned))

    @cached_property
    def angles(self) -> Ints:
        """How far its shape is turned, for each turn."""
        return np.asarray((np.arange(12) - np.take(self.unturned, self.shapes)) % 12)

    @cached_property
    def headings(self) -> Ints:
        """The direction of each of a tile's edges, clockwise, for each turn."""
        headings = HEADINGS + np.arange(12)[:, None]
        if self.reflects:
            headings[1::2] = self.angles[1::2, None] - HEADINGS[::-1]
        return np.asarray(headings % 12, dtype=np.uint8)

    @cached_property
    def vertices(self) -> Ints:
        """The 14 vertices of a tile at the origin, for each turn."""
        return np.asarray(np.cumsum(STEPS[self.headings], axis=1) - STEPS[self.headings])

    def level(self, n: int) -> Level:
        return _level(self, n)

    def counts(self, n: int) -> tuple[int, int]:
        """The tiles in a supertile, without building any, and the pairs among them."""
        specter, mystic, others = (1, 0), (2, 1), len(self.turns) - 1
        for _ in range(n):
            specter, mystic = (
                (mystic[0] + many * specter[0], mystic[1] + many * specter[1])
                for many in (others, others - 1)
            )
        return specter

    def child_key_points(self, n: int) -> Ints:
        """The key points of the children of S_n but the paper's Mystic, shaped (7, 4, 4)."""
        step, keys = self.level(n), self.level(n - 1).key_points
        return np.asarray(keys @ TURNS[step.turns[-7:]] + step.shifts[-7:, None])

    def extents(self, n: int, tile_reach: Floats, axes: Floats) -> list[Floats]:
        """How far each cluster reaches from its origin, as a (kind, axis) array an iteration.

        `axes` are the exact basis measured along twelve directions 30° apart, shaped (4, 12), and
        `tile_reach` is how far each unturned shape reaches along them. Turning a child only shifts
        the twelve values round, so the result is exact and no tile is built.
        """
        found = [tile_reach]
        for number, step in enumerate(map(self.level, range(n + 1))):
            kinds, turns = step.kinds, step.turns
            if not number:
                kinds, turns = self.shapes[turns], self.angles[turns]
            turned = (np.arange(12) - turns[:, None]) % 12
            reach = found[-1][kinds[:, None], turned] + step.shifts @ axes
            found.append(np.stack([reach[list(members)].max(axis=0) for members in step.members]))
        return found[1:]


@cache
def _level(rule: Substitution, n: int) -> Level:
    """Iteration n, from the key points of iteration n - 1."""
    if n == 0:
        return rule.seed
    below, own_turns = rule.level(n - 1), rule.first_turns if n == 1 else None
    turns = np.array(own_turns or rule.turns) * (-1) ** (n * rule.alternates) % 12
    keys, children = below.key_points, range(len(turns))
    placed = [keys @ TURNS[below.turns[1]] + below.shifts[1] if own_turns else keys]
    shifts = [np.zeros(4, dtype=np.int64)]
    for turn, (own, other) in zip(turns[1:], rule.joins, strict=True):
        turned = keys @ TURNS[turn]
        shifts.append(placed[-1][other] - turned[own])
        placed.append(turned + shifts[-1])
    return Level(
        turns=turns,
        shifts=np.array(shifts),
        kinds=np.where(np.equal(children, rule.mystic), MYSTIC, SPECTER),
        members=(tuple(children), tuple(each for each in children if each != rule.lacking)),
        key_points=np.array([placed[child][key] for child, key in rule.carried]),
    )


_PAIR = Level(
    turns=np.array([0, 11]),
    shifts=np.array([[0, 0, 0, 0], [0, 1, 0, -2]]),
    kinds=np.array([SPECTER, SPECTER]),
    members=((0,), (0, 1)),
    key_points=TILE[[3, 5, 7, 13]],
)

#: Voss's Specters and Mystics. The paper's listing misprints the fourth join as (1, 2).
PAPER = Substitution(
    seed=_PAIR,
    turns=(0, 4, 2, 2, 0, -2, -2, -4),
    first_turns=(0, 5, 3, 3, 1, -1, -1, -3),
    joins=((2, 2), (1, 3), (2, 0), (1, 3), (1, 3), (2, 0), (1, 3)),
    mystic=0,
    lacking=3,
    carried=((4, 0), (6, 1), (7, 0), (1, 1)),
    shade_steps=((0, 2, 1, 1, 2, 1, 1, 2), (0, 1, 2, 1, 0, 1, 0, 2)),
    nested=2,
    alternates=True,
    unturned=(0,),
)

#: The same tiling from S1 on. With two lengths, a turn by 30° changes a tile's shape, so the tile
#: alone starts as the pair's second, and all clusters turn by multiples of 60°.
STRETCHED = replace(
    PAPER,
    seed=replace(
        _PAIR, members=((1,), (0, 1)), key_points=_PAIR.key_points @ TURNS[11] + _PAIR.shifts[1]
    ),
    first_turns=None,
    unturned=(11, 0),
)

#: The clusters H8 and H7 of Smith, Myers, Kaplan and Goodman-Strauss.
HAT = Substitution(
    seed=Level(
        turns=np.array([5, 0]),
        shifts=np.array([[-1, -1, 2, 2], [0, 0, 0, 0]]),
        kinds=np.array([SPECTER, SPECTER]),
        members=((1,), (0, 1)),
        key_points=TILE[[5, 7, 13, 3]],
    ),
    turns=(0, 10, 8, 0, 4, 2, 0),
    joins=((2, 0), (2, 0), (1, 1), (2, 2), (2, 0), (2, 0)),
    mystic=3,
    lacking=6,
    carried=((1, 3), (2, 0), (4, 3), (6, 0)),
    shade_steps=(
        (0, 0, 0, 1, 0, 0, 0),
        (0, 2, 0, 1, 2, 1, 2),
        (0, 0, 0, 2, 0, 0, 0),
        (0, 1, 0, 2, 1, 2, 1),
    ),
    nested=1,
    alternates=False,
    unturned=(0, 1),
    reflects=True,
)
