"""Assemble a laying plan: the cover, the schedules, and then the maps."""

from collections.abc import Callable
from functools import partial

from ..geometry.drawing import Page
from ..printing.split_pages import MARGIN
from . import cover, schedules
from .canvas import A4, SMALL
from .floor import LaidFloor
from .map_layout import MapLayout
from .maps import draw_map
from .pagination import draw_fragments, paginate

# The y of the page number, in mm.
_FOOT = 7.0


def laying_pages(floor: LaidFloor) -> list[Callable[[], Page]]:
    """A function for each page, so that a page is drawn only when it is needed."""
    layout = MapLayout(floor)
    blocks = [
        cover.overview_and_steps(layout),
        cover.tile_facts(floor),
        schedules.materials(floor).block("Materials", cover.WIDTH),
    ]
    if numbered := schedules.numbered(layout):
        blocks.append(numbered.block("Numbered pieces", cover.WIDTH, in_columns=True))
    text_pages = paginate(blocks, A4[1] - MARGIN - _FOOT - 5)
    canvases = [partial(draw_fragments, each) for each in text_pages]
    canvases += [partial(draw_map, layout, place) for place in layout.maps]

    def page(number: int) -> Page:
        canvas = canvases[number]()
        foot = complex(canvas.size[0] - MARGIN, _FOOT)
        canvas.text(f"Page {number + 1} of {len(canvases)}", foot, SMALL, along=1)
        return canvas.page()

    return [partial(page, number) for number in range(len(canvases))]
