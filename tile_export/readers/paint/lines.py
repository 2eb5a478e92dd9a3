"""Chain loose lines end to end, closing tiny gaps, and find what they enclose."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.ops import substring

from ...geometry.disjoint_sets import DisjointSets
from ...geometry.pairs import near_pairs
from ...geometry.plane import as_points, as_rows
from ...geometry.polygons import Geometries, Geometry, area_of, nesting, parts, without_holes
from ..artwork import PaintedPath
from .canvas import Canvas
from .complexity import check_overlaps
from .measures import borders, box_sides, faces_of, lie_in, silhouette


@dataclass(frozen=True, eq=False)
class Feature:
    """An open line, or the area of a fill or a closed line, and the shape that drew it."""

    geometry: Geometry
    shape: PaintedPath


def geometries(lines: Sequence[Feature]) -> Geometries:
    return np.array([line.geometry for line in lines], dtype=object)


def _shells(faces: Geometries, canvas: Canvas) -> Geometries:
    """The faces without their holes, less slivers between doubled lines."""
    shells = without_holes(faces)
    return np.asarray(shells[shapely.area(shells) > 0.1 * canvas.snap * shapely.length(shells)])


def enclosed(ring: Geometry, canvas: Canvas) -> Geometry:
    """All that a closed line encloses, even if it crosses itself."""
    return area_of(shapely.union_all(_shells(faces_of(np.array([ring])), canvas)))


def joined_ends(lines: Geometries, reach: float, only_loose: bool) -> Geometries:
    """Move ends that are within reach of each other onto the first of them."""
    if not len(lines):
        return lines
    points, owner = shapely.get_coordinates(lines, return_index=True)
    breaks = np.flatnonzero(np.diff(owner)) + 1
    ends = np.r_[0, breaks, breaks - 1, len(owner) - 1]
    tips = as_points(points[ends])
    places, place, count = np.unique(tips, return_inverse=True, return_counts=True)
    groups, pairs = DisjointSets(len(places)), near_pairs(as_rows(places), reach)
    if only_loose:
        pairs = pairs[(count[pairs] == 1).all(axis=1)]
    for one, other in pairs.tolist():
        groups.join(other, one)
    # The end that was drawn first stays, so that noise in the last digits decides nothing.
    group = groups.labels()[place]
    first = np.full(len(places), len(points))
    np.minimum.at(first, group, ends)
    points[ends] = points[first[group]]
    joined = np.asarray(shapely.linestrings(points, indices=owner))
    return np.asarray(joined[shapely.length(joined) > 0])


def without_duplicates(lines: Geometries) -> Geometries:
    """Without the copies of a line that is drawn twice, in either direction."""
    keys = [
        (frozenset(map(tuple, points[[0, -1]].tolist())), *np.round([*middle, length], 2).tolist())
        for points, middle, length in zip(
            map(shapely.get_coordinates, lines),
            shapely.get_coordinates(shapely.centroid(lines)),
            shapely.length(lines),
            strict=True,
        )
    ]
    return lines[sorted({key: number for number, key in enumerate(keys)}.values())]


def merged(lines: Geometries) -> Geometries:
    return parts(shapely.line_merge(shapely.multilinestrings(lines)), 1) if len(lines) else lines


def end_points(lines: Geometries, inward: int = 0) -> Geometries:
    """The first point of each line and then the last of each, or those so many points inward."""
    return np.append(shapely.get_point(lines, inward), shapely.get_point(lines, -1 - inward))


def _extensions(chains: Geometries, others: Geometries, reach: float) -> Geometries:
    """Short lines that carry each end through any other line that it all but touches."""
    if not len(chains):
        return chains
    ends = end_points(chains)
    every = np.r_[chains, others]
    end, line = shapely.STRtree(every).query(ends, "dwithin", distance=reach)
    targets = every[line]
    # A line may also come back to touch itself, further along.
    for index in np.flatnonzero(end % len(chains) == line):
        chain = targets[index] if end[index] < len(chains) else targets[index].reverse()
        targets[index] = substring(chain, min(4 * reach, chain.length), chain.length)
    apart = shapely.dwithin(ends[end], targets, reach)
    gaps = shapely.shortest_line(ends[end[apart]], targets[apart])
    start, stop = np.moveaxis(shapely.get_coordinates(gaps).reshape(-1, 2, 2), 1, 0)
    sizes = np.hypot(*(stop - start).T)[:, None]
    # An end that lies on the line to within noise is carried straight on.
    inward = end_points(chains, inward=1)[end[apart]]
    way = np.where(sizes > 1e-6 * reach, stop - start, start - shapely.get_coordinates(inward))
    beyond = stop + way / np.maximum(np.hypot(*way.T), 1e-300)[:, None] * 1e-5 * reach
    return np.asarray(shapely.linestrings(np.stack([start, beyond], axis=1)))


def _united_by_depth(shells: Geometries, canvas: Canvas) -> Geometries:
    """Unite the areas that lie side by side, since an open line does not split the sheet."""
    depth = nesting(shells, canvas.snap)
    levels = [shapely.union_all(shells[depth == level]) for level in np.unique(depth)]
    return without_holes(parts(np.array(levels, dtype=object), 2))


class LineNetwork:
    """Open lines, chained end to end."""

    def __init__(self, lines: Sequence[Feature], canvas: Canvas) -> None:
        self.lines, self._canvas = lines, canvas
        self._tree = shapely.STRtree(geometries(lines))
        chains = joined_ends(geometries(lines), canvas.snap, only_loose=False)
        chains = merged(without_duplicates(chains))
        chains = merged(joined_ends(chains, canvas.slip, only_loose=True))
        closed = shapely.is_closed(chains)
        check_overlaps(chains[closed])
        #: The chains that close on themselves.
        self.rings: Geometries = chains[closed]
        #: The others branch, overshoot or stop short, so they are cut wherever they meet.
        self.unclosed: Geometries = chains[~closed]

    def shape_at(self, geometry: Geometry) -> PaintedPath:
        return self.lines[int(self._tree.nearest(geometry))].shape

    def _named(self, areas: Geometries) -> list[Feature]:
        corners = shapely.get_point(shapely.get_exterior_ring(areas), 0)
        return [Feature(area, self.shape_at(at)) for area, at in zip(areas, corners, strict=True)]

    def reaching(self, others: Geometries) -> Geometries:
        """The unclosed chains, carried through whatever they all but touch, `others` included."""
        return np.append(self.unclosed, _extensions(self.unclosed, others, self._canvas.slip))

    def _is_cell(self, area: Geometry, around: Geometry) -> bool:
        """Whether the area is only a cell of a grid, whose lines run on past it.

        A line runs on if it overshoots by far, or reaches the outlines `around`.
        """
        slip, edge = self._canvas.slip, area.boundary
        near = self._tree.geometries[self._tree.query(edge, "dwithin", distance=slip)]
        near = near[~shapely.covers(shapely.buffer(area, 2 * slip), near)]
        overshoot = max(2 * self._canvas.speck, 0.03 * box_sides(area).max())
        far = ~shapely.covers(shapely.buffer(area, overshoot), near)
        tied = shapely.dwithin(around, near, slip)
        along = shapely.length(shapely.intersection(near[far | tied], shapely.buffer(edge, slip)))
        return bool(tied.sum() > 2 or along[along > 8 * slip].sum() > 0.1 * edge.length)

    def outlines(self, others: Geometries) -> list[Feature]:
        """What the lines enclose by themselves. A cell counts only outside all other outlines."""
        canvas = self._canvas
        chained = parts(np.array([enclosed(ring, canvas) for ring in self.rings], dtype=object), 2)
        faces = faces_of(self.reaching(geometries([])))
        check_overlaps(faces)
        shells = _shells(faces, canvas)
        if len(shells):
            shells = _united_by_depth(shells, canvas)
            every = np.r_[shells, chained, others]
            inner = np.flatnonzero(nesting(every, canvas.snap)[: len(shells)])
            tree, sizes, cells = shapely.STRtree(every), np.asarray(shapely.area(every)), []
            for index in inner:
                near = tree.query(every[index], "intersects")
                around = shapely.get_rings(every[near[sizes[near] > sizes[index]]])
                if self._is_cell(every[index], shapely.MultiLineString(list(around))):
                    cells.append(index)
            shells = np.delete(shells, cells)
        return self._named(np.r_[chained, shells])

    def closed_against(self, outlines: Geometries, painted: Geometry) -> list[Feature]:
        """What the lines enclose with the help of these outlines, outside them and any paint."""
        if not len(self.unclosed) or not len(outlines):
            return []
        held = silhouette(outlines)
        edges = borders(held)
        faces = faces_of(np.r_[self.reaching(edges), edges])
        new = ~lie_in(held, faces) & ~lie_in(silhouette(painted), faces)
        new &= 2 * shapely.area(faces) > self._canvas.slip * shapely.length(faces)
        return self._named(without_holes(parts(shapely.union_all(faces[new]), 2)))
