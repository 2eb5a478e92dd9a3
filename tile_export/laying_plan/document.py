"""The plan to lay a design by: how to set it out, its tables, and then its maps."""

from collections.abc import Callable
from functools import partial

from ..geometry.drawing import Page
from ..printing.split_pages import MARGIN
from . import cover, schedules
from .atlas import Atlas
from .canvas import A4, SMALL, Sketch
from .floor import LaidFloor
from .maps import FloorMap
from .pagination import Run, draw_runs, paged
from .setting_out import SettingOut

# The page's number stands this high, and text ends a little above it.
_FOOT = 7.0


def _text(runs: list[Run]) -> Sketch:
    draw_runs(sketch := Sketch(A4), runs, A4[1] - MARGIN)
    return sketch


def _map(atlas: Atlas, place: complex) -> Sketch:
    return FloorMap(atlas, place).draw()


def laying_pages(floor: LaidFloor) -> list[Callable[[], Page]]:
    """Each is drawn only when it is called for."""
    atlas = Atlas(floor, SettingOut(floor))
    blocks = [
        cover.opening(atlas),
        cover.tiles(floor),
        schedules.materials(floor).block("Materials", cover.WIDTH),
    ]
    if numbered := schedules.numbered(atlas):
        blocks.append(numbered.block("Numbered pieces", cover.WIDTH, repeated=True))
    sketches = [partial(_text, runs) for runs in paged(blocks, A4[1] - MARGIN - _FOOT - 5)]
    sketches += [partial(_map, atlas, place) for place in atlas.maps]

    def page(number: int) -> Page:
        sketch = sketches[number]()
        foot = complex(sketch.size[0] - MARGIN, _FOOT)
        sketch.text(f"Page {number + 1} of {len(sketches)}", foot, SMALL, along=1)
        return sketch.page()

    return [partial(page, number) for number in range(len(sketches))]
