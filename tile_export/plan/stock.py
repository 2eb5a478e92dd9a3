"""Decide how sheets of material lie in the machine, and which part of them it can reach."""

import shapely

from ..design.layout import Layout
from ..diagnostics import Dimensions, Remedy, plain, use
from ..geometry.plane import Size
from ..geometry.polygons import Geometry, moved
from ..nesting.stock import Stock
from ..options.job import Job
from ..options.machines import machine
from ..printing.marks import CROP_ROOM, TARGET_ROOM, UNPRINTED


def reach_of(job: Job) -> Size | None:
    """What the job's machine reaches, if known. A print-and-cut machine is another one."""
    return machine(job.machine).reach if job.machine and not job.cut_contour else None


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
    return Stock(
        (width, height),
        job.gap,
        margin,
        firm,
        job.grain,
        turned,
        usable,
        CROP_ROOM * job.crop_marks,
    )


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


def loose_sheet(
    job: Job, layout: Layout, growth: float
) -> tuple[Size, Geometry, bool, tuple[Remedy, ...]]:
    """The page for loose tiles that are wider by `growth`, and the part of it to use.

    Then whether the sheet has been turned, and a larger one to offer if no tile fits.
    """
    assert layout.clip, "--pieces needs --clip"
    page, room, larger = layout.paper.page, layout.clip.region, _larger_sheet(job, layout, growth)
    if not (reach := reach_of(job)):
        return page, room, False, larger
    upright, turned = _within(room, reach), _within(moved(room, 1j, page[1]), reach)
    if turned.area > upright.area * (1 + 1e-6):
        return (page[1], page[0]), turned, True, larger
    return page, upright, False, larger
