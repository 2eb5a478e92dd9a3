"""Open lines that bound nothing: score lines, or an outline with a gap."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np
import shapely

from ...diagnostics import Diagnostic, Figure, Length, plain, use
from ...geometry.plane import as_rows
from ...geometry.polygons import Geometries, Geometry, from_lines, parts, without_holes
from .bridging import MOST_ENDS, bridges, loose_ends
from .canvas import Canvas
from .lines import LineNetwork, geometries, joined_ends, merged, without_duplicates
from .measures import borders, extent, faces_of, largest_first, lie_in

# An open outline is refused if closing it would add this share to the sheet.
_MUCH = 0.25


def stray_lines(network: LineNetwork, edges: Geometries, canvas: Canvas) -> Geometries:
    """The stretches of open line that run along none of the `edges`, longest first."""
    drawn = geometries(network.lines)
    if not len(drawn):
        return drawn
    # Only the stretches of edge that are near a line need a band around them.
    rough = from_lines(shapely.simplify(edges, canvas.slip / 4))
    segments = np.asarray(shapely.linestrings(rough.segment_ends()))
    reach = 1.5 * canvas.slip
    near, _ = shapely.STRtree(drawn).query(segments, "dwithin", distance=reach)
    band = shapely.union_all(shapely.buffer(merged(segments[np.unique(near)]), reach, quad_segs=2))
    shapely.prepare(band)
    stray = parts(shapely.difference(drawn[~shapely.covers(band, drawn)], band), 1)
    chains = merged(without_duplicates(joined_ends(stray, canvas.slip, only_loose=False)))
    # A short one is an overshoot, or a line that doubles back.
    if len(edges):
        chains = chains[extent(chains) > 2 * canvas.speck]
    return np.asarray(chains[largest_first(shapely.length(chains))])


@dataclass(frozen=True)
class Gap:
    """The opening in an outline that is not closed."""

    #: A loose end.
    at: Geometry
    #: In the file's mm, if there is anything to measure to.
    width: float | None
    #: Whether that is another end, and not the side of a line.
    between_ends: bool = True
    #: Whether a bridge there is known to close an outline.
    closes: bool = True

    def described(self, found: Diagnostic, network: LineNetwork, canvas: Canvas) -> Diagnostic:
        """With {outline} spelt out, and the gap that would bridge this as the first remedy."""
        width, detail, remedies = (self.width or 0) * canvas.scale, "", found.remedies
        if self.width is not None:
            detail = ", whose ends are {width:.3g} apart,"
            detail = detail if self.between_ends else ", which stops {width:.3g} short of a line,"
            # A gap that has already been tried is widened.
            wider = max(width * (1 - 1e-4), 1.3 * canvas.gap * canvas.scale)
            remedies = use(clip_gap=Length(plain(wider, up=True))), *remedies
        text = found.text.replace("{outline}", f"an open outline ({{shape}}){detail} at {{at}}")
        shape = network.shape_at(self.at).name
        values: dict[str, Figure] = {"shape": shape, "width": Length(width)}
        found = replace(found, text=text, values=values, remedies=remedies)
        return canvas.located([self.at], found)


def nearly_closed(lines: Geometries, silhouette: Geometry) -> Gap | None:
    """The gap in the first line that almost returns to its start.

    Within the silhouette it must be narrow, since curved score lines are common there.
    """
    starts, ends = shapely.get_point(lines, 0), shapely.get_point(lines, -1)
    apart, inside = shapely.distance(starts, ends), shapely.intersects(silhouette, starts)
    found = np.flatnonzero((apart > 0) & (apart < shapely.length(lines) / np.where(inside, 20, 4)))
    return Gap(starts[found[0]], float(apart[found[0]])) if len(found) else None


def _surround(lines: Geometries, silhouette: Geometry) -> bool:
    """Whether the lines go most of the way round something far larger than what is closed."""
    around = shapely.MultiLineString(list(lines)).convex_hull
    large = around.area >= 4 * silhouette.convex_hull.area
    return bool(large and shapely.length(lines).sum() >= around.length / 2)


def _closing(spans: Geometries, lines: Geometries, sheet: Geometry, snap: float) -> Geometry | None:
    """The widest of the spans that close outlines, if those add much to the sheet."""
    if not len(spans):
        return None
    faces = faces_of(np.r_[lines, spans])
    shells = without_holes(faces[~lie_in(sheet, faces)])
    middles = shapely.STRtree(shapely.centroid(spans))
    shell, span = middles.query(shapely.boundary(shells), "dwithin", distance=snap)
    bridged = np.bincount(shell, shapely.length(spans[span]), minlength=len(shells))
    closed = (bridged > 0) & (bridged < shapely.length(shells) / 3)
    if not closed.any() or shapely.area(shells[closed]).sum() < _MUCH * sheet.area:
        return None
    gaps = spans[span[closed[shell]]]
    return cast(Geometry, gaps[shapely.length(gaps).round(6).argmax()])


def find_gap(network: LineNetwork, silhouette: Geometry, canvas: Canvas) -> Gap | None:
    """The gap in an outline that would add much to the silhouette, if there is one."""
    if not len(network.unclosed):
        return None
    wider = shapely.buffer(silhouette, 1.5 * canvas.slip, quad_segs=2)
    shapely.prepare(wider)
    outside = network.unclosed[~shapely.covers(wider, network.unclosed)]
    if not len(outside):
        return None
    edges = borders(silhouette)
    lines = np.r_[network.reaching(edges), edges]
    ends = loose_ends(lines, canvas)
    ends = ends.take(~shapely.intersects_xy(wider, as_rows(ends.points))).take(slice(MOST_ENDS))
    if not len(ends.points):
        return None
    # The narrowest gaps that would close an outline are the ones to name.
    for reach in canvas.size * np.array([0.001, 0.01, 0.1, 2]):
        if gap := _closing(bridges(ends, lines, reach, canvas), lines, wider, canvas.snap):
            between = bool((ends.points == complex(*gap.coords[1])).any())
            return Gap(shapely.Point(gap.coords[0]), gap.length, between)
    # A line that other lines keep from being bridged is still an outline.
    large = outside[shapely.area(shapely.convex_hull(outside)) >= silhouette.area]
    if found := nearly_closed(large, wider):
        return found
    if not silhouette.is_empty and not _surround(outside, silhouette):
        return None
    first, others = ends.points[0], ends.points[1:]
    width = float(abs(others - first).min()) if len(others) else None
    return Gap(shapely.Point(first.real, first.imag), width, closes=False)
