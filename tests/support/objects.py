"""Cut a job's files in simulation, and judge what falls out."""

import io
from pathlib import Path

import numpy as np
import pytest
import shapely

from tile_export.api.pipeline import Run
from tile_export.geometry.polygons import moved
from tile_export.options.request import Request

from . import checker, cutter
from .readers import read

#: The warnings that excuse a wrong number of parts, parts that do not mate, and lines out of reach.
MAY_BREAK = {
    *("fragile-pieces", "fragile-tiles", "fragile-knobs", "fragile-rim", "edges-too-short"),
    *("beam-breaks-pieces", "tabs-burn-through", "thin-bars"),
    *("machine-overruled", "marks-like-cuts"),
}
MAY_NOT_MATE = {"corners-collide", "kerf-fills-notches", *MAY_BREAK}


def sheets_of(run):
    """The lines of each sheet, read back from its SVG."""
    for file in run.files():
        if file.format == "svg":
            run.write(file, stream := io.BytesIO())
            (path := Path("sheet.svg")).write_bytes(stream.getvalue())
            lines = read(path)
            path.unlink()
            # From the good side again.
            width = (run.report.stock_mm or run.report.page_mm)[0]
            for line in lines if run.job.from_back else ():
                line.points = line.points * [-1, 1] + [width, 0]
            yield lines


def _of_shared_lines(run, lines, beam):
    """The pieces among the parts, and how many there should be."""
    job, clip, pieces = run.job, run.plan.layout.clip, run.report.pieces
    if clip and clip.border != "whole":
        # Without a frame, the material has that outline already.
        parts = cutter.parts_left(clip.frame, lines, beam)
        rims = len(shapely.get_parts(clip.frame))
        return parts, rims if job.tabs else pieces + rims * (clip.border == "tray")
    tiles = shapely.union_all(shapely.buffer(run.plan.design.tiles.polygons(0.01), 0.02))
    parts = cutter.parts_left(tiles.envelope.buffer(5), lines, beam)
    parts = parts[shapely.area(shapely.intersection(parts, tiles)) > 0.01 * tiles.area / pieces]
    # Tabs hold a patch without a frame to the material around it.
    return parts, 1 if job.tabs else pieces


def _put_together(run, number, parts):
    """A sheet's parts, each moved to its place in the design."""
    arrangement = run.plan.products.arrangement
    laid, pieces = arrangement.sheets[number].placements, arrangement.pieces
    for each in np.flatnonzero(~pieces.spare[laid.piece]):
        piece, turn, at = laid.piece[each], laid.turn[each], laid.at[each]
        form, place = pieces.forms[pieces.form[piece]], pieces.in_place[[piece]]
        (part,) = parts[shapely.contains(parts, moved(form.point_on_surface(), turn, at))]
        back = place.turn[0] / turn
        yield moved(part, back, place.at[0] - at * back)


def assert_right_object(options):
    """The parts are the report's, mate and are within reach, or else the report has said so."""
    run = Run(Request.read(None, options | {"format": "svg"}))
    job, said = run.job, {each.code for each in run.warnings}
    beam = job.kerf or cutter.ORDINARY_BEAM
    marked = job.motif_stroke if job.is_marked else None
    has_frame = run.plan.products.style.frame_pen
    found, wanted, together = [], run.report.pieces, []
    for number, lines in enumerate(sheets_of(run)):
        cuts = cutter.cut_lines(lines, job.machine, marked)
        if job.filled:
            # A print is for no cutter, unless a machine is named.
            assert not job.machine or said & {"lines-cut-twice", "fills-on-a-cutter"}
            return
        if not cuts:
            assert said & MAY_BREAK or (job.score and not has_frame)
            return
        assert cutter.is_within_reach(cuts, job.machine) or "beyond-reach" in said
        assert checker.cut_twice(cuts) < 0.01 + 4e-6 * checker.length(cuts)
        if said & MAY_BREAK and (job.tabs or "machine-overruled" in said or marked == job.stroke):
            return
        if not (job.separate or job.score or job.lattice):
            found, wanted = _of_shared_lines(run, cuts, beam)
            break
        parts = cutter.parts_left(shapely.box(-5, -5, 1e4, 1e4), cuts, beam)
        if job.tabs:
            # Only the waste in a hole, or a tray with all that it holds, comes loose.
            assert len(parts) <= 3 + 2 * bool(job.outline_file)
            return
        if not has_frame and (job.score or job.lattice):
            return
        # Joined paths have no layers to tell a tray from its pieces, so go by the closed lines.
        outlines = [line for line in cuts if not is_of_tray(run, line)]
        own = cutter.enclosed(parts, outlines) if outlines else parts[:0]
        found += list(own)
        if job.separate and not (job.pieces or job.lattice or said & MAY_NOT_MATE):
            together += _put_together(run, number, own)
    # A short tip that is nowhere 1 mm wide may burn off its piece, as docs/laser-cutting.md says.
    crumbs = shapely.is_empty(shapely.buffer(np.array(found, dtype=object), -0.4)).sum()
    assert len(found) - crumbs <= wanted <= len(found) or said & MAY_BREAK
    if together:
        assert cutter.overlap(np.array(together)) < 0.15, "they overlap by over 0.15 mm"
    if job.separate and not job.lattice and not said & MAY_NOT_MATE:
        # Each is true to size, or lacks half the beam all round if no kerf was given.
        length, area = shapely.length(found).sum(), run.plan.products.arrangement.pieces.areas.sum()
        lack = (area - shapely.area(found).sum()) / length
        assert lack == pytest.approx((beam - job.kerf) / 2, abs=0.01 + job.kerf / 30)


def is_of_tray(run, line):
    """Whether a closed line is of a tray or a frame, rather than of a piece."""
    if run.job.score or run.job.lattice:
        return False
    if not run.job.join_paths:
        return not line.layer.startswith(("pieces", "color-"))
    areas = run.plan.products.arrangement.outlines.areas
    rings = shapely.area(shapely.polygons(shapely.get_rings(areas)))
    return bool(abs(rings - line.polygon.area).min() > 0.02 * line.polygon.length)
