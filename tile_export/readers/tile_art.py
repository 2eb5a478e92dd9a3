"""A user's drawing on a blank tile. The tile's outline in the file tells where it belongs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from ..diagnostics import Diagnostic, Refusal, Remedy, diagnostic, use
from ..geometry.paths import CONTROL, Paths
from ..geometry.plane import Floats, Points, as_points
from ..geometry.polygons import Geometry, area_of, from_lines, parts, to_lines
from ..shape.border import Border
from ..shape.crop import lines_within
from ..shape.curves import CURVES, STRAIGHT
from ..shape.tile import TileShape, checked_curve
from ..shape.tile_art import TileArt
from .artwork import ClipMask, Paint, PaintedPath, all_paths, mapped, transformed
from .drawing import named, read_artwork, reading
from .paint.backdrop import without_backdrop
from .paint.canvas import Canvas
from .paint.complexity import check_complexity
from .paint.fill_rules import Clipper, filled, painted_areas, rings_of, subpaths
from .scaling import drawn_size

# How far, in edges, a path may stray from the tile's outline and still be it.
_ALIKE = 0.02
_SAMPLES, _LARGEST = 1024, 8
_RESTART = " To start again, save a blank tile with '{recipe}', draw on that, and keep its outline."


def _whitened(ring: Floats) -> tuple[Floats, Points] | None:
    """The 3 x 3 matrix that whitens a ring's area, and evenly spaced points along the result.

    Whitening moves the centroid to the origin, and makes the covariance the identity.
    Copies that were moved, stretched or turned then differ only by a turn or a mirroring.
    """
    a, b = ring - ring[0], np.roll(ring, -1, axis=0) - ring[0]
    twice = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
    if abs(twice.sum()) <= 1e-3 * np.ptp(ring, axis=0).max() ** 2:
        return None
    share, both = twice / twice.sum(), a + b
    centre = share @ both / 3
    spread = sum((each.T * share) @ each for each in (a, b, both)) / 12 - np.outer(centre, centre)
    sizes, axes = np.linalg.eigh(spread)
    if sizes.min() <= 0:
        return None
    matrix = np.eye(3)
    matrix[:2, :2] = axes / np.sqrt(sizes) @ axes.T
    matrix[2, :2] = -(centre + ring[0]) @ matrix[:2, :2]
    points = as_points(mapped(np.r_[ring, ring[:1]], matrix))
    along = np.r_[0, np.cumsum(abs(np.diff(points)))]
    even = np.interp(np.arange(_SAMPLES) / _SAMPLES * along[-1], along, points)
    return matrix, even if twice.sum() > 0 else even[::-1]


def _fit_to_tile(ring: Floats, tile: Floats, edge: float) -> Floats | None:
    """The affine matrix that lays a ring on the tile's outline, if the ring is a copy of that.

    The angle between the whitened rings comes from their circular cross-correlation.
    """
    own, wanted = _whitened(ring), _whitened(tile)
    if own is None or wanted is None:
        return None
    fits = []
    for hand in (1, -1):
        points = own[1] if hand == 1 else own[1][::-1].conj()
        match = np.fft.ifft(np.fft.fft(wanted[1]) * np.fft.fft(points).conj())
        best = match[abs(match).argmax()]
        fits.append((abs(best) / np.linalg.norm(points) / np.linalg.norm(wanted[1]), hand, best))
    likeness, hand, best = max(fits, key=lambda fit: fit[0])
    if likeness < 0.99:
        return None
    outline = shapely.LinearRing(tile)

    def laid(angle: float) -> tuple[Floats, Floats]:
        cos, sin = np.cos(angle), np.sin(angle)
        turn = np.diag([1, hand, 1]) @ [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]
        matrix = own[0] @ turn @ np.linalg.inv(wanted[0])
        return matrix, mapped(ring, matrix)

    def error(angle: float) -> float:
        some = laid(angle)[1][:: 1 + len(ring) // 100]
        return float(shapely.distance(outline, shapely.points(some)).sum())

    angle = float(np.angle(best))
    for step in (2e-3, 3e-4, 4e-5, 6e-6):
        angle = min((angle + step * each for each in range(-5, 6)), key=error)
    matrix, fitted = laid(angle)
    return matrix if _coincides(shapely.LinearRing(fitted), outline, edge) else None


def _coincides(line: Geometry, outline: Geometry, edge: float) -> bool:
    if abs(np.subtract(line.bounds, outline.bounds)).max() > _ALIKE * edge:
        return False
    return bool(shapely.hausdorff_distance(line, outline) <= _ALIKE * edge)


def _find_placement(paths: Sequence[Paths], tile: Floats, edge: float) -> Floats | None:
    """The matrix from the drawing to the tile, by the first path that is the tile's outline."""
    for path in paths:
        size = np.ptp(path.points, axis=0).max()
        if len(path.points) >= 13 and size > 1e-12:
            matrix = _fit_to_tile(path.flattened(2e-5 * size).points, tile, edge)
            if matrix is not None:
                return matrix
    return None


def _has_corners(path: Paths, wanted: TileShape) -> bool:
    """Whether a path is this tile with any curve: its 14 corners are evenly spaced nodes."""
    corners = replace(wanted, curve=STRAIGHT).wholes[0].points
    nodes = path.points[path.kinds != CONTROL]
    step = len(nodes) // 14
    return step > 0 and _fit_to_tile(nodes[: 14 * step : step], corners, wanted.edge) is not None


def _matching_curves(paths: Sequence[Paths], wanted: TileShape) -> Iterator[Remedy]:
    """The built-in curve, at its default depth, on which the drawing was made."""
    # A tiling of two shapes takes a motif only with straight edges.
    for name in CURVES if len(wanted.names) == 1 else ["straight"]:
        tile = replace(wanted, curve=checked_curve(CURVES[name], None, wanted.tiling))
        ring = tile.wholes[0].flattened(tile.edge * 1e-4).points
        if _find_placement(paths, ring, tile.edge) is not None:
            yield use(curve=name, specter=None, depth=None)
            return


def _tile_not_found(paths: Sequence[Paths], wanted: TileShape, recipe: str) -> Refusal:
    if any(_has_corners(path, wanted) for path in paths[:_LARGEST]):
        text = (
            "it is drawn on a tile whose edges have another {--curve} or {--depth} than this job's."
        )
        remedies = _matching_curves(paths, wanted)
        return Refusal("motif-on-other-tile", None, text + _RESTART, *remedies, recipe=recipe)
    text = "it does not have this tile's outline, which tells where the drawing belongs."
    return Refusal("motif-without-tile", None, text + _RESTART, recipe=recipe)


def _moved(shape: PaintedPath, matrix: Floats, masks: dict[ClipMask, ClipMask]) -> PaintedPath:
    for clip in shape.clips:
        if clip not in masks:
            masks[clip] = ClipMask(tuple(_moved(each, matrix, masks) for each in clip.shapes))
    return replace(
        shape,
        paths=transformed(shape.paths, matrix),
        stroke_width=shape.stroke_width * float(abs(np.linalg.det(matrix))) ** 0.5,
        clips=tuple(masks[clip] for clip in shape.clips),
    )


def _without_outline(
    shape: PaintedPath, canvas: Canvas, outline: Geometry, edge: float
) -> PaintedPath:
    lines = to_lines(subpaths(shape, canvas))
    kept = np.flatnonzero([not _coincides(line, outline, edge) for line in lines])
    return replace(shape, paths=shape.paths.take(kept))


def _hex(paint: Paint) -> str:
    """CSS allows channels outside their range, and clamps them."""
    channels = np.clip([paint.red, paint.green, paint.blue], 0, 1)
    return "#" + bytes(round(255 * each) for each in channels).hex()


def _lines(shape: PaintedPath, canvas: Canvas, clipper: Clipper) -> Paths:
    """The lines that mark a shape: its stroke, or else the outline of its fill."""
    flat = subpaths(shape, canvas)
    lines = to_lines(flat)
    simple = flat.closed.all() and shapely.is_simple(shapely.multilinestrings(lines))
    if not shape.stroke and not simple:
        area = clipper.area(filled(rings_of(flat), shape.even_odd), shape)
        return from_lines(parts(shapely.boundary(parts(area, 2)), 1))
    shown = [clipper.cut(line, shape) for line in lines]
    if all(part is line for part, line in zip(shown, lines, strict=True)):
        return shape.paths
    return from_lines(parts(np.array(shown, dtype=object), 1))


def _painted(shapes: Sequence[PaintedPath], canvas: Canvas, tile: Geometry) -> TileArt:
    clipper, fills = Clipper(canvas), list[tuple[Geometry, str]]()
    for shape in shapes:
        for paint, area in painted_areas(shape, canvas, mitre_limit=4):
            colour = _hex(paint)
            area = area_of(clipper.area(area, shape) & tile)
            if not area.is_empty:
                if fills and fills[-1][1] == colour:
                    area = area_of(fills.pop()[0] | area)
                fills.append((area, colour))
    # Editors save a shape that has both fill and stroke twice, and a line is drawn once.
    lines = (path for shape in shapes for path in _lines(shape, canvas, clipper).each())
    distinct = {path.points.round(4).tobytes(): path for path in lines}
    inside = lines_within(Paths.join(list(distinct.values())), Border(tile, canvas.tolerance))
    return TileArt(inside, fills)


def read_motif(
    file: Path, shape: TileShape, tolerance: float, recipe: str
) -> tuple[TileArt, list[Diagnostic]]:
    """The motif, and warnings about it. `recipe` is the command that saves a blank tile."""
    with reading("motif", file):
        artwork = read_artwork(file)
        drawn_size(artwork)  # which refuses a drawing that has none
        shapes = without_backdrop(artwork)
        paths = sorted(all_paths(shapes).each(), key=lambda p: -np.ptp(p.points, axis=0).prod())
        ring = shape.wholes[0].flattened(min(tolerance / 2, shape.edge * 1e-4)).points
        if (matrix := _find_placement(paths, ring, shape.edge)) is None:
            raise _tile_not_found(paths, shape, recipe)
        tile, masks = shapely.Polygon(ring), dict[ClipMask, ClipMask]()
        canvas = Canvas(artwork, tolerance, 5 * shape.edge, 1.0)
        shapes = [_moved(each, matrix, masks) for each in shapes]
        check_complexity(shapes, canvas)
        shapes = [_without_outline(each, canvas, tile.exterior, shape.edge) for each in shapes]
        shapes = [each for each in shapes if len(each.paths)]
        motif = _painted(shapes, canvas, tile)
        if not motif.fills:
            text = "nothing is drawn within its tile. Draw on it, and save it again."
            raise Refusal("motif-empty", None, text)
    warnings = list(artwork.warnings)
    if styled := [each.name for each in shapes if not each.plain]:
        text = "{file} has dashes, a gradient or transparency ({shape}), drawn as solid colour."
        warnings.append(diagnostic("motif-drawn-solid", None, text, shape=styled[0]))
    return motif, named(warnings, "motif", file)
