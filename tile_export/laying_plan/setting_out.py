"""What a tiler measures from: a start, two datum lines through it, and corners to check.

Points are complex, in the design's own millimetres. A corner is that of a piece as it is cut, and
not the middle of a joint, so that a tape can be held to it.
"""

from dataclasses import dataclass
from typing import cast

import numpy as np
import shapely

from ..geometry.plane import Floats, Ints, Points, as_points
from ..geometry.polygons import Geometry, circles_within, parts
from .floor import LaidFloor

DIRECTIONS = {"left": -1 + 0j, "right": 1 + 0j, "down": -1j, "up": 1j}
# An outline that turns by less than this, in radians, is only curved.
_SHARP = np.radians(25)
# The start keeps this share of the greatest possible distance from the walls.
_CLEAR = 0.85


def _point(at: complex) -> shapely.Point:
    return shapely.Point(at.real, at.imag)


def _line(start: complex, end: complex) -> shapely.LineString:
    return shapely.LineString([(start.real, start.imag), (end.real, end.imag)])


def _vertices(ring: Geometry) -> tuple[Points, Points, Points]:
    """A ring's vertices, and the directions in which it reaches and leaves each."""
    points = as_points(shapely.get_coordinates(shapely.remove_repeated_points(ring)))
    leaving = np.diff(points) / abs(np.diff(points))
    return points[:-1], np.roll(leaving, 1), leaving


def _bends(ring: Geometry, radius: float) -> tuple[Points, Floats, Points]:
    """Where a ring turns, by what angle, and its direction half way through each turn.

    A corner that is rounded to `radius` counts as one turn, at the middle of its arc.
    """
    points, reaching, leaving = _vertices(ring)
    turns = np.angle(leaving / reaching)
    # A chord of an arc is no longer than the radius times twice the turn at either end.
    chords = abs(np.roll(points, -1) - points)
    on_arc = chords <= 2.2 * radius * np.minimum(turns, np.roll(turns, -1))
    # Start after a chord that is on no arc, so that no arc runs past the end of the arrays.
    order = np.roll(np.arange(len(points)), -1 - int(on_arc.argmin()))
    lasts = np.r_[np.flatnonzero(~on_arc[order][:-1]), len(order) - 1]
    firsts, along = np.r_[0, lasts[:-1] + 1], np.r_[0, np.cumsum(chords[order][:-1])]
    middles = np.interp((along[firsts] + along[lasts]) / 2, along, points[order])
    angles = np.add.reduceat(turns[order], firsts)
    return np.asarray(middles), angles, reaching[order[firsts]] * np.exp(0.5j * angles)


@dataclass(frozen=True)
class Corner:
    piece: int
    at: complex
    #: The direction of its bisector, into the piece.
    inwards: complex


@dataclass(frozen=True)
class DatumEnd:
    """Where a datum line meets a wall. It runs on across holes, such as drains."""

    #: X or Y.
    line: str
    at: complex
    #: Its distance from the start.
    length: float
    #: The nearest corner along that wall, if it has any.
    corner: complex | None
    #: The distances from the start at which the line enters and leaves each hole.
    holes: list[tuple[float, float]]


class SettingOut:
    def __init__(self, floor: LaidFloor) -> None:
        self.floor = floor
        self.first = self._first_corners()
        corner = self.first[0]
        is_clear = floor.room.boundary.distance(_point(corner.at)) > floor.pieces.shape.edge / 10
        #: S, where the datum lines cross: the first piece's corner or, on a wall, its centre.
        self.start = corner.at if is_clear else complex(floor.centres[corner.piece])
        #: The letters of the first piece's two corners.
        self.corner_names = ("S", "T") if is_clear else ("T", "U")
        self.ends = {word: self._end(way) for word, way in DIRECTIONS.items()}
        #: The datum lines, from the start to each of those ends.
        self.datum = shapely.MultiLineString([_line(self.start, e.at) for e in self.ends.values()])

    def _farthest_corner(self, piece: int, point: complex) -> Corner:
        ring = shapely.get_rings(shapely.orient_polygons(self.floor.area(piece)))[0]
        points, turns, directions = _bends(ring, self.floor.rules.radius)
        sharp = np.flatnonzero(turns >= min(_SHARP, turns.max()))
        best = sharp[abs(points[sharp] - point).round(6).argmax()]
        return Corner(piece, complex(points[best]), complex(1j * directions[best]))

    def tip(self, piece: int) -> Corner:
        """The corner that is furthest from the piece's number, so that their labels stay apart."""
        return self._farthest_corner(piece, self.floor.centres[piece])

    def nearest_first(self, point: complex, among: Ints) -> list[int]:
        """Sort pieces by distance, but whole tiles first: trimmed ones may be eased to fit."""
        away = abs(self.floor.centres[among] - point).round(6)
        return list(among[np.lexsort((away, ~self.floor.pieces.whole[among]))].tolist())

    def _first_corners(self) -> tuple[Corner, Corner]:
        """Two corners of the first piece, which lies near the middle and clear of the walls."""
        room, fine = self.floor.room, self.floor.pieces.shape.edge / 4
        (centre,), (radius,) = circles_within(np.array([room]), fine)
        core = shapely.union(room.buffer(-_CLEAR * radius), _point(centre))
        middle = complex(*shapely.shortest_line(core, room.centroid).coords[0])
        piece = self.nearest_first(middle, self.floor.pieces.in_place.piece)[0]
        tip = self.tip(piece)
        ends = [tip, self._farthest_corner(piece, tip.at)]
        ends.sort(key=lambda corner: round(abs(corner.at - middle), 6))
        return ends[0], ends[1]

    def _room_at(self, point: complex) -> shapely.Polygon:
        """The part of the floor in which a point lies. A floor may have several."""
        rooms = parts(self.floor.room, 2)
        return cast(shapely.Polygon, rooms[shapely.distance(rooms, _point(point)).argmin()])

    def to_wall(self, point: complex, way: complex) -> float:
        """The distance from a point to the wall in one direction, across any holes."""
        walls = self._room_at(point).exterior
        met = shapely.intersection(_line(point, point + way * walls.length), walls)
        # Rounding may have put a point of the wall outside it.
        return 0.0 if met.is_empty else float(met.distance(_point(point)))

    def _nearest_wall_corner(self, point: complex) -> complex | None:
        ring = self._room_at(self.start).exterior
        points, reaching, leaving = _vertices(ring)
        if not len(corners := points[abs(np.angle(leaving / reaching)) > _SHARP]):
            return None
        places = shapely.line_locate_point(ring, shapely.points(corners.real, corners.imag))
        along = abs(places - ring.project(_point(point)))
        return complex(corners[np.minimum(along, ring.length - along).round(6).argmin()])

    def _end(self, way: complex) -> DatumEnd:
        at = self.start + way * self.to_wall(self.start, way)
        gaps = parts(_line(self.start, at) - self._room_at(self.start), 1)
        spans = (abs(as_points(shapely.get_coordinates(gap)) - self.start) for gap in gaps)
        holes = sorted((each.min(), each.max()) for each in spans if np.ptp(each) > 1e-3)
        line = "X" if way.real else "Y"
        return DatumEnd(line, at, abs(at - self.start), self._nearest_wall_corner(at), holes)

    def offsets(self, point: complex, finer: int = 0) -> tuple[str, str]:
        """A point's offsets from the start in words, such as "120 left" and "45 up"."""
        step, mm = point - self.start, self.floor.format_mm
        return (
            f"{mm(abs(step.real), finer)} {'left' if step.real < 0 else 'right'}",
            f"{mm(abs(step.imag), finer)} {'down' if step.imag < 0 else 'up'}",
        )
