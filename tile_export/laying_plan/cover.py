"""The opening of a laying plan: the whole floor, how to set it out, and its tiles."""

import numpy as np
import shapely

from ..design.palettes import PLAIN
from ..geometry.drawing import Pen
from ..geometry.paths import Paths, rectangle
from ..geometry.plane import as_points
from ..geometry.polygons import Geometry, from_polygons
from ..printing.split_pages import MARGIN
from .atlas import Atlas
from .canvas import A4, INK, SMALL, TEXT, THIN, Sketch, dashes, wrapped
from .floor import LaidFloor
from .maps import RARER
from .pagination import Block
from .setting_out import WAYS, SettingOut, line_of
from .tables import PITCH, Columns
from .viewport import DATUM, Scene

WIDTH = A4[0] - 2 * MARGIN
_LEADING, _TITLE, _HEADING = 4.8, 15.0, 7.0
# The greatest height of the overview, and its height where one map shows as much.
_OVERVIEW, _GLIMPSE = 125.0, 70.0
# The sides of the first piece's picture, and of a tile's.
_DETAIL, _TILE = 60.0, 26.0


def _lines(texts: list[str], room: float) -> list[str]:
    return [line for text in texts for line in wrapped(text, TEXT, room)]


def _write(sketch: Sketch, lines: list[str], top: float) -> float:
    """Returns the height at which they end."""
    for line in lines:
        top -= _LEADING
        sketch.text(line, complex(MARGIN, top + 1.4))
    return top


def _overview(sketch: Sketch, atlas: Atlas, scale: float, bottom: float) -> None:
    left = MARGIN + (WIDTH - np.ptp(atlas.box[:, 0]) * scale) / 2
    scene = Scene(sketch, atlas.setting, atlas.box, complex(left, bottom), scale)
    scene.pieces()
    for place, number in atlas.maps.items():
        low, high = (scene.on_paper(complex(*at)) for at in np.clip(atlas.share(place), *atlas.box))
        for way in sorted(atlas.neighbours(place).keys() & {"right", "up"}):
            start = complex(high.real, low.imag) if way == "right" else complex(low.real, high.imag)
            sketch.overlay("maps", dashes(start, high), Pen(INK, 0.3))
        side = min((high - low).real, (high - low).imag)
        name = f"Map {number}" if side > 24 else str(number)
        sketch.tag(name, (low + high) / 2 + (side / 4) * 1j, min(TEXT, max(side / 2.5, 1.5)))
    scene.datum()
    sketch.tag("S", scene.on_paper(atlas.setting.start) - 2.6 + 2.8j, TEXT)
    scene.dimensions()
    for end in atlas.setting.ends.values():
        if end.corner is not None:
            scene.dot("corners", end.corner, DATUM)


def _first_piece(sketch: Sketch, setting: SettingOut, corner: complex) -> None:
    """Among its neighbours."""
    area = setting.floor.area(setting.first[0].piece)
    low, high = np.reshape(area.bounds, (2, 2))
    side = 1.9 * (high - low).max()
    box = (low + high) / 2 + np.array([[-0.5], [0.5]]) * side
    scene = Scene(sketch, setting, box, corner, _DETAIL / side)
    scene.pieces()
    ring = as_points(shapely.get_coordinates(shapely.get_exterior_ring(area)))
    outline = [(at.real, at.imag) for at in map(scene.on_paper, ring)]
    sketch.overlay("first", Paths.lines([outline]), Pen(INK, 0.6))
    scene.datum()
    for each, name in zip(setting.first, setting.names, strict=True):
        scene.point_out(each, name)
    sketch.draw("frame", rectangle(0, 0, _DETAIL, _DETAIL).moved([corner.real, corner.imag]), THIN)


def _ends(setting: SettingOut) -> Columns:
    floor, rows = setting.floor, []
    for name, end in setting.ends.items():
        beside = "no corner"
        if end.corner is not None:
            step = end.corner - end.at
            word = max(WAYS, key=lambda word: round((step / WAYS[word]).real, 6))
            beside = f"{floor.mm(abs(step))} {word}"
        rows.append(
            [f"{line_of(WAYS[name])} {name}", floor.mm(abs(end.at - setting.start)), beside]
        )
    return Columns(["Line", f"From S to the {floor.wall}", "From there to a corner"], rows)


def _steps(atlas: Atlas) -> tuple[list[str], list[str]]:
    """Before the table of the lines' ends, and after it."""
    floor, setting, pieces = atlas.floor, atlas.setting, atlas.floor.pieces
    inset, piece = setting.start - complex(*atlas.box[0]), setting.first[0].piece
    number = pieces.numbers[piece]
    what = f"piece {number}" if number else f"a whole {pieces.shape.names[pieces.form[piece]]}"
    if pieces.materials:
        what += f" ({pieces.materials[pieces.tile_colours.number[piece]].label})"
    places = [
        "corner S on the start"
        if name == "S"
        else "corner {} at {} and {} from S".format(name, *setting.offsets(corner.at, finer=1))
        for corner, name in zip(setting.first, setting.names, strict=True)
    ]
    diagonal = floor.mm(abs(setting.ends["right"].at - setting.ends["up"].at))
    return [
        f"1. Mark the start, S: {floor.mm(inset.real)} from the far left of the design, and "
        f"{floor.mm(inset.imag)} from its bottom. Through it, strike line X across and line Y up "
        "and down:"
    ], [
        f"2. Check that they are square: the right end of X is {diagonal} from the top end of Y.",
        f"3. Lay {what} as in the picture, with {places[0]}, and {places[1]}.",
        "4. Work outwards, and measure each map's checks as you reach them. A check is a corner "
        "of the piece on which its letter stands.",
    ]


def opening(atlas: Atlas) -> Block:
    floor, sides, room = atlas.floor, np.ptp(atlas.box, axis=0), WIDTH - _DETAIL - 5
    scale = float(min([WIDTH, _OVERVIEW if len(atlas.maps) > 1 else _GLIMPSE] / sides))
    overview = sides[1] * scale + 5
    before, after = (_lines(each, room) for each in _steps(atlas))
    table = (len(WAYS) + 1) * PITCH + 3
    steps = max(_DETAIL, len(before + after) * _LEADING + table)

    def draw(sketch: Sketch, top: float, _: range) -> None:
        size = " x ".join(f"{side:.6g}" for side in sides.round(floor.decimals).tolist())
        sketch.text(f"Laying plan: {size} mm", complex(MARGIN, top - 5), 6)
        stock = f"Stock: {floor.stock[0]:.6g} x {floor.stock[1]:.6g} mm."
        count = f"Pieces to lay: {len(floor.pieces.in_place)}."
        _write(sketch, [f"{count} {stock} Distances are in mm."], top - 7)
        top -= _TITLE + overview
        _overview(sketch, atlas, scale, top + 5)
        sketch.text("Setting out", complex(MARGIN, top - 4), 4.2)
        top -= _HEADING
        _first_piece(sketch, atlas.setting, complex(MARGIN + WIDTH - _DETAIL, top - _DETAIL))
        top = _write(sketch, before, top)
        _ends(atlas.setting).draw(sketch, complex(MARGIN + 4, top - 1), room - 4)
        _write(sketch, after, top - table)

    return Block(draw, _TITLE + overview + _HEADING + steps)


def _across(area: Geometry) -> float:
    corners = as_points(shapely.get_coordinates(area.convex_hull))
    return float(abs(corners[:, None] - corners).max())


def _facts(floor: LaidFloor) -> list[str]:
    pieces, shape = floor.pieces, floor.pieces.shape
    edges = " and ".join(f"{shape.edge * each:.4g}" for each in sorted(set(shape.tiling.lengths)))
    joint = f"The joint is {floor.joint:g} mm." if floor.joint else "There is no joint."
    sizes = [
        f"A {name} is cut {floor.mm(_across(area), finer=1)} mm across."
        for name, area in zip(shape.names, pieces.forms, strict=False)
    ]
    facts = [" ".join([*sizes, joint, f"The pattern's edges are {edges} mm."])]
    alike = "material and shape" if len(shape.names) > 1 else "material"
    sides = "Lay every piece good side up, as all the maps show it."
    same = pieces.alike and not floor.grain
    facts.append(f"Whole tiles of one {alike} are alike. {sides}" if same else sides)
    if floor.grain:
        facts.append(
            f"Grain that runs along the sheets' {floor.stock[0]:.6g} mm side will run along "
            "line X, and grain across it along Y. Whole tiles are cut in several directions, so "
            "for each place take one whose grain then runs the right way."
        )
    if floor.from_back:
        facts.append("The sheets are cut from behind, so any numbers are on the back.")
    if pieces.numbers.any() and not floor.marked:
        sign = "its shape" if pieces.alike else "its part of the picture"
        facts.append(f"The pieces bear no numbers: find each on its sheet by {sign}.")
    if pieces.spare.any():
        facts.append("Spares have no place on the maps.")
    if floor.outline is None:
        facts.append("The design has no walls, so its edge is the rectangle around it.")
    return facts


def tiles(floor: LaidFloor) -> Block:
    """Their sizes, and a picture of each shape."""
    names = floor.pieces.shape.names
    left = MARGIN + WIDTH - len(names) * (_TILE + 4)
    lines = _lines(_facts(floor), left - MARGIN - 3)
    forms = floor.pieces.forms[: len(names)]

    def draw(sketch: Sketch, top: float, _: range) -> None:
        sketch.text("Tiles", complex(MARGIN, top - 4), 4.2)
        _write(sketch, lines, top - _HEADING)
        boxes = shapely.bounds(forms).reshape(-1, 2, 2)
        scale = _TILE / np.ptp(boxes, axis=1).max()
        for kind, name in enumerate(names):
            x, y = left + (kind + 0.5) * (_TILE + 4), top - _TILE / 2
            outline = from_polygons(forms[kind : kind + 1]).moved(-boxes[kind].mean(axis=0))
            outline = outline.transformed(np.eye(2) * scale).moved([x, y])
            sketch.draw("shapes", outline, Pen(INK, 0.2, PLAIN))
            sketch.centred(f"{RARER} {name}" if kind else name, complex(x, top - _TILE - 2), SMALL)

    return Block(draw, max(_TILE + 4, _HEADING + len(lines) * _LEADING))
