"""Close the doorways between rooms, as --clip-gap asks. A plug is the wall that fills one."""

import numpy as np
import shapely

from ...geometry.plane import Floats, Ints, Mask, Points, as_points
from ...geometry.polygons import Geometries, Geometry, area_of, collected, parts
from .bridging import Barriers
from .canvas import Canvas
from .cracks import mitred, narrow_gaps
from .measures import between_two, extent, lie_in

# A wall's end may be shaped by up to this many sides that are long enough to be its faces.
_JAMB_SIDES = 5


def _wall_ends(
    ring: Points, shortest: float, thickest: float
) -> tuple[Points, Points, Points, Floats]:
    """The ends of a wall: where its anticlockwise outline turns left and runs back.

    Gives each end's right and left corner, the way that it points, and how far it may bulge.
    """
    sides = np.diff(ring)
    lengths = np.hypot(sides.real, sides.imag)
    run, faces = np.r_[0, np.cumsum(lengths)], np.flatnonzero(lengths > shortest)
    into = np.repeat(faces, _JAMB_SIDES + 1)
    back = np.stack([np.roll(faces, -step - 1) for step in range(_JAMB_SIDES + 1)], axis=1).ravel()
    right, left, way = ring[into + 1], ring[back], sides[into] / lengths[into]
    thickness, around = abs(left - right), (run[back] - run[into + 1]) % run[-1]
    ends = (sides[back] / way).real < -0.999 * lengths[back]
    ends &= (((left - right) / way).imag > thickness / 2) & (around < 3 * thickness)
    # Two faces that lie further apart belong to different walls.
    ends &= (np.maximum(lengths[into], lengths[back]) > thickness) & (thickness <= thickest)
    bulge = np.sqrt(np.maximum(around**2 - thickness**2, 0)) / 2
    return right[ends], left[ends], way[ends], bulge[ends]


def _wall_extensions(wall: Geometry, barriers: Barriers, canvas: Canvas) -> Geometries:
    """A plug for each end of the wall that, extended straight on, meets a line within the gap."""
    rings = shapely.get_rings(shapely.orient_polygons(wall.simplify(canvas.snap)))
    shortest = min(canvas.gap / 20, wall.area / wall.length / 2)
    widest = canvas.gap + canvas.snap
    outlines = (as_points(shapely.get_coordinates(ring)) for ring in rings)
    ends = [_wall_ends(outline, shortest, widest) for outline in outlines]
    right, left, way, bulge = map(np.concatenate, zip(*ends, strict=True))
    inset = (left - right) / abs(left - right) * canvas.slip
    first, second = (
        bulge + barriers.ahead(start + bulge * way, way, canvas.slip, widest + bulge)
        for start in (right + inset, left - inset)
    )
    # It runs a hair into both sides, so that rounding leaves no crack.
    hair = canvas.snap / 100
    corners = [
        right - hair * way,
        right + (first + hair) * way,
        left + (second + hair) * way,
        left - hair * way,
    ]
    quads = np.stack(corners, axis=1)[abs(first - second) < abs(left - right)]
    plugs = np.asarray(shapely.polygons(np.stack([quads.real, quads.imag], axis=2)))
    return np.asarray(plugs[shapely.is_valid(plugs)])


def _separate_rooms(plugs: Geometries, spaces: Geometries, canvas: Canvas) -> Mask:
    """Which plugs have a different room on either side, once all of them are in place."""
    plug, space = shapely.STRtree(spaces).query(shapely.point_on_surface(plugs), "within")
    parting = np.zeros(len(plugs), dtype=bool)
    for index in np.unique(space):
        here = plug[space == index]
        wider = shapely.buffer(plugs[here], canvas.snap, quad_segs=2)
        rooms = parts(shapely.difference(spaces[index], shapely.union_all(wider)), 2)
        rooms = rooms[2 * shapely.area(rooms) > canvas.speck * shapely.length(rooms)]
        parting[here] = between_two(wider, rooms, canvas.snap)
    return parting


class DoorwayCloser:
    """A drawing's faces and its default sheet, with their doorways closed."""

    def __init__(self, faces: Geometries, sheet: Geometry, canvas: Canvas) -> None:
        self.faces, self.sheet, self._canvas = faces, sheet, canvas
        self._frame = shapely.box(*shapely.total_bounds(faces)).buffer(canvas.size, quad_segs=1)
        self._extend_walls()
        self._fill_narrow_gaps()

    def _spaces(self) -> Geometries:
        """The faces, and what lies around them."""
        around = shapely.difference(self._frame, shapely.union_all(self.faces))
        return np.asarray(np.r_[self.faces, parts(around, 2)])

    def _extend_walls(self) -> None:
        barriers = Barriers(shapely.get_rings(self.faces))
        found = [_wall_extensions(face, barriers, self._canvas) for face in self.faces]
        plugs = np.concatenate(found)
        owners = np.repeat(np.arange(len(found)), [len(each) for each in found])
        # A narrow room ends as a wall does, but what lies ahead of it is thinner than itself.
        sides = shapely.get_coordinates(plugs).reshape(-1, 5, 2)
        width, _, _, thickness = np.linalg.norm(np.diff(sides, axis=1), axis=2).T
        is_wall = lie_in(self.sheet, self.faces[owners]) & ~lie_in(self.sheet, plugs)
        likely = is_wall | (width >= 2 * thickness)
        plugs, owners = plugs[likely], owners[likely]
        parting = _separate_rooms(plugs, self._spaces(), self._canvas)
        self._wall_up(plugs[parting], owners[parting])

    def _fill_narrow_gaps(self) -> None:
        """Join walls that are curved or out of line, and slabs that are wider than the gap."""
        canvas = self._canvas
        spare = canvas.gap / 100
        narrows, closed = narrow_gaps(self.sheet, canvas.gap + canvas.snap, spare)
        flush = area_of(shapely.intersection(mitred(collected(narrows), 1.5 * spare), closed))
        plugs = parts(shapely.difference(flush, self.sheet), 2)
        pieces = parts(self.sheet, 2)
        slabs = pieces[2 * shapely.area(pieces) > canvas.gap * shapely.length(pieces)]
        doors = extent(plugs) <= 2 * canvas.gap
        doors[doors] = _separate_rooms(plugs[doors], self._spaces(), canvas)
        plugs = plugs[doors | between_two(plugs, slabs, canvas.snap)]
        # They overlap the walls by a hair, but leave the page its size.
        wider = mitred(collected(plugs), canvas.snap / 100)
        plugs = parts(shapely.intersection(wider, self.sheet.convex_hull), 2)
        walls = np.flatnonzero(lie_in(self.sheet, self.faces))
        plug, wall = shapely.STRtree(self.faces[walls]).query(plugs, "intersects")
        self._wall_up(plugs[plug], walls[wall])

    def _wall_up(self, plugs: Geometries, owners: Ints) -> None:
        """Make each plug a part of the face that owns it."""
        if not len(plugs):
            return
        material = lie_in(self.sheet, self.faces[owners])
        added, taken = (shapely.union_all(plugs[which]) for which in (material, ~material))
        self.sheet = area_of(shapely.difference(shapely.union(self.sheet, added), taken))
        walls = parts(shapely.union_all(np.r_[plugs, self.faces[np.unique(owners)]]), 2)
        others = np.delete(self._spaces(), owners)
        rooms = parts(shapely.difference(others, shapely.union_all(plugs)), 2)
        self.faces = np.r_[walls, rooms[~shapely.intersects(rooms, self._frame.exterior)]]
