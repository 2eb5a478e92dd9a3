"""Fill a sheet with a patch of the tiling itself, for tiles whose joint is as wide as the gap."""

from collections.abc import Sequence

import numpy as np

from ..design.piece_set import Placements
from ..geometry.plane import Points, Size
from ..shape.placed_tiles import PlacedTiles
from ..shape.tile import TileShape
from ..tiling.tiles import descend, gather, root

_TURNS = np.exp(1j * np.radians(np.r_[0:60:3, -90:-30:3]))
# In each turn, windows are tried until this many tiles have been looked at.
_EFFORT = 300_000


def best_patch(shape: TileShape, hulls: Sequence[Points], size: Size) -> Placements:
    """The tiles in the fullest window found, each as the number of its form and of its hull."""
    capacity = size[0] * size[1] / shape.area
    n = next((n for n in (3, 4) if shape.tiling.count(n) > 12 * capacity), 5)
    tiles = PlacedTiles(
        gather(descend(shape.tiling.rule, root(), n), shape.tiling.count(n)), shape, np.zeros(2)
    )
    forms, turns, places = tiles.kinds(), tiles.turns(), tiles.places()
    _, sample, pose = np.unique(tiles.tiles.turn, return_index=True, return_inverse=True)
    longest = max(map(len, hulls))
    around = np.array([np.resize(hulls[each], longest) for each in forms[sample]])
    best = Placements(forms[:0], turns[:0], places[:0])
    for turn in _TURNS:
        # The bounding box of every tile, with the whole tiling turned.
        corners, at = (turn * turns[sample])[:, None] * around, turn * places
        left, right = (at.real + end(corners.real, axis=1)[pose] for end in (np.min, np.max))
        bottom, top = (at.imag + end(corners.imag, axis=1)[pose] for end in (np.min, np.max))
        left, right, bottom, top = np.round([left, right, bottom, top], 7)
        # A window's left side touches one tile, and its bottom the next.
        tried = np.linspace(0, len(at) - 2, min(len(at) - 1, _EFFORT // len(at))).astype(int)
        x, y = left[tried, None], bottom[tried + 1, None]
        inside = (left >= x) & (right <= x + size[0]) & (bottom >= y) & (top <= y + size[1])
        window = inside.sum(axis=1).argmax()
        if (chosen := inside[window]).sum() > len(best):
            corner = complex(x[window, 0], y[window, 0])
            best = Placements(forms[chosen], turn * turns[chosen], at[chosen] - corner)
    return best
