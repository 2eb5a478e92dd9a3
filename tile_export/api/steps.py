"""The one way through: parse, plan, draw, write."""

import io
from dataclasses import replace
from functools import cached_property, partial
from typing import BinaryIO

from .. import exporters
from ..draw.drawn import Drawn, count_pieces, forecast_report
from ..draw.parts import PLAN, Part, Which
from ..draw.report import Report
from ..errors import RequestError
from ..exporters import FORMAT_OPTIONS, FORMATS
from ..exporters.screen import for_screen
from ..geometry.drawing import Page, Settings
from ..options.job import OPTIONS, Job
from ..options.request import Request
from ..output.files import check_writable, write_all
from ..output.naming import file_names, left_over
from ..plan.planner import make_plan, plan_output
from ..plan.values import Forecast, Plan

# The options that choose among a drawing's files, and leave the drawing alone.
_OF_FILES = {"format", "output", *FORMAT_OPTIONS}


def _design(job: Job) -> dict[str, object]:
    said = {name: value for name, value in job.said.items() if name not in _OF_FILES}
    return said | {"solid": job.solid}


class Run:
    """One request on its way. It is parsed and planned at once, and drawn when that is needed."""

    def __init__(self, request: Request) -> None:
        self.request = request
        self.job, notes = request.settle()
        self._plan = make_plan(self.job, notes, count_pieces)
        self._drawn = Drawn(self._plan) if isinstance(self._plan, Plan) else None
        # Solids have a joint of their own, so beside flat files they are a drawing of their own.
        self._others: dict[str, Run] = {}
        solids = [name for name in self.job.formats if FORMATS[name].solid]
        if solids and not self.job.solid and self._drawn:
            self._others = dict.fromkeys(solids, Run(request.in_format(*solids)))

    @property
    def past_limits(self) -> bool:
        """A dry run still counts the tiles of what cannot be drawn."""
        return isinstance(self._plan, Forecast)

    @property
    def plan(self) -> Plan:
        if isinstance(self._plan, Forecast):
            raise RequestError(self._plan.refusal)
        return self._plan

    @property
    def drawn(self) -> Drawn:
        return self._drawn or Drawn(self.plan)

    @cached_property
    def report(self) -> Report:
        """Draws, the first time that it is read."""
        if isinstance(self._plan, Forecast):
            report = forecast_report(self._plan)
        else:
            report = self.drawn.report(self.plan.output.formats)
        for name in set(self._others) & set(self.job.formats):
            warnings = dict.fromkeys((*report.warnings, *self._others[name].report.warnings))
            report = replace(report, warnings=tuple(warnings))
        return replace(report, dry_run=self.job.dry_run)

    def parts(self) -> list[Part]:
        """The files that the job makes."""
        formats = self.plan.output.formats
        parts = [part for name in formats for part in self._for_format(name)[0].parts(name)]
        return parts + [PLAN] * bool(self.plan.stock)

    def export(self) -> Report:
        """Render, then write safely."""
        if self.past_limits:
            return self.report
        output, writing = self.plan.output, not self.job.dry_run
        # A file that cannot be written is found out before the work.
        # Stock always makes several files, of which only the plan has its name yet.
        first = [PLAN] * 2 if self.plan.stock else [Part(name) for name in output.formats]
        for path in file_names(output, first):
            if writing:
                check_writable(path)
        report = self.report
        paths = file_names(output, parts := self.parts())
        report = replace(report, warnings=(*report.warnings, *left_over(paths, parts)))
        if writing:
            for path in paths:
                check_writable(path)
            writers = (partial(self.write, part.format, part.sheet) for part in parts)
            write_all(list(zip(paths, writers, strict=True)))
        return replace(report, files=tuple(paths))

    def _for_format(self, name: str) -> tuple[Drawn, Settings]:
        """A format that was not planned for has its own refusals, and may set keys aside."""
        if name in self._others:
            return self._others[name]._for_format(name)
        if name in self.plan.output.formats:
            return self.drawn, self.plan.output.formats[name]
        request = self.request.in_format(name)
        job, _ = request.settle()
        if _design(job) != _design(self.job):
            self._others[name] = Run(request)
            return self._for_format(name)
        return self.drawn, plan_output(job, self.plan.layout).formats[name]

    def write(self, name: str, sheet: Which, file: BinaryIO) -> None:
        if sheet == "plan" and name == "pdf":
            drawn, settings = self.drawn, self.plan.output.of_plan
        else:
            drawn, settings = self._for_format(name)
        exporters.write(name, drawn.content(name, sheet), settings, file)

    def to_bytes(self, file_format: str, sheet: Which) -> bytes:
        names = OPTIONS["format"].read(file_format)
        if not names or len(names) > 1:
            raise RequestError(f"Name one format: {', '.join(FORMATS)}.")
        file = io.BytesIO()
        self.write(names[0], sheet, file)
        return file.getvalue()

    def picture(self, page: Page, pixels: int | None = None) -> str:
        """One of the drawing's pages as SVG, whatever the formats; `pixels` wide, if given."""
        file = io.BytesIO()
        settings = replace(next(iter(self.plan.output.formats.values())), join_paths=False)
        exporters.write("svg", self.drawn.drawing([page]), settings, file)
        text = file.getvalue().decode()
        return text if pixels is None else for_screen(text, page, pixels)
