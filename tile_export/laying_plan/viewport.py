"""Draw a rectangular part of the floor to scale, with its datum lines and measurements."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import shapely

from ..design.palettes import is_dark, packed
from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.paths import Paths, circle
from ..geometry.plane import Floats
from ..geometry.polygons import from_polygons, parts, to_polygons
from ..shape.border import Border
from ..shape.crop import crop, lines_within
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


def _simplified(mark: Mark, tolerance: float) -> Mark:
    """Curves that were flattened for the cutter have far more points than a map can show."""
    areas = to_polygons(mark.paths.flattened(tolerance))
    simple = shapely.simplify(areas, tolerance, preserve_topology=False)
    usable = shapely.get_type_id(simple) == shapely.GeometryType.POLYGON
    usable &= ~shapely.is_empty(simple)
    return replace(mark, paths=from_polygons(np.where(usable, simple, areas)))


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

    def _add(self, layers: list[Layer]) -> None:
        shift = np.array([self.on_paper(0).real, self.on_paper(0).imag])
        self.canvas.add(crop([each.moved(shift, self.scale) for each in layers], self._window))

    def pieces(self) -> None:
        """Draw the pieces in view, any tray, and the walls."""
        floor = self.setting.floor
        pen = Pen(INK, min(0.12, floor.pieces.shape.pitch * self.scale / 20))
        near = floor.pieces.in_place[in_box(floor.centres, self.box, floor.piece_span)]
        layers = list(map(_outlined, floor.outlines.fills(near, pen)))
        if floor.pieces.shape.curved:
            simplify = partial(_simplified, tolerance=_FINEST / self.scale)
            layers = [each.changed(simplify) for each in layers]
        if floor.rim is not None:
            rim = Mark(from_polygons(parts(floor.rim, 2)), Pen(fill=_RIM))
            layers.append(Layer.of("tray", _RIM, [rim]))
        rings = from_polygons(parts(floor.room, 2)).each()
        walls = Paths.lines([each.points for each in rings])
        self._add([*layers, Layer.lines("walls", walls, Pen(INK, 0.4))])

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
