"""Join each trimmed piece that would break to the neighbours that strengthen it at least cost.

A piece is weak if the joint parts it, or if it has a neck or a spike: see `shape/necks.py`. Here a
piece is the set of its fragments' numbers, and a move is the new pieces that replace some old ones.
People recut lost pieces, so which pieces are joined must never change.
"""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

import numpy as np
import shapely

from .. import progress
from ..geometry.plane import Ints
from ..geometry.polygons import Geometries, Geometry, parts
from ..shape.necks import NO_CORE
from .grout import faults_within, inset_by_grout
from .trimming import WHOLE, Fragments, tile_polygons

# A joined piece stays under the area of this many tiles.
_LARGEST = 2.95
_THREADS = min(os.cpu_count() or 1, 4)

Piece = frozenset[int]
Move = tuple[Piece, ...]


class _Joiner:
    def __init__(
        self, fragments: Fragments, min_piece: float, width: float, grout: float, doubt: float
    ) -> None:
        self._fragments, self._min_piece = fragments, min_piece
        self._width, self._grout, self._doubt = width, grout, doubt
        graph, first_face = fragments.lines, len(fragments.on_sheet) - len(fragments.faces)
        faces = np.flatnonzero(fragments.on_sheet[first_face:])
        trimmed = faces + first_face
        self._polygons = dict(zip(trimmed.tolist(), fragments.faces[faces], strict=True))
        # Only tiles within three steps of a trimmed one can be joined to it.
        near = np.zeros(len(fragments.on_sheet), dtype=bool)
        near[trimmed] = True
        for _ in range(3):
            near[graph.sides[near[graph.sides].any(axis=1)]] = True
        self._lines = graph.only(np.asarray(near[graph.sides].any(axis=1)))
        self._beside: defaultdict[int, set[int]] = defaultdict(set)
        for left, right in self._lines.sides.tolist():
            self._beside[left].add(right)
            self._beside[right].add(left)
        members = defaultdict(list)
        for fragment in np.flatnonzero(near & fragments.on_sheet).tolist():
            members[int(fragments.piece[fragment])].append(fragment)
        self._piece_of = {each: Piece(piece) for piece in members.values() for each in piece}
        self._trimmed = sorted({self._piece_of[each] for each in trimmed.tolist()}, key=min)
        self._weak: dict[Piece, bool] = {}
        self._fault_counts: dict[Piece, int] = {}

    def _fragment_polygons(self, piece: Piece) -> list[Geometry]:
        if missing := sorted(piece - self._polygons.keys()):
            found = tile_polygons(self._lines, np.array(missing), self._fragments.tolerance)
            self._polygons.update(zip(missing, found, strict=True))
        return [self._polygons[each] for each in sorted(piece)]

    def _polygon(self, piece: Piece) -> Geometry:
        polygons = self._fragment_polygons(piece)
        return polygons[0] if len(piece) == 1 else shapely.coverage_union_all(polygons)

    def _count_faults(self, pieces: Sequence[Piece], exact: bool = False) -> list[int]:
        """Unless `exact`, a count only tells whether there is any fault."""
        polygons = np.array([self._polygon(each) for each in pieces], dtype=object)
        found = faults_within(polygons, self._grout, self._width, self._doubt, exact)
        # Handing a fragment over may leave the rest in two.
        return list((found + NO_CORE * (shapely.get_num_geometries(polygons) > 1)).tolist())

    def _is_weak(self, piece: Piece) -> bool:
        if piece not in self._weak:
            self._weak[piece] = not self._is_tile(piece) and self._count_faults([piece])[0] > 0
        return self._weak[piece]

    def _faults(self, pieces: Sequence[Piece]) -> int:
        if new := [
            each for each in filter(self._is_weak, pieces) if each not in self._fault_counts
        ]:
            self._fault_counts.update(zip(new, self._count_faults(new, exact=True), strict=True))
        return sum(self._fault_counts.get(each, 0) for each in pieces)

    def _area(self, piece: Piece) -> float:
        return round(float(self._fragments.shares[sorted(piece)].sum()), 6)

    def _is_tile(self, piece: Piece) -> bool:
        return len(piece) == 1 and self._area(piece) >= WHOLE

    def _neighbours(self, piece: Piece) -> list[Piece]:
        around = {other for each in piece for other in self._beside[each]} - piece
        return sorted({self._piece_of[each] for each in around if each in self._piece_of}, key=min)

    def _with_a_neighbour(self, piece: Piece) -> Iterator[Piece]:
        joined = (piece | other for other in self._neighbours(piece))
        return (each for each in joined if self._area(each) < _LARGEST)

    def _handovers(self, piece: Piece) -> Iterator[Move]:
        """Moves that pass one fragment to a neighbour, which may hold it better."""
        for fragment in sorted(piece):
            rest = piece - {fragment}
            if rest and self._area(rest) >= self._min_piece:
                for other in self._neighbours(Piece({fragment})):
                    if other != piece and self._area(other | {fragment}) < _LARGEST:
                        yield rest, other | {fragment}

    def _replaced_by(self, move: Move) -> list[Piece]:
        return list({self._piece_of[each] for piece in move for each in piece})

    def _cost(self, move: Move) -> tuple[int, float, list[list[int]]]:
        """The whole tiles lost, then the largest piece, then anything that breaks a tie."""
        lost = sum(map(self._is_tile, self._replaced_by(move))) - sum(map(self._is_tile, move))
        return lost, max(map(self._area, move)), [sorted(piece) for piece in move]

    def _moves(self, piece: Piece) -> Iterator[Move]:
        """The cheapest first, and those that take two neighbours last."""
        once = list(self._with_a_neighbour(piece))
        yield from sorted([*self._handovers(piece), *((each,) for each in once)], key=self._cost)
        twice = {(each,) for one in once for each in self._with_a_neighbour(one)}
        yield from sorted(twice, key=self._cost)

    def _lobes(self, piece: Piece) -> Geometries:
        """The cores of a piece that has several, leaving out any that rounding could remove."""
        inset = inset_by_grout(np.array([self._polygon(piece)]), self._grout)
        cores = parts(shapely.buffer(inset, -self._width / 2), 2)
        cores = cores[shapely.area(cores) > (max(self._width, self._grout) / 4) ** 2]
        shapely.prepare(cores)
        return cores if len(cores) > 1 else cores[:0]

    def _cures(self, move: Move, piece: Piece, lobes: Geometries) -> bool:
        if len(move) == 1:
            # A lobe stays cut off unless something is added within reach of the joint's mitre and
            # the width. That is much quicker to see than the joined piece's faults.
            added = np.array(self._fragment_polygons(move[0] - piece))
            reach = 2 * self._grout + self._width + self._doubt
            if not shapely.dwithin(lobes[:, None], added, reach).any(axis=1).all():
                return False
        return not any(map(self._is_weak, move))

    def _improves(self, move: Move) -> bool:
        """Whether a move that does not cure a piece at least leaves fewer faults."""
        before = min(self._faults(self._replaced_by(move)), NO_CORE)
        return before > 1 and self._faults(move) < before

    def _best_move(self, piece: Piece) -> Move | None:
        lobes = self._lobes(piece)
        cures = (move for move in self._moves(piece) if self._cures(move, piece, lobes))
        return next(chain(cures, filter(self._improves, self._moves(piece))), None)

    def _check_trimmed_pieces(self) -> None:
        """In threads, since Shapely lets others run while it shrinks a piece."""
        pieces = [each for each in self._trimmed if not self._is_tile(each)]
        self._fragment_polygons(Piece().union(*pieces))
        shares = [pieces[first::_THREADS] for first in range(min(_THREADS, len(pieces)))]
        with ThreadPoolExecutor(_THREADS) as pool:
            counts = chain(*pool.map(self._count_faults, shares))
        self._weak.update(zip(chain(*shares), map(bool, counts), strict=True))

    def join(self) -> tuple[Ints, list[Geometry]]:
        self._check_trimmed_pieces()
        queue = list(filter(self._is_weak, self._trimmed))
        for piece in queue:
            progress.tell("Mending narrow pieces")
            if self._piece_of[min(piece)] == piece and (move := self._best_move(piece)):
                for new in move:
                    self._piece_of.update(dict.fromkeys(new, new))
                queue += filter(self._is_weak, move)
        label = self._fragments.piece.copy()
        for fragment, piece in self._piece_of.items():
            label[fragment] = min(piece)
        left = sorted({piece for piece in queue if self._piece_of[min(piece)] == piece}, key=min)
        polygons = np.array([self._polygon(piece) for piece in left], dtype=object)
        return label, list(polygons[faults_within(polygons, self._grout, self._width, None) > 0])


def join_weak_pieces(
    fragments: Fragments, min_piece: float, min_width: float, grout: float, doubt: float
) -> tuple[Ints, list[Geometry]]:
    """Each fragment's piece, and the pieces that are still weak.

    `min_piece` is a share of a tile, and `doubt` is how far flattened curves may stray.
    """
    return _Joiner(fragments, min_piece, min_width, grout, doubt).join()
