"""The sheet when no area is chosen: the drawing's outlines, nested as holes and islands."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from ...diagnostics import diagnostic
from ...geometry.plane import Ints
from ...geometry.polygons import Geometries, Geometry, area_of, by_nesting, nesting, parts
from . import compositing
from .canvas import Canvas
from .complexity import check_overlaps
from .compositing import kind_of, pieces_of, rings_in
from .cracks import near_misses, without_cracks, without_hairlines
from .features import Features
from .lines import Feature, LineNetwork, geometries
from .measures import borders, box_sides, silhouette

# A notch that takes more than this share of an outline may be meant as a part of it.
_ROOM = 0.1
# The places at which a ring is compared with an edge, as shares of its length.
_ALONG = np.arange(0.005, 1, 0.01)


def _without_tracings(rings: Sequence[Feature], edges: Geometries, canvas: Canvas) -> list[Feature]:
    """The rings, less those that only follow the edge of a fill, on it or just to one side."""
    tree, kept = shapely.STRtree(edges), []
    for ring in rings:
        if ring.shape.fill:
            reach = max(canvas.slip, canvas.thin)
        else:
            reach = 0.6 * ring.shape.stroke_width + canvas.slip
        line = parts(ring.geometry, 2)[0].exterior
        if len(near := edges[tree.query(line, "dwithin", distance=reach)]):
            samples = shapely.line_interpolate_point(line, _ALONG, normalized=True)
            distances = shapely.distance(samples, shapely.geometrycollections(near))
            if np.quantile(distances, 0.9) <= reach and distances.max() <= 3 * reach:
                continue
        kept.append(ring)
    return kept


def _distinct(rings: Geometries, canvas: Canvas) -> Geometries:
    """Each outline once. Of two that a beam would cut as one, the inner is no hole in the outer."""
    first, second = shapely.STRtree(rings).query(rings)
    boxes, reach = shapely.bounds(rings), max(canvas.slip, canvas.kerf)
    apart = abs(boxes[first] - boxes[second]).max(axis=1)
    repeats: set[int] = set()
    for pair in np.flatnonzero((first < second) & (apart < reach)):
        one, other = int(first[pair]), int(second[pair])
        if other in repeats:
            continue
        width = shapely.symmetric_difference(rings[one], rings[other]).area / rings[one].length
        if max(width, apart[pair]) < canvas.slip:
            repeats.add(other)
        elif width < reach:
            inner, outer = sorted((one, other), key=lambda index: float(shapely.area(rings[index])))
            if rings[outer].covers(rings[inner]):
                repeats.add(inner)
    return np.delete(rings, sorted(repeats))


def _mended(material: Geometry, features: Features, canvas: Canvas) -> Geometry:
    """With the cracks between its fills closed."""
    if len(features.fills) > 1 or len(parts(material, 2)) > 1:
        material = without_hairlines(material, canvas, only_rim=True)
    apart = parts(material, 2)
    material = without_cracks(material, geometries(features.fill_edges), canvas)
    if len(parts(material, 2)) < len(apart):
        text = "{file} has fills at {at} that all but touch, and are read as one."
        canvas.warn(near_misses(apart, canvas), diagnostic("crack-closed", None, text))
    return material


class DefaultSheet:
    """The `sheet`, with `warnings` about how it was found, and the lines that make it ambiguous."""

    def __init__(self, features: Features, network: LineNetwork, canvas: Canvas) -> None:
        self._features, self._network, self._canvas = features, network, canvas
        self.warnings = canvas.warnings
        self._ink, paper = compositing.paint_in_order(features.fills)
        material = self._ink if paper.is_empty else area_of(shapely.union(self._ink, paper))
        material = _mended(material, features, canvas)

        # A thin fill is a line: a band if it encloses something, and else nothing.
        regions = parts(material, 2)
        thin = compositing.are_thin(regions, canvas)
        bands = thin & (shapely.get_num_interior_rings(regions) > 0)
        self._thin, self._bands = regions[thin], regions[bands]
        text = "{file} has a fill at {at} that is as thin as a line, and is read as one."
        canvas.warn(self._bands, diagnostic("fill-read-as-line", None, text))
        solid = np.concatenate(
            [rings_in(regions[~thin]), *map(compositing.inside_middle, self._bands)]
        )
        shown = [fill for fill in features.fills if kind_of(fill.shape) != "white"]
        edges = shapely.get_rings(np.r_[regions, geometries(pieces_of(shown))])

        # Lines enclose areas by themselves, and with the help of other outlines.
        closed = features.closed + network.outlines(np.r_[solid, geometries(features.closed)])
        stroked = [fill for fill in features.fills if fill.shape.stroke]
        outlines = np.r_[geometries(closed + stroked), regions[~thin]]
        self._added = network.closed_against(outlines, material)
        self._closed = _without_tracings(closed, edges, canvas) + self._added
        self._covered, self._unseen_white = self._inner_fills(material)

        rings = np.r_[solid, geometries(self._closed + self._covered)]
        if len(rings):
            text = "{file} has a thin fill at {at}, which is left out."
            canvas.warn(regions[thin & ~bands], diagnostic("thin-fill-left-out", None, text))
        elif not features.open:
            rings = rings_in(regions)
        check_overlaps(rings)
        self._rings = _distinct(rings, canvas)
        self.sheet = by_nesting(self._rings, canvas.snap)
        if self.sheet.is_empty and len(self._rings):
            # Rooms that fill an outline between them are no holes in it.
            self.sheet = silhouette(self._rings)
        if len(self._closed) > 1:
            self.sheet = without_hairlines(self.sheet, canvas)
        #: Every outline that was taken into account, whether or not it bounds the sheet.
        self.edges: Geometries = np.r_[borders(self._rings), edges]

    def _inner_fills(self, material: Geometry) -> tuple[list[Feature], list[Feature]]:
        """The fills that count as outlines within others, and those of them that are white."""
        features, canvas, closed = self._features, self._canvas, geometries(self._closed)
        covered = features.filled_in + compositing.covered_fills(features.fills, material, canvas)
        covered = _without_tracings(covered, borders(material), canvas)
        # Within lines, white lies on nothing and ink is no island, but each is an inner outline.
        lined = shapely.union_all(closed)
        shapely.prepare(lined)
        pieces = pieces_of(features.fills)
        within = [each for each in pieces if lined.contains_properly(each.geometry)]
        blank = [each for each in within if not shapely.intersects(material, each.geometry)]
        blank = _without_tracings(blank, shapely.boundary(closed), canvas)
        return covered + blank, [each for each in blank if kind_of(each.shape) == "white"]

    @cached_property
    def painted(self) -> Geometry:
        """What the picture shows as solid: the fills, less holes that a line outlines in them."""
        solid = shapely.union_all([self._ink, *geometries(self._unseen_white)])
        if solid.is_empty:
            return solid
        outlined = [line.geometry for line, depth in self._line_depths.items() if depth % 2]
        return area_of(shapely.difference(solid, shapely.union_all([*outlined, *self._thin])))

    @cached_property
    def _depths(self) -> Ints:
        return nesting(self._rings, self._canvas.snap)

    @cached_property
    def _line_depths(self) -> dict[Feature, int]:
        """How many outlines lie around each closed line that is one of several outlines."""
        if not self._closed or len(self._rings) < 2:
            return {}
        depths = dict(zip(map(id, self._rings), self._depths.tolist(), strict=True))
        kept = [line for line in self._closed if id(line.geometry) in depths]
        return {line: depths[id(line.geometry)] for line in kept}

    def line_across_edge(self) -> Feature | None:
        """A closed line that lies across the edge of other material: an addition, or a cut-out?"""
        tree = shapely.STRtree(self._rings)
        for line in sorted(self._line_depths, key=lambda line: np.round(line.geometry.area, 6)):
            if (depth := self._line_depths[line]) % 2 == 0:
                core = shapely.buffer(line.geometry, -self._canvas.slip, quad_segs=1)
                if (self._depths[tree.query(core, "intersects")] == depth).sum() > 1:
                    return line
        return None

    def hole_from_edge_to_edge(self) -> Feature | None:
        """A closed line that is a hole from edge to edge, as a wall across a room would be."""
        holes = [line for line, depth in self._line_depths.items() if depth == 1]
        if not holes or len(parts(self.sheet, 2)) < 2:
            return None
        whole = silhouette(self._rings)
        if len(parts(silhouette(self.sheet), 2)) <= len(parts(whole, 2)):
            return None
        edge, snap = whole.boundary, self._canvas.snap
        return next((line for line in holes if edge.dwithin(line.geometry, snap)), None)

    def room_closed_by_door(self) -> Feature | None:
        """An open line that closes a room against walls, which are far smaller than the room."""
        room = max(self._added, key=lambda line: line.geometry.area, default=None)
        if not room or room.geometry.area <= 2 / 3 * self.sheet.area:
            return None
        walls = self.sheet - room.geometry
        return room if 2 * walls.area < box_sides(self.sheet).max() / 12 * walls.length else None

    def hole_along_edge(self) -> Feature | None:
        """A large closed line that shares a side with the outline around it: a notch, or a room?"""
        holes = [line for line, depth in self._line_depths.items() if depth == 1]
        if not holes:
            return None
        whole = silhouette(self._rings)
        large = [line for line in holes if line.geometry.area > _ROOM * whole.area]
        if not large:
            return None
        edge, speck = whole.boundary.buffer(self._canvas.snap, quad_segs=1), self._canvas.speck
        flush = (line for line in large if (line.geometry.boundary & edge).length > speck)
        return next((line for line in flush if not self.sheet.covers(line.geometry)), None)

    def dividers(self) -> Geometries:
        """The lines at which a flood fill would stop, and which therefore bound the areas."""
        middles = map(compositing.inside_middles, self._bands)
        outlines = np.concatenate([*middles, geometries(self._closed)])
        # A fill that does not show divides only where it has become a hole.
        own = borders(self.sheet)
        covered = shapely.boundary(geometries(self._covered))
        _, holes = shapely.STRtree(own).query(covered, "dwithin", distance=self._canvas.snap)
        rings = np.r_[
            own[np.unique(holes)],
            borders(outlines),
            compositing.visible_edges(self._features.fills, self._bands),
            geometries(self._features.loops),
        ]
        return np.asarray(np.r_[rings, self._network.reaching(rings)])
