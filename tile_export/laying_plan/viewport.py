"""Draw a rectangular part of the floor to scale, with its datum lines and measurements."""

from dataclasses import replace

import numpy as np
import shapely

from ..design.palettes import is_dark, packed
from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.paths import Paths, circle
from ..geometry.plane import Floats
from ..geometry.polygons import Geometry, from_lines, from_polygons, moved, parts, to_polygons
from ..shape.border import Border
from ..shape.crop import lines_within
from .canvas import INK, WHITE, Canvas, segments
from .setting_out import DIRECTIONS, Corner, SettingOut

DATUM = "#d7191c"
_RIM = "#b9c1c5"
# No printer shows finer detail than this, in mm on the paper.
_FINEST = 0.02


def _outlined(fills: Layer) -> Layer:
    """Outline dark pieces in white, or those that touch would look like one."""
    if not is_dark(packed([fills.colour]))[0]:
        return fills
    return fills.changed(lambda mark: replace(mark, pen=replace(mark.pen, stroke=WHITE)))


def _cropped(layer: Layer, box: Floats) -> Layer:
    """The part of a layer of fills in a box. Copies that lie wholly within it stay copies."""
    kept, crossing = [], []
    for mark in layer.marks:
        if mark.at is None:
            crossing.append(mark.paths)
            continue
        low, high = mark.paths.points.min(axis=0), mark.paths.points.max(axis=0)
        inside = ((mark.at + low >= box[0]) & (mark.at + high <= box[1])).all(axis=1)
        kept.append(mark.copies(inside))
        crossing.append(mark.paths.repeated(mark.at[~inside]))
    areas = to_polygons(Paths.join(crossing))
    cut = parts(np.asarray(shapely.clip_by_rect(areas, *box.ravel())), 2)
    return Layer.of(layer.name, layer.colour, [*kept, Mark(from_polygons(cut), mark.pen)])


class Viewport:
    def __init__(
        self, canvas: Canvas, setting: SettingOut, box: Floats, corner: complex, scale: float
    ) -> None:
        """Shows a box of the floor, with its lowest corner at `corner` on the paper."""
        self.canvas, self.setting, self.floor = canvas, setting, setting.floor
        self.box, self.scale = box, scale
        self._origin = corner - complex(*box[0]) * scale
        self._window = Border(self.scaled(shapely.box(*box.ravel())).buffer(0.01), 0.02)

    def on_paper(self, point: complex) -> complex:
        return point * self.scale + self._origin

    def scaled(self, geometry: Geometry) -> Geometry:
        """A geometry on the floor, as it lies on the paper."""
        return moved(geometry, self.scale, self._origin)

    def shows(self, point: complex, inside: float = 0.0) -> bool:
        """Whether a point is in view, and `inside` the frame by so many mm on the paper."""
        from_low, to_high = point - complex(*self.box[0]), complex(*self.box[1]) - point
        return min(from_low.real, from_low.imag, to_high.real, to_high.imag) >= inside / self.scale

    def _on_floor(self, point: complex, clearance: float) -> bool:
        """Whether there is floor for `clearance` mm of paper all round a point."""
        around = shapely.Point(point.real, point.imag).buffer(clearance / self.scale)
        return bool(self.floor.room.covers(around))

    def _lines(self, lines: Geometry) -> Paths:
        """What is in view of some lines on the floor, as it lies on the paper."""
        return lines_within(from_lines(parts(self.scaled(lines), 1)), self._window)

    def pieces(self) -> None:
        """Draw the pieces in view, any tray, and the walls."""
        floor, shift = self.floor, np.array([self._origin.real, self._origin.imag])
        pen = Pen(INK, min(0.12, floor.pieces.shape.pitch * self.scale / 20))
        near = floor.pieces.in_place[floor.near(self.box)]
        outlines = floor.simplified(near, _FINEST / self.scale)
        layers = list(map(_outlined, outlines.fills(near, pen)))
        if floor.rim is not None:
            rim = Mark(from_polygons(parts(floor.rim, 2)), Pen(fill=_RIM))
            layers.append(Layer.of("tray", _RIM, [rim]))
        frame = np.reshape(self._window.region.bounds, (2, 2))
        for layer in layers:
            self.canvas.fill(_cropped(layer.moved(shift, self.scale), frame))
        self.canvas.draw("walls", self._lines(floor.room.boundary), Pen(INK, 0.4))

    def dot(self, layer: str, point: complex, colour: str) -> None:
        at = self.on_paper(point)
        self.canvas.draw(layer, circle((at.real, at.imag), 0.6, 4), Pen(WHITE, 0.2, colour))

    def label_corner(self, corner: Corner, name: str) -> None:
        """Put a dot on a corner, and its name on its own piece, since several meet there."""
        at = self.on_paper(corner.at)
        self.canvas.overlay("pointers", segments([(at, at + 3.6 * corner.inwards)]), Pen(INK, 0.25))
        self.dot("checks", corner.at, INK)
        self.canvas.tag(name, at + 3.6 * corner.inwards)

    def datum(self) -> None:
        """Draw the two datum lines, from wall to wall."""
        self.canvas.overlay("datum", self._lines(self.setting.datum), Pen(DATUM, 0.4))
        if self.shows(self.setting.start):
            self.dot("start", self.setting.start, DATUM)

    def dimensions(self) -> None:
        """Write the distance from the start at each end of a datum line, if there is room."""
        for word, end in self.setting.ends.items():
            way, tip = DIRECTIONS[word], self.on_paper(end.at)
            # The tag may stand so many mm of paper back from the end, best where there is floor.
            backs = np.arange(10 if way.real else 5, min(end.length * self.scale - 7, 40), 2)
            places = list(filter(self.shows, (end.at - way * backs / self.scale).tolist()))
            if not places or not self.shows(end.at, -0.1):
                continue
            places.sort(key=lambda place: not self._on_floor(place, 4))
            barbs = segments((tip, tip - way * (2.4 + side)) for side in (0.9j, -0.9j))
            self.canvas.overlay("arrows", barbs, Pen(DATUM, 0.4))
            text = f"{end.line} {self.floor.format_mm(end.length)}"
            self.canvas.tag_clear(text, map(self.on_paper, places))
