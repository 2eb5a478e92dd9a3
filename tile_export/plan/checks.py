"""Refuse what is past a limit, before any work starts."""

import math
from collections.abc import Callable

from .. import limits
from ..design.colouring import COLOURINGS
from ..design.layout import Layout
from ..diagnostics import (
    Dimensions,
    Length,
    NoRoomError,
    Refusal,
    Remedy,
    leave_out,
    plain,
    resize,
    use,
)
from ..exporters import FORMATS
from ..geometry.plane import Size
from ..options.job import Job


def _tile_limit(job: Job, name: str) -> tuple[int, str]:
    """The most tiles in a format, and what that is the limit for."""
    has_outlines = job.motif or job.grout or job.stock or job.lattice or job.round
    if job.outline:
        return limits.LISTED_TILES, "an outline"
    if FORMATS[name].picture and (has_outlines or FORMATS[name].solid):
        return limits.PIECES, "motifs, grout, lattices, stock and solids"
    if FORMATS[name].picture and not job.color:
        return limits.LINE_TILES, "line work"
    return FORMATS[name].most_tiles, name.upper()


def fewer_tiles(job: Job, layout: Layout, most: float) -> Remedy:
    """A job with no more tiles than this."""
    if job.piece_count:
        return use(pieces=int(plain(most)))
    if not job.has_sheet:
        return _smaller_n(job, most)
    # The tiles along the border thin out more slowly than the rest.
    return resize(layout.shape.edge, 1.15 * layout.shape.edge * math.sqrt(layout.count / most))


def _smaller_n(job: Job, most: float) -> Remedy:
    return use(n=max(n for n in range(limits.WINDOW_N) if job.tiling.count(n) <= max(most, 1)))


def _check_count(job: Job, tiles: int, remedy: Callable[[int], Remedy]) -> None:
    most, what = min(_tile_limit(job, name) for name in job.formats)
    if tiles > most:
        about = "about " if job.has_sheet and not job.piece_count else ""
        raise NoRoomError(
            "too-many-tiles",
            "pieces" if job.piece_count else "edge" if job.has_sheet else "n",
            f"This needs {about}{{tiles}} tiles, and the limit for {what} is {{most}}.",
            remedy(most),
            tiles=tiles if tiles < 10**30 else f"a {len(str(tiles))}-digit number of",
            most=most,
        )


def check_supertile(job: Job) -> None:
    _check_count(job, job.tiling.count(job.n or 0), lambda most: _smaller_n(job, most))


def check_sheet_tiles(job: Job, edge: float, count: Callable[[float], int]) -> None:
    """Refuse a sheet with too many tiles. `count` estimates them for an edge of any length."""

    def remedy(most: int) -> Remedy:
        if job.piece_count:
            return use(pieces=most)
        edges = (edge * 1.05**step for step in range(1, 1000))
        return resize(edge, next(each for each in edges if count(each) <= most))

    _check_count(job, job.piece_count or count(edge), remedy)


def check_options(job: Job) -> None:
    """The refusals that need no layout."""
    if job.has_sheet and (job.n or 0) > limits.WINDOW_N:
        text = "{--n} is at most {most} with {--clip}."
        remedy = leave_out("n") if job.has_tile_size else use(n=4)
        raise Refusal("n-too-large", "n", text, remedy, most=limits.WINDOW_N)
    colouring = COLOURINGS.get(job.color or "")
    if not colouring or isinstance(job.palette, str):
        return
    found = len(set(job.palette[: colouring.wanted]))
    if found < colouring.needed:
        text = (
            f"{{--color {job.color}}} needs {{needed}} different colours at the start of "
            "{--palette}."
        )
        if found == 3:
            text += (
                " With three, some neighbours would be alike. Add a fourth colour of your choice, "
                "which only one tile in eight or nine takes."
            )
        remedies = (
            [use(color="mystic"), use(color="random")] if found > 1 else [leave_out("palette")]
        )
        raise Refusal("too-few-colours", "palette", text, *remedies, needed=colouring.needed)


def _check_png(page: Size, dpi: float) -> None:
    from ..exporters.png import pixels, renderer

    width, height = (pixels(side, dpi) for side in page)
    scale = min(limits.PNG_SIDE / max(width, height), (limits.PNG_PIXELS / width / height) ** 0.5)
    if scale < 1:
        raise Refusal(
            "png-too-large",
            "dpi",
            "The PNG would be {width} x {height} pixels, and the limits are {side} a side and "
            "{total} in all.",
            use(dpi=int(dpi * scale * 0.999)),
            width=width,
            height=height,
            side=limits.PNG_SIDE,
            total=limits.PNG_PIXELS,
        )
    renderer()


def _check_page(job: Job, page: Size) -> None:
    smaller = use(fit="A0", edge=None, tile_width=None)
    if job.has_drawing and max(page) > 10 * limits.LONGEST_SIDE:
        text = "The page would be over the limit of 1 km."
        raise Refusal("page-too-large", "edge", text, smaller)
    # A puzzle's print may be split, but its cuts are not.
    whole = "pdf" in job.formats and (job.is_photo_puzzle or not job.pages)
    side = max(page if whole or not job.pages else job.pages)
    if ("pdf" in job.formats or job.has_print) and side > limits.PDF_SIDE:
        paper = "A4" if math.prod(page) < limits.PAGES * 200 * 200 else "A0"
        can_split = not (whole and job.is_photo_puzzle) and math.prod(page) < limits.PAGES * 700**2
        raise NoRoomError(
            "pdf-too-large",
            "format",
            "A PDF page is at most {most} a side, and this one would be {side}.",
            *([use(pages=paper)] if can_split else []),
            *([] if job.is_photo_puzzle else [use(format="svg")]),
            *([] if job.has_sheet else [smaller]),
            most=Length(limits.PDF_SIDE),
            side=Length(side),
        )
    if "png" in job.formats:
        _check_png(page, job.dpi)


def _check_stock(layout: Layout, stock: Size) -> None:
    tiles = layout.count * layout.shape.area
    area = min(tiles, layout.clip.region.area) if layout.clip else tiles
    sheets = min(area / (0.7 * math.prod(stock)), layout.count)
    if sheets > limits.STOCK_SHEETS:
        side = plain(math.sqrt(3 * area / limits.STOCK_SHEETS) + 3 * layout.shape.width, up=True)
        raise Refusal(
            "too-many-sheets",
            "stock",
            "This needs about {sheets} sheets or more, and the limit is {most}.",
            use(stock=Dimensions(side, side)),
            sheets=round(sheets),
            most=limits.STOCK_SHEETS,
        )


def check_layout(job: Job, layout: Layout) -> None:
    if (edge := layout.shape.edge) < limits.SHORTEST_EDGE:
        raise Refusal(
            "edges-past-limit",
            "fit",
            "Edges would be {edge:.2g}, and the limit is {least}.",
            resize(edge, limits.SHORTEST_EDGE),
            edge=Length(edge),
            least=Length(limits.SHORTEST_EDGE),
        )
    _check_page(job, job.stock or layout.paper.page)
    if job.stock:
        _check_stock(layout, job.stock)
