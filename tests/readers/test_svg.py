"""Edge curves and sheets from users' SVG files."""

import re

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import checker
from tests.support.drawings import svg
from tests.support.judge import assert_divides, assert_good_route, assert_tray
from tests.support.readers import read, render_pdf, render_svg
from tile_export import RequestError, export, list_templates

EDGE = '<path d="M10 50 C20 50 25 30 40 30 L60 45 Q70 50 110 50"/>'
# An L, 120 x 100 mm, with a round hole.
PLATE = '<path d="M0 0H60V40H120V100H0Z"/><circle cx="30" cy="70" r="12"/>'


def test_a_curve_is_laid_as_it_was_drawn(make):
    tile = read(make("svg", n=0, color="map", curve=svg('<path d="M0 0 L3 -2 L10 0"/>'))[0])[0]
    # The tile's first edge runs up the page, so above the drawn line is to its left.
    assert tile.points[1:3] - tile.points[0] == pytest.approx(
        np.array([[-2, 3], [0, 10]]), abs=1e-3
    )


@pytest.mark.parametrize(
    "body",
    [
        '<path d="m10,50c10,0 15,-20 30,-20l20,15q10,5 50,5"/>',
        f'<g transform="translate(300 -7) rotate(137)"><g transform="scale(.03)">{EDGE}</g></g>',
        f'<defs><g id="e">{EDGE}</g></defs><use xlink:href="#e" x="9"/>',
        f'<style>.off{{display:none}}</style><circle class="off" r="5"/>{EDGE}<text> </text>',
        f'<g style="display:none"><text>guide</text></g><image href="photo.png"/>{EDGE}',
        f'<rect width="200" height="200" fill="white"/>{EDGE}',
        f'<marker id="m"><path d="M0 0h1"/></marker>{EDGE}',
    ],
)
def test_the_same_edge_saved_another_way(make, body):
    plain, other = (read(make(n=1, curve=svg(each))[0]) for each in (EDGE, body))
    assert checker.distance_apart(plain, other) < 1e-3


def test_the_example_edge_works(make):
    example = list_templates()["lightburn"].with_name("edge-curve.svg")
    lines = read(make(clip="A5", curve=example, min_piece=0)[0])
    assert len(assert_divides(lines, shapely.box(0, 0, 148, 210), 10, curved=True)) > 10


def test_too_deep_an_own_curve_names_a_depth_that_works(make):
    spike = svg('<polyline points="0,0 5,-30 10,0"/>')
    with pytest.raises(RequestError, match="cross itself") as refusal:
        export(n=1, curve=spike)
    depth = re.search(r"--depth (\d\.\d+)", str(refusal.value))[1]
    assert len(checker.pieces(read(make(n=1, curve=spike, depth=depth)[0]))) == 9


def scaled(factor):
    return f'<g transform="scale({factor})">{PLATE}</g>'


ILLUSTRATOR = """<?xml version="1.0" encoding="utf-8"?>
<!-- Generator: Adobe Illustrator 16.0.0, SVG Export Plug-In -->
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY st0 "fill:none;">]>
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "saved",
    [
        {"body": '<path d="m50 9h60v40h60v60h-120zm18 70a12 12 0 1 0 24 0a12 12 0 1 0-24 0z"/>'},
        {
            "body": '<polygon points="0,0 60,0 60,40 120,40 120,100 0,100"/>'
            '<ellipse cx="30" cy="70" rx="12" ry="12"/>'
        },
        {
            "body": '<rect width="60" height="100"/><rect x="50" y="40" width="70" height="60"/>'
            '<circle cx="30" cy="70" r="12"/>'
        },
        {"body": PLATE, "size": 'width="20cm" height="30cm" viewBox="-5,-5,200,300"'},
        {"body": PLATE, "size": 'width="10in" viewBox="0 0 254 254"'},
        {"body": scaled(96 / 25.4), "size": 'width="500" height="500"'},
        {"body": scaled(96 / 25.4), "size": 'width="150mm" height="150mm"'},
        {"body": scaled(72 / 25.4), "size": 'width="400pt" height="400pt" viewBox="0 0 400 400"'},
        {
            "body": f'<g style="&st0;">{scaled(72 / 25.4)}</g>',
            "size": 'viewBox="0 0 400 400"',
            "before": ILLUSTRATOR,
        },
        {
            "body": f'<g clip-path="url(#c)"><rect width="200" height="200" fill="white"/>{PLATE}'
            '</g><defs><clipPath id="c"><rect width="200" height="200"/></clipPath></defs>'
        },
        {"body": f'<symbol id="s">{PLATE}</symbol><use href="#s"/>'},
        {"body": PLATE + PLATE},
        {"body": '<rect width="200" height="200" fill="none"/>' + PLATE},
        {"body": PLATE, "encoding": "utf-8-sig"},
        {
            "body": PLATE,
            "encoding": "utf-16",
            "before": '<?xml version="1.0" encoding="UTF-16"?>\r\n',
        },
        {"body": "<title>Größe</title>" + PLATE, "encoding": "cp1252"},
    ],
)
def test_the_same_sheet_saved_another_way(make, saved):
    plain, (path, report) = read(make(clip=svg(PLATE), edge=6)[0]), make(clip=svg(**saved), edge=6)
    assert report.page_mm == pytest.approx((120, 100), abs=1e-4)
    assert checker.distance_apart(plain, read(path)) < 0.006


@pytest.mark.slow
@settings(max_examples=8)
@given(seed=st.integers(0, 999), curve=st.sampled_from(["straight", "jigsaw"]))
def test_a_sheet_with_a_hole_is_cut_safely(make, seed, curve):
    options = {"clip": svg(PLATE), "edge": 4, "seed": seed, "curve": curve}
    lines = read(make(**options)[0])
    outline = shapely.Polygon([(0, 100), (60, 100), (60, 60), (120, 60), (120, 0), (0, 0)])
    sheet = outline.difference(shapely.Point(30, 30).buffer(12, quad_segs=64))
    assert (lines[0].layer, lines[-1].layer) == ("holes", "frame")
    assert lines[-1].polygon.equals(outline)
    assert not checker.merged(lines).intersects(shapely.Point(30, 30).buffer(11.98))
    assert shapely.area(checker.pieces(lines)).min() >= 0.15 * 16 * checker.TILE_AREA - 0.01
    assert_divides(read(make(min_piece=0, **options)[0]), sheet, 4, curve != "straight")
    assert_good_route(lines)
    assert len(checker.pieces(read(make(tabs=0.3, **options)[0]))) == 2
    assert_tray(read(make(border="tray", margin=2, **options)[0]), 4, 2, holes=1)


@pytest.mark.parametrize("options", [{}, {"border": "whole"}, {"border": "tray", "margin": 2}])
def test_an_island_in_a_hole_is_cut_before_the_hole(make, options):
    rings = "".join(f'<circle cx="100" cy="100" r="{r}"/>' for r in (100, 55, 45, 0.4))
    lines = read(make(clip=svg(rings), edge=5, **options)[0])
    assert checker.cuts_in_freed_parts(lines) == 0
    assert checker.merged(checker.tiles_only(lines)).intersects(shapely.Point(100, 100).buffer(30))


@pytest.mark.parametrize("format", ["svg", "pdf"])
def test_fills_leave_a_hole_within_one_tile_empty(make, cairo, format):
    clip = svg('<rect width="30" height="30"/><circle cx="15" cy="15" r="2"/>')
    path, _ = make(format, clip=clip, edge=100, color="map", stroke="none")
    picture = render_pdf(path, 4) if format == "pdf" else render_svg(cairo, path, 4)
    assert picture[60, 60].min() == 255 and picture[30, 30].min() < 230


BOMB = '<g id="g0"><path d="M0 0h1"/></g>' + "".join(
    f'<g id="g{i + 1}">' + f'<use href="#g{i}"/>' * 10 + "</g>" for i in range(9)
)


@pytest.mark.parametrize(
    ("option", "saved", "cause"),
    [
        ("curve", {"body": ""}, "no path"),
        ("curve", {"body": EDGE + EDGE}, "2 paths"),
        ("curve", {"body": '<path d="M0 0h5M6 0h5"/>'}, "2 paths"),
        ("curve", {"body": '<circle r="5"/>'}, "closed"),
        ("curve", {"body": '<path d="M0 0L8 1L5 2L5 -1L10 0"/>'}, "crosses itself at any"),
        ("curve", {"body": '<path d="M0 0' + " l1 1 l1 -1" * 101 + '"/>'}, "200 segments"),
        ("clip", {"body": f'<g fill="none" stroke="red">{EDGE}</g>'}, "open outline"),
        ("clip", {"body": '<rect width="9" height="9" opacity="0"/>'}, "can be seen"),
        ("clip", {"body": PLATE + "<text><tspan>Hello</tspan></text>"}, "text .'Hello'"),
        ("clip", {"body": '<image href="photo.png" width="9" height="9"/>'}, "no path"),
        ("clip", {"body": '<path d="M0 0 L 5 x Z"/>'}, "malformed"),
        ("clip", {"body": "<g>"}, "not valid SVG"),
        ("clip", {"body": '<use href="other.svg#a"/>'}, "not in the file"),
        ("clip", {"body": '<g id="a"><use href="#a"/></g>'}, "nests deeper"),
        ("clip", {"body": "<g>" * 70 + PLATE + "</g>" * 70}, "nests deeper"),
        pytest.param("clip", {"body": BOMB}, "20,000 elements", marks=pytest.mark.slow),
        (
            "clip",
            {"body": '<path id="a" d="M0 0' + " 1 1" * 999 + '"/>' + '<use href="#a"/>' * 40},
            "30,000 segments",
        ),
        (
            "clip",
            {"body": PLATE, "size": 'width="20,5cm" viewBox="0 0 200 200"'},
            "width.*not a size",
        ),
        ("clip", {"body": " " * 5_000_001}, "5,000,000 bytes"),
        (
            "clip",
            {"body": "&x;", "before": '<!DOCTYPE svg [<!ENTITY x SYSTEM "other.txt">]>'},
            "never read",
        ),
        (
            "clip",
            {"body": "&y;", "before": '<!DOCTYPE svg [<!ENTITY x "a"><!ENTITY y "&x;&x;">]>'},
            "never read",
        ),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(option, saved, cause):
    with pytest.raises(RequestError, match=f"--{option}.*{cause}"):
        export(n=2, **{option: svg(**saved)})


def test_an_input_file_is_never_overwritten():
    path = svg(PLATE)
    with pytest.raises(RequestError, match="which this job reads"):
        export(clip=path, output=path)
    assert PLATE in path.read_text()
