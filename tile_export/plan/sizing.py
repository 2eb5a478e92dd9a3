"""Decide the tiles' size and their place on the page, without building any."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from shapely.affinity import translate

from .. import limits
from ..design.design import Design
from ..design.layout import Clip, Layout, Paper
from ..diagnostics import (
    Diagnostic,
    Length,
    NoRoomError,
    Refusal,
    error_context,
    leave_out,
    plain,
    resize,
    use,
)
from ..geometry.hull import hull
from ..geometry.paths import DECIMALS
from ..geometry.plane import Floats, Size
from ..geometry.polygons import Geometry, inset
from ..options.job import Job
from ..printing.marks import CROP_ROOM
from ..shape.sheet_outline import SheetOutline, rectangular
from ..shape.tile import TileShape, checked_curve
from ..tiling.substitution import SPECTER
from ..tiling.window import Window, choose_window, finest_unit
from .checks import check_sheet_tiles
from .inputs import curve_of, sheet_of
from .picture import SourcePicture
from .piece_count import search_edge

_LARGEST_DEFAULT_PAGE = 1000.0
# The patch must not depend on --tolerance, so it is always chosen with this one.
_PATCH_TOLERANCE = 0.01


def _paper(job: Job, size: Size, margin: float) -> Paper:
    if job.stock:
        # Stock has no paper around the finished size, and its marks lie in its margin.
        return Paper(size, margin, 0.0, 0.0)
    return Paper(size, margin, job.bleed + (CROP_ROOM if job.crop_marks else 0.0), job.bleed)


def _given_edge(job: Job, unit: TileShape) -> float:
    return float(f"{job.tile_width / unit.width:.9g}") if job.tile_width else job.edge


def _no_room(margin: float, breadth: float) -> NoRoomError:
    text = "A {--margin} of {margin} leaves no room on the sheet."
    smaller = use(margin=Length(plain(breadth / 20, digits=1)))
    return NoRoomError("margin-too-wide", "margin", text, smaller, margin=Length(margin))


def _whole(job: Job, unit: TileShape) -> Layout:
    n = job.n or 0
    right, up, left, down = unit.extents(n)[-1][SPECTER, unit.hand * np.arange(0, 12, 3)]
    span = np.array([left + right, down + up])
    page = np.array(job.fit or [_LARGEST_DEFAULT_PAGE] * 2)
    margin = job.margin
    if not job.given("margin"):
        margin = min(Job.margin.default_for("supertile"), page.min() / 20)
    # The outermost bars of a lattice reach past the tiles.
    margin = max(margin, 1.5 * job.lattice)
    edge = (
        _given_edge(job, unit) if job.has_tile_size else float(((page - 2 * margin) / span).min())
    )
    if edge <= 0:
        raise _no_room(margin, page.min())
    if not job.has_tile_size and not job.fit:
        digits = 2 - math.floor(math.log10(edge))
        edge = min(job.edge, math.floor(edge * 10**digits + 1e-9) / 10**digits)
    if not job.fit:
        page = np.ceil((span * edge + 2 * margin) * 10**DECIMALS - 1e-6) / 10**DECIMALS
    shape = replace(unit, edge=edge)
    paper = _paper(job, (float(page[0]), float(page[1])), margin)
    offset = (page - span * edge) / 2 + np.array([left, down]) * edge + paper.surround
    return Layout(
        shape, paper, shape.safe_tolerance(job.tolerance), n, unit.tiling.count(n), offset
    )


def _sheet_margin(job: Job, sheet: SheetOutline) -> float:
    if job.border != "tray":
        return job.margin
    if not job.given("margin"):
        return min(Job.margin.default_for("tray"), min(sheet.width, sheet.height) / 10)
    if job.margin == 0:
        text = "{--margin} is the width of a tray's rim, so it must be more than 0."
        raise Refusal("tray-without-rim", "margin", text, leave_out("margin"))
    return job.margin


@lru_cache(maxsize=4)
def _region(sheet: SheetOutline, margin: float, bleed: float, tolerance: float) -> Geometry:
    # Flattening the outline and rounding the margin's corners may each use half the tolerance.
    region = inset(outline := sheet.polygon(tolerance / 2), margin, tolerance / 2)
    if shapely.is_empty(region):
        raise _no_room(margin, 4 * outline.area / outline.length)
    if not bleed:
        return region
    bleed_box = shapely.box(-bleed, -bleed, sheet.width + bleed, sheet.height + bleed)
    return shapely.intersection(shapely.buffer(region, bleed, join_style="mitre"), bleed_box)


def _estimate(job: Job, unit: TileShape, sheet: SheetOutline, region: Geometry, edge: float) -> int:
    """About how many tiles meet the region. Refuses a sheet that is beyond the limits."""

    def count(edge: float) -> int:
        # The border cuts about one tile in every five edges of its length.
        along = region.length / (5 * unit.pitch * edge)
        return math.ceil(region.area / (unit.area * edge**2) + along)

    check_sheet_tiles(job, edge, count)
    least = max(limits.SHORTEST_CLIPPED_EDGE, max(sheet.width, sheet.height) / limits.SHEET_EDGES)
    if edge < least:
        raise NoRoomError(
            "edges-past-limit",
            "edge",
            "Edges of {edge:.3g} are past the limit for this sheet, which is {least:.6g}.",
            resize(edge, least),
            edge=Length(edge),
            least=Length(least),
        )
    return count(edge)


def _covering(
    job: Job, unit: TileShape, sheet: SheetOutline, paper: Paper
) -> tuple[TileShape, Window, int, Floats]:
    """The tiles that cover a sheet: their shape, window, rough count and offset."""
    region = _region(sheet, paper.margin, 0.0, _PATCH_TOLERANCE)
    covered = _region(sheet, paper.margin, job.pattern_bleed, _PATCH_TOLERANCE)
    around = hull(region)
    centre: Floats = shapely.get_coordinates(shapely.centroid(shapely.polygons(around)))[0]
    bare, needed = (
        ((corners - centre) @ unit.matrix.T)[:: unit.hand]
        for corners in (around, hull(covered, grow=2 * _PATCH_TOLERANCE))
    )

    def finest(n: int) -> float:
        return finest_unit(unit.tiling, n, bare, needed, unit.bulge)

    def window_at(edge: float, most: int) -> Window | None:
        return choose_window(unit.tiling, bare / edge, needed / edge, unit.bulge, most, job.seed)

    edge = _given_edge(job, unit) if job.has_tile_size or job.n is None else finest(job.n)
    if math.isinf(edge):
        n = next(n for n in range(limits.WINDOW_N) if math.isfinite(finest(n)))
        text = "This {--n} is too small to cover a sheet with this curve."
        raise Refusal("n-too-small", "n", text, use(n=n))
    count = _estimate(job, unit, sheet, covered, edge)
    window = window_at(edge, limits.WINDOW_N if job.n is None else job.n)
    if window is None:
        enough = window_at(edge, limits.WINDOW_N)
        assert job.n is not None and enough is not None
        n = next(n for n in range(job.n + 1, enough.n + 1) if window_at(edge, n))
        shortest = finest(job.n)
        raise Refusal(
            "n-too-small",
            "n",
            "This {--n} does not cover the sheet with edges of {edge:g}.",
            use(n=n),
            *([resize(edge, shortest)] if math.isfinite(shortest) else []),
            edge=Length(edge),
        )
    if job.n is not None:
        window = replace(window, n=job.n)
    if job.shift_x or job.shift_y:
        by = np.array([job.shift_x, job.shift_y]) @ unit.matrix.T / edge
        window = window.slid(by, needed / edge, unit.bulge, limits.WINDOW_N)
        if window is None:
            text = "The shift needs an n past the limit of {most}. Use less."
            raise Refusal("shift-too-far", "shift_x", text, most=limits.WINDOW_N)
    shape = replace(unit, edge=edge)
    offset = centre + paper.surround - window.middle @ shape.matrix
    return shape, window, count, offset


def _clipped(job: Job, unit: TileShape, sheet: SheetOutline) -> Layout:
    paper = _paper(job, (sheet.width, sheet.height), _sheet_margin(job, sheet))
    margin, surround = paper.margin, paper.surround
    if job.pieces:
        shape, window, offset = replace(unit, edge=_given_edge(job, unit)), None, np.zeros(2)
        area = _region(sheet, margin, 0.0, _PATCH_TOLERANCE).area / unit.area
        check_sheet_tiles(job, shape.edge, lambda edge: int(area / edge**2))
        count = job.piece_count or int(area / shape.edge**2)
    else:
        shape, window, count, offset = _covering(job, unit, sheet, paper)
    tolerance = shape.safe_tolerance(job.tolerance)
    outline = translate(sheet.polygon(tolerance / 2), surround, surround)
    region = translate(_region(sheet, margin, job.pattern_bleed, tolerance), surround, surround)
    clip = Clip(outline, region, job.border, sheet.unlikely)
    return Layout(shape, paper, tolerance, window.n if window else 0, count, offset, clip, window)


def lay_out(
    job: Job, picture: SourcePicture | None, warnings: list[Diagnostic]
) -> tuple[Layout, Design | None]:
    """The layout, and the trial with which --tiles found it, whose pieces are known already.

    Adds to the `warnings` any about the files that it reads.
    """
    curve = checked_curve(curve_of(job), job.depth, job.tiling)
    unit = TileShape(curve, 1.0, job.rotate, job.mirror, job.tiling)
    if job.clip:
        sheet, remarks = sheet_of(job)
        warnings += remarks
    elif picture and job.fit:
        sheet = rectangular(*picture.fitted(job.fit))
    else:
        return _whole(job, unit), None
    with error_context(sheet.unlikely):
        if not job.tiles:
            return _clipped(job, unit, sheet), None
        region = _region(sheet, _sheet_margin(job, sheet), 0.0, _PATCH_TOLERANCE)
        trial = search_edge(job, job.tiles, region, unit, lambda each: _clipped(each, unit, sheet))
        return _clipped(job.changed(edge=trial.layout.shape.edge), unit, sheet), trial
