"""The maps of a laying plan, on which each piece can be made out and its place checked."""

from collections.abc import Iterable
from itertools import pairwise, product

import numpy as np
import shapely

from .. import progress
from ..geometry.drawing import Pen
from ..geometry.paths import rectangle
from ..geometry.plane import Points, as_rows
from ..printing.marks import FINE_PEN
from ..printing.split_pages import MARGIN
from .canvas import INK, SMALL, THIN, Canvas, dashes, segments, text_length
from .map_layout import MAP_MARGINS, OVERLAP, MapLayout
from .reference_grid import NARROWEST_STRIP, ReferenceGrid, round_length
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


def _line_at(view: Viewport, axis: int, value: float, beyond: float) -> tuple[complex, complex]:
    """The ends on paper of the line x = value (axis 0) or y = value, `beyond` the frame."""
    ends = view.box + np.array([[-beyond], [beyond]]) / view.scale
    ends[:, axis] = value
    return view.on_paper(complex(*ends[0])), view.on_paper(complex(*ends[1]))


def _grid(view: Viewport, grid: ReferenceGrid) -> None:
    """Draw the grid, with distances at the left and below, and the squares' names opposite."""
    canvas, start = view.canvas, view.setting.start
    for axis, (low, high) in enumerate(np.clip(view.box, *view.floor.box).T.tolist()):
        lines = [each for each in grid.lines[axis].tolist() if low <= each <= high]
        for line in lines:
            ends = _line_at(view, axis, line, 1.5)
            canvas.overlay("grid", segments([ends]), _GRID_PEN)
            if axis == 0:
                canvas.text(_distance(line - start.real, "Y"), ends[0] - 3j, SMALL, along=0.5)
            else:
                canvas.text(_distance(line - start.imag, "X"), ends[0] - 0.6 - 1j, SMALL, along=1)
        for before, after in pairwise([low, *lines, high]):
            if not lines or (after - before) * view.scale >= NARROWEST_STRIP:
                middle = (before + after) / 2
                name = grid.squares(np.array([complex(middle, middle)]))[0][axis]
                canvas.centred(name, _line_at(view, axis, middle, 4.5)[1], 3.8)


def _distance(offset: float, datum: str) -> str:
    """A grid line's distance from a datum line or, if it is that line, its name."""
    return f"{abs(offset):g}" if offset else datum


def _overlaps(view: Viewport, neighbours: Iterable[str]) -> None:
    """Draw a dashed line where each neighbouring map's frame lies."""
    (left, bottom), (right, top) = view.box + np.array([[OVERLAP], [-OVERLAP]]) / view.scale
    lines = {"left": (0, left), "right": (0, right), "down": (1, bottom), "up": (1, top)}
    for word in neighbours:
        view.canvas.overlay("overlaps", dashes(*_line_at(view, *lines[word], 0)), _OVERLAP_PEN)


def _numbers(view: Viewport) -> None:
    pieces, here = view.floor.pieces, view.floor.centred_in(view.box)
    is_rarer = pieces.whole & (pieces.form > 0)
    tagged = here[(pieces.numbers[here] > 0) | is_rarer[here]]
    texts = [f"{pieces.numbers[n] or ''}{RARER_MARK if is_rarer[n] else ''}" for n in tagged]
    if not texts:
        return
    centres = np.array([view.on_paper(each) for each in view.floor.centres[tagged]])
    widest = max(text_length(each, SMALL) for each in texts) + 0.5
    for text, at in zip(texts, _spread_out(centres, widest, SMALL), strict=True):
        view.canvas.tag(text, at)


def _checks(view: Viewport) -> list[Corner]:
    """Corners of pieces for the tiler to measure, one towards each corner of the map."""
    setting, found = view.setting, []
    free = np.setdiff1d(view.floor.near(view.box), setting.first[0].piece)
    low, high = np.clip(view.box, *view.floor.box)
    for up, across in product((0.85, 0.15), (0.15, 0.85)):
        ranked = setting.nearest_first(complex(*(low + (high - low) * [across, up])), free)
        if tip := next((tip for tip in map(setting.tip, ranked) if view.shows(tip.at, 4)), None):
            found.append(tip)
            free = free[free != tip.piece]
    return found


def _check_table(view: Viewport) -> None:
    setting, mm, rows = view.setting, view.floor.format_mm, []
    for name, corner in zip("abcd", _checks(view), strict=False):
        view.label_corner(corner, name)
        ways = [(setting.to_wall(corner.at, way), word) for word, way in DIRECTIONS.items()]
        # The nearer wall of left and right, and that of down and up.
        walls = [f"{mm(far)} {word}" for far, word in (min(ways[:2]), min(ways[2:]))]
        rows.append([name, *setting.offsets(corner.at), mm(abs(corner.at - setting.start)), *walls])
    heads = ["Check", "From Y", "From X", "From S", *[f"To the {view.floor.wall_word}"] * 2]
    if rows:
        TextTable(heads, rows).draw(view.canvas, complex(MARGIN, MAP_MARGINS[0, 1] - 8), 112)


def _ruler(canvas: Canvas, scale: float) -> None:
    length = round_length(33 / scale)
    left, long = complex(canvas.size[0] - 78, 19), length * scale
    feet = [left + long * n / 10 for n in range(11)]
    ticks = [(foot, foot + (1.5j if n % 5 else 2.5j)) for n, foot in enumerate(feet)]
    canvas.draw("ruler", segments([(left, left + long), *ticks]), FINE_PEN)
    for share in (0, 0.5, 1):
        canvas.text(f"{length * share:g}", left + long * share + 3.4j, SMALL, 0.5)
    ratio = f"1:{1 / scale:g}" if scale < 1 else f"{scale:g}:1"
    canvas.text(f"Scale {ratio}. Distances are in mm.", left + 9.5j, SMALL)
    canvas.text(f"Printed at 100%, the ruler is {long:.4g} mm.", left - 4.4j, SMALL)


def _heading(canvas: Canvas, layout: MapLayout, place: complex) -> None:
    top = complex(MARGIN, canvas.size[1] - MARGIN - 2)
    canvas.text(f"Map {layout.maps[place]} of {len(layout.maps)}", top, 4.6)
    words = f"Good side up. Squares of {layout.grid.spacing:g} mm."
    if len(names := layout.floor.pieces.shape.names) > 1:
        words += f" {RARER_MARK} marks a {names[1]}."
    canvas.text(words, top + 42, SMALL)
    if beside := layout.neighbours(place).items():
        others = ", ".join(f"map {number} {_BESIDE[word]}" for word, number in beside)
        canvas.text(f"Overlaps begin at the dashed lines: {others}.", top - 5j, SMALL)


def draw_map(layout: MapLayout, place: complex) -> Canvas:
    progress.tell("Drawing the plan", layout.maps[place] - 1, len(layout.maps))
    canvas, setting = Canvas(layout.paper), layout.setting
    view = Viewport(canvas, setting, layout.window(place), complex(*MAP_MARGINS[0]), layout.scale)
    view.pieces()
    canvas.draw("frame", rectangle(*MAP_MARGINS[0], *(canvas.size - MAP_MARGINS[1])), THIN)
    _grid(view, layout.grid)
    _overlaps(view, layout.neighbours(place))
    view.datum()
    if view.shows(setting.first[0].at):
        view.label_corner(setting.first[0], setting.corner_names[0])
    _numbers(view)
    _check_table(view)
    view.dimensions()
    _ruler(canvas, layout.scale)
    _heading(canvas, layout, place)
    return canvas
