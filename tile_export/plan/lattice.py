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
from .piece_rules import beam_loss
from .stock import plan_loose
from .tile_checks import advised_width, larger_tiles, widest

# In mm: a narrower bar is fragile in sheet material, and too thin for a 0.4 mm nozzle.
_STURDY, _PRINTABLE = 1.0, 0.45


def _check_holes(job: Job, layout: Layout, bars: Bars) -> None:
    if bars.leave_holes(shape := layout.shape):
        return
    most = widest(lambda w: replace(bars, width=w).leave_holes(shape), bars.width, shape.edge / 4)
    text, remedies = "Bars of {width} close up whole tiles.", []
    if most:
        text += " The widest that work are {widest}."
        remedies.append(use(lattice=Length(most)))
    remedies += larger_tiles(job, layout, bars.leave_holes)
    figures = {"width": Length(bars.width), "widest": Length(most or 0)}
    raise NoRoomError("bars-too-wide", "lattice", text, *remedies, **figures)


def _thin_bars(job: Job, layout: Layout, bars: Bars) -> Iterator[Diagnostic]:
    least = _PRINTABLE if job.solid else _STURDY
    taken = beam_loss(job)
    if bars.width - taken < least - 1e-9:
        wider = replace(bars, width=plain(least + taken, up=True))
        once_cut = " once cut" if taken else ""
        fate = "may be too thin to print" if job.solid else "fragile"
        yield diagnostic(
            "thin-bars",
            "lattice",
            f"The bars will be {{width}} wide{once_cut}, and {fate}.",
            *([use(lattice=Length(wider.width))] if wider.leave_holes(layout.shape) else []),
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


def plan_webs(job: Job, design: Design, warnings: list[Diagnostic]) -> Webs:
    layout = design.layout
    bars, rules = _bars(job, layout), PieceRules(layout.tolerance)
    _check_holes(job, layout, bars)
    warnings += [*_thin_bars(job, layout, bars), *_closed_necks(job, layout, bars)]
    if not job.pieces:
        return Webs(design, rules, job.kerf, bars)
    # A ring takes up the same room as a loose tile that is wider by its bars.
    loose = plan_loose(job, design, rules, bars.width + bars.kerf)
    return Rings(design, rules, job.kerf, bars, loose)


def plan_cutters(job: Job, layout: Layout, pen: Pen) -> CookieCutters:
    """Cutters are turned over for use, so they are planned for the tile of the other hand."""
    mirrored = replace(layout.shape, mirrored=not layout.shape.mirrored)
    design = Design(replace(layout, shape=mirrored), None)
    bars, rules = _bars(job, layout), PieceRules(layout.tolerance)
    loose = plan_loose(job, design, rules, bars.width + 2 * LIP_WIDTH, every_shape=True)
    try:
        # They are packed now, to offer a larger bed if there is no room for one.
        _ = loose.sheets
    except NoRoomError as refusal:
        if refusal.diagnostic.code != "no-whole-tile":
            raise
        text = "A cutter, with its lip of {lip}, does not fit on a bed of this size."
        lip = Length(LIP_WIDTH)
        raise NoRoomError("no-room-for-cutter", "clip", text, *loose.larger, lip=lip) from None
    return CookieCutters(LippedRings(design, rules, 0.0, bars, loose), pen, job.thickness)
