"""Two colour spaces: linear light, in which colours mix, and Oklab, in which they are compared."""

import numpy as np

from ..geometry.colour import LINEAR, SHIFTS, unpacked
from ..geometry.plane import Floats, Ints

_BETWEEN = (LINEAR[:-1] + LINEAR[1:]) / 2

# Björn Ottosson's two matrices.
_TO_CONES = np.array(
    [
        [0.4122214708, 0.5363325363, 0.0514459929],
        [0.2119034982, 0.6806995451, 0.1073969566],
        [0.0883024619, 0.2817188376, 0.6299787005],
    ]
).T
_TO_LAB = np.array(
    [
        [0.2104542553, 0.7936177850, -0.0040720468],
        [1.9779984951, -2.4285922050, 0.4505937099],
        [0.0259040371, 0.7827717662, -0.8086757660],
    ]
).T

_K_MEANS_ROUNDS = 20


def light_of(packed: Ints) -> Floats:
    """The linear red, green and blue of each 0xrrggbb."""
    return np.asarray(LINEAR[unpacked(packed)])


def pack(light: Floats) -> Ints:
    """The nearest 0xrrggbb to each colour in linear light."""
    return np.asarray((np.searchsorted(_BETWEEN, light) << SHIFTS).sum(axis=1))


def oklab(light: Floats) -> Floats:
    return np.asarray(np.cbrt(light @ _TO_CONES) @ _TO_LAB)


def from_oklab(colours: Floats) -> Floats:
    return np.asarray((colours @ np.linalg.inv(_TO_LAB)) ** 3 @ np.linalg.inv(_TO_CONES))


def oklab_slopes(light: Floats, other: Floats) -> Floats:
    """For each pair of colours, the matrix from their difference in light to that in Oklab."""
    a, b = np.cbrt(light @ _TO_CONES), np.cbrt(other @ _TO_CONES)
    # a³ - b³ = (a - b)(a² + ab + b²), and the cube root's slope has no bound at black.
    return np.asarray((_TO_CONES / (a * a + a * b + b * b + 1e-3)[:, None]) @ _TO_LAB)


def squared_distances(colours: Floats, palette: Floats) -> Floats:
    """From each colour to each of the palette's, rounded so that ties fall alike everywhere."""
    lengths = (colours**2).sum(axis=1)[:, None] + (palette**2).sum(axis=1)
    return np.asarray((lengths - 2 * colours @ palette.T).round(9))


def nearest(colours: Floats, palette: Floats) -> Ints:
    """The index of each colour's nearest in the palette. Both are in Oklab."""
    return np.asarray(((palette**2).sum(axis=1) - 2 * colours @ palette.T).round(9).argmin(axis=1))


def _grouped(colours: Floats, group: Ints) -> list[Floats]:
    return [colours[group == each] for each in np.unique(group)]


def main_colours(light: Floats, count: int) -> Ints:
    """At most `count` packed colours that stand for all those given, the lightest first.

    This is bisecting k-means. The widest group is halved along its principal axis until there are
    enough, and after each halving every colour moves to the group whose mean is nearest.
    """
    colours = oklab(light)
    group: Ints = np.zeros(len(light), dtype=np.intp)
    for new in range(1, count):
        spreads = [each - each.mean(axis=0) for each in _grouped(colours, group)]
        widest = int(np.argmax([(each**2).sum().round(9) for each in spreads]))
        axis = np.linalg.eigh(spreads[widest].T @ spreads[widest])[1][:, -1]
        members = np.flatnonzero(group == np.unique(group)[widest])
        group[members[(spreads[widest] @ (axis * np.sign(axis.sum()))).round(6) > 0]] = new
        for _ in range(_K_MEANS_ROUNDS):
            means = np.array([each.mean(axis=0) for each in _grouped(colours, group)])
            before, group = group, nearest(colours, means)
            if np.array_equal(before, group):
                break
    found = np.unique(pack(np.array([each.mean(axis=0) for each in _grouped(light, group)])))
    return np.asarray(found[np.argsort(-oklab(light_of(found))[:, 0], kind="stable")])
