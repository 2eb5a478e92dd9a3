"""Blocks of rows, broken into pages."""

from hypothesis import example, given
from hypothesis import strategies as st

from tile_export.laying_plan.pagination import Block, paginate

ROOM = 275


@given(st.integers(80, 230), st.integers(1, 66), st.integers(1, 3000))
@example(230, 5, 1)
@example(90, 5, 26)
def test_every_row_has_a_place_and_no_page_is_left_a_few_lines(opening, materials, pieces):
    blocks = [Block(print, opening), Block(print, 30)]
    blocks += [Block(print, 11.4, rows, 4.4) for rows in (materials, pieces)]
    pages = paginate(blocks, ROOM)
    for block in blocks:
        rows = [row for page in pages for each, run in page if each is block for row in run]
        assert rows == list(range(block.rows))
    heights = [sum(each.height(len(run)) + 6 for each, run in page) - 6 for page in pages]
    assert ROOM / 5 <= min(heights) <= max(heights) <= ROOM
