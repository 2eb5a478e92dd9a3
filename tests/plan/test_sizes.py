"""Sizes as people think of them."""

import numpy as np
import pytest
import shapely
from scipy.spatial.distance import pdist

from tests.support import checker
from tests.support.drawings import svg
from tests.support.readers import read
from tests.support.remedies import assert_remedies_work
from tile_export import RequestError, export, render


@pytest.mark.parametrize("options", [{}, {"curve": "jigsaw", "rotate": 11}])
def test_tile_width_is_the_longest_distance_across(make, options):
    path, report = make("svg", n=0, tile_width="5cm", **options)
    assert report.tile_width_mm == 50
    assert pdist(read(path)[0].points).max() == pytest.approx(50, abs=0.01)


@pytest.mark.parametrize(
    ("count", "options"),
    [
        (1, {}),
        (12, {"border": "tray"}),
        pytest.param(100, {"curve": "jigsaw"}, marks=pytest.mark.slow),
        (100, {"color": "map"}),
        (60, {"border": "whole", "seed": 4}),
        (1500, {"clip": "circle:500"}),
        (40, {"clip": "900x20"}),
    ],
)
def test_tiles_gives_about_that_many_pieces(count, options):
    options = {"clip": "A4", **options}
    report = render(tiles=count, **options).report
    assert abs(report.pieces - count) <= max(2, 0.03 * count)
    assert render(edge=report.edge_mm, **options).report == report


@pytest.mark.parametrize("options", [{}, {"min_piece": 0}, {"min_piece": 0.6}, {"specter": True}])
def test_the_report_counts_what_the_cuts_make(make, options):
    clip = svg('<path fill-rule="evenodd" d="M0 0H150V120H0Z M40 40h30v30h-30z"/>')
    path, report = make(clip=clip, edge=5, **options)
    pieces = checker.pieces(read(path))
    pieces = pieces[~shapely.contains_xy(pieces, 55, 65)]
    whole = np.isclose(shapely.area(pieces), 25 * checker.TILE_AREA, rtol=1e-4)
    assert (report.pieces, report.whole_pieces) == (len(pieces), whole.sum())


def test_a_size_replaces_that_of_a_template():
    assert export(template="lightburn", tile_width=30, dry_run=True).tile_width_mm == 30


@pytest.mark.parametrize(
    "job",
    [{"template": "tray-puzzle"}, {"border": "whole"}, {"tiles": 50, "grout": 1}, {"pieces": 3}],
)
def test_a_job_that_fails_on_an_unlikely_sheet_opens_with_its_size(tmp_path, job):
    (icon := tmp_path / "icon.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">'
        '<path d="M2 2H21V21H2Z"/></svg>'
    )
    with pytest.raises(RequestError, match=r"^5(\.0\d*)? x 5.*--fit"):
        export(clip=icon, **job)
    assert_remedies_work({"clip": icon, **job}, "unlikely-size")
