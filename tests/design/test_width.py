"""No piece has a neck or a spike that the beam would break."""

import pytest
import shapely
from hypothesis import given

from tests.support import checker
from tests.support.checker import TILE_AREA, too_narrow
from tests.support.drawings import svg
from tests.support.judge import assert_good_route
from tests.support.readers import read
from tests.support.strategies import sheets
from tile_export import RequestError, export

DEFINING = {"n": 4, "clip": "300x300mm"}


def narrow(path, width=1):
    return sum(too_narrow(piece, width) for piece in checker.pieces(read(path)))


@pytest.mark.parametrize(
    ("options", "before"),
    [
        pytest.param(DEFINING, 7, marks=pytest.mark.slow),
        pytest.param(DEFINING | {"specter": True}, 14, marks=pytest.mark.slow),
        ({"clip": "A4"}, 1),
    ],
)
def test_ordinary_sheets_are_mended_at_little_cost(make, options, before):
    (plain, was), (mended, report) = make(min_width=0, **options), make(**options)
    assert (narrow(plain), narrow(mended), report.warnings) == (before, 0, ())
    lines = read(mended)
    areas = shapely.area(checker.pieces(lines))
    assert len(areas) == report.pieces and areas.max() < 2.2 * TILE_AREA * report.edge_mm**2
    assert report.whole_pieces >= 0.98 * was.whole_pieces - 1
    # Lines are only left out, so the tiles are where they were.
    assert (
        checker.merged(read(make(min_piece=0, **options)[0]))
        .buffer(0.011)
        .contains(checker.merged(lines))
    )
    assert len(checker.tiles_only(lines)) == checker.fewest_paths(checker.tiles_only(lines))
    assert_good_route(lines, report.tiles)


def test_without_it_the_sheet_has_its_722_pieces():
    assert export(dry_run=True, min_width=0, **DEFINING).pieces == 722
    assert export(dry_run=True, min_piece=0, **DEFINING).pieces > 755


@pytest.mark.slow
@given(options=sheets(least=60, most=90))
def test_no_piece_is_narrow_without_a_warning(make, options):
    path, report = make(min_width=0.5, **options | {"edge": 7})
    pieces = checker.pieces(read(path))
    assert len(pieces) == report.pieces
    assert shapely.area(pieces).max() < 3 * TILE_AREA * 49
    assert bool(narrow(path, 0.5)) == bool(report.warnings)


def test_a_part_that_is_handed_over_leaves_no_crumb_behind(make):
    path, report = make(clip="150x100", edge=6, seed=526, curve="jigsaw", rotate=7.3)
    assert len(checker.pieces(read(path))) == report.pieces


@pytest.mark.slow
def test_a_count_of_grouted_pieces_keeps_its_edge():
    job = {"clip": "A4", "tiling": "hat", "curve": "jigsaw", "tiles": 100, "grout": 0.3}
    report = export(dry_run=True, **job)
    assert (report.edge_mm, report.pieces, report.whole_pieces) == (7.214, 99, 60)


def test_a_wider_width_is_kept(make):
    assert narrow(make(clip="A4", min_width=3)[0], 3) == 0


def test_an_outline_that_is_too_narrow_is_named(make):
    waist = svg('<path d="M0 0H60V29.8H80V0H140V60H80V30.3H60V60H0Z"/>')
    (warning,) = make(clip=waist, edge=5)[1].warnings
    assert "may break" in warning and "outline" in warning


def test_a_tile_that_is_too_narrow_is_named_and_stays_whole(make):
    options = {"clip": "100x100", "edge": 5, "curve": "bump", "depth": 0.65}
    report, plain = make(**options)[1], make(min_width=0, **options)[1]
    assert "neck" in report.warnings[0] and "--depth" in report.warnings[0]
    assert report.whole_pieces >= plain.whole_pieces - 3


def test_it_is_refused_where_nothing_is_cut():
    with pytest.raises(RequestError, match="--min-width"):
        export(clip="A5", min_width=1, color="map")
