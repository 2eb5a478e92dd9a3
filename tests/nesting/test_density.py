"""How many tiles fit, and that the same job always gives the same sheets."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import shapely

import tile_export
from tests.support.pieces import least_gap, outlines

SHEETS = [
    ({"curve": "jigsaw", "edge": 10}, (300, 200), 41),
    ({"curve": "bump", "edge": 10}, (300, 200), 45),
    ({"tile_width": 150}, (600, 400), 21),
]


def packed(path, size):
    pieces, _ = outlines(path)
    assert least_gap(pieces, 2) >= 2 and shapely.covers(shapely.box(0, 0, *size), pieces).all()
    return pieces


@pytest.mark.slow
@pytest.mark.parametrize(("tile", "size", "least"), SHEETS)
def test_loose_pieces(make, tile, size, least):
    assert len(packed(make(clip=size, pieces="fill", **tile)[0], size)) >= least


@pytest.mark.slow
@pytest.mark.parametrize(("tile", "size", "least"), SHEETS)
def test_whole_tiles_on_stock(make, tile, size, least):
    assert len(packed(make(n=2, stock=size, stock_margin=0, **tile)[0], size)) >= least


@pytest.mark.slow
def test_jigsaw_pieces_lie_in_pairs_on_a_large_sheet(make):
    pieces = packed(make(clip="900x600", pieces="fill", curve="jigsaw")[0], (900, 600))
    assert shapely.area(pieces).sum() > 0.59 * 900 * 600


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "sheets"),
    [
        # A patch of the tiling holds 23 of these tiles, and every other pattern 20.
        ({"curve": "jigsaw"}, 39),
        # Small pieces have to lie in the bays around such a patch.
        ({"curve": "bump", "stock_margin": 0}, 34),
    ],
)
def test_floors_with_wide_joints_are_cut_as_they_are_laid(options, sheets):
    floor = {"clip": "3x2m", "tile_width": 150, "grout": 3, "color": "map", "stock": "600x400"}
    assert tile_export.export(dry_run=True, **floor, **options).sheets <= sheets


@pytest.mark.slow
def test_a_nearly_empty_last_sheet_is_saved_by_another_try():
    job = {"template": "floor", "tiling": "hat", "curve": "bump", "grain": True}
    assert tile_export.export(dry_run=True, **job).sheets <= 42


@pytest.mark.slow
def test_two_shapes_fill_a_round_sheet():
    job = {"tiling": "turtle", "clip": "circle:427", "edge": 9.4, "grout": 0.3, "kerf": 0.1}
    assert tile_export.export(dry_run=True, pieces="fill", **job).pieces >= 65


@pytest.mark.slow
def test_a_puzzle_takes_seven_sheets_within_the_margin(make):
    assert make(clip="500x400", edge=8, curve="jigsaw", kerf=0.2, stock="300x200")[1].sheets <= 7


@pytest.mark.slow
@pytest.mark.parametrize(
    "job",
    ["--clip 200x150 --pieces fill --tiling hat --edge 6", "--clip A4 --stock A5 --curve arc"],
)
def test_the_processors_vector_instructions_change_nothing(job):
    found = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    drawn = []
    for seed, off in enumerate(("", " ".join(found))):
        Path(str(seed)).mkdir()
        settings = os.environ | {
            "NPY_DISABLE_CPU_FEATURES": off,
            "PYTHONHASHSEED": str(seed),
            "PYTHONPATH": str(Path(tile_export.__file__).parent.parent),
        }
        command = [sys.executable, "-m", "tile_export", *job.split(), "-o", "a.dxf"]
        subprocess.run(command, cwd=str(seed), env=settings, check=True, capture_output=True)
        sheets = [outlines(path)[0] for path in sorted(Path(str(seed)).glob("*.dxf"))]
        drawn.append(shapely.get_coordinates(np.concatenate(sheets)))
    assert drawn[0] == pytest.approx(drawn[1], abs=2e-4)
