"""Lay lattices over a sheet, and keep the one with most pieces on it. Points are complex."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..geometry.plane import Ints, Points
from .blank import PartType
from .inner_fit import HAIR, Room, counting, spans
from .lattice import Lattice, Lattices

# A lattice is tried in so many shifts along each of its two steps.
_SHIFTS = 12
# The best few are tried again in more shifts, which include those.
_FINALISTS, _FINE_SHIFTS = 8, 36
# So many lattices of single pieces are tried for their density, and so many for suiting a box.
_DENSEST, _SUITED = 10, 12
# On a sheet of any other outline, each turn of a piece is much work.
_FEW_PAIRS = 3


class _Runs(NamedTuple):
    """Stretches of rows."""

    turns: Points
    starts: Points
    lengths: Ints


def _runs(lattice: Lattice, room: Room, hull: Points, tries: int) -> _Runs:
    """What lies in the room, in the lattice's best shift."""
    members = [(lattice.turn, 0j)]
    if lattice.partner is not None:
        members.append((-lattice.turn, lattice.partner))
    borders = [room.places(turn * hull) - offset for turn, offset in members]
    if not borders[0].size:
        return _Runs(hull[:0], hull[:0], np.zeros(0, np.intp))
    # One shift has a piece in the corner.
    corners = borders[0].ravel()
    corner = corners[(corners.real + corners.imag).round(6).argmin()] + HAIR * (1 + 1j)
    shifts, counts, runs = np.arange(tries) / tries, np.zeros((tries, tries), np.intp), []
    for border in borders:
        steps = lattice.in_steps(border - corner)
        line, low, high = spans(tries * steps.real + 1j * steps.imag)
        first = np.ceil(low[:, None] - shifts).astype(np.intp)
        lengths = np.floor(high[:, None] - shifts).astype(np.intp) - first + 1
        np.add.at(counts, line % tries, lengths)
        runs.append((line, first, lengths))
    across, along = divmod(int(counts.argmax()), tries)
    origin = corner + shifts[across] * lattice.across + shifts[along] * lattice.along
    found = []
    for (turn, offset), (line, first, lengths) in zip(members, runs, strict=True):
        own = line % tries == across
        starts = origin + offset + line[own] // tries * lattice.across
        starts += first[own, along] * lattice.along
        found.append((np.full(len(starts), turn, complex), starts, lengths[own, along]))
    return _Runs(*map(np.concatenate, zip(*found, strict=True)))


def _suited(singles: Sequence[Lattice], room: Room, hull: Points) -> list[Lattice]:
    """Those whose rows, level or upright, put most pieces in a box. All are counted at once."""
    squared = [each for lattice in singles for each in lattice.squared()]
    along, across, turn = np.array([(each.along, each.across, each.turn) for each in squared]).T
    corners = turn[:, None] * hull
    free = np.array(room.size)[:, None] - np.ptp([corners.real, corners.imag], axis=2)
    length, depth = np.where(abs(along.real) > abs(along.imag), free, free[::-1]) / abs(along)
    lean = across / along
    rows = np.floor((depth / lean.imag).round(9)) + 1
    row = np.arange(max(rows.max(initial=0), 0))
    counts = np.zeros(len(squared))
    for shift in np.arange(_SHIFTS) / _SHIFTS:
        starts = (lean.real[:, None] * row + shift).round(9) % 1
        held = np.floor((length[:, None] - starts).round(9)) + 1
        counts = np.maximum(counts, (held * (row < rows[:, None])).sum(axis=1))
    return [squared[each] for each in np.argsort(-counts, kind="stable")[:_SUITED].tolist()]


def _attitudes(lattices: Lattices, sort: PartType, room: Room) -> list[Lattice]:
    """The ways to try them. A sheet's sides are best followed by rows."""
    pairs = lattices.pairs if room.is_box else lattices.pairs[:_FEW_PAIRS]
    dense = [*lattices.singles[:_DENSEST], *pairs, lattices.boxes]
    if sort.grain is not None:
        found = dense + lattices.with_rows(1 / sort.grain) + lattices.with_rows(1j / sort.grain)
        return [each.turned(sort.grain) for each in found]
    found = [each for lattice in dense for each in lattice.squared()]
    return found + _suited(lattices.singles, room, sort.blank.hull) if room.is_box else found


def fullest(lattices: Lattices, sort: PartType, room: Room) -> tuple[Points, Points]:
    """The turn and place of each piece."""
    ways, hull = _attitudes(lattices, sort, room), sort.blank.hull
    ways.sort(key=lambda each: -_runs(each, room, hull, _SHIFTS).lengths.sum())
    tried = ((_runs(each, room, hull, _FINE_SHIFTS), each.along) for each in ways[:_FINALISTS])
    runs, along = max(tried, key=lambda each: each[0].lengths.sum())
    run = np.repeat(np.arange(len(runs.lengths)), runs.lengths)
    return runs.turns[run], runs.starts[run] + counting(runs.lengths) * along
