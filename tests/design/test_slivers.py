"""Which neighbour a sliver joins."""

import numpy as np
import pytest

from tile_export import export
from tile_export.design.slivers import join_slivers
from tile_export.geometry.paths import Paths
from tile_export.route.graph import Graph

SLIVER, TRIMMED, WHOLE = range(3)


def host(with_trimmed, with_whole):
    """The neighbour that a sliver joins, if it shares lines of these lengths with them."""
    lines = np.array([[[0, 0], [with_trimmed, 0]], [[0, 0], [0, with_whole]]], dtype=float)
    graph = Graph(
        nodes=lines.reshape(-1, 2),
        ends=np.array([[0, 1], [2, 3]]),
        sides=np.array([[SLIVER, TRIMMED], [SLIVER, WHOLE]]),
        form=np.arange(2),
        forms=Paths.segments(lines),
        held=np.zeros(3, dtype=bool),
    )
    piece = join_slivers(graph, np.array([0.05, 0.5, 1]), 0.15, 0.5, 0.01)
    (joined,) = (each for each in (TRIMMED, WHOLE) if piece[each] == piece[SLIVER])
    return joined


@pytest.mark.parametrize(
    ("with_trimmed", "with_whole", "joined"),
    [(0.5, 5, TRIMMED), (0.49, 5, WHOLE), (0.1, 0.3, WHOLE), (0.3, 0.1, TRIMMED)],
)
def test_a_trimmed_neighbour_is_preferred_only_if_they_share_enough_line(
    with_trimmed, with_whole, joined
):
    assert host(with_trimmed, with_whole) == joined


def test_a_sheet_gives_up_a_whole_tile_rather_than_hang_a_sliver_by_a_short_line():
    # If the length of the shared line did not count, 41 would be whole.
    report = export(dry_run=True, clip="100x80", edge=4, min_width=0, seed=41, rotate=7)
    assert report.whole_pieces == 40
