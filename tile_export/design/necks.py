"""Join each piece that would break to the neighbours that mend it best."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from itertools import chain

import numpy as np
import shapely

from .. import progress
from ..geometry.plane import Ints
from ..geometry.polygons import Geometries, Geometry
from ..shape.necks import NO_CORE
from .trimming import WHOLE, Fragments, tile_polygons

# In tiles.
_LARGEST = 2.95
_THREADS = min(os.cpu_count() or 1, 4)

Group = frozenset[int]
#: Counts the faults of each of some pieces: all of them, or only up to the first.
Judge = Callable[[Geometries, bool], Ints]


class _Mender:
    def __init__(self, parts: Fragments, judge: Judge, pool: Executor) -> None:
        self._parts, self._judge, self._pool = parts, judge, pool
        graph, first = parts.lines, len(parts.on_sheet) - len(parts.faces)
        trimmed = np.flatnonzero(parts.on_sheet[first:]) + first
        self._polygons: dict[int, Geometry] = {p: parts.faces[p - first] for p in trimmed.tolist()}
        # Only the tiles near the border can come into it.
        near = np.zeros(len(parts.on_sheet), dtype=bool)
        near[trimmed] = True
        for _ in range(3):
            near[graph.sides[near[graph.sides].any(axis=1)]] = True
        self._near = graph.only(np.asarray(near[graph.sides].any(axis=1)))
        self._beside: defaultdict[int, set[int]] = defaultdict(set)
        for left, right in self._near.sides.tolist():
            self._beside[left].add(right)
            self._beside[right].add(left)
        members = defaultdict(list)
        for part in np.flatnonzero(near & parts.on_sheet).tolist():
            members[int(parts.piece[part])].append(part)
        self._piece = {part: Group(group) for group in members.values() for part in group}
        self._faulty: dict[Group, bool] = {}
        self._counted: dict[Group, int] = {}
        self._suspects = sorted({self._piece[part] for part in trimmed.tolist()}, key=min)

    def polygon(self, group: Group) -> Geometry:
        polygons = [self._polygons[part] for part in sorted(group)]
        return polygons[0] if len(group) == 1 else shapely.coverage_union_all(polygons)

    def _count_faults(self, groups: Sequence[Group], all_: bool = True) -> list[int]:
        polygons = np.array([self.polygon(each) for each in groups], dtype=object)
        # Handing a part over may leave the rest in two.
        found = self._judge(polygons, all_) + NO_CORE * (shapely.get_num_geometries(polygons) > 1)
        return list(found.tolist())

    def _any_faulty(self, groups: Sequence[Group]) -> bool:
        new = [each for each in dict.fromkeys(groups) if each not in self._faulty]
        self._faulty.update(dict.fromkeys(filter(self._is_tile, new), False))
        new = [each for each in new if each not in self._faulty]
        if missing := sorted(Group().union(*new) - self._polygons.keys()):
            found = tile_polygons(self._near, np.array(missing), self._parts.tolerance)
            self._polygons.update(zip(missing, found, strict=True))
        # Shapely lets other threads run while it shrinks a piece, which is most of the work.
        shares = [new[first::_THREADS] for first in range(min(_THREADS, len(new)))]
        others = [self._pool.submit(self._count_faults, share, False) for share in shares[1:]]
        counts = [self._count_faults(share, False) for share in shares[:1]]
        counts += [each.result() for each in others]
        self._faulty.update(zip(chain(*shares), map(bool, chain(*counts)), strict=True))
        return any(self._faulty[each] for each in groups)

    def _faults(self, groups: Sequence[Group]) -> int:
        self._any_faulty(groups)
        if new := [each for each in groups if self._faulty[each] and each not in self._counted]:
            self._counted.update(zip(new, self._count_faults(new), strict=True))
        return sum(self._counted.get(each, 0) for each in groups)

    def _improves(self, move: tuple[Group, ...]) -> bool:
        """For a move that leaves at least one fault."""
        before = min(self._faults(self._before(move)), NO_CORE)
        return before > 1 and self._faults(move) < before

    def _judge_ahead(self, pieces: list[Group], least: float) -> None:
        """The moves that these pieces will probably try, a round at a time rather than singly."""
        waiting = [self._moves(piece, least) for piece in pieces]
        while tried := [(moves, move) for moves in waiting if (move := next(moves, None))]:
            self._any_faulty([group for _, move in tried for group in move])
            waiting = [moves for moves, move in tried if self._any_faulty(move)]

    def _area(self, group: Group) -> float:
        return round(float(self._parts.shares[sorted(group)].sum()), 6)

    def _is_tile(self, group: Group) -> bool:
        return len(group) == 1 and self._area(group) >= WHOLE

    def _neighbours(self, group: Group) -> list[Group]:
        around = {other for part in group for other in self._beside[part]} - group
        return sorted({self._piece[part] for part in around if part in self._piece}, key=min)

    def _grown(self, group: Group) -> Iterator[Group]:
        joined = (group | other for other in self._neighbours(group))
        return (each for each in joined if self._area(each) < _LARGEST)

    def _handovers(self, piece: Group, least: float) -> Iterator[tuple[Group, ...]]:
        """A sliver that hangs on by a thread may do better on another neighbour."""
        for part in sorted(piece):
            rest = piece - {part}
            if rest and self._area(rest) >= least:
                for other in self._neighbours(Group({part})):
                    if other != piece and self._area(other | {part}) < _LARGEST:
                        yield rest, other | {part}

    def _before(self, move: tuple[Group, ...]) -> list[Group]:
        return list({self._piece[part] for group in move for part in group})

    def _cost(self, move: tuple[Group, ...]) -> tuple[int, float, list[list[int]]]:
        """Whole tiles lost, and then the largest piece."""
        lost = sum(map(self._is_tile, self._before(move))) - sum(map(self._is_tile, move))
        return lost, max(map(self._area, move)), [sorted(group) for group in move]

    def _moves(self, piece: Group, least: float) -> Iterator[tuple[Group, ...]]:
        """The cheapest first, and those that take two neighbours last."""
        once = list(self._grown(piece))
        moves = [*self._handovers(piece, least), *((each,) for each in once)]
        yield from sorted(moves, key=self._cost)
        yield from sorted({(each,) for one in once for each in self._grown(one)}, key=self._cost)

    def _best(self, piece: Group, least: float) -> tuple[Group, ...] | None:
        """The cheapest move that leaves no fault, or else one that leaves fewer."""
        sound = (move for move in self._moves(piece, least) if not self._any_faulty(move))
        return next(chain(sound, filter(self._improves, self._moves(piece, least))), None)

    def mend(self, least: float) -> tuple[Ints, list[Geometry]]:
        self._any_faulty(self._suspects)
        queue = [piece for piece in self._suspects if self._faulty[piece]]
        self._judge_ahead(queue, least)
        for piece in queue:
            progress.tell("Mending narrow pieces")
            if self._piece[min(piece)] == piece and (move := self._best(piece, least)):
                for group in move:
                    self._piece.update(dict.fromkeys(group, group))
                queue += [group for group in move if self._faulty[group]]
        label = self._parts.piece.copy()
        for part, group in self._piece.items():
            label[part] = min(group)
        fragile = {piece for piece in queue if self._piece[min(piece)] == piece}
        return label, [self.polygon(piece) for piece in sorted(fragile, key=min)]


def mend(parts: Fragments, judge: Judge, least: float) -> tuple[Ints, list[Geometry]]:
    """Each part's piece, and the pieces that could not be mended. None is left under `least`."""
    with ThreadPoolExecutor(_THREADS) as pool:
        return _Mender(parts, judge, pool).mend(least)
