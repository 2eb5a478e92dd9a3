"""Colours as numbers: linear light, in which they mix, and Oklab, in which they are told apart."""

import numpy as np

from ..geometry.colour import SHIFTS, unpacked
from ..geometry.plane import Floats, Ints

_CODES = np.arange(256) / 255
#: The light of each of sRGB's 256 steps.
LINEAR = np.where(_CODES <= 0.04045, _CODES / 12.92, ((_CODES + 0.055) / 1.055) ** 2.4)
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

_ROUNDS = 20


def light_of(packed: Ints) -> Floats:
    return np.asarray(LINEAR[unpacked(packed)])


def pack(light: Floats) -> Ints:
    """The nearest 0xrrggbb."""
    return np.asarray((np.searchsorted(_BETWEEN, light) << SHIFTS).sum(axis=1))


def oklab(light: Floats) -> Floats:
    return np.asarray(np.cbrt(light @ _TO_CONES) @ _TO_LAB)


def nearest(colours: Floats, palette: Floats) -> Ints:
    """Both are in Oklab."""
    return np.asarray(((palette**2).sum(axis=1) - 2 * colours @ palette.T).round(9).argmin(axis=1))


def main_colours(light: Floats, count: int) -> Ints:
    """Up to so many that stand for all these, the lightest first.

    The widest group is halved along its length until there are enough, and after each halving
    every colour moves to the group whose mean is nearest.
    """
    colours = oklab(light)
    group: Ints = np.zeros(len(light), dtype=np.intp)
    for new in range(1, count):
        spreads = [
            colours[group == each] - colours[group == each].mean(axis=0)
            for each in np.unique(group)
        ]
        widest = int(np.argmax([(each**2).sum().round(9) for each in spreads]))
        axis = np.linalg.eigh(spreads[widest].T @ spreads[widest])[1][:, -1]
        members = np.flatnonzero(group == np.unique(group)[widest])
        group[members[(spreads[widest] @ (axis * np.sign(axis.sum()))).round(6) > 0]] = new
        for _ in range(_ROUNDS):
            means = np.array([colours[group == each].mean(axis=0) for each in np.unique(group)])
            before, group = group, nearest(colours, means)
            if np.array_equal(before, group):
                break
    found = np.unique(
        pack(np.array([light[group == each].mean(axis=0) for each in np.unique(group)]))
    )
    return np.asarray(found[np.argsort(-oklab(light_of(found))[:, 0], kind="stable")])
