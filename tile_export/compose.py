"""From a layout and its tiles to the drawing on each sheet."""

import math
from typing import Any

import shapely

from . import figures, progress
from .cutting.linework import Cutting, line_work, outlines
from .cutting.loose import loose_pieces
from .drawing import Box, Layer, Page, Pen
from .errors import RequestError
from .job import Job
from .layout import Layout
from .paths import Paths
from .poster.colouring import COLOURINGS
from .poster.fills import fills, underlay
from .poster.marks import crop_marks
from .poster.palettes import resolve
from .selection import Selection
from .shape.border import Border
from .shape.crop import crop
from .shape.geometry import to_polygons

_MIN_PIECE, _GAP, _LINE_WIDTH = 0.15, 2.0, 0.1
_BLACK, _RED = "#000000", "#ff0000"


def _pens(job: Job, edge: float) -> tuple[Pen, Pen | None]:
    """For the tiles and for the frame."""
    width = edge / 25 if job.color else _LINE_WIDTH if job.outline else min(_LINE_WIDTH, edge / 10)
    width, stroke = job.stroke_width or width, job.stroke or _BLACK
    # Cutter software takes one colour at a time, so a frame of its own colour stays last.
    frame = job.frame_stroke or job.stroke or (_BLACK if job.color else _RED)
    pen = Pen() if stroke == "none" else Pen(stroke, width)
    return pen, Pen(frame, width) if job.framed and frame != "none" else None


def shaded_level(job: Job, layout: Layout) -> int:
    """The iteration whose clusters are coloured: by default the one that shows a few dozen."""
    if job.color != "supertile":
        return 0
    assert layout.n is not None
    deepest = max(layout.n - 1, 0)
    if job.color_level is None:
        return min(max(1, round(math.log(layout.tiles / 40, 7.873))), deepest)
    if job.color_level > deepest:
        raise RequestError(
            f"--color-level {job.color_level} would show one cluster, since n is {layout.n}. "
            f"Use {deepest} or less."
        )
    return job.color_level


def _frame_line(job: Job, layout: Layout) -> Any:
    return layout.sheet if job.border == "tray" else layout.region


def _covered(layout: Layout, tiles: Selection) -> Any:
    """The area under the tiles."""
    rough = layout.shape.safe_tolerance(math.inf)
    if layout.region is None:
        sections = [mark.paths for mark in figures.boundary(layout, Pen()).marks]
        return to_polygons(Paths.join([each.flattened(rough) for each in sections]).chained())[0]
    if tiles.dropped is None or not len(tiles.dropped):
        return layout.region
    copies = [outline.flattened(rough).repeated(at) for outline, _, at in tiles.dropped.by_turn()]
    bare = shapely.union_all(
        shapely.buffer(to_polygons(Paths.join(copies)), 2 * rough, quad_segs=1)
    )
    return shapely.difference(layout.region, bare)


def _coloured(job: Job, layout: Layout, tiles: Selection) -> list[Layer]:
    progress.tell("Colouring")
    pen, frame_pen = _pens(job, layout.shape.edge)
    colouring = COLOURINGS[str(job.color)]
    colours = resolve(job.palette, colouring.wanted)
    numbers = colouring.assign(tiles.shown.tiles, len(colours), job.seed or 0)
    layers = fills(tiles.shown, numbers, colours, pen)
    if job.trimmed:
        layers = crop(layers, Border(layout.region, layout.tolerance))
    if pen.stroke is None:
        used = [layer.colour for layer in layers]
        layers.insert(0, underlay(_covered(layout, tiles), used, layout.shape.edge))
    if frame_pen:
        layers.append(
            Layer.lines("frame", Paths.join(outlines(_frame_line(job, layout))), frame_pen)
        )
    return layers


def _lines(job: Job, layout: Layout, tiles: Selection) -> list[Layer]:
    pen, frame_pen = _pens(job, layout.shape.edge)
    min_piece = _MIN_PIECE if job.min_piece is None else job.min_piece
    how = Cutting(pen, frame_pen, layout.tolerance, min_piece, job.tabs)
    sheet = None if job.border == "whole" else _frame_line(job, layout)
    layers = line_work(tiles.shown, sheet, job.trimmed, how)
    if not layers:
        raise RequestError(
            "This sheet lies within one piece, so without its frame there is nothing to draw. "
            "Use a shorter --edge, or leave out --no-frame."
        )
    return layers


def _box(layout: Layout, beyond: float) -> Box:
    (width, height), low = layout.size, layout.surround - beyond
    return low, low, low + width + 2 * beyond, low + height + 2 * beyond


def tiling_page(job: Job, layout: Layout, tiles: Selection | None) -> Page:
    """`tiles` is None for the boundary alone."""
    if tiles is None:
        progress.tell("Tracing the boundary")
        layers = [figures.boundary(layout, _pens(job, layout.shape.edge)[0])]
    else:
        layers = (_coloured if job.color else _lines)(job, layout, tiles)
    if job.keypoints:
        layers += figures.key_points(layout)
    trim, bleed = _box(layout, 0.0), job.bleed or 0.0
    if job.crop_marks:
        layers.append(crop_marks(trim, bleed))
    return Page(*layout.page, layers, trim, _box(layout, bleed))


def piece_pages(job: Job, layout: Layout) -> tuple[list[Page], int]:
    """A page for each sheet of loose pieces, and the number of pieces."""
    layers, count = loose_pieces(
        layout.shape.outlines[0],
        layout.region,
        job.pieces if isinstance(job.pieces, int) else None,
        gap=job.gap or _GAP,
        kerf=job.kerf or 0.0,
        tabs=job.tabs,
        pen=_pens(job, layout.shape.edge)[0],
        tolerance=layout.tolerance,
    )
    return [Page(*layout.page, [layer]) for layer in layers], count
