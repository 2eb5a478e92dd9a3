"""What has to hold of every sheet."""

import numpy as np
import pytest
import shapely

from . import checker
from .checker import TILE_AREA


def assert_good_route(lines, tiles=0):
    assert checker.cuts_in_freed_parts(lines) == 0
    if inner := checker.tiles_only(lines):
        assert len(inner) <= 1.02 * checker.fewest_paths(inner) + 1
    if tiles >= 100:
        assert checker.travel(inner) <= 0.24 * checker.length(inner)


def assert_tray(lines, edge, margin, holes=0):
    """Returns the number of tiles."""
    pieces = checker.pieces(lines)
    border = checker.merged([line for line in lines if line.layer != "tiles"])
    is_tile = abs(shapely.area(pieces) / TILE_AREA / edge**2 - 1) < 2e-3
    assert (~is_tile).sum() == 1 + holes
    assert shapely.distance(pieces[is_tile], border).min() >= margin - 0.002
    assert shapely.union_all(pieces[is_tile]).geom_type == "Polygon"
    assert_good_route(lines)
    return is_tile.sum()


def assert_divides(lines, sheet, edge, curved=False):
    """The lines divide the sheet into tiles and parts of tiles. Returns the inner pieces."""
    pieces = checker.pieces(lines)
    pieces = pieces[shapely.contains(sheet.buffer(0.02), pieces)]
    assert shapely.area(pieces).sum() == pytest.approx(sheet.area, abs=0.011 * sheet.length)
    assert checker.cut_twice(lines) < 0.01
    assert checker.loose_length(lines) == 0
    inner = pieces[shapely.distance(pieces, sheet.boundary) > 0.02]
    shares = shapely.area(inner) / edge**2 / TILE_AREA
    assert shares == pytest.approx(np.ones(len(inner)), abs=2e-3 if curved else 1e-4)
    return inner
