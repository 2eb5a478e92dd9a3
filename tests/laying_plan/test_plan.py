"""The laying plan, read as a tiler would read it, against the design's own drawing."""

import re
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
import shapely
from PIL import Image

from tests.support.drawings import svg
from tests.support.pieces import outlines, signature
from tests.support.readers import read_pdf
from tile_export import export, render
from tile_export.api.pipeline import Run
from tile_export.laying_plan.canvas import A4, Canvas, text_length
from tile_export.laying_plan.cover import overview_and_steps
from tile_export.laying_plan.floor import LaidFloor
from tile_export.laying_plan.map_layout import MapLayout
from tile_export.laying_plan.reference_grid import ReferenceGrid
from tile_export.laying_plan.setting_out import SettingOut
from tile_export.laying_plan.viewport import Viewport
from tile_export.nesting.stock import Stock
from tile_export.options.request import Request

FLOOR = {"clip": "3x2m", "tile_width": "150mm", "grout": "3mm", "color": "map"}
WAYS = {"left": -1, "right": 1, "down": -1j, "up": 1j}
NUMBER, STEP = r"(\d[\d.]*\d|\d)", r"([\d.]+) (left|right|down|up)"
ROOMS = {
    "L": shapely.Polygon([(0, 0), (2400, 0), (2300, 700), (700, 700), (700, 2200), (0, 2200)]),
    "column": shapely.box(0, 0, 1200, 900) - shapely.box(450, 300, 750, 600),
    "ring": shapely.Point(600, 600).buffer(600) - shapely.Point(600, 600).buffer(250),
    "drains": shapely.Polygon([(0, 0), (1800, 0), (1800, 900), (900, 900), (900, 1600), (0, 1600)])
    - shapely.box(1400, 60, 1460, 840)
    - shapely.box(60, 1200, 840, 1260),
    "two rooms": shapely.box(0, 0, 500, 500) | shapely.box(900, 100, 1700, 800),
}


def drawing_of(room):
    rings = shapely.get_rings(shapely.get_parts(room))
    _, _, width, height = room.bounds
    data = " ".join(f"M{' '.join(f'{x},{height - y}' for x, y in r.coords)}Z" for r in rings)
    size = f'width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}"'
    return svg(f'<path fill-rule="evenodd" d="{data}"/>', size)


def point(at):
    return shapely.Point(at.real, at.imag)


def steps(text):
    return [float(length) * WAYS[way] for length, way in re.findall(STEP, text)]


class Plan:
    def __init__(self, stock="900x700", **options):
        self.report = export(output="floor.dxf", stock=stock, **options)
        self.path = self.report.files[-1]
        self.pages = list(pypdfium2.PdfDocument(self.path.read_bytes()))
        self.texts = [" ".join(page.get_textpage().get_text_range().split()) for page in self.pages]
        self.maps = [n for n, text in enumerate(self.texts) if re.search(r"Map \d+ of", text)]
        self.front = " ".join(self.texts[: self.maps[0]])

    def words(self, page):
        """Each label, with its middle and its height in mm."""
        text = self.pages[page].get_textpage()
        for each in self.pages[page].get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT], textpage=text):
            left, bottom, right, top = np.array(each.get_bounds()) * 25.4 / 72
            yield each.extract().strip(), complex(left + right, bottom + top) / 2, top - bottom

    def lines(self, page, layer):
        return [each.points @ [1, 1j] for each in read_pdf(self.path, page) if each.layer == layer]

    def checks(self, page):
        return re.findall(
            rf"\b[a-d] (\S+ \w+ \S+ \w+) {NUMBER} (\S+ \w+ \S+ \w+)", self.texts[page]
        )

    def start(self, room):
        found = re.search(rf"S: {NUMBER} from the far left.*? and {NUMBER} from", self.front)
        return complex(*room.bounds[:2]) + complex(*map(float, found.groups()))

    def to_floor(self, page, start):
        """From the paper to the floor, by a map's scale and its first check."""
        scale = re.search(rf"Scale {NUMBER}:{NUMBER}", self.texts[page])
        dot, first = self.lines(page, "checks")[-len(self.checks(page))], self.checks(page)[0]
        middle = complex(dot.real.min() + dot.real.max(), dot.imag.min() + dot.imag.max()) / 2
        ratio = float(scale[2]) / float(scale[1])
        return lambda at: (at - middle) * ratio + start + sum(steps(first[0]))


def planned(room, **options):
    """The plan, the pieces in their places as a drawing of their own has them, and the room."""
    design = (
        {"tile_width": 150, "grout": 3} | ({"clip": drawing_of(room)} if room else {}) | options
    )
    good_side = {key: value for key, value in design.items() if key != "from_back"}
    pieces = outlines(export(output="design.dxf", **good_side).files[0])[0]
    return Plan(**design), pieces, room or shapely.box(*shapely.total_bounds(pieces))


def assert_reaches_wall(room, start, step):
    """To within the rounding, and without crossing another wall. A hole is no wall."""
    room = shapely.multipolygons(
        shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(room)))
    )
    assert room.boundary.distance(point(start + step)) < 1.3
    assert room.buffer(1.3).covers(shapely.LineString([point(start), point(start + step)]))


@pytest.mark.parametrize(
    ("room", "options"),
    [
        ("L", {"from_back": True}),
        ("column", {"specter": True, "rotate": 20}),
        ("drains", {}),
        ("ring", {"tiling": "hat", "mirror": True}),
        ("two rooms", {"border": "whole", "margin": 10}),
        (None, {"n": 2}),
    ],
)
@pytest.mark.slow
def test_every_distance_is_true(room, options):
    plan, pieces, room = planned(ROOMS.get(room), **options)
    corners = shapely.multipoints(shapely.get_coordinates(pieces))
    start = plan.start(room)
    assert room.buffer(-100).contains(point(start)) and corners.distance(point(start)) < 0.8
    ends = {}
    for way, length, rest in re.findall(rf"[XY] ({'|'.join(WAYS)}) {NUMBER} (\S+ \w+)", plan.front):
        assert_reaches_wall(room, start, step := float(length) * WAYS[way])
        ends[way] = start + step
        walls = shapely.get_coordinates(room) @ [1, 1j] - ends[way]
        for beside in steps(rest):
            assert abs(abs(walls[(walls / beside).real > 0]) - abs(beside)).min() < 1.5
    assert list(ends) == list(WAYS)
    diagonal = re.search(rf"right end of X is {NUMBER}", plan.front)[1]
    assert float(diagonal) == pytest.approx(abs(ends["right"] - ends["up"]), abs=1.3)
    other = start + sum(steps(re.search(r"corner T at (.*?) from S", plan.front)[1]))
    assert (
        shapely.dwithin(pieces, point(start), 0.8) & shapely.dwithin(pieces, point(other), 0.9)
    ).any()
    for page in plan.maps:
        assert len(plan.checks(page)) == 4
        for offsets, direct, walls in plan.checks(page):
            at = start + sum(steps(offsets))
            assert corners.distance(point(at)) < 1.5
            assert float(direct) == pytest.approx(abs(at - start), abs=1.3)
            for step in steps(walls):
                assert_reaches_wall(room, at, step)


@pytest.mark.slow
def test_the_plan_says_where_a_datum_line_crosses_a_drain():
    room = ROOMS["drains"]
    plan = Plan(clip=drawing_of(room), tile_width=150)
    start = plan.start(room)
    found = re.findall(rf"Going (\w+), . crosses a hole between {NUMBER} and {NUMBER}", plan.front)
    assert [way for way, *_ in found] == ["right", "up"]
    wanted = np.array([[1400, 1460], [1200, 1260]]) - [[start.real], [start.imag]]
    assert np.array([span for _, *span in found], dtype=float) == pytest.approx(wanted, abs=1.1)


@pytest.mark.parametrize("curve", ["straight", "bump"])
@pytest.mark.parametrize("radius", [0.5, 2, 5])
def test_rounded_pieces_are_set_out_by_the_middles_of_two_distant_corners(curve, radius):
    options = {"clip": "500x400", "edge": 30, "grout": 2, "curve": curve, "round": radius}
    laid = Run(Request.read(None, options)).plan.products.arrangement
    floor = LaidFloor(laid.outlines, None, None, laid.rules, Stock((600, 600), 2), {}, False, False)
    first, second = SettingOut(floor).first
    assert abs(first.at - second.at) > 110
    for corner in (first, second):
        # Only at the middle does the bisector lead to the arc's centre.
        centre = point(corner.at + radius * corner.inwards)
        assert floor.area(corner.piece).exterior.distance(centre) == pytest.approx(radius, abs=0.06)


def map_layout(room):
    """Without nesting the pieces, on which it does not depend."""
    options = {"clip": drawing_of(room), "tile_width": 150, "grout": 3}
    laid = Run(Request.read(None, options)).plan.products.arrangement
    outline = laid.design.layout.clip.outline
    stock = Stock((900, 700), 2)
    return MapLayout(LaidFloor(laid.outlines, outline, None, laid.rules, stock, {}, False, False))


@pytest.mark.parametrize("gap", [(500, 500, 2400, 2600), (400, 500, 2000, 2600)], ids=["L", "U"])
def test_the_overview_has_each_maps_label_on_its_own_floor(gap):
    room = shapely.box(0, 0, 2400, 2600) - shapely.box(*gap)
    layout, canvas = map_layout(room), Canvas(A4)
    overview_and_steps(layout).draw(canvas, 290, range(0))
    page = canvas.page()
    walls = next(each for each in page.layers if each.name == "walls")
    low, high = next(walls.batches()).bounds() @ [1, 1j]
    labels = [each for each in page.labels if each.y > low.imag]
    for place, number in layout.maps.items():
        (label,) = (each for each in labels if each.text in (f"Map {number}", str(number)))
        middle = complex(label.x + text_length(label.text, label.height) / 2, label.y + 1)
        assert layout.floor_in(place).contains(point((middle - low) * 2400 / (high - low).real))


def test_a_strip_of_a_few_millimetres_has_no_row_or_column_of_its_own():
    grid = ReferenceGrid(np.array([[-403.0, -260], [204, 603]]), 0j, 1 / 8)
    assert [each.tolist() for each in grid.lines] == [[-200, 0], [-200, 0, 200, 400]]
    corners = np.array([-402 + 602j, -390 + 590j, 203 - 259j])
    assert grid.squares(corners) == [("A", "1"), ("A", "1"), ("C", "5")]


def test_a_strip_that_the_next_map_shows_has_no_map_of_its_own():
    whole = shapely.box(0, 0, 2400, 2600)
    cells = map_layout(whole)
    left, bottom = cells.cell(1 + 1j)[0]
    layout = map_layout(whole - shapely.box(left + 4, bottom + 4, 2400, 2600))
    assert set(cells.maps) - set(layout.maps) == {1 + 1j}
    windows = [shapely.box(*layout.window(place).ravel()) for place in layout.maps]
    centres = layout.floor.centres
    shown = np.array(windows)[layout.map_numbers(centres) - 1]
    assert shapely.contains_xy(shown, centres.real, centres.imag).all()


@pytest.mark.slow
def test_the_maps_show_all_of_the_good_side_to_scale_and_say_where_they_overlap():
    plan, pieces, room = planned(ROOMS["L"], from_back=True, motif="numbers")
    assert "marks are on the back" in plan.front and "bear no numbers" not in plan.front
    start, frames, dashes, shown = plan.start(room), [], [], []
    for page in plan.maps:
        to_floor, text = plan.to_floor(page, start), plan.texts[page]

        def seen(layer, page=page, to_floor=to_floor):
            return [[point(at) for at in to_floor(line)] for line in plan.lines(page, layer)]

        shown += [shapely.make_valid(shapely.Polygon(each)) for each in seen("pieces")]
        frames.append(shapely.Polygon(*seen("frame")))
        dashes.append(shapely.MultiLineString(list(map(shapely.LineString, seen("overlaps")))))
        ruler = plan.lines(page, "ruler")[0]
        long, stated = re.search(rf"{NUMBER} Scale.* the ruler is {NUMBER} mm", text).groups()
        assert abs(ruler[1] - ruler[0]) == pytest.approx(float(stated), abs=0.01)
        assert abs(to_floor(ruler[1]) - to_floor(ruler[0])) == pytest.approx(float(long), abs=0.1)
        side = float(re.search(rf"Squares of {NUMBER}", text)[1])
        for one, other in map(to_floor, plan.lines(page, "grid")):
            squares = (one - start).real if abs((one - other).real) < 1 else (one - start).imag
            assert squares == pytest.approx(round(squares / side) * side, abs=1)
    design, drawn = shapely.union_all(pieces), shapely.union_all(shown)
    assert drawn.buffer(1.5).covers(design) and design.buffer(1.5).covers(drawn)
    assert len(frames) > 1
    for page, frame, own in zip(plan.maps, frames, dashes, strict=True):
        beside = [frames[int(n) - 1] for n in re.findall(r"map (\d+) ", plan.texts[page])]
        assert beside and all((frame & other).area > 0.05 * frame.area for other in beside)
        edges = [other.boundary.buffer(2) for other in beside]
        assert shapely.union_all(edges).covers(own) and all(own.intersects(edges))


@pytest.mark.slow
def test_each_number_is_on_its_piece_in_its_square_and_on_its_sheet():
    plan, pieces, room = planned(ROOMS["column"])
    assert "bear no numbers" in plan.front and "on the back" not in plan.front
    rows = re.findall(r"(\d+) ([A-Z]+)(\d+) (\d+) (\d+\.\d) (\d+)\b", plan.front)
    report = plan.report
    assert [int(row[0]) for row in rows] == [*range(1, report.pieces - report.whole_pieces + 1)]
    (page,) = plan.maps
    to_floor, words = plan.to_floor(page, plan.start(room)), list(plan.words(page))
    frame = plan.lines(page, "frame")[0]
    side = float(re.search(rf"Squares of {NUMBER}", plan.texts[page])[1])
    on_map = {word: to_floor(at) for word, at, _ in words if room.covers(point(to_floor(at)))}
    letters = {word: to_floor(at).real for word, at, _ in words if at.imag > frame.imag.max()}
    figures = {word: to_floor(at).imag for word, at, _ in words if at.real > frame.real.max()}
    for number, letter, figure, _, area, sheet in rows:
        at = on_map[number]
        piece = pieces[shapely.distance(pieces, point(at)).argmin()]
        assert piece.area / 100 == pytest.approx(float(area), abs=0.06)
        assert max(abs(letters[letter] - at.real), abs(figures[figure] - at.imag)) < 0.55 * side
        cut = shapely.area(outlines(Path(f"floor-{sheet}.dxf"))[0])
        assert abs(cut - piece.area).min() < 0.5


@pytest.mark.slow
def test_the_plan_has_each_number_where_it_can_be_read():
    plan = Plan("600x400mm", motif="numbers", **FLOOR)
    report = plan.report
    for colour, use in report.colors.items():
        row = f"{colour} {use.whole} {use.trimmed} {use.whole + use.trimmed}"
        assert re.search(rf"{row} \d\.\d\d {use.sheets}\b", plan.front)
    shown = set()
    for page in plan.maps:
        frame = shapely.Polygon(list(map(point, plan.lines(page, "frame")[0])))
        words = [each for each in plan.words(page) if each[0].isdigit()]
        assert min(height for *_, height in words) >= 2
        shown |= {int(word) for word, at, _ in words if frame.covers(point(at))}
    assert shown == set(range(1, report.pieces - report.whole_pieces + 1))
    across = re.search(rf"A tile is cut {NUMBER} mm across. The joint is 3 mm", plan.front)[1]
    tile = shapely.get_coordinates(outlines(report.files[0])[0][0]) @ [1, 1j]
    assert float(across) == pytest.approx(abs(tile[:, None] - tile).max(), abs=0.06)


@pytest.mark.slow
def test_two_shapes_are_counted_apart_with_their_spares_and_marked_on_the_map():
    design = {"n": 2, "tiling": "hat", "edge": 10, "grout": 1}
    plan, placed = Plan(spares="20%", **design), export(output="design.dxf", **design)
    (common, rare), cut = placed.shapes.values(), list(plan.report.shapes.values())
    assert "Hat Mirrored hat Trimmed Spare hat Spare mirrored hat Pieces" in plan.front
    assert f"Tiles {common} {rare} 0 {cut[0] - common} {cut[1] - rare} {sum(cut)} " in plan.front
    assert f"Pieces to lay: {common + rare}." in plan.front and cut[1] > rare
    (page,), pieces = plan.maps, outlines(placed.files[0])[0]
    assert "* marks a mirrored hat" in plan.texts[page]
    to_floor = plan.to_floor(page, plan.start(shapely.box(*shapely.total_bounds(pieces))))
    stars = shapely.MultiPoint([point(to_floor(at)) for w, at, _ in plan.words(page) if w == "*"])
    hands = np.array([signature(each)[3] > 0 for each in pieces])
    marked = shapely.intersects(pieces, stars)
    assert marked.sum() == rare and len(set(hands[marked])) == len(set(hands[~marked])) == 1
    assert hands[marked][0] != hands[~marked][0]


def test_a_trays_sheet_is_counted_and_all_areas_have_one_precision():
    plan = Plan("320x220", clip="200x300", border="tray", color="mystic")
    assert re.search(r"Tray [\d.]+ 1 Total", plan.front)
    total = re.search(r"Total \d+ 0 (\d+) ([\d.]+) (\d+)", plan.front).groups()
    assert list(map(float, total)) == [plan.report.pieces, 0.06, len(plan.report.files) - 1]
    areas = re.findall(r"\d\.(\d+)", plan.front.partition("Sheets")[2])
    assert len(areas) == 5 and len(set(map(len, areas))) == 1


def test_a_photo_puzzle_has_a_number_on_every_piece():
    Image.new("RGB", (900, 600), "teal").save("photo.png")
    plan = Plan(clip="150x100", picture="photo.png")
    assert plan.report.whole_pieces and "alike" not in plan.front
    wanted = [str(number + 1) for number in range(plan.report.pieces)]
    assert re.findall(r"(\d+) [A-Z]\d+ 1 ", plan.front) == wanted
    assert set(wanted) <= {word for word, *_ in plan.words(plan.maps[0])}


@pytest.mark.slow
def test_names_stay_text_and_on_the_page():
    names = ["chêne (fumé) & <co>", "黒檀", "Łódź", "W" * 40]
    palette = ",".join(map("=".join, zip(names, ("tan", "black", "red", "blue"), strict=True)))
    plan = Plan(clip="A4", color="map", palette=palette, tiling="turtle", edge=6, spares="5%")
    words = [each for page in range(plan.maps[0]) for each in plan.words(page)]
    assert set(names) <= {word for word, *_ in words}
    assert all(9 < at.real < 201 and 5 < at.imag < 290 for _, at, _ in words)


@pytest.mark.parametrize(
    "design", [{"n": 0}, {"clip": "12x12"}, {"clip": "circle:9"}, {"clip": "1500x20"}]
)
def test_the_smallest_and_the_thinnest_floors_have_a_start_inside_them(design):
    plan = Plan("A4", **design)
    lengths = re.findall(rf"[XY] (?:{'|'.join(WAYS)}) {NUMBER}", plan.front)
    assert len(lengths) == 4 and min(map(float, lengths)) > 1


def test_listing_the_pages_draws_none(monkeypatch):
    drawn = []
    monkeypatch.setattr(Viewport, "pieces", lambda view: drawn.append(view))
    run = Run(Request.read(None, {"clip": "800x600", "border": "whole", "stock": "900x700"}))
    views = [each for each in run.views() if each.title.startswith("Plan")]
    assert len(views) > 2 and not drawn
    assert "Map" in {label.text[:3] for label in views[-1].page().labels} and len(drawn) == 1


def test_the_floor_template_has_names_spares_and_no_piece_that_would_snap():
    small = {"template": "floor", "clip": "900x700"}
    report = render(**small).report
    assert report.spares and not any(name.startswith("#") for name in report.colors)
    pieces = outlines(export(stock="none", **small).files[0])[0]
    assert shapely.get_num_geometries(shapely.buffer(pieces, -4.9)).tolist() == [1] * len(pieces)


@pytest.mark.slow
def test_the_plan_says_how_the_grain_runs_and_no_longer_calls_tiles_alike():
    texts = []
    for grain in (False, True):
        plan = render(clip="A5", stock="300x200", grain=grain).to_bytes("pdf", "plan")
        pages = pypdfium2.PdfDocument(plan)
        texts.append(
            " ".join(" ".join(page.get_textpage().get_text_range() for page in pages).split())
        )
    assert [("are alike" in text, "300 mm side" in text) for text in texts] == [
        (True, False),
        (False, True),
    ]
