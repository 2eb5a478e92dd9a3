"""Assemble a laying plan: the cover, the schedules, and then the maps."""

from collections.abc import Callable
from functools import partial

from ..geometry.drawing import Page
from ..printing.split_pages import MARGIN
from . import cover, schedules
from .canvas import A4, SMALL, Canvas
from .floor import LaidFloor
from .map_layout import MapLayout
from .maps import FloorMap
from .pagination import Fragment, draw_fragments, paginate
from .setting_out import SettingOut

# The y of the page number, in mm.
_FOOT = 7.0


def _text(fragments: list[Fragment]) -> Canvas:
    canvas = Canvas(A4)
    draw_fragments(canvas, fragments, A4[1] - MARGIN)
    return canvas


def _map(layout: MapLayout, place: complex) -> Canvas:
    return FloorMap(layout, place).draw()


def laying_pages(floor: LaidFloor) -> list[Callable[[], Page]]:
    """A function for each page, so that a page is drawn only when it is needed."""
    layout = MapLayout(floor, SettingOut(floor))
    blocks = [
        cover.overview_and_steps(layout),
        cover.tile_facts(floor),
        schedules.materials(floor).block("Materials", cover.WIDTH),
    ]
    if numbered := schedules.numbered(layout):
        blocks.append(numbered.block("Numbered pieces", cover.WIDTH, in_columns=True))
    canvases = [partial(_text, each) for each in paginate(blocks, A4[1] - MARGIN - _FOOT - 5)]
    canvases += [partial(_map, layout, place) for place in layout.maps]

    def page(number: int) -> Page:
        canvas = canvases[number]()
        foot = complex(canvas.size[0] - MARGIN, _FOOT)
        canvas.text(f"Page {number + 1} of {len(canvases)}", foot, SMALL, along=1)
        return canvas.page()

    return [partial(page, number) for number in range(len(canvases))]
