"""The densest lattice packings of one part: of single copies, and of pairs.

One of each pair is turned by 180°, which makes a double lattice.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..geometry.plane import Floats, Ints, Points
from ..geometry.polygons import Geometry
from .no_fit import NoFitPolygon

# How many steps along a row are tried, and how many lattices are kept.
_ROW_STEPS, _SINGLES = 240, 10
_PAIR_STEPS, _PAIRS = 120, 10


def _cross(one: Points | complex, other: Points | complex) -> Floats:
    return np.asarray((np.conj(one) * other).imag)


@dataclass(frozen=True)
class Lattice:
    #: The steps along a row and to the next row.
    along: complex
    across: complex
    #: Where the part at the origin has its turned partner, if it has one.
    partner: complex | None = None
    turn: complex = 1

    def turned(self, turn: complex) -> "Lattice":
        partner = None if self.partner is None else self.partner * turn
        return Lattice(self.along * turn, self.across * turn, partner, self.turn * turn)

    def axis_aligned(self) -> Iterator["Lattice"]:
        """The lattice turned so that each of its three directions is horizontal, or vertical."""
        a, b = self.along, self.across
        for along, across in ((a, b), (b, b - a), (b - a, -a)):
            for direction in (1, 1j):
                yield Lattice(along, across, self.partner).turned(direction * abs(along) / along)

    def in_steps(self, points: Points) -> Points:
        """Points in lattice coordinates: steps across as x, and steps along as y."""
        steps = _cross(self.along, points) + 1j * _cross(points, self.across)
        return np.asarray(steps / _cross(self.along, self.across))


def _densest(along: Points, across: Points) -> Ints:
    """The numbers of the lattices whose next row is to the left, the densest first."""
    areas = _cross(along, across).round(6)
    return np.argsort(areas, kind="stable")[(areas <= 0).sum() :]


class Lattices:
    """The densest lattices of one part."""

    def __init__(self, polygon: Geometry, gap: float, curve_error: float) -> None:
        self._unturned, self._turned = (NoFitPolygon(polygon, gap, curve_error, t) for t in (1, -1))
        self.singles = self._singles(self._unturned.touching(_ROW_STEPS), _SINGLES)
        self.pairs = self._pairs(self._unturned.touching(_PAIR_STEPS), _PAIRS)
        #: Bounding boxes side by side.
        self.boxes = Lattice(self._unturned.corner.real, 1j * self._unturned.corner.imag)

    def _has_no_overlap(self, lattice: Lattice) -> bool:
        """Whether the part at the origin is clear of every other that is within reach."""
        along, across = lattice.along, lattice.across
        reach = max(self._unturned.reach, self._turned.reach + abs(lattice.partner or 0))
        rows, steps = (int(reach * abs(each) / _cross(along, across)) for each in (along, across))
        row, step = np.mgrid[-rows : rows + 1, -steps : steps + 1].reshape(2, -1)
        points = row * across + step * along
        if self._unturned.blocks(points[: len(points) // 2]).any():
            return False
        return lattice.partner is None or not self._turned.blocks(points + lattice.partner).any()

    def _singles(self, steps: Points, count: int) -> list[Lattice]:
        step, across = self._unturned.touching_two(steps)
        best = _densest(steps[step], across)
        lattices = map(Lattice, steps[step[best]], across[best])
        return list(islice(filter(self._has_no_overlap, lattices), count))

    def _pairs(self, steps: Points, count: int) -> list[Lattice]:
        """Each row lies between two rows of turned parts, and touches two parts of each."""
        step, places = self._turned.touching_two(steps)
        above, below = np.nonzero(step[:, None] == step)
        along, across, partner = steps[step[above]], places[above] - places[below], places[above]
        across -= along * (across / along).real.round(6).round()
        best = _densest(along, across)
        # A look at the nearest parts rules out most.
        best = best[~self._unturned.blocks(across[best])]
        row = partner[best, None] + along[best, None] * np.arange(-2, 3)
        best = best[~self._turned.blocks(row).any(axis=1)]
        lattices = map(Lattice, along[best], across[best], partner[best])
        return list(islice(filter(self._has_no_overlap, lattices), count))

    def with_rows(self, direction: complex) -> list[Lattice]:
        """A few lattices whose rows run in this direction."""
        step = np.array([self._unturned.farthest(direction)])
        return self._singles(step, 1) + self._pairs(step, 2)
