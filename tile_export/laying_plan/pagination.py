"""Break a sequence of blocks into pages that are about equally full."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..printing.split_pages import MARGIN
from .canvas import A4, Canvas

# A table that is split keeps at least so many rows on each page.
_FEWEST_ROWS = 4
# What runs on to the next page fills this share of it, if there is enough.
_CARRIED_SHARE = 1 / 3
_BLOCK_GAP = 6.0


@dataclass(frozen=True)
class Block:
    """A head, which is repeated on each page, and any rows under it. Heights are in mm."""

    #: Takes the canvas, the y of the block's top, and the rows to draw.
    draw: Callable[[Canvas, float, range], None]
    head_height: float
    rows: int = 0
    row_height: float = 1.0

    def height(self, rows: int) -> float:
        return self.head_height + rows * self.row_height


#: The rows of a block that are on one page.
Fragment = tuple[Block, range]


def _fill_pages(blocks: Sequence[Block], room: float) -> list[list[Fragment]]:
    pages: list[list[Fragment]] = [[]]
    free = room
    for block in blocks:
        done = 0
        while True:
            left = block.rows - done
            if block.height(left) <= free:
                pages[-1].append((block, range(done, block.rows)))
                free -= block.height(left) + _BLOCK_GAP
                break
            share = int(_CARRIED_SHARE * room / block.row_height)
            carried = max(_FEWEST_ROWS, min(left // 2, share))
            rows = min(int((free - block.head_height) / block.row_height), left - carried)
            if rows >= _FEWEST_ROWS:
                pages[-1].append((block, range(done, done + rows)))
                done += rows
            pages.append([])
            free = room
    return pages


def paginate(blocks: Sequence[Block], room: float) -> list[list[Fragment]]:
    """Use the fewest pages of height `room`, but fill each as little as that allows."""
    best = _fill_pages(blocks, room)
    short = max(block.height(min(block.rows, 2 * _FEWEST_ROWS + 1)) for block in blocks)
    while room - short > 1:
        middle = (short + room) / 2
        if len(pages := _fill_pages(blocks, middle)) <= len(best):
            best, room = pages, middle
        else:
            short = middle
    return best


def draw_fragments(fragments: Sequence[Fragment]) -> Canvas:
    canvas, top = Canvas(A4), A4[1] - MARGIN
    for block, rows in fragments:
        block.draw(canvas, top, rows)
        top -= block.height(len(rows)) + _BLOCK_GAP
    return canvas
