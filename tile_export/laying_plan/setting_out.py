"""What a tiler measures from: a start, two datum lines through it, and corners to check.

Points are complex, in the design's own millimetres. A corner is that of a piece as it is cut, and
not the middle of a joint, so that a tape can be held to it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..geometry.plane import Ints, Points, as_points
from ..geometry.polygons import Geometry, circles_within, parts
from .floor import LaidFloor

#: The ways in which the datum lines leave the start.
WAYS = {"left": -1 + 0j, "right": 1 + 0j, "down": -1j, "up": 1j}
# An outline that turns by less than this, in radians, is only curved.
_SHARP = np.radians(25)
# The start keeps this share of the greatest possible distance from the walls.
_CLEAR = 0.85


def line_of(way: complex) -> str:
    return "X" if way.real else "Y"


def _point(at: complex) -> Geometry:
    return shapely.Point(at.real, at.imag)


def _bends(ring: Geometry) -> tuple[Points, Points, Points]:
    """Its vertices, and the directions in which it reaches and leaves each."""
    points = as_points(shapely.get_coordinates(shapely.remove_repeated_points(ring)))
    leaving = np.diff(points) / abs(np.diff(points))
    return points[:-1], np.roll(leaving, 1), leaving


@dataclass(frozen=True)
class Corner:
    piece: int
    at: complex
    #: The direction that halves it, into its piece.
    inwards: complex


@dataclass(frozen=True)
class End:
    """Where a datum line first meets a wall."""

    at: complex
    #: The nearest corner along that wall, if it has any.
    corner: complex | None


@dataclass(frozen=True)
class SettingOut:
    floor: LaidFloor

    @cached_property
    def _walls(self) -> Geometry:
        return shapely.boundary(self.floor.room)

    def _farthest_corner(self, piece: int, point: complex) -> Corner:
        ring = shapely.get_rings(shapely.orient_polygons(self.floor.area(piece)))[0]
        points, reaching, leaving = _bends(ring)
        turns = np.angle(leaving / reaching)
        sharp = np.flatnonzero(turns >= min(_SHARP, turns.max()))
        best = sharp[abs(points[sharp] - point).round(6).argmax()]
        inwards = 1j * reaching[best] * np.exp(0.5j * turns[best])
        return Corner(piece, complex(points[best]), complex(inwards))

    def tip(self, piece: int) -> Corner:
        """The corner that is furthest from where the piece's number stands."""
        return self._farthest_corner(piece, self.floor.spots[piece])

    def by_nearness(self, point: complex, among: Ints) -> list[int]:
        """Whole tiles first, since a trimmed piece may have to be eased to its wall."""
        away = abs(self.floor.spots[among] - point).round(6)
        return list(among[np.lexsort((away, ~self.floor.pieces.whole[among]))].tolist())

    @cached_property
    def first(self) -> tuple[Corner, Corner]:
        """Two corners of the first piece, which lies near the middle and clear of the walls."""
        room, fine = self.floor.room, self.floor.pieces.shape.edge / 4
        (centre,), (radius,) = circles_within(np.array([room]), fine)
        core = shapely.union(room.buffer(-_CLEAR * radius), _point(centre))
        middle = complex(*shapely.shortest_line(core, room.centroid).coords[0])
        piece = self.by_nearness(middle, self.floor.pieces.in_place.piece)[0]
        ends = [tip := self.tip(piece), self._farthest_corner(piece, tip.at)]
        ends.sort(key=lambda corner: round(abs(corner.at - middle), 6))
        return ends[0], ends[1]

    @cached_property
    def start(self) -> complex:
        """The first of those corners, unless it is on a wall."""
        corner = self.first[0]
        clear = self._walls.distance(_point(corner.at)) > self.floor.pieces.shape.edge / 10
        return corner.at if clear else complex(self.floor.spots[corner.piece])

    def to_wall(self, point: complex, way: complex) -> float:
        far = point + way * self._walls.length
        ray = shapely.LineString([(point.real, point.imag), (far.real, far.imag)])
        met = shapely.intersection(ray, self._walls)
        # Rounding may have put a point of the wall outside it.
        return 0.0 if met.is_empty else float(met.distance(_point(point)))

    def _corner_by(self, point: complex) -> complex | None:
        rings = shapely.get_rings(parts(self.floor.room, 2))
        ring = rings[shapely.distance(rings, _point(point)).argmin()]
        points, reaching, leaving = _bends(ring)
        if not len(corners := points[abs(np.angle(leaving / reaching)) > _SHARP]):
            return None
        places = shapely.line_locate_point(ring, shapely.points(corners.real, corners.imag))
        along = abs(places - ring.project(_point(point)))
        return complex(corners[np.minimum(along, ring.length - along).round(6).argmin()])

    @cached_property
    def ends(self) -> dict[str, End]:
        points = (self.start + way * self.to_wall(self.start, way) for way in WAYS.values())
        return {name: End(at, self._corner_by(at)) for name, at in zip(WAYS, points, strict=True)}

    def offsets(self, point: complex, finer: int = 0) -> tuple[str, str]:
        """How far it is from the start, across and then up or down, in words."""
        step, mm = point - self.start, self.floor.mm
        return (
            f"{mm(abs(step.real), finer)} {'left' if step.real < 0 else 'right'}",
            f"{mm(abs(step.imag), finer)} {'down' if step.imag < 0 else 'up'}",
        )

    @property
    def names(self) -> tuple[str, str]:
        """Of the first piece's two corners. S is the start."""
        return ("S", "T") if self.first[0].at == self.start else ("T", "U")
