"""The maps of a laying plan, on which each piece can be made out and its place checked."""

from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise, product

import numpy as np
import shapely

from .. import progress
from ..geometry.drawing import Pen
from ..geometry.paths import rectangle
from ..geometry.plane import Points, as_rows
from ..printing.marks import FINE_PEN
from ..printing.split_pages import MARGIN
from .canvas import INK, SMALL, THIN, Canvas, dashes, segments, text_length
from .map_layout import MAP_MARGINS, OVERLAP, MapLayout, in_box
from .reference_grid import NARROWEST_STRIP, round_length
from .setting_out import DIRECTIONS, Corner
from .tables import TextTable
from .viewport import Viewport

#: Marks each whole tile of the rarer shape.
RARER_MARK = "*"
_GRID_PEN, _OVERLAP_PEN = Pen("#1f5fbf", 0.15), Pen(INK, 0.3)
_BESIDE = {"left": "to the left", "right": "to the right", "down": "below", "up": "above"}


def _spread_out(centres: Points, width: float, height: float) -> Points:
    """Nudge the centres of tags of this size apart, until none covers another."""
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


def _ratio(scale: float) -> str:
    return f"1:{1 / scale:g}" if scale < 1 else f"{scale:g}:1"


@dataclass(frozen=True)
class FloorMap:
    layout: MapLayout
    #: Its column + row * 1j.
    place: complex

    @cached_property
    def _view(self) -> Viewport:
        layout, canvas = self.layout, Canvas(self.layout.paper)
        box = layout.window(self.place)
        return Viewport(canvas, layout.setting, box, complex(*MAP_MARGINS[0]), layout.scale)

    def _line_at(self, axis: int, value: float, beyond: float) -> tuple[complex, complex]:
        """The ends on paper of the line x = value (axis 0) or y = value, `beyond` the frame."""
        ends = self._view.box + np.array([[-beyond], [beyond]]) / self.layout.scale
        ends[:, axis] = value
        return self._view.on_paper(complex(*ends[0])), self._view.on_paper(complex(*ends[1]))

    def _grid(self) -> None:
        """Draw the grid, with distances at the left and below, and the squares' names opposite."""
        grid, canvas = self.layout.grid, self._view.canvas
        for axis, (low, high) in enumerate(np.clip(self._view.box, *grid.box).T.tolist()):
            lines = [each for each in grid.lines[axis].tolist() if low <= each <= high]
            for line in lines:
                ends = self._line_at(axis, line, 1.5)
                canvas.overlay("grid", segments([ends]), _GRID_PEN)
                away = abs(line - (grid.origin.real, grid.origin.imag)[axis])
                text = f"{away:g}" if away else "YX"[axis]
                canvas.text(text, ends[0] - (3j, 0.6 + 1j)[axis], SMALL, (0.5, 1)[axis])
            for before, after in pairwise([low, *lines, high]):
                if not lines or (after - before) * grid.scale >= NARROWEST_STRIP:
                    middle = (before + after) / 2
                    name = grid.squares(np.array([complex(middle, middle)]))[0][axis]
                    canvas.centred(name, self._line_at(axis, middle, 4.5)[1], 3.8)

    def _overlaps(self) -> None:
        """Draw a dashed line where each neighbouring map's frame lies."""
        box, width = self._view.box, OVERLAP / self.layout.scale
        for name in self.layout.neighbours(self.place):
            axis, high = int(name in ("down", "up")), name in ("right", "up")
            value = box[1, axis] - width if high else box[0, axis] + width
            self._view.canvas.overlay(
                "overlaps", dashes(*self._line_at(axis, value, 0)), _OVERLAP_PEN
            )

    def _numbers(self) -> None:
        floor, view = self.layout.floor, self._view
        here = in_box(floor.centres, view.box)
        rarer = floor.pieces.whole[here] & (floor.pieces.form[here] > 0)
        marks = zip(floor.pieces.numbers[here].tolist(), rarer.tolist(), strict=True)
        texts = np.array([f"{number or ''}{RARER_MARK if rare else ''}" for number, rare in marks])
        if not len(here) or not (tagged := texts != "").any():
            return
        centres = np.array([view.on_paper(each) for each in floor.centres[here[tagged]]])
        widest = max(text_length(each, SMALL) for each in texts[tagged].tolist()) + 0.5
        for text, at in zip(
            texts[tagged].tolist(), _spread_out(centres, widest, SMALL), strict=True
        ):
            view.canvas.tag(text, at)

    def _checks(self) -> list[Corner]:
        """Corners of pieces for the tiler to measure, one towards each corner of the map."""
        layout, view, setting = self.layout, self._view, self.layout.setting
        near, found = (
            in_box(layout.floor.centres, view.box, layout.floor.piece_span),
            [setting.first[0]],
        )
        low, high = np.clip(view.box, *layout.box)
        for up, across in product((0.85, 0.15), (0.15, 0.85)):
            free = np.setdiff1d(near, [each.piece for each in found])
            ranked = setting.nearest_first(complex(*(low + (high - low) * [across, up])), free)
            found += islice((tip for tip in map(setting.tip, ranked) if view.shows(tip.at, 4)), 1)
        return found[1:]

    def _check_table(self) -> None:
        setting, floor, rows = self.layout.setting, self.layout.floor, []
        for name, corner in zip("abcd", self._checks(), strict=False):
            self._view.label_corner(corner, name)
            ways = [(setting.to_wall(corner.at, way), word) for word, way in DIRECTIONS.items()]
            walls = [
                f"{floor.format_mm(far)} {word}" for far, word in (min(ways[:2]), min(ways[2:]))
            ]
            direct = floor.format_mm(abs(corner.at - setting.start))
            rows.append([name, *setting.offsets(corner.at), direct, *walls])
        heads = ["Check", "From Y", "From X", "From S", *[f"To the {floor.wall_word}"] * 2]
        if rows:
            TextTable(heads, rows).draw(
                self._view.canvas, complex(MARGIN, MAP_MARGINS[0, 1] - 8), 112
            )

    def _ruler(self) -> None:
        scale, canvas = self.layout.scale, self._view.canvas
        length = round_length(33 / scale)
        left, long = complex(canvas.size[0] - 78, 19), length * scale
        ticks = [
            (left + long * n / 10, left + long * n / 10 + 1.5j + 1j * (n % 5 == 0))
            for n in range(11)
        ]
        canvas.draw("ruler", segments([(left, left + long), *ticks]), FINE_PEN)
        for share in (0, 0.5, 1):
            canvas.text(f"{length * share:g}", left + long * share + 3.4j, SMALL, 0.5)
        canvas.text(f"Scale {_ratio(scale)}. Distances are in mm.", left + 9.5j, SMALL)
        canvas.text(f"Printed at 100%, the ruler is {long:.4g} mm.", left - 4.4j, SMALL)

    def _heading(self) -> None:
        layout, canvas = self.layout, self._view.canvas
        top = complex(MARGIN, canvas.size[1] - MARGIN - 2)
        canvas.text(f"Map {layout.maps[self.place]} of {len(layout.maps)}", top, 4.6)
        words = f"Good side up. Squares of {layout.grid.spacing:g} mm."
        if len(names := layout.floor.pieces.shape.names) > 1:
            words += f" {RARER_MARK} marks a {names[1]}."
        canvas.text(words, top + 42, SMALL)
        if beside := layout.neighbours(self.place).items():
            others = ", ".join(f"map {number} {_BESIDE[name]}" for name, number in beside)
            canvas.text(f"Overlaps begin at the dashed lines: {others}.", top - 5j, SMALL)

    def draw(self) -> Canvas:
        progress.tell("Drawing the plan", self.layout.maps[self.place] - 1, len(self.layout.maps))
        view = self._view
        view.pieces()
        view.canvas.draw(
            "frame", rectangle(*MAP_MARGINS[0], *(view.canvas.size - MAP_MARGINS[1])), THIN
        )
        self._grid()
        self._overlaps()
        view.datum()
        if view.shows((first := self.layout.setting.first[0]).at):
            view.label_corner(first, self.layout.setting.corner_names[0])
        self._numbers()
        self._check_table()
        view.dimensions()
        self._ruler()
        self._heading()
        return view.canvas
