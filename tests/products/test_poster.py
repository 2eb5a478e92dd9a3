import numpy as np
import pikepdf
import pypdfium2
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from tests.support.readers import POINT, read, read_pdf, render_pdf, render_svg
from tests.support.strategies import sheets
from tile_export.design.colouring import COLOURINGS
from tile_export.design.palettes import PALETTES
from tile_export.tiling.exact import point_keys
from tile_export.tiling.substitution import HAT, PAPER, STRETCHED
from tile_export.tiling.tiles import descend, gather, root


def fills(path):
    return [line for line in read(path) if line.layer.startswith("color")]


def neighbours(lines):
    """The pairs of tiles that share some length of edge."""
    tiles = np.array([line.polygon for line in lines])
    first, second = shapely.STRtree(tiles).query(tiles, "dwithin", distance=1e-3)
    first, second = first[first < second], second[first < second]
    shared = shapely.intersection(
        shapely.buffer(tiles, 1e-3)[first], shapely.boundary(tiles[second])
    )
    touching = shapely.length(shared) > 0.1
    return list(zip(first[touching], second[touching], strict=True))


@given(
    options=sheets(least=40, most=100, curves=["straight"]), n=st.sampled_from([None, 7, 12, 29])
)
def test_map_never_gives_neighbours_one_colour(make, options, n):
    lines = fills(make(color="map", n=n, **options)[0])
    pairs = neighbours(lines)
    assert len(pairs) >= len(lines) - 1
    assert all(lines[a].layer != lines[b].layer for a, b in pairs)
    assert len({line.layer for line in lines}) <= 4


@pytest.mark.parametrize("n", [1, 2, 5, 6])
@pytest.mark.parametrize("rule", [PAPER, STRETCHED, HAT], ids=["paper", "stretched", "hat"])
def test_map_holds_out_to_the_rim_of_a_whole_supertile(n, rule):
    count = rule.counts(n)[0]
    tiles = gather(descend(rule, root(), n), count)
    colours = COLOURINGS["map"].assign(tiles, 6, 0).repeat(14)
    corners = rule.vertices[tiles.turn] + tiles.origin[:, None]
    middles = point_keys((corners + np.roll(corners, 1, axis=1)).reshape(-1, 4))
    order = np.argsort(middles)
    shared = np.diff(middles[order]) == 0
    assert shared.sum() > count
    assert np.diff(colours[order].astype(int))[shared].all()


@pytest.mark.parametrize(("level", "sizes"), [(1, {8, 9}), (2, {62, 71})])
def test_supertile_colours_show_whole_clusters(make, level, sizes):
    lines = fills(make(n=3, edge=10, color="supertile", color_level=level)[0])
    found = set()
    for layer in {line.layer for line in lines}:
        same = shapely.union_all(
            [line.polygon.buffer(0.01) for line in lines if line.layer == layer]
        )
        found |= set(np.round(shapely.area(shapely.get_parts(same)) / lines[0].polygon.area))
    assert found == sizes


def test_orientation_gives_each_turn_its_own_colour(make):
    lines = fills(make("svg", n=3, color="orientation")[0])
    turns = [
        round(np.angle((line.points[1] - line.points[0]) @ [1, 1j], deg=True)) % 360
        for line in lines
    ]
    assert len({(turn, line.fill) for turn, line in zip(turns, lines, strict=True)}) == 12
    assert len({line.fill for line in lines}) == 12


def test_mystic_picks_out_the_pairs_in_the_users_colours(make):
    colours = [
        line.fill for line in fills(make("pdf", n=2, color="mystic", palette="tan, #00F")[0])
    ]
    assert (colours.count("#d2b48c"), colours.count("#0000ff")) == (55, 16)


def test_random_colours_follow_the_seed(make):
    first, again, other = (
        [
            (line.fill, *line.points[0])
            for line in fills(make("svg", n=3, color="random", seed=k)[0])
        ]
        for k in (1, 1, 2)
    )
    assert first == again != other
    assert np.unique([fill for fill, *_ in first], return_counts=True)[1].min() > 559 / 6 * 0.7


def test_palettes_have_six_different_colours_and_grey_is_grey():
    assert len(PALETTES) >= 6 and all(len(set(colours)) == 6 for colours in PALETTES.values())
    assert all(len(set(bytes.fromhex(colour[1:]))) == 1 for colour in PALETTES["grey"])


def test_a_coloured_dxf_has_closed_tiles_on_a_layer_a_colour(make):
    path, report = make(clip="A5", color="map", stroke="none")
    lines = read(path)
    assert all(line.closed for line in lines)
    assert len({line.layer for line in lines}) == 4
    assert sum(line.polygon.area for line in lines) == pytest.approx(148 * 210, rel=1e-5)
    assert "twice" in report.warnings[0]


@pytest.mark.parametrize(
    "options",
    [
        {"clip": "127x101.6", "color": "orientation", "curve": "jigsaw", "mirror": True},
        {"clip": "circle:127", "color": "map", "specter": True, "stroke": "none"},
        {"n": 2, "fit": "127x101.6", "color": "mystic", "keypoints": True},
    ],
)
def test_pdf_svg_and_png_show_the_same_picture(make, cairo, options):
    pdf, svg, png = make("pdf,svg,png", dpi=254, **options)[1].files
    with Image.open(png) as image:
        pictures = [render_svg(cairo, svg, 10), np.array(image.convert("RGB")).astype(int)]
    for picture in pictures:
        differences = abs(render_pdf(pdf, 9.9999) - picture).max(axis=2)
        assert differences.mean() < 2 and (differences > 100).mean() < 2e-3


@pytest.mark.slow
@pytest.mark.parametrize(
    "size",
    [{"clip": "150x150"}, {"clip": "150x150", "border": "whole"}, {"n": 3, "fit": "150x150"}],
)
def test_no_paper_shows_between_tiles(make, cairo, size):
    black = "#000001,#000002,#000003,#000004"
    pdf, svg = make("pdf,svg", specter=True, color="map", palette=black, stroke="none", **size)[
        1
    ].files
    covered = shapely.union_all([line.polygon.buffer(0.02) for line in fills(pdf)])
    for per_mm in (1, 3, 8):
        y, x = (np.indices((150 * per_mm,) * 2) + 0.5) / per_mm
        inside = shapely.contains_xy(covered.buffer(-2 / per_mm), x, 150 - y)
        beyond = ~shapely.contains_xy(covered.buffer(2 / per_mm), x, 150 - y)
        assert inside.mean() > 0.2
        for picture in (render_pdf(pdf, per_mm * 0.99999), render_svg(cairo, svg, per_mm)):
            assert picture[inside].max() <= 6
            assert (picture[beyond] == 255).all()


def boxes(path):
    with pikepdf.open(path) as pdf:
        page = pdf.pages[0]
        return [
            np.array(list(box), dtype=float) * POINT
            for box in (page.MediaBox, page.BleedBox, page.TrimBox)
        ]


def test_bleed_carries_the_same_pattern_past_the_trim(make):
    options = {"clip": "290x290", "color": "map", "specter": True, "stroke": "none"}
    (plain, first), (bled, second) = make("pdf", **options), make("pdf", bleed=8, **options)
    media, bleed, trim = boxes(bled)
    assert media == pytest.approx([0, 0, 306, 306], abs=1e-4) and bleed == pytest.approx(media)
    assert trim == pytest.approx([8, 8, 298, 298], abs=1e-4)
    picture = render_pdf(bled, 1.99999)
    assert picture.min(axis=2).max() < 230
    assert abs(picture[17:-17, 17:-17] - render_pdf(plain, 1.99999)[1:-1, 1:-1]).mean() < 0.5
    assert max(line.polygon.area for line in fills(bled)) < 820
    assert second.n > first.n


def test_crop_marks_lie_outside_the_bleed(make):
    path, _ = make("pdf", clip="A6", color="map", bleed="1/8in", crop_marks=True)
    media, bleed, trim = boxes(path)
    assert trim[2:] - trim[:2] == pytest.approx([105, 148], abs=1e-4)
    assert bleed - trim == pytest.approx([-3.175, -3.175, 3.175, 3.175], abs=1e-4)
    marks = [line.points for line in read(path) if line.layer == "crop-marks"]
    assert len(marks) == 8
    for mark in marks:
        assert shapely.box(*media).contains(line := shapely.LineString(mark))
        assert shapely.box(*bleed).distance(line) > 1
        assert np.isclose(mark, trim.reshape(2, 1, 2), atol=1e-3).all(axis=1).any()


def page_text(path, number):
    document = pypdfium2.PdfDocument(path)
    text = document[number].get_textpage().get_text_range()
    document.close()
    return text


@pytest.mark.parametrize("look", [{"color": "map"}, {"color": "random", "stroke": "none"}, {}])
def test_split_pages_go_back_together_into_the_poster(make, look):
    options = {"clip": "400x300", "edge": 8, "specter": True, **look}
    poster = render_pdf(make("pdf", **options)[0], 1.99999)
    path, report = make("pdf", pages="A4", overlap=12, **options)
    # Landscape needs 2 x 2 pages, and portrait 3 x 2.
    assert report.pages == 5
    assembled = np.zeros_like(poster)
    for number, (row, column) in enumerate(np.ndindex(2, 2)):
        assert f"row {row + 1} of 2, column {column + 1} of 2" in page_text(path, number)
        page = render_pdf(path, 1.99999, number)
        assert page.shape == (420, 594, 3)
        part = assembled[row * 356 :, column * 530 :][:380, :554]
        part[:] = page[20 : 20 + part.shape[0], 20 : 20 + part.shape[1]]
        page[10:-10, 10:-10] = 255
        assert page.min() == 255
    differences = abs(assembled - poster).max(axis=2)
    assert differences.mean() < 2 and (differences > 100).mean() < 1e-3


def test_each_page_holds_only_its_own_tiles(make):
    path, report = make("pdf", clip="A2", color="map", pages="A4")
    assert report.pages == 9
    for number in range(8):
        lines = read_pdf(path, number)
        pattern = np.concatenate([line.points for line in lines if line.layer != "marks"])
        assert (pattern > 9.999).all() and (pattern < [287.001, 200.001]).all()
        assert sum(line.layer == "marks" for line in lines) >= 12

    ruler = next(line for line in read_pdf(path, 8) if line.layer == "marks")
    assert np.ptp(ruler.points, axis=0) == pytest.approx([100, 0])
    assert all(word in page_text(path, 8) for word in ("100 mm", "A1", "D2"))
