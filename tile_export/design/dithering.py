"""Error diffusion over tiles, within what a palette can mix."""

import numpy as np

from ..geometry.ordering import reading_order
from ..geometry.paths import ranges
from ..geometry.plane import Floats, Ints, Mask
from ..route.graph import NONE, tile_graph
from ..shape.placed_tiles import PlacedTiles
from .colour_space import oklab, oklab_slopes, pack, squared_distances

# Distances in Oklab. A tile that is _SPECK from its colour stands out, and such tiles have to
# bring the mix _WORTHWHILE nearer, or else leave only _NEARLY_EXACT of the error.
_SPECK, _WORTHWHILE, _NEARLY_EXACT = 0.17, 0.05, 0.2
_MIXING_STEPS = 20
# Colours that agree in these bits are mixed alike.
_SIX_BITS = 0xFCFCFC


def _mix(offsets: Floats, start: Ints, allowed: Mask) -> tuple[Floats, Floats]:
    """For each row of offsets, the shares of the allowed ones that best cancel, and what is left.

    This is the pairwise Frank-Wolfe method: again and again, move a share from the offset that
    most adds to the error to the one that most reduces it.
    """
    rows, shares = np.arange(len(offsets)), np.eye(offsets.shape[1])[start]
    error = offsets[rows, start]
    for _ in range(_MIXING_STEPS):
        slopes = (offsets @ error[..., None])[..., 0].round(12)
        best = np.where(allowed, slopes, np.inf).argmin(axis=1)
        worst = np.where(shares > 0, slopes, -np.inf).argmax(axis=1)
        step = offsets[rows, best] - offsets[rows, worst]
        amount = -np.vecdot(error, step) / (np.vecdot(step, step) + 1e-12)
        amount = amount.clip(0, shares[rows, worst])
        error += amount[:, None] * step
        shares[rows, worst] -= amount
        shares[rows, best] += amount
    return shares, np.linalg.norm(error, axis=1)


def best_mixes(light: Floats, palette: Floats) -> tuple[Floats, Mask]:
    """For each colour, the shares of the palette's that come nearest, and which it may take.

    A sky a little darker than the palette's blue could be darkened with tiles of its green, but
    those look like faults. So distant colours are taken only where they make a clearly better mix.
    """
    distances = squared_distances(oklab(light), oklab(palette))
    order = distances.argsort(axis=1, kind="stable")
    nearest, near = order[:, 0], distances < _SPECK**2
    np.put_along_axis(near, order[:, :2], True, axis=1)
    # From each colour to each of the palette's, scaled like Oklab, but so that mixes are straight.
    offsets = (palette - light[:, None]) @ oklab_slopes(light, palette[nearest])
    of_near, near_error = _mix(offsets, nearest, near)
    of_all, error = _mix(offsets, nearest, np.ones_like(near))
    takes_all = (error < np.maximum(near_error - _WORTHWHILE, near_error * _NEARLY_EXACT))[:, None]
    return np.where(takes_all, of_all, of_near), near | takes_all


def dithered(placed: PlacedTiles, light: Floats, palette: Floats) -> Ints:
    """Each tile's colour. In reading order, each hands its error to its later neighbours.

    A tile aims at the best mix for its light, since an error that no mix can make up would pile up.
    Tiles that wait for no other are settled together.
    """
    _, kind = np.unique(pack(light) & _SIX_BITS, return_inverse=True)
    typical = np.stack([np.bincount(kind, each) / np.bincount(kind) for each in light.T], axis=1)
    shares, allowed = best_mixes(typical, palette)
    wanted, numbers = (shares @ palette)[kind], np.zeros(len(placed), dtype=np.intp)

    rank = np.argsort(reading_order(placed.places(), placed.shape.area**0.5))
    sides = tile_graph(placed).sides
    sides = sides[(sides != NONE).all(axis=1)]
    giver, taker = np.take_along_axis(sides, np.argsort(rank[sides], axis=1), axis=1).T
    taker = taker[np.argsort(giver, kind="stable")]
    gives, waits = (np.bincount(each, minlength=len(placed)) for each in (giver, taker))
    starts = np.cumsum(gives) - gives
    # Errors stay bounded only if the choice is linear in light, as the errors are.
    grey = np.full((1, 3), 0.5)
    (metric,) = oklab_slopes(grey, grey)
    low, high = palette.min(axis=0), palette.max(axis=0)
    ready = np.flatnonzero(waits == 0)
    while len(ready):
        # An error far outside the palette is let go, or it would smear across the picture.
        own = np.clip(wanted[ready], 2 * low - high, 2 * high - low)
        distances = squared_distances(own @ metric, palette @ metric)
        numbers[ready] = np.where(allowed[kind[ready]], distances, np.inf).argmin(axis=1)
        share = (own - palette[numbers[ready]]) / np.maximum(gives[ready], 1)[:, None]
        later = taker[ranges(starts[ready], gives[ready])]
        np.add.at(wanted, later, share.repeat(gives[ready], axis=0))
        np.subtract.at(waits, later, 1)
        ready = np.unique(later[waits[later] == 0])
    return numbers
