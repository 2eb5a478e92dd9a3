import numpy as np
import pytest
from scipy.spatial import KDTree

from tile_export import RequestError, supertile, tile_count
from tile_export.tiling.boundary import outline
from tile_export.tiling.exact import to_xy
from tile_export.tiling.family import SPECTERS, TILINGS, tile_ab
from tile_export.tiling.inner_fit import boundary_of
from tile_export.tiling.substitution import PAPER

# Two weighted sums of every coordinate, in order, from the corrected listing run in GNU Octave.
LISTING = [
    (1, [11.242216, -34.082280]),
    (2, [-39.269845, 835.061251]),
    (3, [-9.754235, 15704.854219]),
]


@pytest.mark.parametrize(("n", "sums"), LISTING)
def test_supertile_equals_the_listing_in_order(n, sums):
    values = supertile(n).vertices().ravel()
    k = np.arange(len(values))
    assert [values @ np.sin(k), values @ np.cos(k * k % 101)] == pytest.approx(sums, abs=2e-6)


@pytest.mark.parametrize(
    ("n", "vertices"), [(1, 78), (2, 518), (3, 3734), (4, 28_006), (5, 214_662)]
)
def test_tiles_share_their_vertices(n, vertices):
    patch = supertile(n)
    assert len(patch) == tile_count(n)
    assert len(np.unique(np.round(patch.vertices() @ [1, 1j], 5))) == vertices


def test_counts_need_no_tiles():
    assert tile_count(8) == 16_908_641
    assert tile_count(200) == 8 * tile_count(199) - tile_count(198)


@pytest.mark.slow
def test_s8_spans_what_the_listing_gives():
    points = to_xy(outline(PAPER, 8))
    assert points.min(axis=0) == pytest.approx([-8811.660525, -3137.403576], abs=1e-6)
    assert points.max(axis=0) == pytest.approx([10577.635627, 11456.986779], abs=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("n", [7, 8])
@pytest.mark.parametrize(
    "tiling",
    [SPECTERS, TILINGS["hat"], TILINGS["hats-in-turtles"], tile_ab(5, 1)],
    ids=lambda tiling: tiling.name,
)
def test_the_stand_in_boundary_is_as_close_as_it_claims(n, tiling):
    true, stand_in = tiling.to_xy(outline(tiling.rule, n)), boundary_of(tiling, n)
    assert KDTree(stand_in.points).query(true)[0].max() < stand_in.error
    assert KDTree(true).query(stand_in.points)[0].max() < stand_in.error


@pytest.mark.parametrize(
    "index", [slice(3, 60, 7), [5, 2, -1], np.array([70, 0]), np.arange(71) % 2 == 0, 4, -1, []]
)
def test_a_patch_takes_any_index(index):
    patch = supertile(2)
    assert np.array_equal(patch[index].vertices(), patch.vertices()[index].reshape(-1, 14, 2))


@pytest.mark.parametrize("n", [-1, 9, 2.5, "3", True])
def test_supertile_refuses_a_bad_n(n):
    with pytest.raises(RequestError, match="from 0 to 8"):
        supertile(n)
