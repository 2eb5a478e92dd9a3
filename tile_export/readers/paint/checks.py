"""Compare a sheet with all that the drawing shows, and warn where another reading may be meant.

The remedies here are proposals. `read_sheet` tries each, and keeps those that work.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ...diagnostics import Diagnostic, Length, Remedy, diagnostic, plain, use
from ...geometry.polygons import Geometries, Geometry, collected, parts
from .areas import area_list, wider_than_kerf
from .backdrop import covers_page
from .compositing import kind_of, pieces_of
from .cracks import mitred, near_misses
from .gaps import nearly_closed, stray_lines
from .lines import geometries
from .measures import borders, box_sides, extent, holes_of, largest_first, lie_in, silhouette
from .painting import AreaChoice, Painting

_OUTER, _LARGEST = use(clip_area="outer"), use(clip_area="1")
# A remedy lists no more than this.
_MOST_NUMBERS, _MOST_LAYERS = 30, 5
# So many concave holes on a layer of their own are taken for lettering.
_LETTERS = 3


def _areas_within(region: Geometry, painting: Painting) -> list[Remedy]:
    """The remedy that chooses the areas which make up a region, if they are few enough to list."""
    numbers = np.flatnonzero(lie_in(region, painting.areas))
    if not 0 < len(numbers) <= _MOST_NUMBERS or len(numbers) == len(painting.areas):
        return []
    return [use(clip_area=",".join(map(str, numbers + 1)))]


def _layers_of(polygons: Geometries, painting: Painting) -> list[str]:
    """The layer on which each polygon's outline is drawn."""
    outlines = shapely.get_exterior_ring(polygons)
    middles = shapely.line_interpolate_point(outlines, 0.37, normalized=True)
    return [shape.layer for shape in painting.features.shapes_at(middles)]


def _without_layers(layers: set[str], painting: Painting) -> list[Remedy]:
    """The remedy that leaves these layers out, unless the sheet's own outline is on them."""
    shells = parts(painting.silhouette, 2)
    (outline,) = _layers_of(shells[[shapely.area(shells).argmax()]], painting)
    unwanted = layers - {outline}
    kept = [name for name in painting.features.layers if name not in unwanted]
    kept = kept if len(kept) <= _MOST_LAYERS else [outline]
    return [use(clip_layer=",".join(kept))] if unwanted and all(kept) else []


def _missing_paint(sheet: Geometry, painting: Painting) -> Diagnostic | None:
    """Paint that is not in the sheet, though no line marks a hole there."""
    painted = painting.default.painted
    missing = parts(shapely.difference(painted, painting.default.sheet), 2)
    missing = missing[wider_than_kerf(missing, painting.canvas)]
    if not len(missing):
        return None
    missing = missing[largest_first(shapely.area(missing))]
    (shape,) = painting.features.shapes_at(shapely.get_point(missing[0].exterior, [0]))
    filled_in = [
        *_areas_within(shapely.union(sheet, painted), painting),
        *_without_layers(set(_layers_of(missing, painting)), painting),
        _OUTER,
    ]
    lowest = painting.shapes[0]
    if lowest.fill and covers_page(lowest, painting.shapes, painting.canvas.artwork.page):
        # A fill of the page's size may be a plate or a backdrop.
        filled_in += _areas_within(shapely.difference(painting.silhouette, sheet), painting)
    bare = shapely.difference(sheet, painted).area
    if bare > sheet.area / 2 and shapely.area(missing).sum() > bare / 4:
        text = (
            "{file} gives a sheet that lies where nothing is painted. Its paint ({shape}) at {at} "
            "is cut as a hole in the outline around it, which may be only a frame."
        )
        remedies = *_areas_within(painted, painting), *filled_in
        found = diagnostic("negative-sheet", "clip_area", text, *remedies, shape=shape.name)
    else:
        text = (
            "{file} has an outline ({shape}) at {at} that lies wholly inside another. It is cut as "
            "a hole, though the picture shows none."
        )
        found = diagnostic("painted-hole", "clip_area", text, *filled_in, shape=shape.name)
    return painting.canvas.located(missing, found)


def _lettering(sheet: Geometry, painting: Painting) -> Diagnostic | None:
    """Holes for screws and cables are convex. Others on a layer of their own may be engraving."""
    if len(painting.features.layers) < 2 or not len(holes := holes_of(sheet)):
        return None
    concave = holes[shapely.area(holes) < 0.9 * shapely.area(shapely.convex_hull(holes))]
    layers = _layers_of(concave, painting)
    suspect = [name for name in dict.fromkeys(layers) if layers.count(name) >= _LETTERS]
    suspect = [name for name in suspect if _without_layers({name}, painting)]
    if not suspect:
        return None
    text = (
        "{file} has shapes on the layer {layer} at {at} that are cut as holes. They may be "
        "lettering or fittings."
    )
    remedies = *_without_layers(set(suspect), painting), _OUTER
    found = diagnostic("lettering-as-holes", "clip_area", text, *remedies, layer=repr(suspect[0]))
    return painting.canvas.located(concave[np.isin(layers, suspect)], found)


def _doubled_hole(sheet: Geometry, painting: Painting) -> Diagnostic | None:
    """An unpainted island that all but fills its hole, as when both sides of a cut are drawn."""
    pieces, holes = parts(sheet, 2), holes_of(sheet)
    hole, island = shapely.STRtree(pieces).query(holes, "contains")
    holes, islands = holes[hole], pieces[island]
    width = (shapely.area(holes) - shapely.area(islands)) / shapely.length(holes)
    snug = islands[width < painting.canvas.speck]
    snug = snug[~lie_in(painting.default.painted, snug)]
    if not len(snug):
        return None
    text = "{file} has two outlines at {at} that may be one hole. What lies inside both is tiled."
    remedies = _areas_within(collected(np.delete(pieces, island)), painting)
    found = diagnostic("doubled-outline", "clip_area", text, *remedies, _OUTER)
    return painting.canvas.located(snug, found)


def _thin_sheet(sheet: Geometry, painting: Painting) -> Diagnostic | None:
    if (share := sheet.area / silhouette(sheet).area) >= 1 / 3:
        return None
    text = "{file} gives a sheet that is only {share:.0%} of what it encloses."
    return diagnostic("thin-sheet", "clip_area", text, _LARGEST, _OUTER, share=max(share, 0.01))


def _ambiguous_line(sheet: Geometry, painting: Painting) -> Diagnostic | None:
    """A line whose place leaves open whether it adds material or takes it away."""
    default, opening = painting.default, "{file} has a closed line ({shape}) at {at} that "
    if line := default.line_across_edge():
        text = opening + "crosses the sheet's edge, and is read as a part of the sheet."
        found = diagnostic("line-crosses-edge", "clip_area", text, _LARGEST, _OUTER)
    elif line := default.hole_from_edge_to_edge():
        text = opening + "is read as a hole, and splits the sheet."
        found = diagnostic("line-parts-sheet", "clip_area", text, _OUTER, _LARGEST)
    elif line := default.hole_along_edge():
        text = opening + "shares a side with the sheet's edge, and is cut away."
        found = diagnostic("line-shares-edge", "clip_area", text, _OUTER, _LARGEST)
    elif line := default.room_closed_by_door():
        text = (
            "{file} has a line ({shape}) that closes a large space at {at} against a slim outline, "
            "as a door does against walls. Both are read as the sheet."
        )
        found = diagnostic("room-and-walls", "clip_area", text, _LARGEST)
    else:
        return None
    found = replace(found, values={"shape": line.shape.name})
    return painting.canvas.located([line.geometry], found)


def _doorway_width(sheet: Geometry) -> float | None:
    """If the sheet is like walls with doorways, a width that would close those."""
    if sheet.area >= sheet.convex_hull.area / 3 or sheet.area < silhouette(sheet).area / 3:
        return None
    size, pieces = box_sides(sheet).max(), parts(sheet, 2)
    walls: Geometry = collected(pieces[extent(pieces) > size / 4])
    if walls.area < sheet.area / 2 or 2 * walls.area > size / 12 * walls.length:
        return None
    # A wide offset of a detailed outline is slow.
    walls = shapely.buffer(walls, size / 200, quad_segs=1).simplify(size / 300)
    for width in (size / 10, size / 4, size / 2.2):
        grown = mitred(walls, width / 2, limit=2)
        inside = shapely.difference(silhouette(grown), grown)
        if mitred(inside, width / 2).area > 2 * sheet.area:
            return float(width + size / 100)
    return None


def _doorway(sheet: Geometry, painting: Painting) -> Diagnostic | None:
    """A room with an open door is no area, so even a chosen sheet may be only its walls."""
    if (width := _doorway_width(sheet)) is None:
        return None
    gap = Length(plain(width * painting.canvas.scale, up=True))
    remedies = [use(clip_gap=gap, clip_area=choice) for choice in ("1", "outer")]
    text = "{file} gives a thin sheet, like the walls of a room whose doorway is open."
    return diagnostic("doorway", "clip_area", text, *remedies)


def doubt(painting: Painting, sheet: Geometry) -> Diagnostic | None:
    """The first reason to think that the default sheet is not the one that was meant."""
    checks = _doubled_hole, _missing_paint, _thin_sheet, _lettering, _ambiguous_line, _doorway
    found = next(filter(None, (check(sheet, painting) for check in checks)), None)
    if found is None or not len(painting.areas):
        return None
    areas = area_list(painting.areas, painting.canvas, 5)
    return replace(found, text=found.text + " {areas}", values={**found.values, "areas": areas})


def _unused_lines(painting: Painting, sheet: Geometry, choice: AreaChoice) -> Iterator[Diagnostic]:
    """Open lines that bound nothing, and the gap that keeps one from being an outline."""
    canvas, network = painting.canvas, painting.network
    if not network.lines:
        return
    edges = np.r_[borders(painting.areas if choice else sheet), painting.default.edges]
    stray = stray_lines(network, edges, canvas)
    middles = shapely.line_interpolate_point(stray, 0.5, normalized=True)
    if choice:
        # Lines within a silhouette, or away from the chosen areas, are known not to count.
        shapely.prepare(sheet)
        inside = shapely.intersects(sheet, middles)
        counts = ~inside if choice == "outer" else inside
        stray, middles = stray[counts], middles[counts]
    if gap := painting.gap or nearly_closed(stray, painting.silhouette):
        text = "{file} has {outline}. It bounds nothing, and is left out."
        yield gap.described(diagnostic("outline-left-out", None, text), network, canvas)
    elif len(stray):
        text = "{file} has a line ({shape}) at {at} that bounds nothing, and is left out."
        found = diagnostic("line-left-out", None, text, shape=network.shape_at(middles[0]).name)
        yield canvas.located(stray, found)


def _white_left_out(painting: Painting) -> Iterator[Diagnostic]:
    """White beside the other paint shows only on a dark background, for which it may be meant."""
    white = pieces_of([each for each in painting.features.fills if kind_of(each.shape) == "white"])
    apart = [each for each in white if not painting.silhouette.intersects(each.geometry)]
    if shapely.area(geometries(apart)).sum() > painting.silhouette.area / 4:
        text = (
            "{file} has white shapes ({shape}) at {at} that lie on no other paint, and are left "
            "out. Give them a colour if they belong to the sheet."
        )
        found = diagnostic("white-left-out", None, text, shape=apart[0].shape.name)
        yield painting.canvas.located(geometries(apart), found)


def sheet_warnings(painting: Painting, sheet: Geometry, choice: AreaChoice) -> Iterator[Diagnostic]:
    """Where this sheet differs from what the drawing shows, or cannot be cut as it is drawn."""
    canvas = painting.canvas
    found = _doorway(sheet, painting) if choice else doubt(painting, sheet)
    if found:
        yield found
    if texts := canvas.artwork.texts:
        text = "{file} has text ({words}) at {at}, which is left out."
        found = diagnostic("text-left-out", None, text, words=texts[0].name)
        yield canvas.located([shapely.Point(each.places[0]) for each in texts], found)
    if not isinstance(choice, tuple):
        yield from _white_left_out(painting)
    yield from _unused_lines(painting, sheet, choice)
    if gaps := near_misses(borders(sheet), canvas):
        text = "{file} has two outlines {apart:.2g} apart at {at}, which a beam cuts as one."
        apart = Length(gaps[0].length * canvas.scale)
        yield canvas.located(gaps, diagnostic("outlines-too-close", None, text, apart=apart))
