"""Plan a lattice or cookie cutters, and refuse bars that would close its holes."""

from collections.abc import Iterator
from dataclasses import replace

from ..design.design import Design
from ..design.lattice import Bars
from ..design.layout import Layout
from ..design.partition import PieceRules
from ..diagnostics import Diagnostic, Length, NoRoomError, diagnostic, plain, use
from ..geometry.drawing import Pen
from ..options.job import Job
from ..products.cookie_cutters import LIP_WIDTH, CookieCutters, LippedRings
from ..products.lattice import Rings, Webs
from ..products.loose import Loose
from .piece_rules import beam_loss
from .stock import loose_sheet
from .tile_checks import advised_width, larger_tiles, widest

# In mm: a narrower bar is fragile in sheet material, and too thin for a 0.4 mm nozzle.
_STURDY, _PRINTABLE = 1.0, 0.45


def _check_holes(job: Job, layout: Layout, bars: Bars) -> None:
    if bars.leave_holes(shape := layout.shape):
        return
    most = widest(lambda w: replace(bars, width=w).leave_holes(shape), bars.width, shape.edge / 4)
    raise NoRoomError(
        "bars-too-wide",
        "lattice",
        "Bars of {width} close up whole tiles."
        + " The widest that work are {widest}." * bool(most),
        *([use(lattice=Length(most))] if most else []),
        *larger_tiles(job, layout, bars.leave_holes),
        width=Length(bars.width),
        widest=Length(most or 0),
    )


def _thin_bars(job: Job, layout: Layout, bars: Bars) -> Iterator[Diagnostic]:
    least = _PRINTABLE if job.solid else _STURDY
    taken = beam_loss(job)
    if bars.width - taken < least - 1e-9:
        wider = replace(bars, width=plain(least + taken, up=True))
        fate = "may be too thin to print" if job.solid else "fragile"
        yield diagnostic(
            "thin-bars",
            "lattice",
            f"The bars will be {{width}} wide{' once cut' * bool(taken)}, and {fate}.",
            *[use(lattice=Length(wider.width))] * wider.leave_holes(layout.shape),
            width=Length(max(bars.width - taken, 0)),
        )


def _closed_necks(job: Job, layout: Layout, bars: Bars) -> Iterator[Diagnostic]:
    def passes(radius: float) -> bool:
        return replace(bars, radius=radius).radius_passes_necks(layout.shape)

    if bars.radius and not passes(bars.radius):
        most = widest(passes, bars.radius, layout.shape.edge / 25) or 0
        yield diagnostic(
            "radius-closes-necks",
            "round",
            "A {--round} of {radius} closes the necks of the holes, so they lose the tile's shape.",
            use(round=advised_width(job, most)),
            radius=Length(bars.radius),
        )


def _bars(job: Job, layout: Layout) -> Bars:
    return Bars(job.lattice, job.round, job.kerf, layout.tolerance)


def _loose(job: Job, design: Design, growth: float, every_shape: bool) -> Loose:
    """Loose tiles that are wider by `growth`, and so take up the same room as their rings."""
    layout = design.layout
    sheet, rules = loose_sheet(job, layout, growth), PieceRules(layout.tolerance)
    return Loose(design, rules, growth, *sheet, job.piece_count, job.gap, job.grain, every_shape)


def plan_webs(job: Job, design: Design, warnings: list[Diagnostic]) -> Webs:
    layout = design.layout
    bars, rules = _bars(job, layout), PieceRules(layout.tolerance)
    _check_holes(job, layout, bars)
    warnings += [*_thin_bars(job, layout, bars), *_closed_necks(job, layout, bars)]
    if not job.pieces:
        return Webs(design, rules, job.kerf, bars)
    return Rings(design, rules, job.kerf, bars, _loose(job, design, bars.width + bars.kerf, False))


def _check_bed(cutters: Loose) -> None:
    """Pack the cutters, and offer a larger bed if there is no room for one."""
    try:
        _ = cutters.sheets
    except NoRoomError as refusal:
        if refusal.diagnostic.code != "no-whole-tile":
            raise
        raise NoRoomError(
            "no-room-for-cutter",
            "clip",
            "A cutter, with its lip of {lip}, does not fit on a bed of this size.",
            *cutters.larger,
            lip=Length(LIP_WIDTH),
        ) from None


def plan_cutters(job: Job, layout: Layout, pen: Pen) -> CookieCutters:
    """Cutters are turned over for use, so they are planned for the tile of the other hand."""
    mirrored = replace(layout.shape, mirrored=not layout.shape.mirrored)
    design, bars = Design(replace(layout, shape=mirrored), None), _bars(job, layout)
    loose = _loose(job, design, bars.width + 2 * LIP_WIDTH, every_shape=True)
    _check_bed(loose)
    return CookieCutters(LippedRings(design, loose.rules, 0.0, bars, loose), pen, job.thickness)
