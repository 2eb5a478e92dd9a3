"""Plan a lattice, and refuse bars that would close its holes."""

from collections.abc import Iterator
from dataclasses import replace

from ..design.design import Design
from ..design.lattice import Bars
from ..design.layout import Layout
from ..design.partition import PieceRules
from ..diagnostics import Diagnostic, Length, NoRoomError, diagnostic, plain, use
from ..options.job import Job
from ..products.lattice import Rings, Webs
from ..products.loose import Loose
from ..shape.tile import TileShape
from .piece_rules import ORDINARY_KERF
from .stock import loose_sheet
from .tile_checks import larger_tiles, widest

# In mm: a narrower bar is fragile in sheet material, and too thin for a 0.4 mm nozzle.
_STURDY, _PRINTABLE = 1.0, 0.45


def _has_holes(bars: Bars, shape: TileShape) -> bool:
    return all(map(len, bars.whole_holes(shape)))


def _check_holes(job: Job, layout: Layout, bars: Bars) -> None:
    if _has_holes(bars, shape := layout.shape):
        return
    most = widest(lambda w: _has_holes(replace(bars, width=w), shape), bars.width, shape.edge / 4)
    raise NoRoomError(
        "bars-too-wide",
        "lattice",
        "Bars of {width} close up whole tiles."
        + " The widest that work are {widest}." * bool(most),
        *([use(lattice=Length(most))] if most else []),
        *larger_tiles(job, layout, lambda each: _has_holes(bars, each)),
        width=Length(bars.width),
        widest=Length(most or 0),
    )


def _thin_bars(job: Job, layout: Layout, bars: Bars) -> Iterator[Diagnostic]:
    least = _PRINTABLE if job.solid else _STURDY
    taken = 0.0 if job.solid or job.kerf or job.cut_contour else ORDINARY_KERF
    if bars.width - taken < least - 1e-9:
        wider = replace(bars, width=plain(least + taken, up=True))
        fate = "may be too thin to print" if job.solid else "fragile"
        yield diagnostic(
            "thin-bars",
            "lattice",
            f"The bars will be {{width}} wide{' once cut' * bool(taken)}, and {fate}.",
            *[use(lattice=Length(wider.width))] * _has_holes(wider, layout.shape),
            width=Length(max(bars.width - taken, 0)),
        )


def plan_webs(job: Job, design: Design, warnings: list[Diagnostic]) -> Webs:
    layout = design.layout
    bars, rules = (
        Bars(job.lattice, job.round, job.kerf, layout.tolerance),
        PieceRules(layout.tolerance),
    )
    _check_holes(job, layout, bars)
    warnings += _thin_bars(job, layout, bars)
    if not job.pieces or not layout.clip:
        return Webs(design, rules, job.kerf, bars)
    # Loose tiles that have grown by a bar take up the same room as the rings.
    sheet = loose_sheet(job, layout.paper.page, layout.clip.region)
    grown = bars.width + bars.kerf
    loose = Loose(design, rules, grown, *sheet, job.piece_count, job.gap, job.grain)
    return Rings(design, rules, job.kerf, bars, loose)
