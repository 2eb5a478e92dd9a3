"""Pieces that are cut as they will lie, or turned by 180°."""

from collections import Counter

import numpy as np
import pytest
import shapely

from tests.support.pieces import least_gap, outlines

JOB = {"clip": "260x200", "tile_width": 40, "grout": 1, "color": "mystic", "rotate": 7}


def orientations(pieces, layers):
    """For each piece, what a shift or a half turn leaves alone, and any other turn changes."""
    found = []
    for piece, layer in zip(pieces, layers, strict=True):
        points = shapely.get_coordinates(piece) @ [1, 1j] - complex(*piece.centroid.coords[0])
        a, b = points[:-1], points[1:]
        weights = (a.conj() * b).imag
        spread = (weights * (a * a + a * b + b * b)).sum() / weights.sum()
        found.append((layer, piece.area, spread))
    return found


def cut(report, size):
    found = []
    for path in report.files[:-1]:
        pieces, layers = outlines(path)
        assert least_gap(pieces, 2) >= 2
        assert shapely.covers(shapely.box(0, 0, *size).buffer(1e-4 - 5), pieces).all()
        found += orientations(pieces, layers)
    return found


def tally(these, known):
    """How many lie like each of the known ones. None may lie otherwise."""

    def like(one):
        return next(
            number
            for number, (layer, area, spread) in enumerate(known)
            if layer == one[0] and abs(area - one[1]) < 0.05 and abs(spread - one[2]) < 0.05
        )

    return Counter(map(like, these))


@pytest.mark.slow
@pytest.mark.parametrize(
    "more", [{}, pytest.param({"tiling": "hat", "mirror": True}, marks=pytest.mark.slow)]
)
def test_each_piece_lies_as_in_the_design(make, more):
    placed = orientations(*outlines(make(**JOB, **more)[0]))
    report = make(stock=(150, 110), grain=True, **JOB, **more)[1]
    assert tally(cut(report, (150, 110)), placed) == tally(placed, placed)
    free = make(stock=(150, 110), **JOB, **more)[1]
    assert report.grain_sheets == report.sheets - free.sheets > 0 and free.grain_sheets is None


@pytest.mark.slow
def test_spares_share_out_the_turns_of_their_colour(make):
    placed = orientations(*outlines(make(**JOB)[0]))
    report = make(stock=(300, 200), grain=True, spares="50%", **JOB)[1]
    wanted, made = tally(placed, placed), tally(cut(report, (300, 200)), placed)
    spares = made - wanted
    assert not wanted - made and spares.total() == report.spares > 0
    assert np.all([abs(count - wanted[each] / 2) < 1.5 for each, count in spares.items()])
