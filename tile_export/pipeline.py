"""The one way through: options, job, layout, tiles, drawing, files."""

from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

from . import checks, compose, exporters, jobfile, limits
from .cutting.measure import measure
from .drawing import Drawing, Page, Settings, TileTable
from .errors import RequestError
from .files import check_writable, write_all
from .job import Given, Job, option_name, read_option
from .layout import Layout, lay_out
from .naming import file_names
from .poster.pages import Grid, plan_grid, split
from .report import Report
from .rules import settle
from .selection import paper_table, select, table
from .shape.placed import Placed
from .tiling.substitution import tile_count

_OVERLAP = 10.0
# A dry run of a larger S_n than this only predicts, and so has no cut length.
_DRY_RUN_BUILDS = 4


def make_job(
    template: str | PathLike[str] | None, options: dict[str, Given]
) -> tuple[Job, list[str]]:
    """Parse and check the options. Returns the job, and notes for its report."""
    named = {option_name(key): given for key, given in options.items()}
    flags = {name: read_option(name, given) for name, given in named.items() if given is not None}
    return settle(flags, {} if template is None else jobfile.load(template))


def _past_limits(job: Job, report: Report) -> Report | None:
    """Refuse an n that is too large. A dry run still gets its count."""
    n = job.n or 0
    if job.clip:
        if n > limits.WINDOW_N:
            raise RequestError(f"--n is at most {limits.WINDOW_N} with --clip. Use a smaller one.")
        return None
    try:
        checks.check_tiles(job, report.tiles)
    except RequestError as refusal:
        if not job.dry_run:
            raise
        report = replace(report, files=(), warnings=(*report.warnings, str(refusal)))
        return _sized(report, lay_out(job)) if n <= limits.WINDOW_N else report
    return None


def _sized(report: Report, layout: Layout) -> Report:
    return replace(
        report,
        n=layout.n,
        edge_mm=layout.shape.edge,
        tile_width_mm=float(f"{layout.shape.width:.6g}"),
        page_mm=layout.page,
    )


def _build(job: Job, layout: Layout, shaded: int) -> tuple[list[Page], Placed | None, int]:
    """A page a sheet, the tiles if they had to be built, and how many there are."""
    if job.pieces:
        pages, count = compose.piece_pages(job, layout)
        return pages, None, count
    tiles = select(job, layout, shaded) if job.clip or (job.pictured and not job.outline) else None
    pages = [compose.tiling_page(job, layout, tiles)] if job.pictured else []
    return (pages, None, layout.tiles) if tiles is None else (pages, tiles.shown, len(tiles.shown))


def _write(
    job: Job, layout: Layout, pages: list[Page], shown: Placed | None, grid: Grid | None
) -> None:
    def content(name: str, sheet: int) -> Drawing | TileTable:
        if not exporters.FORMATS[name].picture:
            return paper_table(layout) if name == "mat" else table(layout, shown)
        page = pages[sheet]
        return Drawing(split(page, grid, layout.tolerance) if grid else [page], layout.tolerance)

    writers = []
    for name, sheet, path in file_names(job, max(len(pages), 1)):
        check_writable(path)
        settings = Settings(job.command(name), job.dpi or checks.DPI, job.dxf_version or "R2000")
        writers.append((path, partial(exporters.write, name, content(name, sheet), settings)))
    write_all(writers)


def _paths(job: Job, sheets: int) -> tuple[Path, ...]:
    return tuple(path for *_, path in file_names(job, sheets))


def run(job: Job, notes: list[str]) -> Report:
    checks.check_palette(job)
    report = Report(
        files=_paths(job, 1),
        n=job.n,
        tiles=tile_count(job.n or 0),
        dry_run=job.dry_run,
        warnings=tuple(notes),
    )
    if predicted := _past_limits(job, report):
        return predicted
    layout = lay_out(job)
    checks.check_size(job, layout.page, layout.shape.edge)
    shaded = compose.shaded_level(job, layout)
    overlap = _OVERLAP if job.overlap is None else job.overlap
    grid = plan_grid(layout.page, job.pages, overlap) if job.pages else None
    warnings = (*notes, *layout.notes, *checks.warnings(job, layout.shape.edge))
    report = replace(
        _sized(report, layout), pages=len(grid) + 1 if grid else None, warnings=warnings
    )
    if job.dry_run and not job.clip and (job.n or 0) > _DRY_RUN_BUILDS:
        return report
    for path in () if job.dry_run else report.files:
        check_writable(path)

    pages, shown, count = _build(job, layout, shaded)
    sheets = max(len(pages), 1)
    report = replace(report, files=_paths(job, sheets), tiles=count, sheets=sheets)
    if pages and not job.color:
        cuts = measure(pages, layout.tolerance)
        length, travel = round(cuts.length, 1), round(cuts.travel, 1)
        report = replace(report, cut_length_mm=length, paths=cuts.paths, travel_mm=travel)
    if not job.dry_run:
        _write(job, layout, pages, shown, grid)
    return report
