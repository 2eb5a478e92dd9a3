"""What a plan draws. Each part is made when it is first wanted, so a table never costs a route."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property

from .. import progress
from ..cutting.division import Division
from ..cutting.measure import Cuts, measure
from ..exporters import FORMATS
from ..geometry.drawing import Drawing, Page, TileTable
from ..geometry.tidy import MOST_POINTS, shortest_for
from ..plan.values import Forecast, Layout, Plan
from ..poster.fills import count_fills
from ..poster.pages import split
from ..tiling.exact import TILE_AREA
from ..tiling.substitution import tile_count
from . import figures, pages, tables
from .parts import Part, numbers
from .report import Report
from .selection import NothingFitsError, Selection, select


def _sized(report: Report, layout: Layout) -> Report:
    shape = layout.tiling.shape
    width = float(f"{shape.width:.6g}")
    return replace(report, edge_mm=shape.edge, tile_width_mm=width, page_mm=layout.paper.page)


def forecast_report(forecast: Forecast) -> Report:
    n = forecast.n
    report = Report(files=(), n=n, tiles=tile_count(n), warnings=forecast.warnings)
    return _sized(report, forecast.layout) if forecast.layout else report


def count_pieces(plan: Plan) -> int:
    try:
        return Drawn(plan).piece_counts()[0]
    except NothingFitsError:
        return 0


class Drawn:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan

    @cached_property
    def _tiles(self) -> Selection:
        colours = self._plan.look.colours
        return select(self._plan.layout, colours.shaded if colours else 0)

    @cached_property
    def _divisions(self) -> list[Division]:
        return pages.divided(self._plan.layout.clip, self._plan.cutting, self._tiles)

    @cached_property
    def _sheets(self) -> tuple[list[Page], int]:
        """A page a sheet, and the number of tiles on them."""
        layout, look, cutting = self._plan.layout, self._plan.look, self._plan.cutting
        if self._plan.loose:
            return pages.loose_pages(layout, self._plan.loose, cutting)
        if look.boundary_alone:
            progress.tell("Tracing the boundary")
            layers, count = [figures.boundary(layout.tiling, look.pen)], layout.tiling.count
        elif look.colours:
            layers, count = pages.coloured(layout, look, self._tiles), len(self._tiles.shown)
        else:
            layers, count = pages.lines(self._divisions, cutting), len(self._tiles.shown)
        return [pages.marked_page(layout, look, layers)], count

    @property
    def sheets(self) -> list[Page]:
        return self._sheets[0]

    @property
    def overview(self) -> Page:
        """The one page that shows best what this is."""
        return self.sheets[0]

    def piece_counts(self) -> tuple[int, int]:
        """The pieces, and those of them that are one whole tile."""
        plan, clip = self._plan, self._plan.layout.clip
        if clip is None:
            return (plan.layout.tiling.count,) * 2
        if plan.loose:
            return (self._sheets[1],) * 2
        if clip.border != "trim":
            return (len(self._tiles.shown),) * 2
        if plan.look.colours:
            return count_fills(self.sheets[0].layers, TILE_AREA * plan.layout.tiling.shape.edge**2)
        pieces, whole = zip(*(each.counts() for each in self._divisions), strict=True)
        return sum(pieces), sum(whole)

    def report(self, formats: Iterable[str]) -> Report:
        """The figures for these formats. No files are named yet."""
        plan, layout, grid = self._plan, self._plan.layout, self._plan.look.grid
        report = Report(
            files=(),
            n=layout.tiling.n,
            tiles=layout.tiling.count,
            pages=len(grid) + 1 if grid else None,
            warnings=plan.warnings,
        )
        report = _sized(report, layout)
        pictured = any(FORMATS[name].picture for name in formats)
        if pictured and not plan.look.boundary_alone:
            pieces, whole = self.piece_counts()
            report = replace(report, pieces=pieces, whole_pieces=whole)
        if plan.predict:
            return report
        if not pictured:
            return replace(report, tiles=len(self._tiles.shown)) if layout.clip else report
        report = replace(report, tiles=self._sheets[1], sheets=len(self.sheets))
        if plan.look.colours:
            return report
        cuts = measure(self.sheets, layout.tolerance)
        length, travel = round(cuts.length, 1), round(cuts.travel, 1)
        warnings = (*report.warnings, *self._cut_warnings(cuts))
        return replace(
            report, cut_length_mm=length, paths=cuts.paths, travel_mm=travel, warnings=warnings
        )

    def _cut_warnings(self, cuts: Cuts) -> Iterator[str]:
        plan = self._plan
        trimmed = plan.layout.clip and not plan.loose
        if frail := [piece for each in self._divisions for piece in each.frail] if trimmed else []:
            x, y = frail[0].point_on_surface().coords[0]
            yield (
                f"{len(frail):,} of the pieces cannot be made {plan.cutting.min_width:.2g} mm wide "
                f"throughout, and may break. The first is at ({x:.0f}, {y:.0f}) mm from the lower "
                "left. Widen or blunt the sheet's outline there, or try another --seed."
            )
        if cuts.points > MOST_POINTS and any(s.join_paths for s in plan.output.formats.values()):
            yield (
                f"With --join-paths one element has about {cuts.points:,} points, which keeps the "
                f"order. Illustrator would drop it, so leave the option out for editing."
            )

    def content(self, file_format: str, sheet: int) -> Drawing | TileTable:
        """What the exporter of a format takes."""
        layout, grid = self._plan.layout, self._plan.look.grid
        if file_format == "mat":
            return tables.paper_table(layout)
        if not FORMATS[file_format].picture:
            return tables.table(layout, self._tiles.shown if layout.clip else None)
        return self.drawing(self._printed if grid else [self.sheets[sheet]])

    @cached_property
    def _printed(self) -> list[Page]:
        grid, tolerance = self._plan.look.grid, self._plan.layout.tolerance
        return split(self.sheets[0], grid, tolerance) if grid else []

    def parts(self, formats: Iterable[str], sheets: int) -> list[Part]:
        suffixes = numbers(sheets) if sheets > 1 else [""]
        return [Part(name, *each) for name in formats for each in enumerate(suffixes)]

    def views(self) -> list[tuple[str, Page]]:
        """All that there is to look at, by title."""
        views = [(f"Sheet {number + 1}", page) for number, page in enumerate(self.sheets)]
        if self._printed:
            *parts, plan = self._printed
            named = [(f"Page {page.labels[0].text.partition(':')[0]}", page) for page in parts]
            return [("Whole poster", self.sheets[0]), *named, ("Assembly plan", plan)]
        return views

    def drawing(self, shown: list[Page]) -> Drawing:
        layout = self._plan.layout
        return Drawing(shown, layout.tolerance, shortest_for(layout.tiling.shape.edge))
