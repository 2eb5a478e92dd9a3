"""Draw a part of a floor from its good side, with what a tiler measures on it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..design.palettes import is_dark, packed
from ..geometry.drawing import Layer, Mark, Pen
from ..geometry.paths import Paths, circle
from ..geometry.plane import Floats
from ..geometry.polygons import from_polygons, parts
from ..shape.border import Border
from ..shape.crop import crop, lines_within
from .atlas import within
from .canvas import INK, WHITE, Sketch, segments
from .setting_out import WAYS, Corner, SettingOut, line_of

DATUM = "#d7191c"
_RIM = "#b9c1c5"


def _outlined(fills: Layer) -> Layer:
    """In white where the pieces are dark, or those that touch would look like one."""
    if not is_dark(packed([fills.colour]))[0]:
        return fills
    return fills.changed(lambda mark: replace(mark, pen=replace(mark.pen, stroke=WHITE)))


@dataclass(frozen=True)
class Scene:
    sketch: Sketch
    setting: SettingOut
    #: The lowest and the highest corner of the part, and where the lowest lies on the paper.
    box: Floats
    corner: complex
    scale: float

    def on_paper(self, point: complex) -> complex:
        return (point - complex(*self.box[0])) * self.scale + self.corner

    def shows(self, point: complex, inside: float = 0.0) -> bool:
        """`inside` is in mm on the paper."""
        return bool(len(within(np.array([point]), self.box, -inside / self.scale)))

    @cached_property
    def _window(self) -> Border:
        low, high = (self.on_paper(complex(*each)) for each in self.box)
        return Border(shapely.box(low.real, low.imag, high.real, high.imag).buffer(0.01), 0.02)

    def _add(self, layers: list[Layer]) -> None:
        shift = np.array([self.on_paper(0).real, self.on_paper(0).imag])
        self.sketch.add(crop([each.moved(shift, self.scale) for each in layers], self._window))

    def pieces(self) -> None:
        """With any tray, and the walls."""
        floor = self.setting.floor
        pen = Pen(INK, min(0.12, floor.pieces.shape.pitch * self.scale / 20))
        near = floor.pieces.in_place[within(floor.spots, self.box, floor.reach)]
        layers = list(map(_outlined, floor.outlines.fills(near, pen)))
        if floor.rim is not None:
            rim = Mark(from_polygons(parts(floor.rim, 2)), Pen(fill=_RIM))
            layers.append(Layer.of("tray", _RIM, [rim]))
        rings = from_polygons(parts(floor.room, 2)).each()
        walls = Paths.lines([each.points for each in rings])
        self._add([*layers, Layer.lines("walls", walls, Pen(INK, 0.4))])

    def dot(self, layer: str, point: complex, colour: str) -> None:
        at = self.on_paper(point)
        self.sketch.draw(layer, circle((at.real, at.imag), 0.6, 4), Pen(WHITE, 0.2, colour))

    def point_out(self, corner: Corner, name: str) -> None:
        """The name stands on the corner's own piece, since others meet there."""
        at = self.on_paper(corner.at)
        self.sketch.overlay("pointers", segments([(at, at + 3.6 * corner.inwards)]), Pen(INK, 0.25))
        self.dot("checks", corner.at, INK)
        self.sketch.tag(name, at + 3.6 * corner.inwards)

    def datum(self) -> None:
        """The two lines, from wall to wall."""
        start, ends = self.setting.start, self.setting.ends.values()
        lines = segments((self.on_paper(start), self.on_paper(end.at)) for end in ends)
        self.sketch.overlay("datum", lines_within(lines, self._window), Pen(DATUM, 0.4))
        if self.shows(start):
            self.dot("start", start, DATUM)

    def dimensions(self) -> None:
        """The distance from the start to each end of those, where there is room for it."""
        setting, sketch = self.setting, self.sketch
        for name, end in setting.ends.items():
            way, length = WAYS[name], abs(end.at - setting.start)
            backs = np.arange(10 if way.real else 5, min(length * self.scale - 7, 40), 2).tolist()
            shown = [back for back in backs if self.shows(end.at - way * back / self.scale)]
            if shown and self.shows(end.at, -0.1):
                tip, text = self.on_paper(end.at), f"{line_of(way)} {setting.floor.mm(length)}"
                barbs = segments((tip, tip - way * (2.4 + side)) for side in (0.9j, -0.9j))
                sketch.overlay("arrows", barbs, Pen(DATUM, 0.4))
                sketch.tag(text, sketch.clear_place(text, [tip - back * way for back in shown]))
