"""The maps of a laying plan, on which each piece can be made out and its place checked."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, product

import numpy as np
import shapely

from .. import progress
from ..geometry.drawing import Pen
from ..geometry.paths import rectangle
from ..geometry.plane import Points, as_rows
from ..printing.marks import FINE_PEN
from ..printing.split_pages import MARGIN
from .atlas import BORDERS, OVERLAP, Atlas, round_length, within
from .canvas import INK, SMALL, THIN, Sketch, dashes, segments, width_of
from .setting_out import WAYS, Corner
from .tables import Columns
from .viewport import Scene

#: Marks each whole tile of the rarer shape.
RARER = "*"
_GRID, _OVERLAP = Pen("#1f5fbf", 0.15), Pen(INK, 0.3)
_BESIDE = {"left": "to the left", "right": "to the right", "down": "below", "up": "above"}


def _apart(centres: Points, width: float, height: float) -> Points:
    """Tags that would cover each other, moved a little away."""
    places = as_rows(centres) / [width, height]
    for _ in range(20):
        boxes = np.asarray(shapely.box(*(places - 0.5).T, *(places + 0.5).T))
        one, other = shapely.STRtree(boxes).query(boxes)
        one, other = one[one != other], other[one != other]
        if not len(one):
            break
        away = places[one] - places[other] + 1e-6 * (one - other)[:, None]
        np.add.at(places, one, 0.06 * away / np.hypot(*away.T)[:, None])
    return np.asarray(places[:, 0] * width + 1j * places[:, 1] * height)


def ratio(scale: float) -> str:
    return f"1:{1 / scale:g}" if scale < 1 else f"{scale:g}:1"


@dataclass(frozen=True)
class FloorMap:
    atlas: Atlas
    #: Its column and row.
    place: complex

    @cached_property
    def _scene(self) -> Scene:
        atlas, sketch = self.atlas, Sketch(self.atlas.paper)
        box = atlas.shown(self.place)
        return Scene(sketch, atlas.setting, box, complex(*BORDERS[0]), atlas.scale)

    def _across(self, axis: int, value: float, beyond: float) -> tuple[complex, complex]:
        """The ends on the paper of the line where a coordinate has this value."""
        ends = self._scene.box + np.array([[-beyond], [beyond]]) / self.atlas.scale
        ends[:, axis] = value
        return self._scene.on_paper(complex(*ends[0])), self._scene.on_paper(complex(*ends[1]))

    def _grid(self) -> None:
        """Lines have their distances at the left and below, and squares their names opposite."""
        atlas, scene, sketch = self.atlas, self._scene, self._scene.sketch
        start = (atlas.setting.start.real, atlas.setting.start.imag)
        seen = np.clip(scene.box, *atlas.box)
        for axis, (low, high) in enumerate(atlas.steps(seen).T.tolist()):
            steps = range(math.ceil(low), math.floor(high) + 1)
            for step in steps:
                ends = self._across(axis, start[axis] + step * atlas.spacing, 1.5)
                sketch.overlay("grid", segments([ends]), _GRID)
                text = f"{abs(step) * atlas.spacing:g}" if step else "YX"[axis]
                sketch.text(text, ends[0] - (3j, 0.6 + 1j)[axis], SMALL, (0.5, 1)[axis])
            cuts = np.unique(np.round([low, *steps, high], 6)) * atlas.spacing + start[axis]
            for middle in ((cuts[1:] + cuts[:-1]) / 2).tolist():
                name = atlas.references(np.array([complex(middle, middle)]))[0][axis]
                sketch.centred(name, self._across(axis, middle, 4.5)[1], 3.8)

    def _overlaps(self) -> None:
        """Each neighbour's frame comes to lie on a dashed line."""
        box, width = self._scene.box, OVERLAP / self.atlas.scale
        for name in self.atlas.neighbours(self.place):
            axis, high = int(name in ("down", "up")), name in ("right", "up")
            value = box[1, axis] - width if high else box[0, axis] + width
            self._scene.sketch.overlay("overlaps", dashes(*self._across(axis, value, 0)), _OVERLAP)

    def _numbers(self) -> None:
        floor, scene = self.atlas.floor, self._scene
        here = within(floor.spots, scene.box)
        rarer = floor.pieces.whole[here] & (floor.pieces.form[here] > 0)
        marks = zip(floor.pieces.numbers[here].tolist(), rarer.tolist(), strict=True)
        texts = np.array([f"{number or ''}{RARER if rare else ''}" for number, rare in marks])
        if not len(here) or not (tagged := texts != "").any():
            return
        spots = np.array([scene.on_paper(each) for each in floor.spots[here[tagged]]])
        widest = max(width_of(each, SMALL) for each in texts[tagged].tolist()) + 0.5
        for text, at in zip(texts[tagged].tolist(), _apart(spots, widest, SMALL), strict=True):
            scene.sketch.tag(text, at)

    def _checks(self) -> list[Corner]:
        """One towards each corner of the part of the floor that the map shows."""
        atlas, scene, setting = self.atlas, self._scene, self.atlas.setting
        near, found = within(atlas.floor.spots, scene.box, atlas.floor.reach), [setting.first[0]]
        low, high = np.clip(scene.box, *atlas.box)
        for up, across in product((0.85, 0.15), (0.15, 0.85)):
            free = np.setdiff1d(near, [each.piece for each in found])
            ranked = setting.by_nearness(complex(*(low + (high - low) * [across, up])), free)
            found += islice((tip for tip in map(setting.tip, ranked) if scene.shows(tip.at, 4)), 1)
        return found[1:]

    def _check_table(self) -> None:
        setting, floor, rows = self.atlas.setting, self.atlas.floor, []
        for name, corner in zip("abcd", self._checks(), strict=False):
            self._scene.point_out(corner, name)
            ways = [(setting.to_wall(corner.at, way), word) for word, way in WAYS.items()]
            walls = [f"{floor.mm(far)} {word}" for far, word in (min(ways[:2]), min(ways[2:]))]
            direct = floor.mm(abs(corner.at - setting.start))
            rows.append([name, *setting.offsets(corner.at), direct, *walls])
        heads = ["Check", "From Y", "From X", "From S", *[f"To the {floor.wall}"] * 2]
        if rows:
            Columns(heads, rows).draw(self._scene.sketch, complex(MARGIN, BORDERS[0, 1] - 8), 112)

    def _ruler(self) -> None:
        scale, sketch = self.atlas.scale, self._scene.sketch
        length = round_length(33 / scale)
        left, long = complex(sketch.size[0] - 78, 19), length * scale
        ticks = [
            (left + long * n / 10, left + long * n / 10 + 1.5j + 1j * (n % 5 == 0))
            for n in range(11)
        ]
        sketch.draw("ruler", segments([(left, left + long), *ticks]), FINE_PEN)
        for share in (0, 0.5, 1):
            sketch.text(f"{length * share:g}", left + long * share + 3.4j, SMALL, 0.5)
        sketch.text(f"Scale {ratio(scale)}. Distances are in mm.", left + 9.5j, SMALL)
        sketch.text(f"Printed at 100%, the ruler is {long:.4g} mm.", left - 4.4j, SMALL)

    def _heading(self) -> None:
        atlas, sketch = self.atlas, self._scene.sketch
        top = complex(MARGIN, sketch.size[1] - MARGIN - 2)
        sketch.text(f"Map {atlas.maps[self.place]} of {len(atlas.maps)}", top, 4.6)
        words = f"Good side up. Squares of {atlas.spacing:g} mm."
        if len(names := atlas.floor.pieces.shape.names) > 1:
            words += f" {RARER} marks a {names[1]}."
        sketch.text(words, top + 42, SMALL)
        if beside := atlas.neighbours(self.place).items():
            others = ", ".join(f"map {number} {_BESIDE[name]}" for name, number in beside)
            sketch.text(f"Overlaps begin at the dashed lines: {others}.", top - 5j, SMALL)

    def draw(self) -> Sketch:
        progress.tell("Drawing the plan", self.atlas.maps[self.place] - 1, len(self.atlas.maps))
        scene = self._scene
        scene.pieces()
        scene.sketch.draw("frame", rectangle(*BORDERS[0], *(scene.sketch.size - BORDERS[1])), THIN)
        self._grid()
        self._overlaps()
        scene.datum()
        if scene.shows((first := self.atlas.setting.first[0]).at):
            scene.point_out(first, self.atlas.setting.names[0])
        self._numbers()
        self._check_table()
        scene.dimensions()
        self._ruler()
        self._heading()
        return scene.sketch
