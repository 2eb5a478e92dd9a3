"""Paint fills in order, and find the edges that then show. A thin fill counts as a line."""

from collections.abc import Sequence
from itertools import groupby
from typing import Literal

import numpy as np
import shapely

from ...geometry.plane import Mask
from ...geometry.polygons import Geometries, Geometry, area_of, parts
from ..artwork import PaintedPath
from .canvas import Canvas
from .lines import Feature, geometries
from .measures import borders, extent, faces_of, thinner_than


def paint_in_order(fills: Sequence[Feature]) -> tuple[Geometry, Geometry]:
    """Where ink shows, and where paper does. Both are material. See `kind_of`."""
    ink: Geometry = shapely.Polygon()
    paper: Geometry = shapely.Polygon()
    # A run of one kind is painted at once.
    for kind, alike in groupby(fills, key=lambda fill: kind_of(fill.shape)):
        run = area_of(shapely.union_all(geometries(list(alike))))
        if kind == "ink":
            ink = run if ink.is_empty else area_of(shapely.union(ink, run))
            continue
        if kind == "white":
            paper = area_of(shapely.difference(paper, run))
        else:
            paper = area_of(shapely.union(paper, area_of(shapely.difference(run, ink))))
        ink = area_of(shapely.difference(ink, run))
    return ink, paper


def kind_of(shape: PaintedPath) -> Literal["ink", "white", "paper"]:
    """Ink is any colour but white, and adds material. White takes it away.

    Paper is white with a visible outline. It takes ink away, and is material where there was none.
    """
    if shape.fill is None or not shape.fill.white:
        return "ink"
    return "paper" if shape.stroke and not shape.stroke.white else "white"


def rings_in(polygons: Geometry | Geometries) -> Geometries:
    """The area inside each outline, whether it is a shell or a hole."""
    return np.asarray(shapely.polygons(shapely.get_rings(polygons)), dtype=object)


def pieces_of(fills: Sequence[Feature]) -> list[Feature]:
    return [Feature(part, fill.shape) for fill in fills for part in parts(fill.geometry, 2)]


def are_thin(polygons: Geometries, canvas: Canvas) -> Mask:
    """Which are as thin as a line, and longer than a speck."""
    thin = thinner_than(canvas.thin, polygons) & (extent(polygons) > 4 * canvas.thin)
    thin[thin] = shapely.is_empty(shapely.buffer(polygons[thin], -0.75 * canvas.thin))
    return thin


def inside_middle(band: shapely.Polygon) -> Geometries:
    """What the middle of a thin band encloses."""
    half = band.area / band.length
    return parts(shapely.buffer(shapely.Polygon(band.exterior), -half, join_style="mitre"), 2)


def inside_middles(band: shapely.Polygon) -> Geometries:
    """As `inside_middle`, and also each cell of a band that branches."""
    if len(band.interiors) < 2:
        return inside_middle(band)
    cells = shapely.polygons(list(band.interiors))
    grown = shapely.buffer(cells, band.area / band.length, join_style="mitre")
    return np.asarray(np.r_[inside_middle(band), grown])


def covered_fills(fills: Sequence[Feature], material: Geometry, canvas: Canvas) -> list[Feature]:
    """The outlines of fills that lie wholly inside another, and change nothing in the picture."""
    pieces = pieces_of(fills)
    areas = geometries(pieces)
    _, inner = shapely.STRtree(areas).query(areas, "contains_properly")
    inner = np.unique(inner)
    shapely.prepare(material)
    inner = inner[shapely.contains_properly(material, shapely.boundary(areas[inner]))]
    found = []
    for index, thin in zip(inner, are_thin(areas[inner], canvas), strict=True):
        area = areas[index]
        if not thin or area.interiors:
            rings = inside_middle(area) if thin else rings_in(area)
            found += [Feature(ring, pieces[index].shape) for ring in rings]
    return found


def visible_edges(fills: Sequence[Feature], without: Geometries) -> Geometries:
    """The edges of what later fills leave of each fill. White has none of its own."""
    areas = geometries(fills)
    faces = faces_of(borders(areas))
    points = shapely.STRtree(shapely.point_on_surface(faces))
    fill, face = points.query(areas, "contains")
    top = np.full(len(faces), -1)
    np.maximum.at(top, face, fill)
    top[points.query(without, "contains")[1]] = -1
    shown = [
        shapely.union_all(faces[top == index])
        for index in np.unique(top[top >= 0])
        if kind_of(fills[index].shape) != "white"
    ]
    return borders(np.array(shown, dtype=object))
