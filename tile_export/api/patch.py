"""Whole supertiles as data."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..errors import RequestError
from ..geometry.plane import Index
from ..tiling import substitution
from ..tiling.exact import TURNED_TILES, to_xy
from ..tiling.tiles import Tiles, descend, gather, root


def _iteration(n: int, most: int) -> int:
    if isinstance(n, bool) or not isinstance(n, int | np.integer) or not 0 <= n <= most:
        raise RequestError(f"n must be a whole number from 0 to {most}, not {n!r}.")
    return int(n)


def tile_count(n: int) -> int:
    """The number of tiles in S_n, without building any."""
    return substitution.tile_count(_iteration(n, limits.COUNTED_N))


class Patch:
    """Tiles in the paper's frame and order. Any index gives another Patch."""

    def __init__(self, tiles: Tiles, hand: int) -> None:
        self._tiles, self._hand = tiles, hand

    def __len__(self) -> int:
        return len(self._tiles)

    def __getitem__(self, index: int | Sequence[int] | Index) -> "Patch":
        if isinstance(index, slice):
            return Patch(self._tiles[index], self._hand)
        chosen = np.ravel(index)
        return Patch(self._tiles[chosen if chosen.size else chosen.astype(int)], self._hand)

    def __repr__(self) -> str:
        return f"<Patch of {len(self):,} tiles>"

    def vertices(self) -> NDArray[np.float64]:
        """The vertices in edge lengths, shaped (tiles, 14, 2)."""
        flip = [self._hand, 1]
        points = (to_xy(TURNED_TILES) * flip).take(self._tiles.turn, axis=0)
        points += (to_xy(self._tiles.origin) * flip)[:, None]
        return points


def supertile(n: int) -> Patch:
    """The paper's S_n, for n from 0 to 8. At odd n its tiles are the mirror image of S0."""
    n = _iteration(n, limits.WHOLE_N)
    return Patch(gather(descend(root(), n), substitution.tile_count(n)), (-1) ** n)
