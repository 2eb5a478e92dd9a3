"""Cutting patterns of whole tiles: layouts for one sheet, each found once and then repeated.

A pattern is `Placements` with the number of a part type in the place of each piece, in order from
one end of the sheet. A queue is such numbers, in the order in which the tiles are wanted.
"""

from collections.abc import Iterator, Sequence
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np

from ..design.piece_set import Placements
from ..geometry.paths import ranges
from ..geometry.plane import Floats, Ints, Points
from .beam_search import BeamSearch
from .container import CLEARANCE, Container
from .fitting import fit
from .lattice_fill import fill_with_lattice
from .part import Parts, PartType

# Lattices beat the beam search on sheets with room for more tiles than this: of one type, or mixed.
_SEARCH_ALIKE_UP_TO, _SEARCH_MIXED_UP_TO = 400, 3000
# Mixed types with no grain need no lattices on a smaller sheet, if the search fills half of it.
_BANDS_FROM = 150
# A full effort is this many searches, which look at this many heights in all.
_SEARCHES, _WORK = 5, 4.5e9
# The widest beam, and the narrowest that leaves work for further searches.
_WIDEST, _NARROWEST = 200, 10
# Searching stops after a result with less than this share of a regular pattern's tiles.
_HOPELESS = 0.98


def concatenated(parts: Sequence[Placements]) -> Placements:
    return Placements(
        *map(np.concatenate, zip(*((e.piece, e.turn, e.at) for e in parts), strict=True))
    )


def _ranks(types: Ints) -> Ints:
    """How many of the same type come before each."""
    ranks, counts = np.empty_like(types), np.bincount(types)
    ranks[np.argsort(types, kind="stable")] = ranges(0 * counts, counts)
    return ranks


def mixed_queue(shares: Floats | Ints, count: int) -> Ints:
    """A queue in which every prefix has the types in these proportions, as nearly as can be."""
    types = np.flatnonzero(shares)
    due = (np.arange(count) + 0.5) * (shares.sum() / shares[types, None])
    return types.repeat(count)[np.argsort(due.ravel().round(6), kind="stable")[:count]]


class Repeat(NamedTuple):
    pattern: Placements
    times: int


def assign_pieces(repeats: Sequence[Repeat], pieces: Ints, types: Ints) -> list[Placements]:
    """Each sheet, with these pieces of these types in its pattern's places."""
    patterns = [pattern for pattern, times in repeats for _ in range(times)]
    places = np.concatenate([each.piece for each in patterns])
    taken = np.empty_like(pieces)
    taken[np.argsort(places, kind="stable")] = pieces[np.argsort(types, kind="stable")]
    own = np.split(taken, np.cumsum(list(map(len, patterns)))[:-1])
    return [
        Placements(piece, each.turn, each.at) for piece, each in zip(own, patterns, strict=True)
    ]


class Patterns:
    """Finds patterns of some part types in one container."""

    def __init__(
        self, parts: Parts, types: Sequence[PartType], container: Container, as_tiled: bool = False
    ) -> None:
        """With `as_tiled`, a patch of the tiling is used even if another pattern is fuller."""
        self._parts, self._types, self._container = parts, types, container
        self._prefers_patch = as_tiled
        self._areas = np.array([each.part.polygon.area for each in types])
        #: An upper bound: every pattern has fewer tiles.
        self.capacity = int(container.polygon.area / self._areas.min()) + 1
        self.lattice, self._beam_search = cache(self._lattice), cache(self._new_beam_search)
        self._single_type: dict[int, tuple[Placements, int]] = {}

    def _extents(self, laid: Placements) -> tuple[Floats, Floats]:
        """Where each tile starts and ends, along the sheet."""
        ends, lengthwise = np.zeros((2, len(laid))), self._container.lengthwise
        for number in np.unique(laid.piece).tolist():
            own = laid.piece == number
            turns, turn = np.unique(laid.turn[own], return_inverse=True)
            reach = (turns[:, None] * self._types[number].part.hull / lengthwise).real
            ends[:, own] = reach.min(axis=1)[turn], reach.max(axis=1)[turn]
        starts, stops = (ends + (laid.at / lengthwise).real).round(6)
        return starts, stops

    def _in_order(self, laid: Placements) -> Placements:
        across = (laid.at / self._container.lengthwise).imag.round(6)
        return laid[np.lexsort((across, self._extents(laid)[1]))]

    def _boxes(self, part_type: PartType) -> tuple[Points, Points]:
        """Bounding boxes in a grid, in the turn that leaves most room. No other turn may fit."""
        size, gap = self._container.size, part_type.part.box_gap
        found = fit(part_type.part.hull, size, max(size), part_type.grain)
        step = found.size + complex(gap, gap)
        columns, rows = ((np.array(size) + gap + CLEARANCE) // (step.real, step.imag)).astype(int)
        x, y = np.indices((columns, rows)).reshape(2, -1)
        at = self._container.corner - found.corner + x * step.real + 1j * y * step.imag
        return np.full(len(at), found.turn), at

    def _lattice(self, number: int) -> Placements:
        """The fullest regular pattern of one type."""
        found = [fill_with_lattice(self._types[number], self._container)]
        if self._container.is_box:
            found.append(self._boxes(self._types[number]))
        turn, at = max(found, key=lambda each: len(each[0]))
        return self._in_order(Placements(np.full(len(at), number), turn, at))

    def _bands(self, queue: Ints) -> Placements:
        """A band of lattice for each type, for as much of the queue as there is room."""
        lattices = {number: self.lattice(number) for number in np.unique(queue).tolist()}
        starts, stops = zip(*map(self._extents, lattices.values()), strict=True)

        def bands(count: int) -> Placements:
            found, free = [], -np.inf
            wanted = np.bincount(queue[:count], minlength=len(self._types))
            for (number, lattice), start, stop in zip(lattices.items(), starts, stops, strict=True):
                chosen = np.flatnonzero(start >= free)[: wanted[number]]
                free = stop[chosen].max(initial=free) + self._types[0].part.box_gap
                found.append(lattice[chosen])
            return concatenated(found)

        fits, too_many = 0, len(queue) + 1
        while too_many - fits > 1:
            count = (fits + too_many) // 2
            fits, too_many = (count, too_many) if len(bands(count)) == count else (fits, count)
        return bands(fits)

    @cached_property
    def _patch(self) -> Placements:
        """A patch of the tiling, without tiles of other types than these."""
        patch = self._parts.patch(self._container.size)
        numbers = {each.part: number for number, each in enumerate(self._types)}
        types = np.array([numbers.get(each, -1) for each in self._parts.tiles])[patch.piece]
        laid = Placements(types, patch.turn, patch.at + self._container.corner)
        return self._in_order(laid[types >= 0])

    def _as_tiled(self, queue: Ints) -> Placements:
        """As much of the queue as a patch of the tiling holds."""
        patch = self._patch
        held = np.bincount(patch.piece, minlength=len(self._types))
        count = np.r_[_ranks(queue) >= held[queue], True].argmax()
        wanted = np.bincount(queue[:count], minlength=len(held))
        return patch[_ranks(patch.piece) < wanted[patch.piece]]

    def _new_beam_search(self, numbers: tuple[int, ...], side: int) -> BeamSearch:
        return BeamSearch([self._types[each] for each in numbers], self._container, side)

    def _searched(self, queue: Ints, leeway: int, effort: float) -> Iterator[Placements]:
        """The results of as many beam searches as the effort allows."""
        numbers = np.unique(queue)
        if self.capacity > (_SEARCH_MIXED_UP_TO if len(numbers) > 1 else _SEARCH_ALIKE_UP_TO):
            return
        counts = np.cumsum(queue[:, None] == numbers, axis=0)
        quotas = counts[np.minimum(np.arange(len(queue)) + leeway, len(queue) - 1)]
        beam_search = partial(self._beam_search, tuple(numbers.tolist()))
        total_width = int(_WORK * effort / beam_search(0).work / self.capacity)
        searches = 1
        # Searches differ in which side of a tile follows the sheet's, and a grain leaves no choice.
        if self._types[0].grain is None and self._container.is_box:
            searches = max(min(round(_SEARCHES * effort), total_width // _NARROWEST), 1)
        for side in range(searches):
            found = beam_search(side).search(quotas, min(total_width // searches, _WIDEST) or 1)
            yield self._in_order(Placements(numbers[found.piece], found.turn, found.at))

    def fullest(self, queue: Ints, effort: float, leeway: int = 0) -> Placements:
        """The pattern with most tiles from the head of a queue. `effort` is from 0 to 1.

        A tile may be taken up to `leeway` places before its turn.
        """
        found, is_mixed = [], bool(np.ptp(queue))
        has_grain = self._types[0].grain is not None
        if self._parts.fit_as_tiled and self._container.is_box and not has_grain:
            found.append(self._as_tiled(queue))
            if self._prefers_patch and found[0]:
                return found[0]
        bands_first = not is_mixed or has_grain or self.capacity >= _BANDS_FROM
        if bands_first:
            found.append(self._bands(queue))
        regular = max(map(len, found), default=0)
        # Bands of several types leave space between them, even where they hold every tile.
        if is_mixed or regular < len(queue):
            for laid in self._searched(queue, leeway, effort):
                found.append(laid)
                if len(laid) == len(queue) or len(laid) + 1 < _HOPELESS * regular:
                    break
        if not bands_first and max(map(len, found)) < min(len(queue), self.capacity / 2):
            found.append(self._bands(queue))
        # Of two that are as full, the one that keeps to its end leaves more room for other pieces.
        return max(found, key=lambda laid: (len(laid), -round(self._extents(laid)[1].sum(), 4)))

    def _area(self, pattern: Placements) -> float:
        return round(float(self._areas[pattern.piece].sum()), 4)

    def _of_one_type(self, number: int, count: int, effort: float) -> Placements:
        """Up to `count` tiles. A smaller count takes the start of the same pattern."""
        known, asked = self._single_type.get(number, (None, 0))
        if known is None or len(known) == asked < count:
            asked = min(count, self.capacity)
            known = self.fullest(np.full(asked, number), effort)
            self._single_type[number] = known, asked
        return known[:count]

    def _mixed(self, left: Ints, effort: float) -> Placements:
        """A mixture in proportion to the tiles that are left, or one type's lattice if fuller."""
        numbers, queue = np.flatnonzero(left), mixed_queue(left, min(left.sum(), self.capacity))
        mixture = self.fullest(queue, effort, leeway=2 * len(numbers))
        plenty = numbers[(left * self._areas)[numbers] > self._area(mixture)].tolist()
        lattices = [each for number in plenty if len(each := self.lattice(number)) <= left[number]]
        return max([mixture, *lattices], key=self._area)

    def repeated(
        self, wanted: Ints, effort: float, share: float = 1, in_order: bool = False
    ) -> list[Repeat]:
        """Sheets for tiles of these types, or no sheets if one of the tiles cannot be placed.

        A mixed pattern serves only these tiles, so it gets only their `share` of the effort. With
        `in_order`, the first pattern is the one that `fullest` gives for `wanted` as a queue.
        """
        found: list[Repeat] = []
        left = np.bincount(wanted, minlength=len(self._types))
        while len(numbers := np.flatnonzero(left)):
            pattern = None
            if len(numbers) > 1 and in_order and not found:
                pattern = self.fullest(wanted[: self.capacity], effort)
            elif len(numbers) > 1:
                pattern = self._mixed(left, effort * (share * left.sum() / len(wanted)))
            pattern = pattern or self._of_one_type(numbers[0], left[numbers[0]], effort)
            if not pattern:
                return []
            used = np.bincount(pattern.piece, minlength=len(left))
            times = int((left[used > 0] // used[used > 0]).min())
            found.append(Repeat(pattern, times))
            left -= times * used
        return found
