"""Find the edge length with which a sheet comes apart into a given number of pieces."""

import math
from collections.abc import Callable, Iterator

from .. import progress
from ..design.design import Design
from ..design.layout import Layout
from ..design.tile_selection import NothingFitsError
from ..diagnostics import Length, NoRoomError, use
from ..geometry.polygons import Geometry
from ..options.job import OPTIONS, Job
from ..products.poster import Poster
from ..shape.tile import TileShape
from .checks import check_sheet_tiles
from .piece_rules import plan_piece_rules
from .style import plan_design, plan_style

# People recut lost pieces, so none of these may change.
_MOST_TRIES = 120
# For up to 1,000 pieces, the first 12 tries accept only the exact number.
_SMALL, _EXACT_TRIES = 1000, 12
# The options that say what the design is. All others say how it is made, and have no say here.
# A shift slides the same tiles, so it has none either.
_OF_THE_DESIGN = {
    *(name for name, each in OPTIONS.items() if each.group in ("Size", "Patch", "Edges", "Sheet")),
    *("min_piece", "min_width", "grout", "picture"),
} - {"shift_x", "shift_y"}


def _first_guess(region: Geometry, unit: TileShape, wanted: int, trimmed: bool) -> float:
    """Solve for the edge. A trimmed border adds a piece for about every eight edges of its length,
    and a border of whole tiles loses one for every six.
    """
    area, along = region.area / unit.area, region.length / (8 if trimmed else -6) / unit.pitch
    return (along + math.sqrt(along**2 + 4 * wanted * area)) / (2 * wanted)


def _round_lengths_near(edge: float) -> Iterator[float]:
    """Lengths of four digits, ever further to either side of this one."""
    step = 10.0 ** (math.floor(math.log10(edge) + 1e-9) - 3)
    middle = round(edge / step + 1e-6)
    for away in range(1000):
        for side in (1, -1):
            yield float(f"{(middle + side * away * max(1, middle // 1500)) * step:.5g}")


def _design_only(job: Job) -> Job:
    """A job that comes apart into the same pieces, however those are then made."""
    values = {name: each for name, each in job.values.items() if name in _OF_THE_DESIGN}
    # A poster joins no slivers, so it counts differently. Its colours do not matter.
    is_poster = job.color and not job.separate and not job.cut_contour
    return Job(values | {"color": "random" if is_poster else None})


def _count(job: Job, design: Design) -> int:
    """The number of pieces that the finished job would report."""
    rules = plan_piece_rules(job, design.layout)
    try:
        if job.grout and any(each.fragile for each in design.trimmed(rules)):
            # The joint may part a piece that no neighbour could strengthen.
            return len(design.pieces(rules))
        if design.colours:
            return Poster(design, plan_style(job, design), rules, None, design.colours).counts()[0]
        return design.counts(rules)[0]
    except NothingFitsError:
        return 0


def search_edge(
    job: Job, wanted: int, region: Geometry, unit: TileShape, lay_out: Callable[[Job], Layout]
) -> Design:
    """A trial design whose edge gives the wanted number of pieces, within 3% or two.

    The count jumps about as the patch moves, so this tries and corrects.
    """
    aim = guess = _first_guess(region, unit, wanted, job.trimmed)
    check_sheet_tiles(job, guess, lambda edge: round(wanted * (guess / edge) ** 2))
    trial = _design_only(job)
    tried, least_miss = set(), math.inf
    for tries in range(1, _MOST_TRIES + 1):
        progress.tell("Choosing the edge")
        edge = next(each for each in _round_lengths_near(aim) if each not in tried)
        tried.add(edge)
        design = plan_design(trial, lay_out(trial.changed(edge=edge)), None)
        found = _count(trial, design)
        miss = abs(found - wanted) if found else 2 * wanted + 3
        if miss < least_miss:
            best, best_count, least_miss = design, found, miss
        insists_on_exact = wanted <= _SMALL and tries < _EXACT_TRIES
        if least_miss <= (0 if insists_on_exact else max(2, 0.03 * wanted)):
            return best
        aim = edge * min(max((found + 1) / (wanted + 1), 0.4), 2.5) ** 0.45
    text = "No edge was found that makes {wanted} pieces of this sheet. The best makes {found}."
    remedies = [use(edge=Length(best.layout.shape.edge), tiles=None)] if best_count else []
    raise NoRoomError(
        "no-edge-for-count", "tiles", text, *remedies, wanted=wanted, found=best_count
    )
