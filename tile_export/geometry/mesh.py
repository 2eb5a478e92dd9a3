"""Watertight triangle meshes of flat shapes with upright walls, stacked along z."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from .plane import Floats, Ints, Points
from .polygons import Geometry, area_of, border_segments, count_holes, parts
from .triangulation import MANY_HOLES, triangles, triangles_and_border

# Vertices lie on a grid of this pitch, in mm, and about twice as far apart or more. That is far
# coarser than a 32-bit float's steps, so that no two become one in a file.
_GRID = 0.001


@dataclass(frozen=True)
class Mesh:
    vertices: Floats
    #: Three indices of vertices each, anticlockwise as seen from outside.
    triangles: Ints

    @staticmethod
    def of(faces: Sequence[Floats]) -> "Mesh":
        """Weld triangles at their corners. Each array is shaped (triangles, 3, 3)."""
        corners = np.concatenate(faces).reshape(-1, 3)
        vertices, index = np.unique(corners, axis=0, return_inverse=True)
        return Mesh(vertices, index.reshape(-1, 3))


@dataclass(frozen=True)
class Filament:
    label: str
    #: As #rrggbb.
    colour: str


@dataclass(frozen=True)
class BuildPlate:
    """What one STL or 3MF file holds: meshes, and copies of them that stand on z = 0."""

    meshes: Sequence[Mesh]
    #: For each copy: the index of its mesh, its turn as a complex factor, and its position.
    mesh: Ints
    turn: Points
    at: Points
    names: Sequence[str]
    #: For each copy, the index of its filament. It is unused if there are no filaments.
    filament: Ints
    filaments: Sequence[Filament]


@dataclass(frozen=True)
class Recess:
    area: Geometry
    depth: float


@dataclass(frozen=True)
class Extrusion:
    """A flat shape that is raised from z = 0."""

    area: Geometry
    height: float
    #: Sunk into the top, as grooves or a tray's inside are. It may run out through the sides.
    recess: Recess | None = None
    #: Sunk into the underside, clear of the sides and of the recess.
    pocket: Recess | None = None

    def mesh(self) -> Mesh:
        if not self.recess and not self.pocket and count_holes(self.area) > MANY_HOLES:
            return _perforated_prism(self.area, self.height)
        area = _cleaned(self.area)
        if self.recess:
            area, faces = _recessed(area, self.height, self.recess)
        else:
            faces = [_walls(border_segments(area), 0, self.height), _face(area, self.height, True)]
        if self.pocket:
            hole, depth = _cleaned(self.pocket.area), self.pocket.depth
            faces += [_walls(border_segments(hole), depth, 0), _face(hole, depth, False)]
            area = area - hole
        return Mesh.of([_face(area, 0, False), *faces])


def _cleaned(area: Geometry) -> Geometry:
    """Drop vertices that nearly coincide or lie in line, which would give flat triangles."""
    return area_of(shapely.simplify(shapely.set_precision(area, _GRID), 2 * _GRID))


def _at_height(points: Floats, z: float) -> Floats:
    return np.concatenate([points, np.full((*points.shape[:-1], 1), z)], axis=-1)


def _face(area: Geometry, z: float, up: bool) -> Floats:
    corners = triangles(area)
    return _at_height(corners if up else corners[:, ::-1], z)


def _walls(segments: Floats, start: float, end: float) -> Floats:
    """Walls between two heights. They face out of their area if they rise, and else into it."""
    quads = np.concatenate([_at_height(segments, start), _at_height(segments[:, ::-1], end)], 1)
    return quads[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)


def _is_sound(area: Geometry) -> bool:
    """Whether an outline has no tiny edge, and no point where four walls would meet."""
    starts, ends = (border_segments(area) @ [1, 1j]).T
    return len(np.unique(starts)) == len(starts) and bool((abs(ends - starts) > 2 * _GRID).all())


def _recessed(area: Geometry, height: float, recess: Recess) -> tuple[Geometry, list[Floats]]:
    """The area, with a vertex wherever the recess leaves it, and all faces but the underside."""
    # A recess that happens to graze a vertex does not do so when it is a hair larger.
    for hair in (0, 3, 7, 13, 21):
        grown = recess.area.buffer(hair * _GRID, join_style="mitre") if hair else recess.area
        sunk = _cleaned(grown)
        inside = area.contains_properly(sunk)
        top = area_of(shapely.difference(area, sunk, grid_size=None if inside else _GRID))
        floor = sunk if inside else area_of(shapely.intersection(area, sunk, grid_size=_GRID))
        if _is_sound(top) and _is_sound(floor):
            break
    level = height - recess.depth
    if inside:
        outer, inner = (area, 0.0, height), (floor, height, level)
    else:
        # The parts share their vertices along the seam. Snapping them again could add others.
        area = area_of(shapely.set_precision(top, 0) | shapely.set_precision(floor, 0))
        outer, inner = (area, 0.0, level), (top, level, height)
    walls = [_walls(border_segments(each), start, end) for each, start, end in (outer, inner)]
    return area, [walls[0], _face(top, height, True), walls[1], _face(floor, level, True)]


def _perforated_prism(area: Geometry, height: float) -> Mesh:
    """The prism of an area with many holes, in a time that is in proportion to their number."""
    # Each ring is cleaned by itself, since GEOS would compare it with all the others.
    rings, owner = shapely.get_rings(parts(area, 2), return_index=True)
    filled = shapely.simplify(shapely.polygons(rings), 2 * _GRID, preserve_topology=False)
    cleaned, ring = shapely.get_parts(filled, return_index=True)
    kept = ~shapely.is_empty(cleaned)
    polygons = shapely.polygons(shapely.get_exterior_ring(cleaned[kept]), indices=owner[ring[kept]])
    corners, sides = triangles_and_border(area_of(np.asarray(polygons)))
    # Points are welded in the plane, by sorting an integer for each, which is far quicker.
    points = np.concatenate([corners.reshape(-1, 2), sides.reshape(-1, 2)])
    step = max(_GRID / 10, float(abs(points).max()) / 2**30)
    keys = np.rint(points / step).astype(np.int64) @ [2**32, 1]
    _, first, index = np.unique(keys, return_index=True, return_inverse=True)
    face, up = index[: 3 * len(corners)].reshape(-1, 3), len(first)
    start, end = index[face.size :].reshape(-1, 2).T
    walls = np.c_[start, end, end + up, start, end + up, start + up].reshape(-1, 3)
    vertices = np.concatenate([_at_height(points[first], z) for z in (0, height)])
    return Mesh(vertices, np.concatenate([face[:, ::-1], walls, face + up]))
