"""Whole supertiles as data."""

from collections.abc import Sequence
from typing import cast

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..diagnostics import Refusal
from ..geometry.plane import Index
from ..tiling.family import SPECTERS, Tiling
from ..tiling.tiles import Tiles, descend, gather, root


def _iteration(n: int, most: int) -> int:
    if isinstance(n, bool) or not isinstance(n, int | np.integer) or not 0 <= n <= most:
        text = "n must be a whole number from 0 to {most}, not {given}."
        raise Refusal("bad-value", "n", text, most=most, given=repr(n))
    return int(n)


def _tiling(name: str | None) -> Tiling:
    if name is None:
        return SPECTERS
    from ..options.job import OPTIONS

    return cast(Tiling, OPTIONS["tiling"].read(name) or SPECTERS)


def tile_count(n: int, tiling: str | None = None) -> int:
    """The number of tiles in S_n, without building any."""
    return _tiling(tiling).count(_iteration(n, limits.COUNTED_N))


class Patch:
    """Tiles in the paper's frame and order. Any index gives another Patch."""

    def __init__(self, tiles: Tiles, hand: int, tiling: Tiling = SPECTERS) -> None:
        self._tiles, self._hand, self._tiling = tiles, hand, tiling

    def __len__(self) -> int:
        return len(self._tiles)

    def __getitem__(self, index: int | Sequence[int] | Index) -> "Patch":
        if not isinstance(index, slice):
            # An empty list would become an array of floats.
            index = np.ravel(index) if np.size(index) else np.zeros(0, int)
        return Patch(self._tiles[index], self._hand, self._tiling)

    def __repr__(self) -> str:
        return f"<Patch of {len(self):,} tiles>"

    def vertices(self) -> NDArray[np.float64]:
        """The vertices in edge lengths, shaped (tiles, 14, 2), each tile's from its vertex 0."""
        flip, to_xy, rule = [self._hand, 1], self._tiling.to_xy, self._tiling.rule
        corners = to_xy(rule.vertices)
        if rule.reflects:
            corners[1::2] = corners[1::2, -np.arange(14)]
        points = (corners * flip).take(self._tiles.turn, axis=0)
        points += (to_xy(self._tiles.origin) * flip)[:, None]
        return points


def supertile(n: int, tiling: str | None = None) -> Patch:
    """The paper's S_n, for n from 0 to 8. At odd n its tiles are the mirror image of S0.

    `tiling` is as for the command. The hat's supertiles are never mirrored.
    """
    n, chosen = _iteration(n, limits.WHOLE_N), _tiling(tiling)
    tiles = gather(descend(chosen.rule, root(), n), chosen.count(n))
    return Patch(tiles, -1 if chosen.rule.alternates and n % 2 else 1, chosen)
