"""Voss's Specter/Mystic substitution, as eight exact placements an iteration.

The paper mirrors everything at each iteration. Here the odd iterations are mirrored back, so
every cluster has the hand of S0 and a placement is only a turn and a shift.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ..geometry.plane import Floats, Ints
from .exact import TILE, TURNS

SPECTER, MYSTIC = 0, 1

# Each Specter child in turn lays one of its key points on one of the child before it:
# (its own, the other's), counted from 0. The paper's listing misprints the fourth as (1, 2).
JOINS = ((2, 2), (1, 3), (2, 0), (1, 3), (1, 3), (2, 0), (1, 3))
_FIRST_TURNS = (0, 5, 3, 3, 1, -1, -1, -3)
_LATER_TURNS = (0, 4, 2, 2, 0, -2, -2, -4)
# The key points that the next iteration uses: (child, its key point).
_CARRIED = ((4, 0), (6, 1), (7, 0), (1, 1))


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


SEED = Level(
    turns=np.array([0, 11]),
    shifts=np.array([[0, 0, 0, 0], [0, 1, 0, -2]]),
    kinds=np.array([SPECTER, SPECTER]),
    members=((0,), (0, 1)),
    key_points=TILE[[3, 5, 7, 13]],
)


def substitute(below: Level, n: int, joins: tuple[tuple[int, int], ...] = JOINS) -> Level:
    """Iteration n, from the key points of iteration n - 1."""
    turns = np.array(_FIRST_TURNS if n == 1 else _LATER_TURNS) * (-1) ** n % 12
    keys = below.key_points
    # The first Mystic lends the key points of its second tile; later ones share the Specter's.
    placed = [keys @ TURNS[below.turns[1]] + below.shifts[1] if n == 1 else keys]
    shifts = [np.zeros(4, dtype=np.int64)]
    for turn, (own, other) in zip(turns[1:], joins, strict=True):
        turned = keys @ TURNS[turn]
        shifts.append(placed[-1][other] - turned[own])
        placed.append(turned + shifts[-1])
    return Level(
        turns=turns,
        shifts=np.array(shifts),
        kinds=np.array([MYSTIC] + [SPECTER] * 7),
        members=((0, 1, 2, 3, 4, 5, 6, 7), (0, 1, 2, 4, 5, 6, 7)),
        key_points=np.array([placed[child][key] for child, key in _CARRIED]),
    )


@cache
def level(n: int) -> Level:
    return SEED if n == 0 else substitute(level(n - 1), n)


def tile_count(n: int) -> int:
    """The number of tiles in S_n, without building any."""
    specter, mystic = 1, 2
    for _ in range(n):
        specter, mystic = mystic + 7 * specter, mystic + 6 * specter
    return specter


def child_key_points(n: int) -> Ints:
    """The key points of the seven Specter children of S_n, shaped (7, 4, 4)."""
    step = level(n)
    return np.asarray(level(n - 1).key_points @ TURNS[step.turns[1:]] + step.shifts[1:, None])


def extents(n: int, tile_reach: Floats, axes: Floats) -> list[Floats]:
    """How far each cluster reaches from its origin, as a (kind, axis) array an iteration.

    `axes` are the exact basis measured along twelve directions 30° apart, shaped (4, 12), and
    `tile_reach` is how far an unturned tile reaches along them. Turning a child only shifts the
    twelve values round, so the result is exact and no tile is built.
    """
    found = [np.stack([tile_reach, tile_reach])]
    for step in map(level, range(n + 1)):
        turned = (np.arange(12) - step.turns[:, None]) % 12
        reach = found[-1][step.kinds[:, None], turned] + step.shifts @ axes
        found.append(np.stack([reach[list(members)].max(axis=0) for members in step.members]))
    return found[1:]
