"""The margin along the stock's edges, for pieces and for a tray."""

import numpy as np
import pytest
import shapely

from tests.support.pieces import least_gap, outlines
from tests.support.readers import read
from tile_export import RequestError


def margins(shapes, size):
    """At the sides, and at the top and bottom."""
    low, high = shapely.total_bounds(shapes).reshape(2, 2)
    return np.minimum(low, size - high)


def sheets(report):
    return [outlines(path)[0] for path in report.files[:-1] if "tray" not in path.name]


def tray(report):
    (path,) = (each for each in report.files if "tray" in each.name)
    lines = {line.layer: line.polygon for line in read(path)}
    assert lines["frame"].contains(lines["pocket"])
    return lines["frame"]


@pytest.mark.parametrize(("given", "kept"), [(None, 5), (0, 0), (12, 12)])
def test_pieces_come_up_to_the_margin_and_no_further(make, given, kept):
    report = make(clip="A4", curve="bump", kerf=0.2, stock=(200, 150), stock_margin=given)[1]
    least = margins(np.concatenate(sheets(report)), (200, 150))
    assert (least >= kept - 1e-4).all() and least.min() < kept + 0.5


def test_it_gives_way_only_across_a_narrow_strip(make):
    report = make(n=1, edge=10, stock=(200, 36))[1]
    pieces = sheets(report)
    ends, sides = margins(np.concatenate(pieces), (200, 36))
    narrowest = shapely.minimum_width(pieces[0][0]).length
    assert ends >= 5 - 1e-4 and sides == pytest.approx((36 - narrowest) / 2, abs=0.02)
    assert len(pieces[0]) >= 4 and least_gap(pieces[0], 2) >= 2


@pytest.mark.slow
def test_it_gives_way_only_on_the_sheets_of_large_pieces(make):
    job = {"clip": "A4", "stock": (60, 52)}
    own = sheets(make(**job)[1])
    narrow = [each for each in own if margins(each, (60, 52)).min() < 5 - 1e-4]
    assert 0 < len(narrow) < len(own) / 4
    turns = np.exp(1j * np.radians(np.arange(0, 180, 0.5)))[:, None]
    for pieces in narrow:
        turned = (turns * (shapely.get_coordinates(each) @ [1, 1j]) for each in pieces)
        spare = (np.minimum(60 - np.ptp(z.real, 1), 52 - np.ptp(z.imag, 1)).max() for z in turned)
        assert margins(pieces, (60, 52)).min() >= min(spare) / 2 - 0.02
    with pytest.raises(RequestError, match=r"trimmed piece .* within a --stock-margin of 5 mm"):
        make(stock_margin=5, **job)


def test_a_margin_that_leaves_nothing_is_refused(make):
    with pytest.raises(RequestError, match="--stock-margin of 80 mm"):
        make(clip="A5", stock="A5", stock_margin=80)


@pytest.mark.parametrize(
    ("stock", "grain", "box"),
    [
        ((320, 320), False, (5, 5, 205, 305)),
        ((320, 220), False, (5, 5, 305, 205)),
        ((320, 204), False, (5, 2, 305, 202)),
        ((300, 200), False, (0, 0, 300, 200)),
        ((320, 302), True, (5, 1, 205, 301)),
    ],
)
def test_a_tray_lies_on_a_sheet_of_stock(make, stock, grain, box):
    report = make(clip="200x300", edge=15, border="tray", stock=stock, grain=grain)[1]
    assert tray(report).bounds == pytest.approx(box, abs=1e-3)


def test_a_long_tray_lies_aslant(make):
    frame = tray(make(clip="330x70", edge=6, border="tray", stock=(300, 300))[1])
    assert frame.area == pytest.approx(330 * 70) and margins(frame, (300, 300)).min() >= 5 - 1e-4
