"""The recipe in docs/floors.md for recutting a lost piece."""

import numpy as np
import pytest

from tests.support.pieces import outlines, signature
from tile_export import export


def shapes_cut(**options):
    files = export(output="sheet.dxf", **options).files
    sheets = [outlines(path)[0] for path in files if path.suffix == ".dxf"]
    return [signature(piece) for sheet in sheets for piece in sheet]


@pytest.mark.slow
@pytest.mark.parametrize(
    "tile",
    [
        {"tiling": "hat", "specter": True, "mirror": True},
        {"tiling": "hats-in-turtles", "round": 2, "from_back": True},
    ],
)
def test_five_loose_pieces_replace_a_whole_tile_of_either_shape(tile):
    tile = tile | {"tile_width": 150, "grout": 3, "kerf": 0.2}
    floor = shapes_cut(clip="700x600", border="whole", stock="900x700", rotate=20, seed=3, **tile)
    spares = shapes_cut(clip="600x400", pieces=5, **tile)
    same = np.isclose(np.array(floor)[:, None], spares, rtol=2e-3, atol=1e-4).all(axis=2)
    assert same.any(axis=1).all() and same.any(axis=0).all() and not same.all()
