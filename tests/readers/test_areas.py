"""A drawing's areas, the choice among them, and the warnings about the default."""

import csv
import math
import re
import shlex
from pathlib import Path

import numpy as np
import pytest
import shapely

from tests.support.drawings import dxf, svg
from tests.support.remedies import assert_remedies_work
from tile_export import RequestError
from tile_export.options.remedies import checked_job
from tile_export.options.request import Request
from tile_export.plan.inputs import sheet_of, survey_of
from tile_export.readers.survey import readings

CASES = Path(__file__).with_name("areas")
EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text().splitlines()))


def job(file, **options):
    return checked_job(Request.read(None, {"clip": file, **options}))[0]


def read(file, **options):
    """The sheet's area, and the warnings as one text."""
    sheet, notes = sheet_of(job(file, **options))
    return sheet.polygon(0.005), " ".join(map(str, notes))


def holes(sheet):
    return shapely.get_num_interior_rings(shapely.get_parts(sheet)).sum()


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: f"{row['file']} {row['args']}")
def test_each_kind_of_file_gives_its_sheet(row):
    words = shlex.split(row["args"])
    options = {
        flag[2:].replace("-", "_"): value for flag, value in zip(*[iter(words)] * 2, strict=True)
    }
    sheet, notes = read(CASES / row["file"], **options)
    size = float(row["width_mm"]), float(row["height_mm"])
    assert sheet.bounds == pytest.approx((0, 0, *size), abs=0.1)
    assert sheet.area == pytest.approx(float(row["area_mm2"]), rel=0.005)
    assert holes(sheet) == int(row["holes"])
    if row["also"]:
        assert (row["file"] in notes) == (row["also"] == "warns") and row["says"] in notes


def line(data, more=""):
    return f'<path d="{data}" fill="none" stroke="black" stroke-width="0.1" {more}/>'


def ring(x, y, radius):
    return f'<circle cx="{x}" cy="{y}" r="{radius}" fill="none" stroke="black"/>'


PLATE = line("M20 30H120V90H20Z")
LOOSE = line("M20 30H120M120 30V90M120 90H20M20 90V30")
SLAB = '<rect x="20" y="30" width="100" height="60"/>'
DOT = 100 * math.pi

# fmt: off
# Each drawing's area, its holes, and what is said of it.
DRAWINGS = {
    "a hole where lines close against an outline":
    (PLATE + line("M120 30H170V90H120.05") + ring(145, 60, 10), 9000 - DOT, 1, "^$"),
    "lines that close against a stroked fill":
    ('<rect x="20" y="30" width="100" height="60" stroke="red"/>' + line("M120 40H150V80H120"),
     7200, 0, "^$"),
    "a wall in a hole": (PLATE + ring(50, 60, 10) + line("M40 60H60"), 6000 - DOT, 1, "nothing"),
    "a hole across a wall":
    (LOOSE + line("M70 30V90") + ring(70, 60, 10), 6000 - DOT, 1, "bounds nothing"),
    "a grid of walls":
    (PLATE + line("M22 30V90M118 30V90M20 32H120M20 88H120"), 6000, 0, "nothing"),
    "a grid of score lines":
    (PLATE + line("M60 35V85M80 35V85M30 50H110M30 70H110"), 6000, 0, "left"),
    "a hole with overshoots":
    (PLATE + line("M60 49V71M80 49V71M59 50H81M59 70H81"), 5600, 1, "^$"),
    "a hole with a lead-in": (PLATE + line("M70 60L60 50H80V70H60V50"), 5600, 1, "left out"),
    "a hole with a gap": (PLATE + line("M60 50H80V70H60V51"), 6000, 0, "bounds nothing"),
    "a letter beside it": (PLATE + line("M136 40H130V50H136V47"), 6000, 0, "bounds nothing"),
    "corner marks": (PLATE + line("M5 15V5H15M185 5H195V15M195 185V195H185M15 195H5V185"),
                     6000, 0, "bounds nothing"),
    "holes that overlap": (PLATE + line("M40 50h20v20h-20zM50 55h20v10h-20z"), 5500, 1, "^$"),
    "outlines side by side": (PLATE + line("M120 30H170V90H120Z"), 9000, 0, "^$"),
    "a line across a fill's edge": (SLAB + line("M100 40H130V50H100Z"), 6100, 0, "crosses.*area"),
    "a closed wall": (PLATE + line("M60 30H65V90H60Z"), 5700, 0, "splits the sheet.*--clip-area"),
    "walls with a doorway":
    (line("M20 30H60V33H23V87H117V33H80V30H120V90H20Z"), 864, 0, "--clip-gap.*--clip-area"),
    "a crack": (SLAB + '<path d="M120.15 30h50v60h-50z"/>', 9009, 0, "all but touch"),
    "a crack within one path":
    ('<path d="M20 30h50l-.1 30 .1 30h-50zM70 30h50v60h-50z"/>', 6000, 0, "^$"),
    "fills that are apart": (SLAB + '<path d="M120.25 30h50v60h-50z"/>', 9000, 0, "^$"),
    "a slit in one fill":
    ('<path d="M20 30h100v60h-100zM70 35v50h.15v-50z"/>', 5992.5, 1, "^$"),
    "a highlight": (SLAB + '<circle cx="50" cy="60" r="10" fill="#fff6"/>', 6000, 0, "^$"),
    "a highlight in a group":
    (SLAB + '<g opacity=".6"><circle cx="50" cy="60" r="10" fill="#fff" fill-opacity=".6"/></g>',
     6000, 0, "^$"),
    "a highlight that fades":
    ('<linearGradient id="g"><stop stop-color="#fff"/><stop offset="1" stop-color="#fff0"/>'
     f'</linearGradient>{SLAB}<circle cx="50" cy="60" r="10" fill="url(#g)"/>', 6000, 0, "^$"),
    "thick white": (SLAB + '<circle cx="50" cy="60" r="10" fill="#fffa"/>', 6000 - DOT, 1, "^$"),
    "white in a faint drawing":
    (f'<g opacity=".3">{SLAB}<circle cx="50" cy="60" r="10" fill="#fff"/></g>',
     6000 - DOT, 1, "^$"),
    "text placed by its spans":
    (PLATE + '<text><tspan x="40" y="60">a</tspan></text>', 6000, 0, "has text"),
    "text that ends at the edge":
    (PLATE + '<text x="121" y="60" text-anchor="end">a</text>', 6000, 0, "has text"),
    "a label beside it":
    (PLATE + '<text x="20" y="99" font-size="3">a</text>', 6000, 0, "has text"),
    "em within em":
    ('<g style="font:10px serif"><g font-size="200%">'
     '<g><rect width="5em" height="3em"/></g></g></g>',
     6000, 0, "^$"),
}
# fmt: on


@pytest.mark.parametrize("name", DRAWINGS)
def test_a_drawing_gives_its_own_sheet(name):
    body, area, count, said = DRAWINGS[name]
    sheet, notes = read(svg(body))
    assert (sheet.area, holes(sheet)) == (pytest.approx(area, rel=3e-4), count)
    assert re.search(said, notes)


@pytest.mark.parametrize(
    ("body", "gap"),
    [
        (line("M20 30H120V90H20V30.5") + line("M40 60h20m.2 0h20"), "ends are 0.5 mm apart"),
        (PLATE + line("M120 30H170V90H120.4"), "stops 0.4 mm short"),
    ],
)
def test_the_gap_that_is_named_is_the_one_to_bridge(body, gap):
    path = svg(body)
    refusal = assert_remedies_work({"clip": path}, "open-outline")
    width = refusal.remedies[0].changes["clip_gap"].mm
    assert gap in str(refusal) and f"{width} mm" in gap
    assert read(path, clip_gap=width)[0].area > 5999
    with pytest.raises(RequestError, match=gap):
        read(path, clip_gap=0.9 * width)


def test_an_area_can_be_chosen_in_a_drawing_that_is_refused():
    path = svg(PLATE + line("M10 10H190V190H10V15") + '<text x="9" y="199">Title</text>')
    sheet, notes = read(path, clip_area=1)
    assert sheet.area == 6000 and "5 mm apart" in notes and "text" in notes
    found = survey_of(job(path))
    assert [(each.outline.area, each.default) for each in found.areas] == [(6000, False)]
    assert found.in_doubt


# A room of 100 x 60 within walls 5 thick, whose doorways are at most 20 wide.
ROOMS = {
    "filled": '<path d="M15 25H60V30H20V90H120V30H80V25H125V95H15Z"/>',
    "by a corner": line("M15 25H100V30H20V90H120V25H125V95H15Z"),
    "without jambs": line("M60 25H15V95H125V25H80M60 30H20V90H120V30H80"),
    "two doorways": line("M15 25H60V30H20V90H50V95H15ZM80 25H125V95H65V90H120V30H80Z"),
    "a thicker wall": line("M15 20H60V30H20V90H120V30H80V25H125V95H15Z"),
    "round jambs": line("M15 25H60a2 2 0 0 1 0 5H20V90H120V30H78a2 2 0 0 1 0-5H125V95H15Z"),
    "on a floor": SLAB.replace("/>", ' fill="tan"/>')
    + '<path d="M15 25H60V30H20V90H120V30H80V25H125V95H15Z"/>',
    "one line": line("M60 30H20V90H120V30H80"),
    "one line, by a corner": line("M100 30H20V90H120V10"),
}


@pytest.mark.parametrize("turn", [0, 31])
@pytest.mark.parametrize("name", ROOMS)
def test_a_doorway_becomes_wall(name, turn):
    path = svg(f'<g transform="translate(50) rotate({turn})">{ROOMS[name]}</g>')
    floor, _ = read(path, clip_gap=20, clip_area=1)
    assert (floor.area, floor.length) == pytest.approx((6000, 320), rel=1e-3)


def test_a_doorway_in_a_round_wall():
    path = svg(line("M108 160A60 60 0 1 0 92 160L92 155A55 55 0 1 1 108 155Z"))
    floor, _ = read(path, clip_gap=20, clip_area=1)
    assert floor.area == pytest.approx(math.pi * 55**2, rel=2e-3)


def test_a_gap_joins_slabs_and_leaves_their_holes_and_notches():
    body = '<path d="M20 30h50v60h-20v-9h-2v9h-28zM40 50v2h2v-2z"/><path d="M72 30h48v60h-48z"/>'
    sheet, _ = read(svg(body), clip_gap=3)
    assert (sheet.geom_type, sheet.bounds) == ("Polygon", (0, 0, 100, 60))
    assert sheet.area == pytest.approx(6000 - 18 - 4, abs=0.01)


def test_a_gap_leaves_narrow_rooms_and_pillars_alone():
    """A corridor 18 wide, whose door is wider than that, opens into a room with a pillar."""
    walls = line("M0 0H123V70H0Z") + line("M5 5H23V25H28V5H118V65H28V44H23V65H5Z")
    found = survey_of(job(svg(walls + line("M100 20h5v15h-5z")), clip_gap=20))
    sizes = [each.outline.area for each in found.areas]
    assert sizes == pytest.approx([5325, 2130, 1080, 75], rel=1e-4)
    assert [each.default for each in found.areas] == [False, True, False, True]


def test_a_loose_end_that_runs_beside_a_line_is_joined_to_it():
    sheet, _ = read(svg(line("M20 30H120V90H20V30.5H60")), clip_gap=1)
    assert sheet.area == pytest.approx(6000)


def test_a_gap_is_measured_on_the_sheet():
    path = svg(ROOMS["filled"])
    floor, _ = read(path, fit="1000x1000", clip_gap=200, clip_area=1)
    assert floor.bounds == pytest.approx((0, 0, 1000, 600))
    assert read(path, clip_units="cm", clip_gap="20cm", clip_area=1)[0].area == pytest.approx(6e5)


def test_equal_areas_are_numbered_in_reading_order():
    centres = [(50, 20), (20, 50), (20, 20), (50, 50)]
    turned = [f'<g transform="rotate({x + y} {x} {y})">{ring(x, y, 10)}</g>' for x, y in centres]
    found = survey_of(job(svg("".join(turned))))
    places = [each.outline.centroid.coords[0] for each in found.areas]
    assert np.round(places).tolist() == [[10, 40], [40, 40], [10, 10], [40, 10]]


def test_an_edge_that_is_painted_over_divides_nothing():
    path = svg(SLAB + '<rect x="100" y="40" width="50" height="40" fill="red"/>')
    assert [each.outline.area for each in survey_of(job(path)).areas] == [5200, 2000]


def test_regions_with_a_crack_between_them_are_united():
    sheet, notes = read(CASES / "crack.svg", clip_area="1,2")
    assert (sheet.area, holes(sheet), notes) == (pytest.approx(24_000), 0, "")


def test_a_number_past_the_last_lists_the_areas():
    with pytest.raises(RequestError, match=r"no area 4.*1 is 2,400 x 2,000 mm.*3 is 100 x 100 mm"):
        read(CASES / "room.dxf", clip_area="1,4")


def test_a_chosen_area_is_true_to_a_fine_tolerance():
    sheet, _ = sheet_of(job(CASES / "room.dxf", clip_area=3))
    points = shapely.get_coordinates(shapely.segmentize(sheet.polygon(0.001), 0.1))
    assert abs(np.hypot(*(points - 50).T) - 50).max() <= 0.001


@pytest.mark.parametrize(
    ("options", "width", "unlikely"),
    [({}, 5.292, True), ({"fit": "10x10"}, 10, False), ({"clip_units": "mm"}, 20, False),
     ({"clip_units": "px"}, 5.292, False)],
)  # fmt: skip
def test_an_icon_is_unlikely_unless_its_size_is_given(options, width, unlikely):
    path = svg('<rect width="20" height="12"/>', 'viewBox="0 0 24 24"')
    sheet, notes = sheet_of(job(path, **options))
    assert sheet.width == pytest.approx(width, abs=1e-3)
    assert bool(re.match(r"5.292 x 3.175 mm.*svg.*--fit", str(sheet.unlikely))) == unlikely
    found = survey_of(job(path, **options))
    assert {bool(notes), found.size_unlikely, found.size_unknown} == {unlikely}


@pytest.mark.parametrize(("units", "unlikely"), [(1, True), (22, True), (5, False)])
def test_a_huge_sheet_is_unlikely_only_in_inches(units, unlikely):
    sheet, notes = sheet_of(job(dxf(lambda space: space.add_circle((0, 0), 150), units=units)))
    assert bool(sheet.unlikely) == ("--clip-units" in " ".join(map(str, notes))) == unlikely


def test_a_unit_overrules_a_page():
    path = svg(SLAB, 'width="10in" height="10in" viewBox="5 5 200 200"')
    sheet, notes = read(path, clip_units="cm")
    assert (sheet.bounds, notes) == (pytest.approx((0, 0, 1000, 600)), "")


def test_a_survey_of_a_room():
    found = survey_of(job(CASES / "room.dxf"))
    assert (found.width, found.height, found.layers) == (2600, 2200, ("Drain", "Floor", "Walls"))
    assert (found.in_doubt, found.size_unknown, found.size_unlikely) == (True, False, False)
    assert found.areas[0].outline.bounds == (100, 100, 2500, 2100)
    assert [each.default for each in found.areas] == [False, True, True]
    assert not survey_of(job(CASES / "room.dxf", clip_layer="Floor")).in_doubt


@pytest.mark.parametrize(
    ("body", "allowed"),
    [
        (PLATE, {"sheet"}),
        (line("M0 50C30 50 20 10 50 10S70 50 100 50"), {"curve"}),
        (ROOMS["one line"], {"sheet", "curve"}),
        (line("M0 0H50M0 90H50"), set()),
        ("<", set()),
    ],
)
def test_the_readings_that_a_file_allows(body, allowed):
    assert readings(svg(body).read_bytes()) == allowed
