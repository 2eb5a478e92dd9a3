"""The steps that every job takes: parse, plan, draw, write."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial
from typing import BinaryIO

from .. import exporters
from ..diagnostics import Diagnostic, Refusal, error_context
from ..exporters import FORMAT_OPTIONS
from ..exporters.screen import for_screen
from ..geometry.drawing import Page
from ..options.job import Job
from ..options.remedies import checked_job, suited, suiting_refusals
from ..options.request import Request
from ..output.files import check_writable, write_all
from ..output.naming import file_names, left_over
from ..plan.advice import machine_advice
from ..plan.plan import Plan, Prediction, make_plan
from ..plan.steps import making_steps
from ..products.product import OutputFile, Product, View, drawing
from ..products.report import Report

# The options that choose among a drawing's files, and leave the drawing alone.
_OF_FILES = {"format", "output", *FORMAT_OPTIONS}
# A dry run of a larger S_n than this only predicts, and so has no cut length.
_DRY_RUN_BUILDS = 4


def _drawn(job: Job) -> dict[str, object]:
    """All that decides a job's drawing."""
    values = {name: value for name, value in job.values.items() if name not in _OF_FILES}
    return values | {"solid": job.solid, "contour": job.cut_contour}


class Run:
    """A request that is parsed and planned at once, and drawn when that is needed."""

    def __init__(self, request: Request, earlier: "Run | None" = None) -> None:
        """What an `earlier` run has drawn is used again, if only the formats differ."""
        self.request = request
        self.job, warnings = checked_job(request)
        like = None
        if earlier and not earlier.past_limits and _drawn(earlier.job) == _drawn(self.job):
            like = earlier.plan
        with suiting_refusals(request):
            self._plan = make_plan(self.job, warnings, like)

    @property
    def past_limits(self) -> bool:
        """A dry run still counts the tiles of what cannot be drawn."""
        return isinstance(self._plan, Prediction)

    @property
    def plan(self) -> Plan:
        if isinstance(self._plan, Prediction):
            raise Refusal.of(suited(self._plan.refusal, self.request))
        return self._plan

    @contextmanager
    def _drawing(self) -> Iterator[None]:
        """Suit to the request any refusal that only comes to light as the tiles are built."""
        with suiting_refusals(self.request), error_context(self.plan.layout.unlikely_size):
            yield

    def _drawn_products(self) -> list[Product]:
        """The products that are written, the main one first. A prediction has none."""
        job = self.job
        is_large = not job.has_sheet and not job.stock and (job.n or 0) > _DRY_RUN_BUILDS
        if self.past_limits or (job.dry_run and is_large):
            return []
        products = {id(product): product for _, product in self.plan.files}
        return sorted(products.values(), key=lambda product: product is not self.plan.main)

    def _suited(self, messages: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
        distinct = {str(each): each for each in messages}
        return tuple(suited(each, self.request) for each in distinct.values())

    @cached_property
    def planned_warnings(self) -> tuple[Diagnostic, ...]:
        """The warnings that are known without drawing."""
        return self._suited(self._plan.warnings)

    @cached_property
    def warnings(self) -> tuple[Diagnostic, ...]:
        """All the warnings. The first reading draws the job."""
        if not (products := self._drawn_products()):
            return self.planned_warnings
        with self._drawing():
            drawn = list(self.plan.products.design.warnings())
            drawn += [warning for product in products for warning in product.warnings()]
        return self._suited([*self._plan.warnings, *drawn])

    @cached_property
    def advice(self) -> tuple[Diagnostic, ...]:
        """What to do in the program of the job's machine."""
        if self.past_limits:
            return ()
        return self._suited(machine_advice(self.job, self.plan.products))

    @cached_property
    def steps(self) -> tuple[Diagnostic, ...]:
        """How to get from the files to the object, the machine's advice included."""
        return self._suited(making_steps(self.job, self.plan.products))

    @cached_property
    def report(self) -> Report:
        """The report. The first reading draws the job."""
        report = self._plan.report
        # Where two products give a figure, that of the main one stands.
        for product in reversed(self._drawn_products()):
            with self._drawing():
                report = product.report(report)
        warnings, advice = tuple(map(str, self.warnings)), " ".join(map(str, self.advice))
        return replace(report, warnings=warnings, advice=advice or None)

    def overview(self) -> Page:
        """The one page that shows best what this is. Pieces on stock are not nested for it."""
        with self._drawing():
            return self.plan.main.overview()

    def files(self) -> list[OutputFile]:
        with self._drawing():
            return [file for name, product in self.plan.files for file in product.files(name)]

    def views(self) -> list[View]:
        """The pages to look at: those of the main product, and then any plan or print."""
        companions = [each for _, each in self.plan.files if each.is_companion]
        with self._drawing():
            return [view for each in (self.plan.main, *companions) for view in each.views()]

    def export(self) -> Report:
        """Draw, then write safely."""
        if self.past_limits:
            return self.report
        output = self.plan.output
        likely = file_names(output, [(name, each.likely_suffix) for name, each in self.plan.files])
        if not self.job.dry_run:
            # A file that cannot be written is found out before the work.
            check_writable(likely)
        report, files = self.report, self.files()
        paths = file_names(output, [(file.format, file.suffix) for file in files])
        warnings = (*report.warnings, *map(str, left_over(paths, files)))
        if not self.job.dry_run:
            write_all(paths, [partial(self.write, file) for file in files])
        return replace(report, files=tuple(paths), warnings=warnings)

    def write(self, file: OutputFile, stream: BinaryIO) -> None:
        name = file.sheet if isinstance(file.sheet, str) else file.format
        with self._drawing():
            exporters.write(file.format, file.content(), self.plan.output.settings[name], stream)

    def picture(self, page: Page, pixels: int | None = None) -> str:
        """A view's page as SVG, whatever the job's formats; `pixels` wide, if given."""
        stream = io.BytesIO()
        settings = replace(next(iter(self.plan.output.settings.values())), join_paths=False)
        exporters.write("svg", drawing([page], self.plan.layout), settings, stream)
        text = stream.getvalue().decode()
        return text if pixels is None else for_screen(text, page, pixels)
