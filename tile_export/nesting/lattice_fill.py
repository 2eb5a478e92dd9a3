"""Lay a part's lattices over a container, and keep the one that puts most parts in it."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ..geometry.paths import ranges
from ..geometry.plane import Ints, Points
from .container import CLEARANCE, Container, spans
from .lattice import Lattice
from .part import PartType

# A lattice is tried in this many shifts along each of its two steps.
_SHIFTS = 12
# The best few are tried again in more shifts, which include those.
_FINALISTS, _FINE_SHIFTS = 8, 36
# Inner-fit polygons are slow unless the container is a rectangle, so fewer pairs are tried then.
_FEW_PAIRS = 3


class _Runs(NamedTuple):
    """Unbroken stretches of rows: the parts' turn, the first one's place, and their number."""

    turns: Points
    starts: Points
    lengths: Ints


def _runs(lattice: Lattice, inner_fit: Callable[[complex], Points], tries: int) -> _Runs:
    """The parts in the container, at the best of `tries` by `tries` shifts of the lattice."""
    members = [(lattice.turn, 0j)]
    if lattice.partner is not None:
        members.append((-lattice.turn, lattice.partner))
    borders = [inner_fit(turn) - offset for turn, offset in members]
    if not borders[0].size:
        return _Runs(np.zeros(0, complex), np.zeros(0, complex), np.zeros(0, np.intp))
    # One shift has a part in the corner.
    corners = borders[0].ravel()
    corner = corners[(corners.real + corners.imag).round(6).argmin()] + CLEARANCE * (1 + 1j)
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


def _candidates(part_type: PartType, container: Container) -> list[Lattice]:
    """The lattices to try, turned so that rows follow the sheet's sides if the grain allows."""
    lattices = part_type.part.lattices
    pairs = lattices.pairs if container.is_box else lattices.pairs[:_FEW_PAIRS]
    dense = [*lattices.singles, *pairs, lattices.boxes]
    if (grain := part_type.grain) is not None:
        found = dense + lattices.with_rows(1 / grain) + lattices.with_rows(1j / grain)
        return [each.turned(grain) for each in found]
    return [each for lattice in dense for each in lattice.axis_aligned()]


def fill_with_lattice(part_type: PartType, container: Container) -> tuple[Points, Points]:
    """The turn and place of each part."""
    candidates, hull = _candidates(part_type, container), part_type.part.hull
    inner_fit = cache(lambda turn: container.inner_fit(turn * hull))
    candidates.sort(key=lambda each: -_runs(each, inner_fit, _SHIFTS).lengths.sum())
    tried = ((_runs(each, inner_fit, _FINE_SHIFTS), each.along) for each in candidates[:_FINALISTS])
    runs, along = max(tried, key=lambda each: each[0].lengths.sum())
    run = np.repeat(np.arange(len(runs.lengths)), runs.lengths)
    return runs.turns[run], runs.starts[run] + ranges(0 * runs.lengths, runs.lengths) * along
