"""Decide the pens, the colours and the marks."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..design.colouring import COLOURINGS, MOSAIC, ColourSource, Scheme
from ..design.design import Design
from ..design.layout import Layout
from ..design.palettes import materials_of
from ..diagnostics import (
    Diagnostic,
    Dimensions,
    Length,
    Refusal,
    Remedy,
    diagnostic,
    leave_out,
    use,
)
from ..geometry.colour import REGISTRATION
from ..geometry.drawing import Layer, Pen
from ..geometry.units import PAPER_SIZES
from ..options.job import Job
from ..printing.marks import CROP_ROOM, TARGET_ROOM, UNPRINTED, crop_marks, targets
from ..printing.split_pages import PageGrid, checked_grid
from ..products.boundary import key_points
from ..products.flat import PageStyle, Reach
from .picture import SourcePicture, plan_mosaic
from .stock import reach_of, stock_of

_SHOWN_CLUSTERS = 40
_HOME_PAPERS = ("A4", "letter")
# Neither cuts nor motifs have this colour, so a cutter's program keeps the targets apart.
_TARGETS = "#00c000"


def _line_width(job: Job, edge: float) -> float:
    if job.given("stroke_width"):
        return job.stroke_width
    if job.color and not job.separate:
        share = Fraction(Job.stroke_width.cases["share"])
        return edge * share.numerator / share.denominator
    return job.stroke_width if job.outline else min(job.stroke_width, edge / 10)


def _pens(job: Job, edge: float) -> tuple[Pen, Pen | None]:
    """The pens for the tiles and for the frame."""
    width = _line_width(job, edge)
    # Cutter software takes one colour at a time, so a frame of its own colour stays last.
    as_tiles = not job.given("frame_stroke") and (job.given("stroke") or job.filled)
    frame = job.stroke if as_tiles else job.frame_stroke
    pen = Pen() if job.stroke == "none" else Pen(job.stroke, width)
    return pen, Pen(frame, width) if job.framed and frame != "none" else None


def _shaded_level(job: Job, layout: Layout) -> int:
    """The iteration whose clusters are coloured: by default the one that shows a few dozen."""
    deepest = max(layout.n - 1, 0)
    if job.color_level is None:
        growth = round(job.tiling.count(20) / job.tiling.count(19), 3)
        return min(max(1, round(math.log(layout.count / _SHOWN_CLUSTERS, growth))), deepest)
    if job.color_level > deepest:
        text = "This {--color-level} would show one cluster, since n is {n}."
        raise Refusal("level-too-high", "color_level", text, use(color_level=deepest), n=layout.n)
    return job.color_level


def plan_design(job: Job, layout: Layout, source: SourcePicture | None) -> Design:
    picture = source.laid(layout.paper, job.bleed) if source else None
    colours: ColourSource | None = None
    if picture and job.color == MOSAIC:
        colours = plan_mosaic(job, layout, picture)
    elif job.color:
        colouring = COLOURINGS[job.color]
        shaded = _shaded_level(job, layout) if job.color == "supertile" else 0
        colours = Scheme(
            materials_of(job.palette, colouring.wanted), shaded, colouring, job.seed or 0
        )
    return Design(layout, colours, picture)


def plan_grid(job: Job, layout: Layout) -> PageGrid | None:
    return checked_grid(layout.paper.page, job.pages, job.overlap) if job.pages else None


def _targets(job: Job, layout: Layout, colour: str) -> Layer:
    if stock := stock_of(job):
        # These sheets go through a printer, and their targets lie in the margin.
        far = min(stock.margin, TARGET_ROOM)
        return targets(stock.size, colour, job.from_back, UNPRINTED + 0.1, max(far - 1, CROP_ROOM))
    return targets(layout.paper.page, colour, job.from_back, 1, CROP_ROOM - 1)


def print_marks(job: Job, layout: Layout) -> tuple[Layer, ...]:
    """The marks on a photo puzzle's print."""
    if not job.crop_marks:
        return ()
    found = _targets(job, layout, REGISTRATION)
    return (found,) if job.stock else (found, crop_marks(layout.paper))


def print_warnings(job: Job, layout: Layout) -> Iterator[Diagnostic]:
    """A warning, if a photo puzzle would fit a home printer's paper but its print does not."""
    if not job.has_print or job.stock or job.pages:
        return

    def fitting(size: Iterable[float]) -> list[str]:
        sides = np.sort(list(size)) - 1e-6
        return [name for name in _HOME_PAPERS if (sides <= PAPER_SIZES[name.lower()]).all()]

    size = np.array(layout.paper.size)
    bare = size + 2 * UNPRINTED
    # Marks have to be printed. Their outer ends lie 1 mm inside the page.
    past_page = UNPRINTED - 1 if job.crop_marks else 0
    needed = np.maximum(bare, np.add(layout.paper.page, 2 * past_page))
    papers = fitting(bare) or fitting(size)[:1]
    if not (paper := next((name for name in papers if name not in fitting(needed)), None)):
        return
    # With marks or bleed it has to suit both papers, or it would go on to outgrow the other.
    suited = _HOME_PAPERS if job.crop_marks or job.bleed else [paper]
    room = np.min([PAPER_SIZES[name.lower()] for name in suited], axis=0) - (needed - size)[0]
    smaller = Dimensions(*np.floor(size * min(room / np.sort(size)) + 1e-6).tolist())
    sized_by = "fit" if job.fit else "clip" if isinstance(job.clip, tuple) else None
    remedies = [Remedy({sized_by: smaller})] if sized_by and min(room) > 50 else []
    remedies.append(use(pages=paper))
    if not fitting(bare):
        yield diagnostic(
            "print-reaches-edge",
            "picture",
            f"On {paper} the print reaches into the {{border}} that a home printer leaves bare. "
            "Print it on larger paper, and do not let the printer shrink it.",
            *remedies,
            border=Length(UNPRINTED),
        )
        return
    yield diagnostic(
        "print-outgrows-paper",
        "crop_marks" if job.crop_marks else "bleed",
        f"The puzzle fits {paper}, but with its {'marks' if job.crop_marks else 'bleed'} the print "
        "needs paper of {size}. Do not let the printer shrink it.",
        *remedies,
        leave_out("crop_marks", "bleed"),
        size=Dimensions(*needed.tolist()),
    )


def _reach(job: Job, layout: Layout) -> Reach | None:
    if not job.cutter or not (size := reach_of(job)):
        return None
    can_nest = (
        job.border != "tray"
        and not job.pieces
        and (job.crop_marks or not job.stock)
        and 3 * layout.shape.width < min(size)
    )
    return Reach(job.cutter.title, size, (use(stock=Dimensions(*size)),) if can_nest else ())


def plan_style(job: Job, design: Design) -> PageStyle:
    layout = design.layout
    pen, frame_pen = _pens(job, layout.shape.edge)
    holes = job.cutter.hole_stroke if job.cutter and "stroke" in job.from_machine else None
    style = PageStyle(
        pen,
        frame_pen,
        hole_pen=replace(pen, stroke=holes or pen.stroke),
        joined=job.join_paths,
        from_back=job.from_back,
        reach=_reach(job, layout),
    )
    if job.is_photo_puzzle:
        aims = (_targets(job, layout, _TARGETS),) if job.crop_marks else ()
        return replace(style, targets=aims, picture=design.picture)
    marks = key_points(layout) if job.keypoints else []
    if job.crop_marks:
        marks.append(crop_marks(layout.paper))
    return replace(style, marks=tuple(marks), grid=plan_grid(job, layout))
