"""Patterns of whole tiles for one sheet: the fullest of several kinds, each made once and repeated.

A pattern is `Placements` whose pieces are the numbers of their part types, from one end of the
sheet on. A queue is such numbers in the order in which they are wanted.
"""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from ..design.cut_outlines import CutOutlines
from ..design.piece_set import Placements
from ..geometry.plane import Floats, Ints, Points
from .as_tiled import best_patch
from .beam_search import Beam
from .blank import Blank, PartType
from .fitting import fit
from .inner_fit import HAIR, Room, counting
from .lattice import Lattices
from .lattice_fill import fullest

# On a sheet with room for more tiles than this, lattices do better than dropping them: where all
# are of one sort, and where they are not.
_FEW_ALIKE, _FEW_MIXED = 400, 3000
# A full effort is so many searches, which look at so many heights in all.
_SEARCHES, _WORK = 5, 4.5e9
# The layouts that one search follows: at most, and at least if there are to be more searches.
_BROADEST, _NARROWEST = 200, 10
# No more searches follow one that falls short of this share of a regular pattern.
_HOPELESS = 0.98


def joined(parts: Sequence[Placements]) -> Placements:
    return Placements(
        *map(np.concatenate, zip(*((e.piece, e.turn, e.at) for e in parts), strict=True))
    )


def _ranks(sorts: Ints) -> Ints:
    """How many of the same sort come before each."""
    ranks = np.empty_like(sorts)
    ranks[np.argsort(sorts, kind="stable")] = counting(np.bincount(sorts))
    return ranks


def _first(pattern: Placements, counts: Ints) -> Placements:
    return pattern[_ranks(pattern.piece) < counts[pattern.piece]]


def mixed(shares: Floats | Ints, count: int) -> Ints:
    """A queue of which any first few are in these proportions, as nearly as can be."""
    sorts = np.flatnonzero(shares).repeat(count)
    due = (_ranks(sorts) + 0.5) * (shares.sum() / shares[sorts])
    return sorts[np.argsort(due.round(6), kind="stable")[:count]]


class Repeat(NamedTuple):
    pattern: Placements
    times: int


def dealt(repeats: Sequence[Repeat], pieces: Ints, sorts: Ints) -> list[Placements]:
    """Each sheet, with these pieces of these sorts in its pattern's places."""
    patterns = [pattern for pattern, times in repeats for _ in range(times)]
    places = np.concatenate([each.piece for each in patterns])
    taken = np.empty_like(pieces)
    taken[np.argsort(places, kind="stable")] = pieces[np.argsort(sorts, kind="stable")]
    own = np.split(taken, np.cumsum(list(map(len, patterns)))[:-1])
    return [
        Placements(piece, each.turn, each.at) for piece, each in zip(own, patterns, strict=True)
    ]


class WholeTiles:
    """A design's whole tiles, and what is known of them whatever the sheet."""

    def __init__(self, outlines: CutOutlines, gap: float, tolerance: float) -> None:
        self.tolerance = tolerance
        forms = range(len(outlines.pieces.tiles))
        self.blanks = [Blank.of(outlines, form, gap, tolerance) for form in forms]
        self.lattices = cache(Lattices)
        hulls = [each.hull for each in self.blanks]
        self.patch = cache(partial(best_patch, outlines.pieces.shape, hulls))
        #: Whether they are far enough apart as they lie in the tiling.
        self.as_tiled = outlines.joint >= gap + 3 * tolerance


class Patterns:
    def __init__(
        self, tiles: WholeTiles, sorts: Sequence[PartType], room: Room, bays: bool = False
    ) -> None:
        """With `bays`, tiles lie as in the tiling if they can, which leaves a few large spaces."""
        self._tiles, self._sorts, self._room, self._bays = tiles, sorts, room, bays
        #: No pattern has as many tiles as this.
        self.bound = int(room.area.area / min(each.blank.area.area for each in sorts)) + 1
        self.lattice, self._beam = cache(self._in_lattice), cache(self._beam_for)
        self._known: dict[int, tuple[Placements, int]] = {}

    def _ends(self, laid: Placements) -> tuple[Floats, Floats]:
        """Where each tile starts and ends, along the sheet."""
        ends = np.zeros((2, len(laid)))
        for sort in np.unique(laid.piece).tolist():
            own = laid.piece == sort
            turns, turn = np.unique(laid.turn[own], return_inverse=True)
            reach = (turns[:, None] * self._sorts[sort].blank.hull / self._room.lengthwise).real
            ends[:, own] = reach.min(axis=1)[turn], reach.max(axis=1)[turn]
        starts, stops = (ends + (laid.at / self._room.lengthwise).real).round(6)
        return starts, stops

    def _in_order(self, laid: Placements) -> Placements:
        across = (laid.at / self._room.lengthwise).imag.round(6)
        return laid[np.lexsort((across, self._ends(laid)[1]))]

    def _in_boxes(self, sort: PartType) -> tuple[Points, Points]:
        """Side by side in the turn that leaves most room, which may be the only one that fits."""
        room, gap = self._room, 1.02 * sort.blank.gap + 2 * sort.blank.tolerance
        found = fit(sort.blank.hull, room.size, max(room.size), sort.grain)
        step = found.size + complex(gap, gap)
        columns, rows = ((np.array(room.size) + gap + HAIR) // (step.real, step.imag)).astype(int)
        x, y = np.indices((columns, rows)).reshape(2, -1)
        at = room.corner - found.corner + x * step.real + 1j * y * step.imag
        return np.full(len(at), found.turn), at

    def _in_lattice(self, number: int) -> Placements:
        sort = self._sorts[number]
        found = [fullest(self._tiles.lattices(sort.blank), sort, self._room)]
        if self._room.is_box:
            found.append(self._in_boxes(sort))
        turn, at = max(found, key=lambda each: len(each[0]))
        return self._in_order(Placements(np.full(len(at), number), turn, at))

    def _in_bands(self, queue: Ints) -> Placements:
        """A band of lattice for each sort, for as much of the queue as there is room."""
        lattices = {sort: self.lattice(sort) for sort in np.unique(queue).tolist()}
        starts, stops = zip(*map(self._ends, lattices.values()), strict=True)
        blank = self._sorts[0].blank

        def bands(count: int) -> Placements:
            found, free = [], -np.inf
            wanted = np.bincount(queue[:count], minlength=len(self._sorts))
            for (sort, lattice), start, stop in zip(lattices.items(), starts, stops, strict=True):
                chosen = np.flatnonzero(start >= free)[: wanted[sort]]
                free = stop[chosen].max(initial=free) + 1.02 * blank.gap + 2 * blank.tolerance
                found.append(lattice[chosen])
            return joined(found)

        fits, too_many = 0, len(queue) + 1
        while too_many - fits > 1:
            count = (fits + too_many) // 2
            fits, too_many = (count, too_many) if len(bands(count)) == count else (fits, count)
        return bands(fits)

    @cached_property
    def _patch(self) -> Placements:
        """A window of the tiling, less the tiles that are of no sort here."""
        room, blanks, patch = self._room, self._tiles.blanks, self._tiles.patch(self._room.size)
        sorts = np.full(len(blanks), -1)
        for number, sort in enumerate(self._sorts):
            sorts[blanks.index(sort.blank)] = number
        laid = Placements(sorts[patch.piece], patch.turn, patch.at + room.corner)
        return self._in_order(laid[laid.piece >= 0])

    def _as_tiled(self, queue: Ints) -> Placements:
        have = np.bincount(self._patch.piece, minlength=len(self._sorts))
        count = np.r_[_ranks(queue) >= have[queue], True].argmax()
        return _first(self._patch, np.bincount(queue[:count], minlength=len(self._sorts)))

    def _beam_for(self, numbers: tuple[int, ...], side: int) -> Beam:
        return Beam([self._sorts[each] for each in numbers], self._room, side)

    def _dropped(self, queue: Ints, leeway: int, effort: float) -> Iterator[Placements]:
        numbers = np.unique(queue)
        if self.bound > (_FEW_MIXED if len(numbers) > 1 else _FEW_ALIKE):
            return
        tallies = np.cumsum(queue[:, None] == numbers, axis=0)
        quotas = tallies[np.minimum(np.arange(len(queue)) + leeway, len(queue) - 1)]
        beam = partial(self._beam, tuple(numbers.tolist()))
        breadth = int(_WORK * effort / beam(0).work / self.bound)
        # Searches differ in their turns, of which a grain leaves no choice.
        free = self._sorts[0].grain is None and self._room.is_box
        searches = max(min(round(_SEARCHES * effort), breadth // _NARROWEST), 1) if free else 1
        for side in range(searches):
            found = beam(side).search(quotas, min(breadth // searches, _BROADEST) or 1)
            yield self._in_order(Placements(numbers[found.piece], found.turn, found.at))

    def fullest(self, queue: Ints, effort: float, leeway: int = 0) -> Placements:
        """Tiles from the head of a queue, which any may jump by `leeway`. Effort is up to 1."""
        found = []
        if self._tiles.as_tiled and self._room.is_box and self._sorts[0].grain is None:
            found.append(self._as_tiled(queue))
            if self._bays and found[0]:
                return found[0]
        found.append(self._in_bands(queue))
        regular = max(map(len, found))
        # Bands leave space between them, even where they hold every tile.
        enough = regular == len(queue) and not np.ptp(queue)
        for laid in () if enough else self._dropped(queue, leeway, effort):
            found.append(laid)
            if len(laid) == len(queue) or len(laid) + 1 < _HOPELESS * regular:
                break
        # Of two that are as full, the one that keeps to its end leaves more room for other pieces.
        return max(found, key=lambda laid: (len(laid), -round(self._ends(laid)[1].sum(), 4)))

    def _area(self, pattern: Placements) -> float:
        areas = np.array([each.blank.area.area for each in self._sorts])
        return round(float(areas[pattern.piece].sum()), 4)

    def _alike(self, sort: int, count: int, effort: float) -> Placements:
        """The same pattern for every count, as far as it goes."""
        known, asked = self._known.get(sort, (None, 0))
        if known is None or len(known) == asked < count:
            asked = min(count, self.bound)
            known = self.fullest(np.full(asked, sort), effort)
            self._known[sort] = known, asked
        return known[:count]

    def repeated(
        self, wanted: Ints, effort: float, share: float = 1, in_turn: bool = False
    ) -> list[Repeat]:
        """Sheets for tiles of these sorts, or none if one of them cannot be laid.

        A mixed pattern serves these alone, and gets only their `share` of the effort. With
        `in_turn`, the first is the one that `fullest` gives for them as a queue.
        """
        found: list[Repeat] = []
        left = np.bincount(wanted, minlength=len(self._sorts))
        while len(sorts := np.flatnonzero(left)):
            pattern = None
            if len(sorts) > 1 and in_turn and not found:
                pattern = self.fullest(wanted[: self.bound], effort)
            elif len(sorts) > 1:
                queue = mixed(left, min(left.sum(), self.bound))
                part = share * left.sum() / len(wanted)
                pattern = self.fullest(queue, effort * part, leeway=2 * len(sorts))
                # On a large sheet, a lattice of one sort holds more than any mixture.
                own = [each for sort in sorts if len(each := self.lattice(sort)) <= left[sort]]
                pattern = max([pattern, *own], key=self._area)
            if not pattern:
                pattern = self._alike(sorts[0], left[sorts[0]], effort)
            if not pattern:
                return []
            used = np.bincount(pattern.piece, minlength=len(left))
            times = int((left[used > 0] // used[used > 0]).min())
            found.append(Repeat(pattern, times))
            left -= times * used
        return found
