"""The hat, the turtle and Tile(a,b), with the guarantees of the paper's tiling."""

import csv
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from tests.support import checker
from tests.support.judge import assert_good_route
from tests.support.pieces import assert_same_pieces, outlines, signature
from tests.support.readers import read
from tests.support.strategies import sheets
from tile_export import RequestError, export, render, supertile, tile_count

ROOT = 3**0.5
# The (a, b) of the common shape, and of the rarer.
SIDES = {
    "hat": [(1, ROOT)] * 2,
    "turtle": [(ROOT, 1)] * 2,
    "hats-in-turtles": [(ROOT, 1), (1, ROOT)],
    "turtles-in-hats": [(1, ROOT), (ROOT, 1)],
    "2:3": [(1, 1.5)] * 2,
    "1:5": [(1, 5)] * 2,
    "5:1": [(5, 1)] * 2,
}


def areas(tiling):
    return np.array([ROOT * (2 * a * a + ROOT * a * b + b * b) for a, b in SIDES[tiling]])


@pytest.mark.parametrize(
    ("n", "tiles", "mirrored"), [(1, 8, 1), (2, 55, 7), (3, 377, 48), (5, 17_711, 2255)]
)
def test_the_hats_counts(n, tiles, mirrored):
    rings = shapely.linearrings(supertile(n, tiling="hat").vertices())
    assert (len(rings), shapely.is_ccw(rings).sum()) == (tile_count(n, tiling="hat"), mirrored)
    assert render(n=n, tiling="hat", dry_run=True).report.shapes == {
        "hat": tiles - mirrored,
        "mirrored hat": mirrored,
    }


@pytest.mark.parametrize("tiling", SIDES)
def test_a_supertile_is_one_area_of_the_right_tiles(tiling):
    vertices = supertile(3, tiling=tiling).vertices()
    tiles, (a, b) = shapely.polygons(vertices), SIDES[tiling][0]
    whole = shapely.union_all(shapely.buffer(tiles, 1e-8, join_style="mitre"))
    assert not whole.interiors and whole.area == pytest.approx(shapely.area(tiles).sum())
    sides = np.sort(abs(np.diff(vertices @ [1, 1j], append=vertices[:, :1] @ [1, 1j])))
    common = abs(sides - sorted([a] * 8 + [b] * 6)).max(axis=1) < 1e-9
    assert common.sum() == (496 if "-in-" in tiling else 377)


def test_the_stretched_tiling_is_the_papers():
    assert render(n=4, tiling="hats-in-turtles", color="mystic").report.shapes == {
        "turtle": 3905,
        "hat": 496,
    }
    assert np.array_equal(supertile(2, tiling="3:3").vertices(), supertile(2).vertices())


@given(
    options=sheets(most=110),
    tiling=st.sampled_from(list(SIDES)),
    n=st.sampled_from([None, None, 9, 20]),
)
def test_any_sheet_is_covered_and_cut_safely(make, options, tiling, n):
    edge = options["edge"] / 2
    path, report = make(tiling=tiling, n=n, **options | {"edge": edge})
    lines, sheet = read(path), shapely.box(0, 0, *options["clip"])
    pieces = checker.pieces(lines)
    assert len(pieces) == report.pieces and shapely.area(pieces).sum() == pytest.approx(sheet.area)
    assert checker.cut_twice(lines) < 0.01 and checker.loose_length(lines) == 0
    inner = shapely.area(pieces[shapely.distance(pieces, sheet.boundary) > 0.02])
    assert abs(inner[:, None] / areas(tiling) / edge**2 - 1).min(axis=1).max(initial=0) < 3e-3
    assert len(inner) <= sum(report.shapes.values()) == report.whole_pieces
    assert_good_route(lines)


@pytest.mark.parametrize("tiling", ["hat", "hats-in-turtles"])
@pytest.mark.parametrize("extra", [{}, {"color": "map"}, {"grout": 0.01}])
def test_the_report_counts_each_shape(make, tiling, extra):
    path, report = make(clip="A5", edge=4, tiling=tiling, **extra)
    pieces = outlines(path)[0] if extra else checker.pieces(read(path))
    plain = outlines(make(n=1, edge=4, tiling=tiling, **{"color": "map"} | extra)[0])[0]
    marks = np.array([signature(each) for each in plain])
    # Both shapes are in the first supertile, where one tile alone is the rarer.
    alike = abs(marks[:, None] - marks).max(axis=2) < 0.01
    shapes = marks[[alike.sum(axis=1).argmax(), alike.sum(axis=1).argmin()]]
    apart = abs(np.array([signature(each) for each in pieces])[:, None] - shapes)
    whole = (apart[..., 0] < 0.001) & (apart.max(axis=2) < 0.05)
    assert whole.sum(axis=0).tolist() == list(report.shapes.values())


@pytest.mark.slow
@pytest.mark.parametrize("level", [1, 2])
def test_neighbouring_clusters_of_hats_differ_in_colour(make, level):
    polygons, layers = outlines(
        make(n=4, edge=3, tiling="hat", color="supertile", color_level=level)[0]
    )
    sizes = set()
    for layer in set(layers):
        joined = shapely.union_all(
            shapely.buffer(polygons[np.array(layers) == layer], 0.01)
        ).buffer(-0.1)
        sizes |= set(
            np.round(shapely.area(shapely.get_parts(joined)) / 9 / 8 / ROOT + 0.2).tolist()
        )
    assert sizes == ({7, 8} if level == 1 else {47, 55})


def test_a_larger_n_gives_the_same_sheet(make):
    small, large = (read(make(clip="A5", edge=4, tiling="hat", n=n)[0]) for n in (None, 20))
    assert checker.distance_apart(small, large) == 0


def test_each_tile_has_its_own_deepest_curve(make):
    assert make(n=1, tiling="1:5", curve="jigsaw")[1].tiles == 8
    with pytest.raises(RequestError, match=r"Use --depth 0\.3\.$"):
        export(n=1, tiling="1:5", curve="jigsaw", depth=0.38)


def test_a_table_rebuilds_the_hats(make):
    drawing, table = make("dxf,csv", n=2, tiling="hat", color="mystic", rotate=20, mirror=True)[
        1
    ].files
    hat, rebuilt = supertile(0, tiling="hat").vertices()[0] @ [1, 1j], []
    with table.open(newline="") as file:
        for row in csv.DictReader(file):
            assert row["shape"] == ("mirrored hat" if row["mirrored"] == "1" else "hat")
            shape = -hat.conj() if row["mirrored"] == "1" else hat
            turn = 10 * np.exp(1j * np.radians(float(row["turn_deg"])))
            rebuilt.append(complex(float(row["x_mm"]), float(row["y_mm"])) + turn * shape)
    tiles = shapely.polygons(np.stack([np.real(rebuilt), np.imag(rebuilt)], axis=-1))
    assert shapely.hausdorff_distance(tiles[:, None], outlines(drawing)[0]).min(axis=1).max() < 1e-3


def test_nested_hats_are_the_designs_own(make):
    design = {"clip": "A5", "edge": 6, "tiling": "hat", "grout": 1, "specter": True}
    sheets = make(stock="A5", **design)[1].files[:-1]
    assert_same_pieces(
        np.concatenate([outlines(path)[0] for path in sheets]), outlines(make(**design)[0])[0]
    )


def test_an_own_motif_is_mirrored_with_its_tile(make):
    blank = export(n=0, tiling="hat", output="blank.svg")
    x, y = np.array(blank.page_mm) / 2 * 96 / 25.4
    stroke = f'<path d="M{x} {y}h12v6" fill="none" stroke="black"/></svg>'
    Path("mine.svg").write_text(blank.files[0].read_text("utf-8").replace("</svg>", stroke))
    path, _ = make(n=2, tiling="hat", grout=0.01, motif="mine.svg")
    strokes = [line for line in read(path) if line.layer == "motif"]
    steps = [np.diff(line.points @ [1, 1j]) for line in strokes]
    hands = Counter(np.sign((b / a).imag * (abs(a) - abs(b))) for a, b in steps)
    assert sorted(hands.values()) == [7, 48]
    for other in ({"specter": True}, {"tiling": "hats-in-turtles"}):
        with pytest.raises(RequestError, match="not mirror images"):
            export(**{"n": 1, "tiling": "hat", "motif": "mine.svg"} | other)


@pytest.mark.parametrize("tiling", ["hat", "turtles-in-hats", "1:5"])
def test_arcs_run_on_from_tile_to_tile(make, tiling):
    path, report = make(clip="A5", edge=3, tiling=tiling, motif="arcs")
    open_lines = [each for each in read(path) if each.layer == "motif" and not each.closed]
    ends = shapely.points(np.concatenate([line.points[[0, -1]] for line in open_lines]))
    assert shapely.distance(shapely.box(0, 0, 148, 210).boundary, ends).max() < 0.02
    assert not any("arcs" in warning for warning in report.warnings)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"tiling": "1:6"}, "1:5 to 5:1"),
        ({"tiling": "0:0"}, "1:5 to 5:1"),
        ({"tiling": "hats"}, "'hat'"),
        ({"tiling": "hat", "format": "mat"}, "paper's tiling"),
    ],
)
def test_other_tilings_are_refused(options, cause):
    with pytest.raises(RequestError, match=cause):
        export(n=1, **options)
