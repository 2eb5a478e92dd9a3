"""Decide how sheets of material lie in the machine, and which part of them it can reach."""

from typing import TYPE_CHECKING

import shapely

from ..design.design import Design
from ..design.layout import Layout
from ..design.partition import PieceRules
from ..diagnostics import Dimensions, Remedy, plain, use
from ..geometry.plane import Size
from ..geometry.polygons import Geometry, moved
from ..nesting.stock import Stock
from ..options.job import Job
from ..printing.marks import CROP_ROOM, TARGET_ROOM, UNPRINTED

if TYPE_CHECKING:
    from ..products.loose import Loose


def reach_of(job: Job) -> Size | None:
    """What the job's machine reaches, if known. A print-and-cut machine is another one."""
    return job.cutter.reach if job.cutter and not job.cut_contour else None


def stock_of(job: Job) -> Stock | None:
    if not job.stock:
        return None
    margin = job.stock_margin
    if job.crop_marks:
        margin = max(margin, CROP_ROOM if job.given("stock_margin") else TARGET_ROOM)
    (width, height), turned, usable = job.stock, False, job.stock
    if reach := reach_of(job):
        # Targets lie in the margin, and have to be within reach too.
        across, deep = (side + 2 * (UNPRINTED if job.crop_marks else margin) for side in reach)
        turned = min(height, across) * min(width, deep) > min(width, across) * min(height, deep)
        width, height = (height, width) if turned else (width, height)
        usable = min(width, across), min(height, deep)
    firm = job.given("stock_margin") or job.crop_marks
    least_margin = CROP_ROOM if job.crop_marks else 0.0
    return Stock((width, height), job.gap, margin, firm, job.grain, turned, usable, least_margin)


def _within(room: Geometry, reach: Size) -> Geometry:
    """The part of a room within reach of its top left corner, where a machine's head starts."""
    left, bottom, right, top = room.bounds
    if right - left <= reach[0] and top - bottom <= reach[1]:
        return room
    return room & shapely.box(left, top - reach[1], left + reach[0], top)


def _larger_sheet(job: Job, layout: Layout, growth: float) -> tuple[Remedy, ...]:
    """A sheet with room for a tile of each shape in any turn, if the machine reaches all of it."""
    side = plain(layout.shape.width + 2 * (growth + job.gap + layout.paper.margin), up=True)
    size, reach = (side * len(layout.shape.names), side), reach_of(job)
    if reach and (size[0] > reach[0] or size[1] > reach[1]):
        return ()
    return (use(clip=Dimensions(*size)),)


def plan_loose(
    job: Job, design: Design, rules: PieceRules, growth: float, every_shape: bool = False
) -> "Loose":
    """Loose tiles that are wider by `growth`, on a sheet that lies so that most is in reach."""
    from ..products.loose import Loose

    layout = design.layout
    assert layout.clip, "--pieces needs --clip"
    page, room, turned = layout.paper.page, layout.clip.region, False
    if reach := reach_of(job):
        room, sideways = _within(room, reach), _within(moved(room, 1j, page[1]), reach)
        if sideways.area > room.area * (1 + 1e-6):
            page, room, turned = (page[1], page[0]), sideways, True
    sheet = page, room, turned, _larger_sheet(job, layout, growth)
    return Loose(design, rules, growth, *sheet, job.piece_count, job.gap, job.grain, every_shape)
