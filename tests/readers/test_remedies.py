"""What the readers say of a drawing, and that following their advice gives the other reading."""

from pathlib import Path

import pytest
import shapely
from PIL import Image, ImageDraw

from tests.readers.test_areas import CASES, PLATE, SLAB, holes, line, read, ring
from tests.support.drawings import dxf, svg
from tests.support.remedies import assert_remedies_work, followed, message
from tile_export import RequestError, export

# Large tiles keep the jobs quick.
TILES = {"edge": 200, "min_width": 0}
DOT = 314.16


def panel(space):
    """100 x 60, with a square hole on a layer of its own, and three engraved letters L."""
    for layer, points in (
        ("Contour", [(0, 0), (100, 0), (100, 60), (0, 60)]),
        ("Holes", [(80, 10), (90, 10), (90, 20), (80, 20)]),
        *(
            ("Names", [(x, 9), (x + 6, 9), (x + 6, 11), (x + 2, 11), (x + 2, 19), (x, 19)])
            for x in (10, 20, 30)
        ),
    ):
        space.add_lwpolyline(points, close=True, dxfattribs={"layer": layer})


def grid(columns, rows, side, pitch):
    cells = ((10 + pitch * x, 10 + pitch * y) for x in range(columns) for y in range(rows))
    return "".join(f'<rect x="{x}" y="{y}" width="{side}" height="{side}"/>' for x, y in cells)


def drawing(source):
    """A file in CASES, the body of an SVG file, or a function that draws a DXF file."""
    return dxf(source) if callable(source) else svg(source) if "<" in source else CASES / source


# fmt: off
# The code, the drawing, the options, and the sheet's area after the first remedy.
ADVICE = [
    ("negative-sheet", "fill-in-snug-frame.svg", {}, 24_700),
    ("painted-hole", '<path d="M20 30h100v60h-100zM90 50v10h10v-10z"/>'
     '<circle cx="50" cy="60" r="10" fill="red"/>', {}, 5900),
    ("lettering-as-holes", panel, {}, 5900),
    ("doubled-outline", PLATE + ring(50, 60, 10) + ring(50, 60, 9.6), {}, 6000 - DOT),
    ("thin-sheet", "band.svg", {}, 22_736),
    ("line-crosses-edge", "notch-past-edge.svg", {}, 22_800),
    ("line-parts-sheet", PLATE + line("M60 30H65V90H60Z"), {}, 6000),
    ("line-shares-edge", PLATE + line("M20 30H60V70H20Z"), {}, 6000),
    ("room-and-walls", line("M20 30H60V33H23V87H117V33H80V30H120V90H20Z") + line("M60 33H80"),
     {}, 94 * 54),
    ("doorway", line("M20 30H60V33H23V87H117V33H80V30H120V90H20Z"), {}, 94 * 54),
    ("outline-left-out", "open-letter-beside-closed.svg", {}, 21_175),
    ("outline-left-out", PLATE + line("M60 50H80V70H60V51"), {}, 5600),
    ("open-outline", line("M20 30H60M61 30H120V90H80M75 90H20V30"), {}, 6000),
    ("open-outline", line("M20 30H120V90H20V33"), {"fit": "300x300"}, 54_000),
    ("open-outline", "open-building-round-tables.svg", {}, None),
    ("text-not-paths", SLAB + '<text x="20" y="150">Title</text>', {}, 6000),
    ("no-such-area", PLATE + ring(50, 60, 10), {"clip_area": "2,7"}, DOT),
    ("no-such-layer", panel, {"clip_layer": "Kontour,holes"}, 5900),
    ("no-layers", PLATE, {"clip_layer": "Cut"}, 6000),
    ("unlikely-size", "inches-unnamed.dxf", {}, 15_357),
    ("unlikely-size", '<rect width="10" height="6"/>', {}, 54_000),
    ("size-past-limit", PLATE.replace("120", "190"), {"clip_units": "m"}, 300**2 * 60 / 170),
    pytest.param("too-many-outlines", '<path fill-rule="evenodd" d="M0 0H200V200H0Z'
                 + "".join(f"M{x} {y}h2v2h-2z" for x in range(9, 169, 5) for y in range(9, 169, 5))
                 + '"/>', {}, 40_000, marks=pytest.mark.slow),
    pytest.param("too-many-loose-ends", PLATE + line("".join(
                     f"M{x} {y}h1" for x in range(22, 118, 2) for y in range(32, 88, 2))),
                 {"clip_gap": 0.5}, 6000, marks=pytest.mark.slow),
]
# fmt: on


@pytest.mark.parametrize(("code", "source", "options", "area"), ADVICE, ids=range(len(ADVICE)))
def test_each_remedy_works_and_the_first_gives_the_other_reading(code, source, options, area):
    options = {"clip": drawing(source), **TILES, **options}
    first = assert_remedies_work(options, code).remedies[0]
    after = followed(options, first)
    sheet, _ = read(after.pop("clip"), **after)
    if area is None:
        assert (len(sheet.geoms), holes(sheet)) == (2, 3)
    else:
        assert sheet.area == pytest.approx(area, rel=2e-3)


def test_a_refusal_does_not_advise_what_is_refused_too():
    for options in ({}, {"clip_area": "outer"}):
        refusal = message({"clip": svg(line("M20 30H120V90H20V33")), **options}, "open-outline")
        assert [each.texts for each in refusal.remedies] == [{"clip_gap": "3mm"}]


@pytest.mark.parametrize(
    ("source", "code", "says"),
    [
        ("pixels-on-backdrop.svg", "only-a-picture", "pixels.*PNG"),
        ('<rect width="200" height="200"/><image width="9" height="9"/>', "only-a-picture", "PNG"),
        ("region-and-stray-line.dxf", "entity-not-lines", "REGION"),
    ],
)
def test_a_refusal_names_what_could_not_be_read(source, code, says):
    with pytest.raises(RequestError, match=says) as refusal:
        export(clip=drawing(source))
    assert refusal.value.diagnostic.code == code


def test_a_logo_on_a_coloured_page_is_offered_without_it():
    path = svg(f'<rect width="200" height="200" fill="tan"/>{SLAB}')
    remedies = message({"clip": path, **TILES}, "painted-hole").remedies
    assert [read(path, **each.texts)[0].area for each in remedies] == [40_000, 6000]


@pytest.mark.slow
@pytest.mark.parametrize("choice", [{}, {"clip_area": "outer"}])
def test_the_limit_on_outlines_counts_them_after_uniting(choice):
    sheet, notes = read(svg(grid(44, 25, 4, 4)), **choice)
    assert (sheet.area, holes(sheet), notes) == (pytest.approx(17_600), 0, "")


@pytest.mark.parametrize(
    ("corners", "unlikely"),
    [
        ([(0, 0), (157.5, 0), (157.5, 90), (100, 90), (100, 131), (0, 131)], False),
        ([(0, 0), (240, 0), (240, 120), (0, 120)], False),
        ([(0, 0), (200, 0), (200, 120), (0, 120)], True),
        ([(0, 0), (841, 0), (841, 594), (0, 594)], True),
    ],
)
def test_a_room_in_inches_is_likely_and_a_plate_in_mm_is_not(corners, unlikely):
    _, notes = read(dxf(lambda space: space.add_lwpolyline(corners, close=True), units=1))
    assert ("--clip-units mm" in notes) == unlikely


@pytest.fixture
def washer():
    """A picture of a plate of 400 x 200 pixels, with a square hole of 100."""
    draw = ImageDraw.Draw(picture := Image.new("L", (500, 300), 255))
    draw.rectangle((50, 50, 449, 249), 0)
    draw.rectangle((100, 130, 199, 229), 255)
    picture.save("washer.png")
    return Path("washer.png")


def test_a_picture_is_read_like_an_icon(washer):
    sheet, notes = read(washer, fit="200x200")
    assert (sheet.area, notes) == (pytest.approx(17_500, rel=0.01), "")
    assert not sheet.intersects(shapely.Point(50, 15))
    assert read(washer, fit="200x200", clip_area="outer")[0].area == pytest.approx(20_000, rel=0.01)
    assert message({"clip": washer}, "size-guessed").values["size"].width == pytest.approx(
        400 * 25.4 / 96, abs=0.3
    )


@pytest.mark.parametrize("option", ["curve", "motif"])
def test_a_picture_is_no_edge_or_motif_whatever_its_name(washer, option):
    assert "pixels" in str(message({"n": 0, option: washer.rename("a.svg")}, "wrong-kind-of-file"))
