"""Loose tiles, which all take the one turn that packs best if they follow the grain."""

import pytest

from tile_export import render


@pytest.mark.slow
def test_a_turn_along_the_sheets_side_is_packed_as_well_as_the_lattices():
    tile = {"tiling": "turtle", "tile_width": 69, "grout": 2.5, "kerf": 0.1}
    assert render(clip="600x300", pieces="fill", grain=True, **tile).report.pieces >= 81
