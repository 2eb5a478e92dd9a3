"""A sheet's skyline (how high each column is filled), and where a dropped part lands best."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..geometry.plane import Ints, Points
from .height_grid import LEVELS, HeightGrid, sliding_windows

# On a wide sheet, only places within this many part widths of the lowest column are tried.
_REACH = 3
# How much it counts to lie low, against leaving little waste beneath.
_HEIGHT_WEIGHT = 0.5


class Profile:
    """A part's outline on the grid, in several turns. Each turn's box starts at the origin."""

    def __init__(self, ring: Points, turns: Points, grid: HeightGrid) -> None:
        rings = turns[:, None] * ring
        self.turns = turns
        #: Where each box started.
        self.corners = rings.real.min(axis=1) + 1j * rings.imag.min(axis=1)
        #: Its lowest and highest level in each column, shaped (turns, columns).
        self.bottoms, self.tops = grid.heights(rings - self.corners[:, None])
        self.widths, self.heights = (self.tops >= 0).sum(axis=1), self.tops.max(axis=1)
        self.lowest = int(self.heights.min())
        #: The top's levels, summed over the columns.
        self.volumes = np.maximum(self.tops, 0).sum(axis=1)
        #: In levels times columns.
        self.area = round(
            abs((ring[:-1].conj() * ring[1:]).imag.sum()) / 2 / grid.column_width / grid.level, 4
        )


class Landing(NamedTuple):
    cost: float
    turn: int
    column: int
    height: int


@dataclass(frozen=True)
class Skyline:
    grid: HeightGrid
    #: The lower left corner, and the height in levels.
    corner: complex
    height: int
    levels: Ints
    #: What was dropped: each piece, its turn and its place.
    placed: list[tuple[int, complex, complex]] = field(default_factory=list)

    @staticmethod
    def empty(grid: HeightGrid, corner: complex, size: complex) -> "Skyline":
        levels = np.zeros(int(size.real / grid.column_width), grid.dtype)
        return Skyline(grid, corner, int(size.imag / grid.level), levels)

    def _best_between(self, profile: Profile, first: int, last: int) -> Landing | None:
        width, count = profile.bottoms.shape[1], last - first
        within = self.levels[first : last + width]
        if within.min() + profile.lowest > self.height:
            return None
        # Past the sheet's side is a wall, which only a turn's empty columns may reach.
        walled = np.full(count + width, self.grid.infinity, self.levels.dtype)
        walled[: len(within)] = within
        # How high each turn comes to rest in each place.
        beneath = sliding_windows(walled, count)[:width, None]
        rest = (beneath - profile.bottoms.T[:, :, None]).max(axis=0)
        beyond = rest > (self.height - profile.heights)[:, None]
        if beyond.all():
            return None
        # The cost is what the skyline gains, and the height of the top.
        filled = sliding_windows(np.cumsum(walled, dtype=np.int64) - walled, count)
        weight = round(_HEIGHT_WEIGHT * (profile.area / LEVELS) ** 0.5)
        cost = rest * (profile.widths + weight)[:, None]
        cost += filled[0] - filled[profile.widths]
        cost += (profile.volumes + weight * profile.heights.astype(np.int64))[:, None]
        cost[beyond] = np.iinfo(cost.dtype).max
        turn, column = divmod(int(cost.argmin()), count)
        return Landing(cost[turn, column] / profile.area, turn, first + column, rest[turn, column])

    def best_landing(self, profile: Profile) -> Landing | None:
        """The place and turn of least cost, or None if the part does not fit."""
        count, reach = len(self.levels), _REACH * profile.bottoms.shape[1]
        if profile.area > np.maximum(self.height - self.levels, 0).sum():
            return None
        if count > 3 * reach:
            first = min(max(int(self.levels.argmin()) - reach, 0), count - 2 * reach)
            near = self._best_between(profile, first, first + 2 * reach)
            if near and near.height < self.levels.mean():
                return near
        starts = range(0, count, 3 * reach)
        landings = (self._best_between(profile, at, min(at + 3 * reach, count)) for at in starts)
        return min(filter(None, landings), default=None)

    def put(self, piece: int, profile: Profile, landing: Landing) -> None:
        levels = self.levels[landing.column : landing.column + profile.tops.shape[1]]
        np.maximum(levels, profile.tops[landing.turn, : len(levels)] + landing.height, out=levels)
        at = complex(landing.column * self.grid.column_width, landing.height * self.grid.level)
        self.placed.append(
            (piece, profile.turns[landing.turn], self.corner + at - profile.corners[landing.turn])
        )

    def cover(self, ring: Points, turns: Points, places: Points) -> None:
        """Raise the skyline above copies of an outline that are already on the sheet."""
        distinct, turn = np.unique(turns, return_inverse=True)
        profile = Profile(ring, distinct, self.grid)
        corners = places + profile.corners[turn] - self.corner
        first = np.floor((corners.real / self.grid.column_width).round(6)).astype(np.intp)
        lifts = np.ceil((corners.imag / self.grid.level).round(6)).astype(self.levels.dtype)
        tops = profile.tops[turn] + lifts[:, None]
        # Each of a copy's columns lies across two of the sheet's.
        for shift in (0, 1):
            column = first[:, None] + shift + np.arange(tops.shape[1])
            on = (column >= 0) & (column < len(self.levels))
            np.maximum.at(self.levels, column[on], tops[on])
