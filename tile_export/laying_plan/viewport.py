"""Draw a rectangular part of the floor to scale, with its datum lines and measurements."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..design.palettes import is_dark, packed
from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.paths import Paths, circle
from ..geometry.plane import Floats
from ..geometry.polygons import from_polygons, owned_parts, parts, to_polygons
from ..shape.border import Border
from ..shape.crop import lines_within
from .canvas import INK, WHITE, Canvas, segments
from .map_layout import in_box
from .setting_out import DIRECTIONS, Corner, SettingOut, datum_name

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
            crossing.append(mark)
            continue
        low, high = mark.paths.points.min(axis=0), mark.paths.points.max(axis=0)
        inside = ((mark.at + low >= box[0]) & (mark.at + high <= box[1])).all(axis=1)
        kept.append(mark.copies(inside))
        crossing.append(mark.copies(~inside).in_place())
    areas = to_polygons(Paths.join([each.paths for each in crossing]))
    cut, owner = owned_parts(np.asarray(shapely.clip_by_rect(areas, *box.ravel())))
    tints = [each.tints for each in crossing if each.tints is not None]
    rest = Mark(from_polygons(cut), mark.pen, tints=np.concatenate(tints)[owner] if tints else None)
    return Layer.of(layer.name, layer.colour, [*kept, rest])


@dataclass(frozen=True)
class Viewport:
    canvas: Canvas
    setting: SettingOut
    #: The lowest and the highest corner on the floor, and where the lowest lies on the paper.
    box: Floats
    corner: complex
    scale: float

    def on_paper(self, point: complex) -> complex:
        return (point - complex(*self.box[0])) * self.scale + self.corner

    def shows(self, point: complex, inside: float = 0.0) -> bool:
        """Whether a point is in view, and `inside` the frame by so many mm on the paper."""
        return bool(len(in_box(np.array([point]), self.box, -inside / self.scale)))

    def on_floor(self, point: complex, clearance: float) -> bool:
        """Whether there is floor for `clearance` mm of paper all round a point."""
        around = shapely.Point(point.real, point.imag).buffer(clearance / self.scale)
        return bool(self.setting.floor.room.covers(around))

    @cached_property
    def _window(self) -> Border:
        low, high = (self.on_paper(complex(*each)) for each in self.box)
        return Border(shapely.box(low.real, low.imag, high.real, high.imag).buffer(0.01), 0.02)

    def pieces(self) -> None:
        """Draw the pieces in view, any tray, and the walls."""
        floor, shift = self.setting.floor, np.array([self.on_paper(0).real, self.on_paper(0).imag])
        pen = Pen(INK, min(0.12, floor.pieces.shape.pitch * self.scale / 20))
        near = floor.pieces.in_place[in_box(floor.centres, self.box, floor.piece_span)]
        outlines = floor.simplified(near, _FINEST / self.scale)
        layers = list(map(_outlined, outlines.fills(near, pen)))
        if floor.rim is not None:
            rim = Mark(from_polygons(parts(floor.rim, 2)), Pen(fill=_RIM))
            layers.append(Layer.of("tray", _RIM, [rim]))
        frame = np.reshape(self._window.region.bounds, (2, 2))
        self.canvas.add(_cropped(each.moved(shift, self.scale), frame) for each in layers)
        rings = from_polygons(parts(floor.room, 2)).each()
        walls = Paths.lines([each.points * self.scale + shift for each in rings])
        self.canvas.draw("walls", lines_within(walls, self._window), Pen(INK, 0.4))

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
        start, ends = self.setting.start, self.setting.ends.values()
        lines = segments((self.on_paper(start), self.on_paper(end.at)) for end in ends)
        self.canvas.overlay("datum", lines_within(lines, self._window), Pen(DATUM, 0.4))
        if self.shows(start):
            self.dot("start", start, DATUM)

    def dimensions(self) -> None:
        """Write the distance from the start at each end of a datum line, if there is room."""
        setting, canvas = self.setting, self.canvas
        for name, end in setting.ends.items():
            way, length = DIRECTIONS[name], abs(end.at - setting.start)
            backs = np.arange(10 if way.real else 5, min(length * self.scale - 7, 40), 2).tolist()
            shown = [back for back in backs if self.shows(end.at - way * back / self.scale)]
            shown.sort(key=lambda back: not self.on_floor(end.at - way * back / self.scale, 4))
            if shown and self.shows(end.at, -0.1):
                tip, text = (
                    self.on_paper(end.at),
                    f"{datum_name(way)} {setting.floor.format_mm(length)}",
                )
                barbs = segments((tip, tip - way * (2.4 + side)) for side in (0.9j, -0.9j))
                canvas.overlay("arrows", barbs, Pen(DATUM, 0.4))
                canvas.tag(text, canvas.clearest_place(text, [tip - back * way for back in shown]))
