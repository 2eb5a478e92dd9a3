"""The sheet is what a browser shows."""

import csv
import io
import math
import re
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from tests.support import checker
from tests.support.drawings import sheet_in, svg
from tests.support.readers import read
from tile_export import RequestError, export
from tile_export.readers.drawing import read_artwork
from tile_export.readers.paint.checks import sheet_warnings
from tile_export.readers.scaling import paint

OUTLINES = Path(__file__).with_name("outlines")
EXPECTED = list(csv.DictReader((OUTLINES / "expected.csv").read_text().splitlines()))
PLATE = '<rect x="20" y="30" width="100" height="60"/>'
DOT = 'cx="50" cy="60" r="10"'
HOLED = 6000 - 100 * math.pi


def lines(body):
    return f'<g fill="none" stroke="black" stroke-width="0.2">{body}</g>'


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_each_kind_of_file_gives_its_sheet(make, row):
    path, report = make(clip=OUTLINES / row["file"], edge=6)
    assert report.page_mm == pytest.approx(
        (float(row["width_mm"]), float(row["height_mm"])), abs=0.1
    )
    cuts = read(path)
    signs = {"frame": 1, "holes": -1}
    area = sum(signs[line.layer] * line.polygon.area for line in cuts if line.layer in signs)
    assert area == pytest.approx(float(row["area_mm2"]), rel=0.005)
    assert any(row["file"] in warning for warning in report.warnings) == bool(row["also"])
    assert checker.cuts_in_freed_parts(cuts) == 0


# fmt: off
DRAWINGS = {
    # What cannot be seen.
    f'{PLATE}<g opacity="0"><circle r="80"/></g>': 6000,
    f'{PLATE}<circle r="80" fill="rgb(0 0 0 / 0%)"/><circle r="70" fill="#0000"/>': 6000,
    f'{PLATE}<circle r="80" color="transparent" fill="currentColor"/>': 6000,
    f'{PLATE}<circle r="80" fill="none" stroke="red" stroke-width="0"/>': 6000,
    f'<g visibility="hidden"><circle r="80"/><g visibility="visible">{PLATE}</g></g>': 6000,
    f'{PLATE}<linearGradient id="g"><stop stop-opacity="0"/></linearGradient>'
    '<circle r="80" fill="url(#g)"/><circle r="70" fill="url(#lost)"/>': 6000,
    f'<style>:root{{--a:none}} circle{{fill:var(--a,red)}}</style>{PLATE}<circle r="80"/>': 6000,
    f'<style>#a{{fill:none}} .a{{fill:red}}</style>{PLATE}<circle id="a" class="a" r="80"/>': 6000,
    f'<style>@media print{{rect{{display:none}}}} @media screen{{circle{{display:none}}}}</style>'
    f'{PLATE}<circle r="80"/>': 6000,
    f'{PLATE}<text opacity="0">a</text><circle systemLanguage="xx" r="80"/>': 6000,
    # Lengths, transforms and viewports.
    '<rect width="50%" height="25%"/>': 5000,
    '<rect style="width:100px;height:60px" rx="10"/>': 5600 + 100 * math.pi,
    '<clipPath id="c"><rect width="200" height="100"/></clipPath><g clip-path="url(#c)">'
    '<rect y="150" width="80" height="20" transform="rotate(180)" transform-origin="center"/></g>':
    1600,
    '<rect x="60" y="60" width="40" height="40"/><rect x="60" y="60" width="40" height="40" '
    'style="transform:rotate(.125turn);transform-box:fill-box;transform-origin:50% 50%"/>':
    1600 * (4 - 2 * 2**0.5),
    '<svg width="50" height="60"><rect width="100" height="100"/></svg>': 3000,
    '<svg width="50" height="60" viewBox="0 0 1 1"><rect width="1" height="1"/></svg>': 2500,
    '<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width=".5" height="1"/></clipPath>'
    f'<g clip-path="url(#c)">{PLATE}</g>': 3000,
    f'<mask id="m"><rect width="200" height="200" fill="#fff"/><circle {DOT}/></mask>'
    f'<g mask="url(#m)">{PLATE}</g>': HOLED,
    # White.
    f'{PLATE}<circle {DOT} fill="white"/><circle cx="170" cy="170" r="9" fill="white"/>': HOLED,
    f'{PLATE}<circle {DOT} fill="white"/><rect x="48" y="35" width="4" height="50"/>': HOLED + 79.5,
    f'<g fill="white" stroke="black">{PLATE}<circle {DOT}/></g>': HOLED,
    f'<g fill="white" stroke="black">{PLATE}<rect x="100" y="40" width="50" height="9"/></g>': 6270,
    f'<g fill="white">{PLATE}</g>': 6000,
    '<rect width="200" height="200" fill="white"/>': 40_000,
    f'<rect width="200" height="200" fill="#fff" stroke="red"/><circle {DOT} fill="#fff"/>':
    34_000 + HOLED,
    f'<rect width="200" height="200"/><circle {DOT} fill="white"/>': 34_000 + HOLED,
    # What is painted over.
    f'<circle {DOT} fill="red"/>{PLATE}': 6000,
    lines(f'<circle {DOT}/><path d="M30 40H90"/>') + PLATE: 6000,
    f'<circle {DOT} fill="red"/><path d="M20 30h30v60h-30z"/><path d="M50 30h70v60h-70z"/>': 6000,
    f'{PLATE}<g fill="white" stroke="black">{PLATE}</g>': 6000,
    # Lines and slips.
    PLATE + lines(f"<circle {DOT}/>"): HOLED,
    f'<g fill="white">{PLATE}</g>' + lines(PLATE): 6000,
    PLATE + lines('<rect x="19" y="29" width="102" height="62" stroke-width="2"/>'): 6000,
    lines('<path d="M19.5 30H120.5M120 29.4V90.3M121 90H19.8M20 29.9V90.5"/>'): 6000,
    lines('<path d="M20 30H120M20 30H120M120 30V90M120 90H20V30.05M40 30H90"/>'): 6000,
    lines('<path d="M20 30H121H120V90H20V30"/>'): 6000,
    lines('<path d="M19.7 30H120V90H20V30.04"/>'): 6000,
    lines(PLATE + '<path d="M40 60A10 10 0 0 0 60 60M40 60A10 10 0 0 1 60 60"/>'): HOLED,
    lines(PLATE + PLATE.replace('x="20"', 'x="20.02"')): 6000,
    '<rect width="50" height="60"/><rect x="50.0001" width="50" height="60"/>': 6000,
}
WARNED = {
    lines(f'{PLATE}<rect x="30" y="40" width="120" height="40"/><circle {DOT}/>'):
    (HOLED + 1200, "crosses the sheet's edge"),
    f'{PLATE}<circle {DOT} fill="red" id="eye"/>': (HOLED, r"circle 'eye'\) at \(50, 60"),
    '<path d="M20 30h100v60h-100z M40 50h20v20h-20z"/>': (5600, "picture shows none"),
    lines(PLATE) + f"<circle {DOT}/>": (HOLED, "picture shows none"),
    lines(PLATE) + f'<circle {DOT} fill="white"/>': (HOLED, "picture shows none"),
    lines(PLATE + '<path id="fold" d="M70 20V100"/>'): (6000, "'fold'.*bounds nothing"),
    f'<circle {DOT}/>{PLATE}': (HOLED, "picture shows none"),
    f'<circle {DOT} fill="red"/><g opacity=".5">{PLATE}</g>': (HOLED, "picture shows none"),
    f'{PLATE}<circle cx="150" cy="150" r="30" fill="white"/>': (6000, "white shapes"),
    f'<rect x="-20" y="-20" width="240" height="240" fill="navy"/><g fill="white">{PLATE}</g>'
    f'<circle {DOT} fill="navy"/>': (HOLED, "backdrop"),
    f'{PLATE}<circle cx="-50" r="20"/>': (6000, "off its page"),
    f'{PLATE}<image href="a.png" width="9" height="9"/>': (6000, "pixels"),
    f'<g clip-path="circle(20%)">{PLATE}</g>': (6000, "not applied"),
    f'<style>@import url(a.css);</style>{PLATE}': (6000, "another file"),
}
# fmt: on


@pytest.mark.parametrize(("body", "area"), DRAWINGS.items(), ids=range(len(DRAWINGS)))
def test_a_drawing_is_read_as_it_shows(body, area):
    sheet, notes = sheet_in(svg(body))
    assert (sheet.area, notes) == (pytest.approx(area, rel=3e-4), "")
    assert sheet.geom_type == "Polygon"


@pytest.mark.parametrize("body", WARNED, ids=range(len(WARNED)))
def test_what_differs_from_the_picture_is_named(body):
    (sheet, notes), (area, cause) = sheet_in(svg(body)), WARNED[body]
    assert sheet.area == pytest.approx(area, rel=3e-4)
    assert re.search(cause, notes)


@pytest.mark.parametrize("hole", ["", f"<circle {DOT}/>"])
@pytest.mark.parametrize("data", ["M20 30H120V90H20V33", "M20 30H120V58M120 61V90H20V33"])
def test_a_gap_is_refused_with_its_place_and_id(data, hole):
    with pytest.raises(
        RequestError, match=r"open outline \(path 'rim'\).* 3 mm apart, at \(\d+, \d+"
    ):
        export(clip=svg(lines(f'<path id="rim" d="{data}"/>{hole}')))


@st.composite
def filled_shapes(draw):
    def numbers(count):
        return [draw(st.integers(10, 190)) for _ in range(count)]

    def subpath():
        steps = draw(st.lists(st.sampled_from(["L", "L", "Q", "C"]), min_size=2, max_size=4))
        counts = {"M": 2, "L": 2, "Q": 4, "C": 6}
        return " ".join(f"{s}{' '.join(map(str, numbers(counts[s])))}" for s in ["M", *steps])

    x, y, a, b = numbers(4)
    shape = draw(st.sampled_from(["path", "path", "rect", "ellipse"]))
    geometry = {
        "path": f'd="{subpath()} {subpath() * draw(st.booleans())}"',
        "rect": f'x="{x / 4}%" y="{y / 2}" width="{a / 2}" height="{b / 4}%"',
        "ellipse": f'cx="{x}" cy="{y}" rx="{a / 3}" ry="{b / 3}"',
    }[shape]
    look = draw(st.sampled_from(["", "", 'fill="#fff"', 'clip-path="url(#c)"', 'opacity="0"']))
    rule = draw(st.sampled_from(["nonzero", "evenodd"]))
    move = draw(st.sampled_from(["", "rotate(20 100 100)", "matrix(-.8 .1 .2 .9 170 0)"]))
    return f'<g transform="{move}"><{shape} {geometry} {look} fill-rule="{rule}"/></g>'


@pytest.mark.slow
@settings(max_examples=60)
@given(shapes=st.lists(filled_shapes(), min_size=1, max_size=4))
def test_random_fills_match_their_rendering(cairo, shapes):
    clip = '<clipPath id="c"><circle cx="100" cy="100" r="70"/></clipPath>'
    path = svg(clip + "".join(shapes) + '<rect x="1" y="1" width="8" height="8"/>')
    painting = paint(read_artwork(path), 1.0, 0.0)
    sheet, cleaned = painting.sheet()
    codes = {each.code for each in (*cleaned, *sheet_warnings(painting, sheet, None))}
    data = cairo.svg2png(
        url=str(path), output_width=400, output_height=400, background_color="#fff"
    )
    picture = np.array(Image.open(io.BytesIO(data)).convert("L"))
    y, x = (np.indices(picture.shape) + 0.5) / 2
    ours = shapely.contains_xy(sheet, x, -y)
    if codes.isdisjoint({"fill-read-as-line", "thin-fill-left-out"}):
        assert (ours & (picture == 255)).sum() <= 2
        assert (~ours & (picture == 0)).sum() <= 2 or "painted-hole" in codes


@pytest.mark.parametrize(("fit", "page"), [("300x300", (300, 180)), ("A4-landscape", (297, 178.2))])
def test_fit_scales_an_outline_in_proportion(fit, page):
    report = export(clip=OUTLINES / "icon.svg", fit=fit, edge=12, dry_run=True)
    assert (report.page_mm, report.edge_mm, report.warnings) == (page, 12, ())
    assert "--fit" in export(clip=OUTLINES / "icon.svg", dry_run=True).warnings[0]


def test_a_fitted_curve_is_true_to_the_tolerance():
    sheet, _ = sheet_in(
        svg('<circle cx="12" cy="12" r="10"/>', 'viewBox="0 0 24 24"'), fit=(900, 600)
    )
    points = shapely.get_coordinates(shapely.segmentize(sheet, 0.5))
    assert abs(np.hypot(*(points - 300).T) - 300).max() <= 0.005


def test_an_inkscape_layer_is_read_alone_even_if_hidden():
    layer = '<g inkscape:groupmode="layer" inkscape:label="{}" style="{}">{}</g>'
    path = svg(
        layer.format("Cut", "display:none", PLATE) + layer.format("Notes", "", "<text>a</text>")
    )
    assert export(clip=path, clip_layer="cut", dry_run=True).page_mm == (100, 60)
    with pytest.raises(RequestError, match=r"no layer 'Cuts'.*'Cut', 'Notes'"):
        export(clip=path, clip_layer="Cuts")
