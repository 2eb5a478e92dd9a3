"""The first page of a laying plan: the whole floor, how to set it out, and its tiles."""

from collections.abc import Iterator

import numpy as np
import shapely

from ..design.palettes import PLAIN
from ..geometry.drawing import Pen
from ..geometry.paths import rectangle
from ..geometry.plane import as_points
from ..geometry.polygons import Geometry, area_of, circles_within, from_lines, from_polygons
from ..printing.split_pages import MARGIN
from ..shape.border import Border
from ..shape.crop import lines_within
from .canvas import A4, HEADING, INK, TEXT, THIN, Canvas, dashes, text_length
from .floor import LaidFloor
from .map_layout import MapLayout
from .maps import RARER_MARK
from .pagination import Block
from .setting_out import DIRECTIONS, SettingOut
from .tables import ROW_HEIGHT, TextTable
from .viewport import DATUM, Viewport

WIDTH = A4[0] - 2 * MARGIN
# Heights on the paper, in mm.
_LEADING, _TITLE = 4.8, 15.0
# The overview is smaller when a single map shows the whole floor anyway.
_OVERVIEW, _SMALL_OVERVIEW = 125.0, 70.0
# The sides of the first piece's picture, and of a tile's.
_DETAIL, _TILE = 60.0, 26.0


def _wrapped(paragraphs: list[str], room: float) -> list[str]:
    lines = []
    for first, *words in (each.split(" ") for each in paragraphs):
        lines.append(first)
        for word in words:
            if text_length(f"{lines[-1]} {word}", TEXT) > room:
                lines.append(word)
            else:
                lines[-1] += f" {word}"
    return lines


def _write(canvas: Canvas, lines: list[str], top: float) -> float:
    """Write lines of text downwards from `top`, and return the y at which they end."""
    for line in lines:
        top -= _LEADING
        canvas.text(line, complex(MARGIN, top + 1.4))
    return top


def _map_label(view: Viewport, layout: MapLayout, place: complex) -> None:
    """Write a map's number on the overview, on its own floor and clear of the datum lines."""
    floor, own = layout.floor, layout.floor_in(place)
    off_datum = own - layout.setting.datum.buffer(2 / view.scale)
    area = next(area_of(each) for each in (off_datum, own, floor.room) if each.area)
    (centre,), (radius,) = circles_within(np.array([area]), 0.2 / view.scale)
    if floor.outline is None:
        # A supertile has deep bays, which the rectangle around it includes.
        centres = floor.centres[floor.centred_in(layout.window(place))]
        centre = min(centres.tolist(), key=lambda each: abs(each - centre), default=centre)
    name = f"Map {layout.maps[place]}" if radius * view.scale > 7 else str(layout.maps[place])
    cell = np.ptp(layout.cell(place), axis=0).min() * view.scale
    view.canvas.tag(name, view.on_paper(centre), min(TEXT, max(cell / 2.5, 1.5)))


def _overview(canvas: Canvas, layout: MapLayout, scale: float, bottom: float) -> None:
    box = layout.floor.box
    left = MARGIN + (WIDTH - np.ptp(box[:, 0]) * scale) / 2
    view = Viewport(canvas, layout.setting, box, complex(left, bottom), scale)
    view.pieces()
    floor = Border(view.scaled(layout.floor.room), 0.02)
    for place in layout.maps:
        low, high = (view.on_paper(complex(*at)) for at in np.clip(layout.cell(place), *box))
        for way in sorted(layout.neighbours(place).keys() & {"right", "up"}):
            start = complex(high.real, low.imag) if way == "right" else complex(low.real, high.imag)
            canvas.overlay("maps", lines_within(dashes(start, high), floor), Pen(INK, 0.3))
    view.datum()
    canvas.tag("S", view.on_paper(layout.setting.start) - 2.6 + 2.8j, TEXT)
    for place in layout.maps:
        _map_label(view, layout, place)
    view.dimensions()
    for end in layout.setting.ends.values():
        if end.corner is not None:
            view.dot("corners", end.corner, DATUM)


def _first_piece(canvas: Canvas, setting: SettingOut, corner: complex) -> None:
    """Draw a close-up of the first piece among its neighbours."""
    area = setting.floor.area(setting.first[0].piece)
    low, high = np.reshape(area.bounds, (2, 2))
    side = 1.9 * (high - low).max()
    box = (low + high) / 2 + np.array([[-0.5], [0.5]]) * side
    view = Viewport(canvas, setting, box, corner, _DETAIL / side)
    view.pieces()
    outline = shapely.get_rings(view.scaled(area))[0]
    canvas.overlay("first", from_lines(outline), Pen(INK, 0.6))
    view.datum()
    for each, name in zip(setting.first, setting.corner_names, strict=True):
        view.label_corner(each, name)
    canvas.draw("frame", rectangle(0, 0, _DETAIL, _DETAIL).moved([corner.real, corner.imag]), THIN)


def _datum_table(setting: SettingOut) -> TextTable:
    floor, rows = setting.floor, []
    for name, end in setting.ends.items():
        beside = "no corner"
        if end.corner is not None:
            step = end.corner - end.at
            word = max(DIRECTIONS, key=lambda word: round((step / DIRECTIONS[word]).real, 6))
            beside = f"{floor.format_mm(abs(step))} {word}"
        rows.append([f"{end.line} {name}", floor.format_mm(end.length), beside])
    return TextTable(["Line", f"From S to the {floor.wall_word}", "From there to a corner"], rows)


def _holes_crossed(setting: SettingOut) -> Iterator[str]:
    mm = setting.floor.format_mm
    for name, end in setting.ends.items():
        if end.holes:
            holes = "a hole" if len(end.holes) == 1 else f"{len(end.holes)} holes"
            span = f"between {mm(end.holes[0][0])} and {mm(end.holes[-1][1])} from S"
            yield f"Going {name}, {end.line} crosses {holes} {span}."


def _steps(setting: SettingOut) -> tuple[list[str], list[str]]:
    """The steps of setting out: those before the table of datum lines, and those after it."""
    floor, pieces = setting.floor, setting.floor.pieces
    piece = setting.first[0].piece
    number = pieces.numbers[piece]
    what = f"piece {number}" if number else f"a whole {pieces.shape.names[pieces.form[piece]]}"
    if pieces.materials:
        what += f" ({pieces.materials[pieces.tile_colours.number[piece]].label})"
    places = [
        "corner S on the start"
        if name == "S"
        else "corner {} at {} and {} from S".format(name, *setting.offsets(corner.at, finer=1))
        for corner, name in zip(setting.first, setting.corner_names, strict=True)
    ]
    inset = setting.start - complex(*floor.box[0])
    diagonal = floor.format_mm(abs(setting.ends["right"].at - setting.ends["up"].at))
    before = [
        f"1. Mark the start, S: {floor.format_mm(inset.real)} from the far left of the design, and "
        f"{floor.format_mm(inset.imag)} from its bottom. Through it, strike line X across and "
        "line Y up and down:"
    ]
    after = [
        *_holes_crossed(setting),
        f"2. Check that they are square: the right end of X is {diagonal} from the top end of Y.",
        f"3. Lay {what} as in the picture, with {places[0]}, and {places[1]}.",
        "4. Work outwards, and measure each map's checks as you reach them. A check is a corner "
        "of the piece on which its letter stands.",
    ]
    return before, after


def overview_and_steps(layout: MapLayout) -> Block:
    floor, room = layout.floor, WIDTH - _DETAIL - 5
    sides = np.ptp(floor.box, axis=0)
    scale = float(min([WIDTH, _OVERVIEW if len(layout.maps) > 1 else _SMALL_OVERVIEW] / sides))
    overview = sides[1] * scale + 5
    before, after = (_wrapped(each, room) for each in _steps(layout.setting))
    table = (len(DIRECTIONS) + 1) * ROW_HEIGHT + 3
    steps = max(_DETAIL, len(before + after) * _LEADING + table)

    def draw(canvas: Canvas, top: float, _: range) -> None:
        size = " x ".join(f"{side:.6g}" for side in sides.round(floor.decimals).tolist())
        canvas.text(f"Laying plan: {size} mm", complex(MARGIN, top - 5), 6)
        stock = "Stock: {:.6g} x {:.6g} mm.".format(*floor.stock.given_size)
        count = f"Pieces to lay: {len(floor.pieces.in_place)}."
        _write(canvas, [f"{count} {stock} Distances are in mm."], top - 7)
        top -= _TITLE + overview
        _overview(canvas, layout, scale, top + 5)
        canvas.heading("Setting out", top)
        top -= HEADING
        _first_piece(canvas, layout.setting, complex(MARGIN + WIDTH - _DETAIL, top - _DETAIL))
        top = _write(canvas, before, top)
        _datum_table(layout.setting).draw(canvas, complex(MARGIN + 4, top - 1), room - 4)
        _write(canvas, after, top - table)

    return Block(draw, _TITLE + overview + HEADING + steps)


def _diameter(area: Geometry) -> float:
    corners = as_points(shapely.get_coordinates(area.convex_hull))
    return float(abs(corners[:, None] - corners).max())


def _facts(floor: LaidFloor) -> list[str]:
    pieces, shape = floor.pieces, floor.pieces.shape
    edges = " and ".join(f"{shape.edge * each:.6g}" for each in sorted(set(shape.tiling.lengths)))
    joint = f"The joint is {floor.rules.grout:g} mm." if floor.rules.grout else "There is no joint."
    sizes = [
        f"A {name} is cut {floor.format_mm(_diameter(area), finer=1)} mm across."
        for name, area in zip(shape.names, pieces.forms, strict=False)
    ]
    facts = [" ".join([*sizes, joint, f"The pattern's edges are {edges} mm."])]
    alike = "material and shape" if len(shape.names) > 1 else "material"
    sides = "Lay every piece good side up, as all the maps show it."
    same = pieces.alike and not floor.stock.grain
    facts.append(f"Whole tiles of one {alike} are alike. {sides}" if same else sides)
    if floor.stock.grain:
        facts.append(
            f"Grain that runs along the sheets' {floor.stock.given_size[0]:.6g} mm side will run "
            "along line X, and grain across it along Y. Whole tiles are cut in several directions, "
            "so for each place take one whose grain then runs the right way."
        )
    if floor.from_back:
        facts.append(
            "The sheets are cut from behind, so any numbers or other marks are on the back."
        )
    if pieces.numbers.any() and not floor.marked:
        sign = "its shape" if pieces.alike else "its part of the picture"
        facts.append(f"The pieces bear no numbers: find each on its sheet by {sign}.")
    if pieces.spare.any():
        facts.append("Spares have no place on the maps.")
    if floor.outline is None:
        facts.append("The design has no walls, so its edge is the rectangle around it.")
    return facts


def tile_facts(floor: LaidFloor) -> Block:
    """The tiles' sizes and how to handle them, beside a picture of each shape."""
    names = floor.pieces.shape.names
    left = MARGIN + WIDTH - len(names) * (_TILE + 4)
    lines = _wrapped(_facts(floor), left - MARGIN - 3)
    forms = floor.pieces.forms[: len(names)]

    def draw(canvas: Canvas, top: float, _: range) -> None:
        canvas.heading("Tiles", top)
        _write(canvas, lines, top - HEADING)
        boxes = shapely.bounds(forms).reshape(-1, 2, 2)
        scale = _TILE / np.ptp(boxes, axis=1).max()
        for kind, name in enumerate(names):
            x, y = left + (kind + 0.5) * (_TILE + 4), top - _TILE / 2
            outline = from_polygons(forms[kind : kind + 1]).moved(-boxes[kind].mean(axis=0))
            outline = outline.transformed(np.eye(2) * scale).moved([x, y])
            canvas.draw("shapes", outline, Pen(INK, 0.2, PLAIN))
            canvas.centred(f"{RARER_MARK} {name}" if kind else name, complex(x, top - _TILE - 2))

    return Block(draw, max(_TILE + 4, HEADING + len(lines) * _LEADING))
