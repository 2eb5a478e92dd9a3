"""A job's plan, a few frozen values in which everything is decided, and how it is made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from .. import limits
from ..design.design import Design
from ..design.layout import Layout
from ..diagnostics import Diagnostic, Refusal, error_context
from ..geometry.drawing import ExportSettings
from ..options import recording
from ..options.job import Job
from ..options.value_types import files_in
from ..products.flat import FlatProduct
from ..products.product import Product
from ..products.report import Report, counted
from . import checks
from .advice import cutter_warnings
from .picture import picture_dpi, picture_warnings, profile_of, source_of
from .products import Products
from .sizing import lay_out
from .style import plan_design, plan_grid, print_warnings

if TYPE_CHECKING:
    from ..products.solids import Solids


@dataclass(frozen=True)
class Output:
    formats: tuple[str, ...]
    #: What the exporter of each has to know, and those of the plan and the print.
    settings: Mapping[str, ExportSettings]
    #: A file or folder, as it was typed, or - for standard output.
    target: str
    #: Whether the formats were asked for, so that the target's ending is only part of its name.
    formats_named: bool
    #: The name for files in a folder.
    stem: str
    #: The files that were read, and must not be replaced.
    sources: tuple[Path, ...]


@dataclass(frozen=True)
class Plan:
    products: Products
    #: What the job is for, and what its preview shows.
    main: "FlatProduct | Solids"
    #: Each format to write, and the product that goes into it, in the order of the files.
    files: tuple[tuple[str, Product], ...]
    output: Output
    #: What is known without building tiles.
    report: Report
    warnings: tuple[Diagnostic, ...]

    @property
    def design(self) -> Design:
        return self.products.design

    @property
    def layout(self) -> Layout:
        return self.design.layout


@dataclass(frozen=True)
class Prediction:
    """All that a dry run can say of a whole S_n that is past the limits."""

    report: Report
    warnings: tuple[Diagnostic, ...]
    refusal: Diagnostic


def _output(job: Job) -> Output:
    def settings(name: str, profile: bytes | None = None) -> ExportSettings:
        command = recording.command(job, name)
        return ExportSettings(
            command, job.dpi, job.dxf_version, job.dxf_arcs, job.join_paths, profile
        )

    # Lines for a laser keep the colours that its driver looks for.
    printed = settings("pdf", profile_of(job))
    of_pdf = {"plan": settings("pdf"), "print" if job.has_print else "pdf": printed}
    return Output(
        formats=job.formats,
        settings={name: settings(name) for name in job.formats} | of_pdf,
        target=job.output or ".",
        formats_named=job.given("format"),
        stem=recording.default_stem(job),
        sources=tuple(file for value in job.values.values() for file in files_in(value)),
    )


def _with_sizes(report: Report, layout: Layout) -> Report:
    width = float(f"{layout.shape.width:.6g}")
    return replace(
        report, edge_mm=layout.shape.edge, tile_width_mm=width, page_mm=layout.paper.page
    )


def _planned_report(job: Job, products: Products) -> Report:
    layout, picture = products.design.layout, products.design.picture
    grid = plan_grid(job, layout)
    report = Report(
        files=(),
        n=layout.n,
        tiles=layout.count,
        pages=len(grid) + 1 if grid else None,
        stock_mm=products.nested.stock.size if products.nested else None,
        picture_dpi=picture_dpi(picture) if picture else None,
        dry_run=job.dry_run,
    )
    if job.has_drawing and not job.outline and not job.has_sheet:
        report = counted(report, layout.shape.names, layout.count, job.tiling.counts(layout.n))
    return _with_sizes(report, layout)


def _design(job: Job, warnings: list[Diagnostic]) -> Design:
    source = source_of(job, warnings)
    layout, trial = lay_out(job, source, warnings)
    design = plan_design(job, layout, source)
    if trial and not job.color and trial.layout.has_tiles_of(layout):
        design.reuse(trial)
    if source:
        warnings += picture_warnings(job, source, design)
    return design


def _prediction(job: Job, warnings: list[Diagnostic], refusal: Diagnostic) -> Prediction:
    n = job.n or 0
    report = Report(files=(), n=n, tiles=job.tiling.count(n), dry_run=True)
    if n <= limits.WINDOW_N:
        layout, _ = lay_out(job, None, [])
        report = _with_sizes(report, layout)
    return Prediction(report, (*warnings, refusal), refusal)


def make_plan(job: Job, opening: Sequence[Diagnostic], like: Plan | None) -> Plan | Prediction:
    """The warnings start with `opening`. `like` is the same job's plan for other formats."""
    warnings = list(opening)
    checks.check_options(job)
    if not job.has_sheet:
        try:
            checks.check_supertile(job)
        except Refusal as refusal:
            if not job.dry_run:
                raise
            return _prediction(job, warnings, refusal.diagnostic)
    products = like.products if like else Products(job, _design(job, warnings), warnings)
    layout = products.design.layout
    with error_context(layout.unlikely_size):
        if like and job.has_sheet:
            checks.check_sheet_tiles(
                job, layout.shape.edge, lambda e: round(layout.count * (layout.shape.edge / e) ** 2)
            )
        checks.check_layout(job, layout)
        warnings += cutter_warnings(job, layout)
        main, files = products.main, tuple(products.files(job))
        if job.has_solids:
            from .solids import check_triangles

            check_triangles(job, products.solids)
        warnings += print_warnings(job, layout)
    return Plan(
        products, main, files, _output(job), _planned_report(job, products), tuple(warnings)
    )
