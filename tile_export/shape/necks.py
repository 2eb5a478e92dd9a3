"""Whether a piece is wide enough to survive the beam.

Shrink it by half the width. One part, its core, must remain, and no point of the piece may be
further from that than 5.5 widths.
"""

import numpy as np
import shapely

from ..geometry.plane import Ints, Mask
from ..geometry.polygons import Geometries

_REACH = 5.5
#: The faults of a piece that has no core at all.
NO_CORE = 1000


def _reach_past(pieces: Geometries, cores: Geometries, radius: float, reach: float) -> Mask:
    """Which have a vertex further than `reach` from their core. A spike's tip is a vertex."""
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


def faults(pieces: Geometries, width: float, doubt: float | None, all_: bool = True) -> Ints:
    """How many necks and spikes each piece has, at any width within `doubt` of this one.

    A narrower width can be worse: a small lobe then gains a core of its own. None judges this
    width alone, without even a margin for rounding. Unless `all_`, it stops at the first fault.
    """
    doubt = 0 if doubt is None else min(doubt + 0.015 * width, width / 10)
    wide = shapely.buffer(pieces, -(width + doubt) / 2)
    necks = np.where(shapely.is_empty(wide), NO_CORE, shapely.get_num_geometries(wide) - 1)
    spikes, some = np.zeros(len(pieces), dtype=bool), necks < (NO_CORE if all_ else 1)
    spikes[some] = _reach_past(
        pieces[some], wide[some], (width + doubt) / 2, _REACH * (width - doubt)
    )
    for narrower in (width - doubt, width) if doubt else ():
        some &= all_ | (necks + spikes == 0)
        cores = shapely.buffer(pieces[some], -narrower / 2)
        necks[some] = np.maximum(necks[some], shapely.get_num_geometries(cores) - 1)
    return np.asarray(necks + spikes)


def own_neck(tile: Geometries, edge: float, up_to: float) -> float | None:
    """About the widest that a whole tile is sound for, if that is no more than `up_to`."""
    sound, width = 0.0, edge / 50
    while not faults(tile, min(width, up_to), 0).any():
        if width >= up_to:
            return None
        sound, width = width, width * 1.4
    width = min(width, up_to)
    for _ in range(5):
        middle = (sound + width) / 2
        sound, width = (sound, middle) if faults(tile, middle, 0).any() else (middle, width)
    return sound
