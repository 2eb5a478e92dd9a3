"""Pack whole tiles by beam search: drop them one by one, and follow the best layouts so far.

A pose is a part type in one turn, and a slot is an x at which a tile may be dropped. A table says
how high each pose rests on each other, at every offset. A layout is then only its `rests`: the
height at which each pose would come to rest in each slot. Dropping a tile is one `maximum` of those
with a row of the table.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .. import progress
from ..design.piece_set import Placements
from ..geometry.paths import ranges
from ..geometry.plane import Floats, Ints, Mask, Points
from .container import CLEARANCE, Container, spans
from .height_grid import LEVELS, HeightGrid, sliding_windows
from .part import Part, PartType

# The grid's columns across a square of a tile's area, and from one slot to the next.
_COLUMNS, _STEP = 300, 4
_TURNS = 24
# This many of a layout's lowest moves are scored.
_MOVES = 6
# A score places the next row of tiles one by one if it has up to this many, and else averages.
_LOOKAHEAD = 8
# This many heights are worked on at a time, which keeps them in the processor's cache.
_BATCH = 120_000
_PRIME = 2**31 - 1


def _scrambled(keys: Ints) -> Ints:
    return np.asarray((keys.astype(np.int64) % _PRIME) ** 2 % _PRIME)


@dataclass(frozen=True)
class _Moves:
    """Each move adds a tile to one of the layouts."""

    layout: Ints
    pose: Ints
    x: Ints
    y: Ints

    def __getitem__(self, index: Ints | Mask | slice) -> "_Moves":
        return _Moves(self.layout[index], self.pose[index], self.x[index], self.y[index])

    @cached_property
    def hashes(self) -> Ints:
        return _scrambled(self.pose * 7919 + self.x * 104_729 + self.y * np.int64(611_953))


def _anchors(poses: list[tuple[Part, complex]], pitch: float) -> tuple[Points, Floats]:
    """A point near each pose's centre, and how many slots that is from its left side.

    Those are whole numbers, so that every pose can touch the side of the sheet.
    """
    centres = np.array([turn * part.centre for part, turn in poses])
    lefts = np.array([(turn * part.hull).real.min() for part, turn in poses])
    steps = ((centres.real - lefts) / pitch).round(6).round()
    return lefts + steps * pitch + 1j * centres.imag, steps


def _padded(poses: list[tuple[Part, complex]], column_width: float) -> Points:
    """Each pose's padded outline. Last points are repeated, to make the rows equally long."""
    rings = {part: part.padded(column_width) for part, _ in poses}
    longest = max(map(len, rings.values()))
    rings = {key: np.pad(ring, (0, longest - len(ring)), "edge") for key, ring in rings.items()}
    return np.array([turn * rings[part] for part, turn in poses])


def _resting_table(bottoms: Ints, tops: Ints, infinity: int) -> Ints:
    """How high each pose rests on each other, shaped (lower pose, upper pose, offset in slots)."""
    poses, width = bottoms.shape
    reach = (width - 1) // _STEP
    wide = np.pad(bottoms, ((0, 0), (reach * _STEP, reach * _STEP)), constant_values=infinity)
    # Shaped (column of the lower pose, upper pose, offset).
    shifted = sliding_window_view(wide, width, axis=1)[:, ::-_STEP].transpose(2, 0, 1).copy()
    table = np.full((poses, poses, 2 * reach + 1), -infinity // 2, bottoms.dtype)
    for top, bottom in zip(tops.T, shifted, strict=True):
        np.maximum(table, top[:, None, None] - bottom, out=table)
    return table


class BeamSearch:
    def __init__(self, types: Sequence[PartType], container: Container, side: int) -> None:
        """One of each tile's turns lays this side along the sheet: see `Part.levelling_turn`."""
        # The search turns the container so that tiles drop downwards along its length.
        self._rotation = 1j / container.lengthwise
        turns = [
            each.turns(_TURNS, each.part.levelling_turn(side) * container.lengthwise)
            for each in types
        ]
        self._turn = np.concatenate(turns)
        self._type = np.repeat(np.arange(len(types)), list(map(len, turns)))
        parts = [types[each].part for each in self._type.tolist()]
        size = np.sqrt(min(each.part.polygon.area for each in types))
        radius = max(abs(each.hull - each.centre).max() + each.gap for each in parts)
        column_width = round(size + parts[0].gap, 6) / _COLUMNS
        self._grid = grid = HeightGrid(column_width, max(container.size) + 2 * radius)
        pitch = _STEP * column_width

        poses = list(zip(parts, self._turn * self._rotation, strict=True))
        self._anchor, steps = _anchors(poses, pitch)
        rings = _padded(poses, column_width) - self._anchor[:, None]
        self._table = _resting_table(*grid.heights(rings - rings.real.min()), grid.infinity)
        self._window, self._tallest = self._table.shape[2], int(self._table.max())

        corners = self._rotation * (container.corner + np.array([0, complex(*container.size)]))
        self._origin = complex(corners.real.min() + 2 * CLEARANCE, corners.imag.min())
        self._origin += steps.min() * pitch
        self._top = int(np.ptp(corners.imag) / grid.level)
        hulls = (turn * each.hull for each, turn in zip(parts, self._turn, strict=True))
        self._find_spans(list(map(container.inner_fit, hulls)))
        self._per_row = max(round(np.ptp(corners.real) / column_width / _COLUMNS / 1.1, 6), 1)
        self._hash_weights = _scrambled(np.arange(self._floors.shape[2]) * 1_000_003 + 7919)
        # What a tile in each slot adds to a skyline, if it is taken for a square.
        beside = abs(np.arange(1 - self._slots, self._slots)) <= int(0.9 * _COLUMNS / _STEP)
        square = np.where(beside, _COLUMNS * LEVELS, -grid.infinity).astype(grid.dtype)
        self._squares = sliding_windows(square, self._slots)[::-1]

    def _find_spans(self, inner_fits: list[Points]) -> None:
        """Find the floor and ceiling of each span of heights at which a pose is in the container.

        A slot has several spans where it crosses a hole or a bay.
        """
        grid, found = self._grid, []
        for pose, border in enumerate(inner_fits):
            ends = border * self._rotation + self._anchor[pose] - self._origin
            slots = ends.real / grid.column_width / _STEP
            x, low, high = spans(slots + 1j * ends.imag / grid.level)
            usable = np.ceil(low) <= high
            x, low, high = x[usable], low[usable], high[usable]
            counts = np.unique(x, return_counts=True)[1]
            span = ranges(0 * counts, counts)
            found.append([span, 0 * x + pose, x, np.ceil(low), np.floor(high)])
        span, poses, x, low, high = np.concatenate(found, axis=1).astype(np.intp)
        # A pose offers one move in each zone of slots, so that few poses still have enough moves.
        self._zones = -(-_TURNS // len(inner_fits))
        self._slots = (int(x.max(initial=0)) // self._zones + 1) * self._zones
        shape = (span.max(initial=0) + 2, len(inner_fits), self._slots + self._window - 1)
        self._floors = np.full(shape, grid.infinity, grid.dtype)
        ceilings = self._floors[1:].copy()
        where = (span, poses, x + self._window // 2)
        self._floors[where], ceilings[where] = low, high
        self._floor_windows = sliding_windows(self._floors, self._window)
        self._ceiling_windows = sliding_windows(ceilings, self._window)
        #: The lowest ceiling in the window around each slot, shaped (spans, slots).
        self._headroom = sliding_windows(ceilings.min(axis=1), self._window).min(axis=2)

    @property
    def work(self) -> int:
        """About how many heights are looked at for each tile of each layout."""
        scored = _MOVES * self._window * len(self._floors)
        return int(len(self._turn) * (scored + 3 * self._slots) + 100 * self._slots)

    def _zoned(self, rests: Ints) -> Ints:
        """A view without the padding, shaped (layouts, poses, zones, slots)."""
        padding = self._window // 2
        return rests[:, :, padding:-padding].reshape(*rests.shape[:2], self._zones, -1)

    def _lowest_moves(self, rests: Ints, lows: Ints, allowed: Mask) -> _Moves:
        """The lowest few moves of each layout. `allowed` is shaped (layouts, poses)."""
        count, zoned, infinity = len(rests), self._zoned(rests), self._grid.infinity
        y = np.where(allowed[..., None], lows, infinity).reshape(count, -1)
        lowest = np.argsort(y, axis=1, kind="stable")[:, :_MOVES].ravel()
        layout, (pose, zone) = np.arange(count).repeat(_MOVES), divmod(lowest, self._zones)
        x = zoned[layout, pose, zone].argmin(axis=1) + zone * zoned.shape[3]
        moves = _Moves(layout, pose, x, y[layout, lowest])
        return moves[moves.y < infinity]

    def _rests_after(self, windows: Ints, moves: _Moves) -> Ints:
        """How high each pose would rest in the window around each move. Moves are in order of x."""
        rests = self._table[moves.pose]
        rests += moves.y[:, None, None]
        np.maximum(rests, windows[moves.layout, :, moves.x], out=rests)
        infinity = self._grid.infinity
        last, highest = len(self._headroom) - 1, int(moves.y.max()) + self._tallest
        for span in range(last + 1):
            if self._headroom[span, moves.x[0] : moves.x[-1] + 1].min() >= highest:
                continue
            # A pose above a ceiling rises to the next floor. Shifting the sign bit down gives a
            # mask for that, which is much quicker than `where`.
            lift = self._ceiling_windows[span, :, moves.x]
            lift -= rests
            lift >>= 8 * lift.itemsize - 1
            lift &= self._floor_windows[span + 1, :, moves.x] if span < last else infinity
            np.maximum(rests, lift, out=rests)
        return rests

    def _skylines_after(self, rests: Ints, skylines: Ints, moves: _Moves) -> Ints:
        """After each move, the lowest that any pose would rest in each slot."""
        after, every = skylines[moves.layout], np.arange(len(moves.x))
        changed = sliding_windows(after, self._window)
        # Layouts often differ only far from a move. It is worked out once for all whose skylines
        # are the same around it, as a hash tells.
        sums = np.cumsum(skylines * self._hash_weights, axis=1)
        around = sums[moves.layout, moves.x + self._window - 1] - sums[moves.layout, moves.x]
        keys = (around + moves.hashes) % _PRIME + moves.x * _PRIME
        _, first, same_as = np.unique(keys, return_index=True, return_inverse=True)
        windows = sliding_windows(rests, self._window)
        lowest = [
            self._rests_after(windows, moves[some]).min(axis=1) for some in self._batches(first)
        ]
        changed[every, moves.x] = np.concatenate(lowest)[same_as]
        return after

    def _batches(self, numbers: Ints) -> Iterator[Ints]:
        """A few moves at a time. In order of x, most batches are clear of every ceiling."""
        size = _BATCH // self._table[0].size + 1
        return (numbers[start : start + size] for start in range(0, len(numbers), size))

    def _layouts_after(self, rests: Ints, moves: _Moves) -> tuple[Ints, Ints]:
        """The rests after each move, and their lowest for each pose and zone.

        Those are found while a batch is in the cache, which all the rests together overflow.
        """
        after = np.empty((len(moves.x), *rests.shape[1:]), rests.dtype)
        lows = np.empty((*after.shape[:2], self._zones), rests.dtype)
        windows = sliding_windows(rests, self._window)
        for some in self._batches(np.argsort(moves.x, kind="stable")):
            batch = rests[moves.layout[some]]
            changed = self._rests_after(windows, moves[some])
            sliding_windows(batch, self._window)[np.arange(len(some)), :, moves.x[some]] = changed
            after[some], lows[some] = batch, self._zoned(batch).min(axis=3)
        return after, lows

    def _next_row(self, skylines: Ints) -> Ints:
        """The summed heights at which a further row of tiles might lie on each skyline."""
        # NumPy compares with a row far more quickly than with a single number.
        top, padding = np.full(self._slots, self._top, skylines.dtype), self._window // 2
        heights = np.minimum(skylines[:, padding:-padding], top)
        if self._per_row > _LOOKAHEAD:
            # The padding counts as full. That only affects how the division rounds, and so ties.
            total = heights.sum(axis=1, dtype=np.int64) + 2 * padding * self._top
            return np.asarray(total * int(self._per_row) // self._slots)
        total, every = np.zeros(len(heights), np.int64), np.arange(len(heights))
        for to_come in reversed(range(int(self._per_row))):
            x = heights.argmin(axis=1)
            total += (y := heights[every, x])
            if to_come:
                square = self._squares[x]
                square += y[:, None]
                np.maximum(heights, square, out=heights)
        return total

    def search(self, quotas: Ints, beam_width: int) -> Placements:
        """The fullest layout found, with the number of each tile's type in the place of a piece.

        `quotas` has a row for each further tile, with the most of each type that there may then be.
        """
        rests, counts = self._floors[:1].copy(), np.zeros((1, quotas.shape[1]), np.intp)
        skylines, lows = rests.min(axis=1), self._zoned(rests).min(axis=3)
        height_sums, hashes, history = np.zeros(1, np.int64), np.zeros(1, np.int64), []
        for quota in quotas:
            progress.tell("Packing pieces")
            moves = self._lowest_moves(rests, lows, (counts < quota)[:, self._type])
            if not len(moves.x):
                break
            # The same tiles in another order have the same hash.
            hashes, distinct = np.unique(hashes[moves.layout] + moves.hashes, return_index=True)
            moves = moves[distinct]
            height_sums = height_sums[moves.layout] + moves.y
            skylines = self._skylines_after(rests, skylines, moves)
            best = np.argsort(height_sums + self._next_row(skylines), kind="stable")[:beam_width]
            moves, skylines = moves[best], skylines[best]
            height_sums, hashes = height_sums[best], hashes[best]
            rests, lows = self._layouts_after(rests, moves)
            counts = counts[moves.layout]
            counts[np.arange(len(best)), self._type[moves.pose]] += 1
            history.append(moves)
        return self._backtrack(history)

    def _backtrack(self, history: list[_Moves]) -> Placements:
        layout, made = 0, []
        for moves in reversed(history):
            made.append((moves.pose[layout], moves.x[layout], moves.y[layout]))
            layout = moves.layout[layout]
        pose, x, y = np.array(made[::-1], dtype=np.intp).reshape(-1, 3).T
        at = self._origin + x * _STEP * self._grid.column_width + 1j * y * self._grid.level
        at = (at - self._anchor[pose]) / self._rotation
        return Placements(self._type[pose], self._turn[pose], at)
