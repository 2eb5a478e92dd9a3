"""The colours of a user's motif."""

import pytest

from tests.motifs.test_own import drawn_on, motif_of


@pytest.mark.parametrize("colour", ["rgb(300,0,0)", "rgb(255 -5 0)", "rgb(120%,0%,0%)"])
def test_a_colour_out_of_range_is_clamped_as_in_a_browser(make, colour):
    name = drawn_on(f'<circle cx="85" cy="105" r="16" fill="{colour}"/>')
    path, _ = make("svg", n=0, color="map", motif=name)
    assert [line.fill for line in motif_of(path)] == ["#ff0000"]
