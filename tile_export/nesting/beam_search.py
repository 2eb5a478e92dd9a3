"""Drop whole tiles onto a sheet one by one, and follow many of the best layouts at once.

A pose is a sort of tile in one turn. A table says how high each pose rests on each other, at every
offset. A layout is then no more than the height at which each pose would come to rest in each
place, and dropping a tile is one `maximum` with a row of that table. Points are complex.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .. import progress
from ..design.piece_set import Placements
from ..geometry.plane import Floats, Ints, Mask, Points
from .blank import Blank, PartType
from .heights import LEVELS, Columns
from .inner_fit import HAIR, Room, counting, spans

# The columns across a square of a tile's area, and those from one place to the next.
_COLUMNS, _STEP = 300, 4
_TURNS = 24
# Of a layout's lowest moves, so many are judged.
_MOVES = 6
# Layouts are judged by the places for the next row of tiles, up to so many of them.
_AHEAD = 8
# So many heights are worked on at a time, which keeps them in the processor's cache.
_BATCH = 60_000
_PRIME = 2**31 - 1


@dataclass(frozen=True)
class _Moves:
    """Each adds a tile to one of the layouts."""

    layout: Ints
    pose: Ints
    x: Ints
    y: Ints

    def __getitem__(self, index: Ints | Mask | slice) -> "_Moves":
        return _Moves(self.layout[index], self.pose[index], self.x[index], self.y[index])


def _anchors(poses: list[tuple[Blank, complex]], pitch: float) -> tuple[Points, Floats]:
    """A point near each one's centre, and how many places that is from its left side.

    Those are whole numbers, so that every pose can touch the side of the sheet.
    """
    centres = np.array([turn * blank.centre for blank, turn in poses])
    lefts = np.array([(turn * blank.hull).real.min() for blank, turn in poses])
    steps = ((centres.real - lefts) / pitch).round(6).round()
    return lefts + steps * pitch + 1j * centres.imag, steps


def _padded(poses: list[tuple[Blank, complex]], column: float) -> Points:
    """Each one's padded outline. Last points are repeated, to make the rows equally long."""
    rings = {blank: blank.padded(column) for blank in {blank for blank, _ in poses}}
    longest = max(map(len, rings.values()))
    rings = {key: np.pad(ring, (0, longest - len(ring)), "edge") for key, ring in rings.items()}
    return np.array([turn * rings[blank] for blank, turn in poses])


def _resting(under: Ints, over: Ints, far: int) -> Ints:
    """How high each pose rests on each, shaped (lower, upper, offset), at each place."""
    poses, width = under.shape
    reach = (width - 1) // _STEP
    wide = np.pad(under, ((0, 0), (reach * _STEP, reach * _STEP)), constant_values=far)
    # Shaped (column of the lower pose, upper pose, offset).
    beneath = sliding_window_view(wide, width, axis=1)[:, ::-_STEP].transpose(2, 0, 1).copy()
    table = np.full((poses, poses, 2 * reach + 1), -far // 2, under.dtype)
    for tops, bottoms in zip(over.T, beneath, strict=True):
        np.maximum(table, tops[:, None, None] - bottoms, out=table)
    return table


class Beam:
    def __init__(self, sorts: Sequence[PartType], room: Room, side: int) -> None:
        """Among a tile's turns is one that lays the `side`th of its sides along the sheet."""
        self._frame = 1j / room.lengthwise
        turns = [each.turns(_TURNS, each.blank.level_on(side) * room.lengthwise) for each in sorts]
        self._turn = np.concatenate(turns)
        self._sort = np.repeat(np.arange(len(sorts)), list(map(len, turns)))
        blanks = [sorts[each].blank for each in self._sort.tolist()]
        size = np.sqrt(min(each.area.area for each in blanks))
        across = max(abs(each.hull - each.centre).max() + each.gap for each in blanks)
        self._columns = columns = Columns(
            round(size + blanks[0].gap, 6) / _COLUMNS, max(room.size) + 2 * across
        )
        pitch = _STEP * columns.width

        lying = list(zip(blanks, self._turn * self._frame, strict=True))
        self._anchor, steps = _anchors(lying, pitch)
        rings = _padded(lying, columns.width) - self._anchor[:, None]
        self._table = _resting(*columns.heights(rings - rings.real.min()), columns.far)
        self._window = self._table.shape[2]

        corners = self._frame * (room.corner + np.array([0, complex(*room.size)]))
        self._origin = complex(corners.real.min() + 2 * HAIR, corners.imag.min())
        self._origin += steps.min() * pitch
        self._top = int(np.ptp(corners.imag) / columns.level)
        self._limits(
            [room.places(turn * each.hull) for each, turn in zip(blanks, self._turn, strict=True)]
        )
        self._row = max(round(np.ptp(corners.real) / columns.width / _COLUMNS / 1.1, 6), 1)

    def _limits(self, borders: list[Points]) -> None:
        """Find the stretches of each place that are on the sheet, from the bottom up."""
        columns, found = self._columns, []
        for pose, border in enumerate(borders):
            ends = border * self._frame + self._anchor[pose] - self._origin
            x, low, high = spans(ends.real / columns.width / _STEP + 1j * ends.imag / columns.level)
            roomy = np.ceil(low) <= high
            x, low, high = x[roomy], low[roomy], high[roomy]
            stretch = counting(np.unique(x, return_counts=True)[1])
            found.append([stretch, 0 * x + pose, x, np.ceil(low), np.floor(high)])
        stretch, poses, x, low, high = np.concatenate(found, axis=1).astype(np.intp)
        # Places come in equal zones, each with its own lowest, so that few poses have enough moves.
        self._zones = -(-_TURNS // len(borders))
        self._places = (int(x.max(initial=0)) // self._zones + 1) * self._zones
        shape = (stretch.max(initial=0) + 2, len(borders), self._places + self._window - 1)
        self._floors = np.full(shape, columns.far, columns.dtype)
        self._ceilings = self._floors[1:].copy()
        where = (stretch, poses, x + self._window // 2)
        self._floors[where], self._ceilings[where] = low, high
        self._floors_around = self._windows(self._floors)
        self._ceilings_around = self._windows(self._ceilings)
        self._lowest_ceilings = self._ceilings.min(axis=(1, 2))

    def _windows(self, heights: Ints) -> Ints:
        """A view of the places around each place."""
        return sliding_window_view(heights, self._window, axis=-1, writeable=True)

    @property
    def work(self) -> int:
        """How many heights are looked at for each tile of each layout."""
        judged = _MOVES * self._window * len(self._floors)
        return int(len(self._turn) * (judged + 3 * self._places) + 100 * self._places)

    def _moves(self, rests: Ints, allowed: Mask) -> _Moves:
        """The lowest for each layout. `allowed` is shaped (layouts, poses)."""
        count, first = len(rests), self._window // 2
        zoned = rests[:, :, first : first + self._places].reshape(*allowed.shape, self._zones, -1)
        x = zoned.argmin(axis=3)
        y = np.take_along_axis(zoned, x[..., None], axis=3)[..., 0]
        y = np.where(allowed[..., None], y, self._columns.far).reshape(count, -1)
        lowest = np.argsort(y, axis=1, kind="stable")[:, :_MOVES]
        layout, (pose, zone) = np.arange(count).repeat(_MOVES), divmod(lowest.ravel(), self._zones)
        x = x[layout, pose, zone] + zone * zoned.shape[3]
        moves = _Moves(layout, pose, x, y[layout, lowest.ravel()])
        return moves[moves.y < self._columns.far]

    def _after(self, around: Ints, moves: _Moves) -> Ints:
        """How high each pose would rest in the places around each move."""
        rests = self._table[moves.pose]
        rests += moves.y[:, None, None]
        highest = rests.max()
        np.maximum(rests, around[moves.layout, :, moves.x], out=rests)
        for stretch in np.flatnonzero(self._lowest_ceilings < highest):
            beyond = rests > self._ceilings_around[stretch, :, moves.x]
            np.maximum(rests, beyond * self._floors_around[stretch + 1, :, moves.x], out=rests)
        return rests

    def _outlook(self, rests: Ints, moves: _Moves) -> Ints:
        """After each move, the summed heights at which a row of further tiles might lie."""
        count, first, tile = len(moves.x), self._window // 2, _COLUMNS * LEVELS
        lowest, around = rests.min(axis=1)[moves.layout], self._windows(rests)
        batch = _BATCH // self._table[0].size + 1
        self._windows(lowest)[np.arange(count), moves.x] = np.concatenate(
            [
                self._after(around, moves[at : at + batch]).min(axis=1)
                for at in range(0, count, batch)
            ]
        )
        np.minimum(lowest, self._top, out=lowest)
        if self._row > _AHEAD:
            return np.asarray(lowest.sum(axis=1, dtype=np.int64) * int(self._row) // self._places)
        total, every = np.zeros(count, np.int64), np.arange(count)
        beside = int(0.9 * _COLUMNS / _STEP)
        taken = sliding_window_view(lowest, 2 * beside + 1, axis=1, writeable=True)
        for _ in range(int(self._row)):
            x = lowest[:, first : first + self._places].argmin(axis=1) + first
            total += (y := lowest[every, x])
            taken[every, x - beside] = np.maximum(taken[every, x - beside], y[:, None] + tile)
        return total

    def search(self, quotas: Ints, breadth: int) -> Placements:
        """The fullest layout found, whose pieces are the numbers of their sorts.

        `quotas` has a row for each further tile, with the most of each sort that there may then be.
        """
        rests, tallies = self._floors[:1].copy(), np.zeros((1, quotas.shape[1]), np.intp)
        sums, marks, history = np.zeros(1, np.int64), np.zeros(1, np.int64), []
        for quota in quotas:
            progress.tell("Packing pieces")
            moves = self._moves(rests, (tallies < quota)[:, self._sort])
            if not len(moves.x):
                break
            # The same tiles in another order have the same mark.
            mark = (moves.pose * 7919 + moves.x * 104_729 + moves.y * np.int64(611_953)) % _PRIME
            marks, distinct = np.unique(marks[moves.layout] + mark**2 % _PRIME, return_index=True)
            moves = moves[distinct]
            sums = sums[moves.layout] + moves.y
            if len(distinct) > 1:
                best = np.argsort(sums + self._outlook(rests, moves), kind="stable")[:breadth]
                moves, sums, marks = moves[best], sums[best], marks[best]
            changed, every = self._after(self._windows(rests), moves), np.arange(len(sums))
            rests, tallies = rests[moves.layout], tallies[moves.layout]
            self._windows(rests)[every, :, moves.x] = changed
            tallies[every, self._sort[moves.pose]] += 1
            history.append(moves)
        return self._traced(history)

    def _traced(self, history: list[_Moves]) -> Placements:
        layout, made = 0, []
        for moves in reversed(history):
            made.append((moves.pose[layout], moves.x[layout], moves.y[layout]))
            layout = moves.layout[layout]
        pose, x, y = np.array(made[::-1], dtype=np.intp).reshape(-1, 3).T
        at = self._origin + x * _STEP * self._columns.width + 1j * y * self._columns.level
        return Placements(
            self._sort[pose], self._turn[pose], (at - self._anchor[pose]) / self._frame
        )
