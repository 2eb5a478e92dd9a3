from dataclasses import replace

import numpy as np
import pytest

from tests.support.proof import ONE, ROOT, area, crosses_itself, prove
from tile_export.tiling.boundary import merge, outline
from tile_export.tiling.exact import STEPS, TILE
from tile_export.tiling.substitution import HAT, PAPER, STRETCHED


@pytest.mark.slow
def test_every_iteration_up_to_the_eighth_is_a_true_tiling():
    loops, counts = zip(*prove(PAPER, 8), strict=True)
    assert counts == (1, 9, 71, 559, 4401, 34_649, 272_791, 2_147_679, 16_908_641)
    assert [len(loop) for loop in loops[:6]] == [14, 46, 182, 758, 3198, 13_534]
    assert np.array_equal(loops[5], outline(PAPER, 5))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lengths", "last"),
    [((ROOT, ONE), 8), ((ONE, ROOT), 5), (((5, 0), ONE), 5), ((ONE, (5, 0)), 5)],
)
def test_the_clusters_of_the_hat_and_its_kin_are_true_tilings(lengths, last):
    loops, counts = zip(*prove(HAT, last, lengths), strict=True)
    assert counts == (1, 8, 55, 377, 2584, 17_711, 121_393, 832_040, 5_702_887)[: last + 1]
    assert [len(loop) for loop in loops[1:6]] == [42, 146, 534, 1982, 7386]


@pytest.mark.parametrize("lengths", [(ROOT, ONE), (ONE, ROOT)])
def test_the_stretched_tiling_is_one_too(lengths):
    assert [count for _, count in prove(STRETCHED, 6, lengths)][-1] == 272_791


def test_a_wrong_join_among_the_hats_is_rejected():
    with pytest.raises(ValueError, match=r"boundary|same side"):
        list(prove(replace(HAT, joins=(*HAT.joins[:5], (2, 1))), 2))


def test_the_misprinted_rule_is_rejected_at_the_first_iteration():
    iterations = prove(replace(PAPER, joins=(*PAPER.joins[:3], (1, 2), *PAPER.joins[4:])), 3)
    next(iterations)
    with pytest.raises(ValueError, match=r"boundary|same side"):
        next(iterations)


def test_each_part_of_the_check_can_fail():
    star = np.cumsum(STEPS[np.arange(12) * 5 % 12], axis=0)
    assert crosses_itself(star)
    assert not crosses_itself(TILE)
    assert area(TILE).tolist() == [24, 24]  # 3 + 3√3
    assert area(TILE, (ROOT, ONE)).tolist() == [0, 64]  # the hat's 8√3
    with pytest.raises(ValueError, match="same side"):
        merge([TILE, TILE])
    with pytest.raises(ValueError, match="more than one loop"):
        merge([TILE, TILE + 20])
