"""Break a run of blocks into pages that are about equally full."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .canvas import Sketch

# No part of a table has fewer rows, and what is carried over fills this share of a page if it can.
_FEW, _CARRIED = 4, 1 / 3
_BETWEEN = 6.0


@dataclass(frozen=True)
class Block:
    """A head, which is repeated on each page, and any rows under it. Heights are in mm."""

    #: Takes the height of its top, and the rows to draw.
    draw: Callable[[Sketch, float, range], None]
    head: float
    rows: int = 0
    pitch: float = 1.0

    def height(self, rows: int) -> float:
        return self.head + rows * self.pitch


#: The rows of a block that are on one page.
Run = tuple[Block, range]


def _filled(blocks: Sequence[Block], room: float) -> list[list[Run]]:
    pages: list[list[Run]] = [[]]
    free = room
    for block in blocks:
        done = 0
        while True:
            left = block.rows - done
            if block.height(left) <= free:
                pages[-1].append((block, range(done, block.rows)))
                free -= block.height(left) + _BETWEEN
                break
            carried = max(_FEW, min(left // 2, int(_CARRIED * room / block.pitch)))
            if (rows := min(int((free - block.head) / block.pitch), left - carried)) >= _FEW:
                pages[-1].append((block, range(done, done := done + rows)))
            pages.append([])
            free = room
    return pages


def paged(blocks: Sequence[Block], room: float) -> list[list[Run]]:
    """The fewest pages, and of those the shortest, so that the last is not left a few lines."""
    best = _filled(blocks, room)
    short = max(block.height(min(block.rows, 2 * _FEW + 1)) for block in blocks)
    while room - short > 1:
        middle = (short + room) / 2
        if len(pages := _filled(blocks, middle)) <= len(best):
            best, room = pages, middle
        else:
            short = middle
    return best


def draw_runs(sketch: Sketch, runs: Sequence[Run], top: float) -> None:
    for block, rows in runs:
        block.draw(sketch, top, rows)
        top -= block.height(len(rows)) + _BETWEEN
