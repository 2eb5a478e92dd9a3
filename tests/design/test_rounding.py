"""Rounded pieces have no sharp corner, mate, keep their joint and stay on the sheet."""

import ezdxf
import numpy as np
import pytest
import shapely

from tests.support.combinations import HEART
from tests.support.drawings import sheet_in, svg
from tests.support.pieces import least_gap, outlines
from tests.support.readers import read

ROOM = '<path fill-rule="evenodd" d="M0 0H90V50H150V120H0Z M25 70h22v22h-22z"/>'


def sharpness(piece, radius):
    """The most that a disc a little under the radius leaves of any corner, on either side."""
    disc = 0.93 * radius
    outside, inside = piece.buffer(-disc).buffer(disc), piece.buffer(disc).buffer(-disc)
    return max(piece.hausdorff_distance(each) for each in (outside, inside))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sheet", "job", "radius"),
    [
        ("room", {"edge": 12}, 3),
        ("room", {"edge": 12, "seed": 2, "specter": True}, 1.6),
        ("room", {"edge": 14, "curve": "jigsaw"}, 0.9),
        ("heart", {"edge": 9, "tiling": "hat"}, 2),
    ],
)
@pytest.mark.parametrize("joint", [0.2, 1])
def test_pieces_in_their_places(make, sheet, job, radius, joint):
    clip = HEART if sheet == "heart" else svg(ROOM)
    radius -= joint / 2 * (job.get("curve") == "jigsaw")
    path, report = make(clip=clip, grout=joint, round=radius, **job)
    pieces, layers = outlines(path)
    assert set(layers) == {"pieces"} and len(pieces) == report.pieces
    assert least_gap(pieces, 5) == pytest.approx(joint, abs=0.03)
    area = sheet_in(clip)[0]
    assert shapely.covers(area.buffer(0.02), pieces).all()
    assert max(sharpness(each, radius) for each in pieces) < 0.03 + radius / 50
    assert shapely.area(pieces).sum() > 0.95 * area.area - joint / 2 * shapely.length(pieces).sum()


def test_a_tray_is_rounded_to_its_pieces(make):
    lines = read(make(clip="A6", border="tray", grout=0.5, round=2)[0])
    (pocket,) = [line.polygon for line in lines if line.layer == "pocket"]
    pieces = [line.polygon for line in lines if line.layer == "pieces"]
    assert shapely.within(pieces, pocket).all() and sharpness(pocket, 2) < 0.07
    assert shapely.distance(pieces, pocket.exterior).min() == pytest.approx(0.5, abs=0.03)


@pytest.mark.parametrize(("kerf", "radii"), [(None, [3] * 13), (2, [2] * 4 + [4] * 9)])
def test_in_a_dxf_each_corner_is_one_arc(make, kerf, radii):
    path, _ = make(clip="200x200", pieces=1, edge=20, round=3, kerf=kerf, dxf_arcs=True)
    (outline,) = ezdxf.readfile(path).modelspace()
    arcs = [each.dxf.radius for each in outline.virtual_entities() if each.dxftype() == "ARC"]
    assert np.sort(arcs) == pytest.approx(radii, abs=0.04)


def test_a_lattices_holes_are_rounded(make):
    holes = [line.polygon for line in read(make(clip=svg(ROOM), lattice=2, round=2.5)[0])[:-1]]
    # One of them is the sheet's own, which keeps its shape.
    assert sorted(sharpness(each, 2.5) for each in holes)[-2] < 0.08
