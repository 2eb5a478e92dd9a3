"""Clipped sheets: the right size, fully covered, and every line once."""

import ezdxf
import numpy as np
import pytest
import shapely
from hypothesis import given

from tests.support import checker
from tests.support.checker import TILE_AREA
from tests.support.judge import assert_divides
from tests.support.readers import read
from tests.support.strategies import sheets
from tile_export import RequestError, export


def test_the_defining_command(run, tmp_path):
    assert run("--n 4 --format dxf --clip 300x300mm").exit_code == 0
    (path,) = tmp_path.iterdir()
    document = ezdxf.readfile(path)
    audit = document.audit()
    assert not audit.errors and not audit.fixes
    assert document.dxfversion == "AC1015"
    assert (document.header["$INSUNITS"], document.header["$MEASUREMENT"]) == (4, 1)
    assert (document.header["$EXTMIN"], document.header["$EXTMAX"]) == ((0, 0, 0), (300, 300, 0))

    lines = read(path)
    assert checker.merged(lines).bounds == (0, 0, 300, 300)
    assert [line.layer for line in lines] == ["tiles"] * (len(lines) - 1) + ["frame"]
    assert lines[-1].points.tolist() == [[0, 0], [300, 0], [300, 300], [0, 300], [0, 0]]
    inner = assert_divides(lines, shapely.box(0, 0, 300, 300), edge=4)
    assert len(inner) > 580
    assert checker.hands(inner, edge=4) == {1: len(inner)}


@given(options=sheets())
def test_random_sheets_are_covered_by_tiles_of_one_hand(make, options):
    path, report = make(min_piece=0, **options)
    lines, edge, straight = read(path), options["edge"], options["curve"] == "straight"
    assert checker.merged(lines).bounds == pytest.approx((0, 0, *options["clip"]), abs=1e-9)
    inner = assert_divides(lines, shapely.box(0, 0, *options["clip"]), edge, not straight)
    # A bay of the supertile would show as a piece larger than a tile.
    assert shapely.area(checker.pieces(lines)).max() < 1.002 * TILE_AREA * edge**2
    if straight:
        assert set(checker.hands(inner, edge)) <= {-1 if options["mirror"] else 1}
    elif len(inner):
        assert np.ptp(shapely.length(inner)) < 0.01
    assert report.cut_length_mm == pytest.approx(checker.length(lines), abs=0.1)


@given(options=sheets())
def test_the_finest_tiles_still_cover(make, options):
    path, report = make(**{**options, "edge": None, "n": 2, "color": "map", "format": "dxf"})
    tiles = [line.polygon for line in read(path) if line.layer != "frame"]
    area = np.prod(options["clip"])
    assert sum(tile.area for tile in tiles) == pytest.approx(area, rel=3e-3)
    assert shapely.union_all(tiles).area == pytest.approx(area, rel=3e-3)
    assert report.n == 2


@pytest.mark.parametrize("clip", [(900, 2), (3, 700), (0.5, 0.5), (12, 9)])
@pytest.mark.parametrize("curve", ["straight", "jigsaw"])
def test_strips_and_sheets_smaller_than_a_tile(make, clip, curve):
    lines = read(make(clip=clip, curve=curve, min_piece=0)[0])
    assert_divides(lines, shapely.box(0, 0, *clip), 10, curve != "straight")
    assert checker.cuts_in_freed_parts(lines) == 0


@pytest.mark.parametrize(("n", "square"), [(2, 12.4), (3, 29.4), (4, 78.9), (5, 218)])
@pytest.mark.parametrize("extra", [{}, {"seed": 3}, {"specter": True}])
def test_n_and_clip_give_the_finest_tiles_within_a_tenth(n, square, extra):
    report = export(n=n, clip="300x300mm", format="svg", color="map", dry_run=True, **extra)
    assert 0.98 <= report.edge_mm / (300 / square) <= 1.1


@pytest.mark.slow
@pytest.mark.parametrize("n", [6, 7, 8])
@pytest.mark.parametrize("seed", [None, 1])
def test_the_longest_strip_in_a_large_supertile_is_covered(make, n, seed):
    path, _ = make(n=n, clip=(20_000, 3), seed=seed, color="map", rotate=n)
    area = sum(line.polygon.area for line in read(path) if line.layer != "frame")
    assert area == pytest.approx(20_000 * 3, rel=1e-5)


def test_clip_alone_has_10_mm_edges_and_the_smallest_n():
    report = export(clip="A4", dry_run=True)
    assert (report.edge_mm, report.n, report.page_mm) == (10, 3, (210, 297))
    with pytest.raises(RequestError, match="Use --n 3"):
        export(clip="A4", edge=10, n=2)


@pytest.mark.parametrize("curve", ["straight", "jigsaw"])
def test_both_remedies_for_too_small_an_n_work(curve):
    options = {"clip": "300x200", "curve": curve, "dry_run": True}
    with pytest.raises(RequestError, match=r"Use --n \d, or --edge") as refusal:
        export(n=2, edge=5, **options)
    *_, n, _, _, edge = str(refusal.value).rstrip(".").replace(",", "").split()
    assert export(n=n, edge=5, **options).n == int(n)
    assert export(n=2, edge=edge, **options).n == 2


@pytest.mark.parametrize("n", [5, 20, 30])
@pytest.mark.parametrize("color", [None, "map", "random"])
def test_a_larger_n_gives_the_very_same_sheet(make, n, color):
    small, large = (read(make(n=each, clip="150x150", edge=4, color=color)[0]) for each in (4, n))
    assert [line.layer for line in small] == [line.layer for line in large]
    assert np.array_equal(checker.segments(small), checker.segments(large))


def test_a_large_n_opens_only_the_clusters_near_the_sheet(monkeypatch):
    from tile_export.tiling import tiles

    opened, real = [], tiles.children
    monkeypatch.setattr(
        tiles, "children", lambda *given: opened.append(len(given[1])) or real(*given)
    )
    report = export(n=30, clip="300x300", edge=4, dry_run=True)
    assert 0 < sum(opened) < 4 * report.tiles


@pytest.mark.parametrize("size", [{"n": 4}, {"edge": 6}])
def test_seeds_give_other_parts_and_repeat(make, size):
    files = [make("csv", clip="120x120", seed=seed, **size)[0] for seed in (1, 2, 3, 1)]
    tiles = [
        {row.rsplit(",", 1)[0] for row in file.read_text("utf-8").split("\n")[2:]} for file in files
    ]
    assert tiles[0] == tiles[3]
    assert all(len(tiles[a] & tiles[b]) < 3 for a, b in ((0, 1), (0, 2), (1, 2)))


def test_mirror_and_rotate_move_the_same_patch(make):
    def lines(**options):
        return read(make(clip="100x100", specter=True, min_piece=0, **options)[0])

    for options, matrix in (
        ({"mirror": True}, [[-1, 0], [0, 1]]),
        ({"rotate": 90}, [[0, 1], [-1, 0]]),
    ):
        moved = lines()
        for line in moved:
            line.points = (line.points - 50) @ matrix + 50
        assert checker.distance_apart(moved, lines(**options)) < 1e-3


def test_margin_keeps_the_pattern_inside_the_page(make):
    path, report = make(clip="120x90", margin="1cm")
    assert report.page_mm == (120, 90)
    assert checker.merged(read(path)).bounds == (10, 10, 110, 80)


def test_no_frame_leaves_out_the_frame_alone(make):
    framed, bare = (read(make(clip="120x90", no_frame=flag)[0]) for flag in (False, True))
    assert {line.layer for line in bare} == {"tiles"}
    assert checker.distance_apart(framed[:-1], bare) == 0


@given(options=sheets(least=70, curves=["straight"]))
def test_border_whole_keeps_exactly_the_whole_tiles(make, options):
    lines = read(make(border="whole", **options)[0])
    trimmed = checker.pieces(read(make(min_piece=0, **options)[0]))
    whole = checker.hands(checker.pieces(lines), options["edge"])
    assert {line.layer for line in lines} == {"tiles"}
    assert whole[0] == 0
    assert sum(whole.values()) == len(trimmed) - checker.hands(trimmed, options["edge"])[0]


@pytest.mark.parametrize(
    ("clip", "area", "size"),
    [
        ("circle:200mm", np.pi * 100**2, (200, 200)),
        ("hexagon:20cm", 1.5 * 3**0.5 * 100**2, (200, 100 * 3**0.5)),
    ],
)
def test_named_shapes(make, clip, area, size):
    path, report = make(clip=clip, edge=6, specter=True)
    lines = read(path)
    assert report.page_mm == pytest.approx(size)
    assert lines[-1].polygon.bounds == pytest.approx((0, 0, *size), abs=1e-4)
    assert lines[-1].polygon.area == pytest.approx(area, rel=1e-4)
    assert len(assert_divides(lines, lines[-1].polygon, 6, curved=True)) > 40


def test_a_margin_in_a_circle_is_true_to_the_tolerance(make):
    frame = read(make(clip="circle:200", margin=20)[0])[-1]
    on_sides = shapely.get_coordinates(shapely.segmentize(frame.polygon, 0.2))
    assert abs(np.hypot(*(on_sides - 100).T) - 80).max() <= 0.01


@pytest.mark.parametrize("n", range(4))
@pytest.mark.parametrize("mirror", [False, True])
def test_a_whole_supertile_has_the_hand_of_s0(make, n, mirror):
    path, report = make(n=n, edge=10, mirror=mirror)
    lines = read(path)
    assert checker.hands(checker.pieces(lines), 10) == {-1 if mirror else 1: report.tiles}
    assert checker.length(lines) == pytest.approx(10 * [14, 86, 588, 4292][n], rel=1e-5)


@pytest.mark.parametrize("curve", ["straight", "bump", "jigsaw"])
def test_fit_fills_the_page_up_to_the_margin(make, curve):
    path, report = make(n=2, fit="A4", margin=8, curve=curve, rotate=17, tolerance=0.001)
    left, bottom, right, top = checker.merged(read(path)).bounds
    assert report.page_mm == (210, 297)
    assert (left, right, bottom + top) == pytest.approx((8, 202, 297), abs=0.002)


@pytest.mark.parametrize("n", [4, 5, 6, 8, 30])
def test_a_default_page_stays_within_a_metre(n):
    report = export(n=n, format="csv", dry_run=True)
    assert 985 < max(report.page_mm) <= 1000
    assert report.edge_mm < 10
