"""Whether a piece is wide enough to survive the beam.

The piece is shrunk (eroded) by half the least width, and what remains is its core. A core in
several parts shows a neck. A point more than 5.5 widths from the core is the tip of a spike.
"""

import numpy as np
import shapely

from ..geometry.plane import Ints, Mask
from ..geometry.polygons import Geometries

_REACH = 5.5
#: The faults of a piece that has no core at all.
NO_CORE = 1000


def _have_spikes(pieces: Geometries, cores: Geometries, radius: float, reach: float) -> Mask:
    """Which pieces have a vertex further than `reach` from their core."""
    # A disc that rolls round inside a piece draws a line 2πr longer than the core's. It takes a
    # short cut of at most πr across each spike, so where it saves little there can be none.
    saved = shapely.length(pieces) - shapely.length(cores) - 2 * np.pi * radius
    rings = shapely.get_num_interior_rings(pieces) + shapely.get_num_geometries(pieces)
    plain = (rings == 1) & (shapely.get_num_geometries(cores) == 1)
    some = np.flatnonzero(~plain | (saved > 0.95 * (2 * (reach - radius) - np.pi * radius)))
    tips, owner = shapely.get_coordinates(pieces[some], return_index=True)
    shapely.prepare(cores[some])
    far = ~shapely.dwithin(cores[some[owner]], shapely.points(tips), reach)
    return np.bincount(some[owner[far]], minlength=len(pieces)) > 0


def faults(pieces: Geometries, width: float, doubt: float | None, exact: bool = True) -> Ints:
    """How many necks and spikes each piece has, at any width within `doubt` of this one.

    A narrower width can be worse: a small lobe then gains a core of its own. With None for
    `doubt`, only this very width is checked. Unless `exact`, counting stops at the first fault.
    """
    doubt = 0 if doubt is None else min(doubt + 0.015 * width, width / 10)
    wide = shapely.buffer(pieces, -(width + doubt) / 2)
    necks = np.where(shapely.is_empty(wide), NO_CORE, shapely.get_num_geometries(wide) - 1)
    spikes, some = np.zeros(len(pieces), dtype=bool), necks < (NO_CORE if exact else 1)
    spikes[some] = _have_spikes(
        pieces[some], wide[some], (width + doubt) / 2, _REACH * (width - doubt)
    )
    for narrower in (width - doubt, width) if doubt else ():
        some &= exact | (necks + spikes == 0)
        cores = shapely.buffer(pieces[some], -narrower / 2)
        necks[some] = np.maximum(necks[some], shapely.get_num_geometries(cores) - 1)
    return np.asarray(necks + spikes)


def own_neck(tiles: Geometries, edge: float, up_to: float) -> float | None:
    """About the width of the narrowest neck or spike in the tiles, or None if over `up_to`."""

    def is_weak(width: float) -> bool:
        return any(faults(each, width, 0, exact=False)[0] for each in tiles[:, None])

    # From below, since a lobe that one width cuts off may vanish at a greater one.
    sound, width = 0.0, edge / 50
    while not is_weak(min(width, up_to)):
        if width >= up_to:
            return None
        sound, width = width, width * 1.4
    width = min(width, up_to)
    for _ in range(5):
        middle = (sound + width) / 2
        sound, width = (sound, middle) if is_weak(middle) else (middle, width)
    return sound
