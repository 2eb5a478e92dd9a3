"""A drawing in memory, as users of the library hold it."""

from typing import TYPE_CHECKING, Literal

from ..draw.report import Report

if TYPE_CHECKING:
    from .steps import Run

# A notebook stores its pictures, and a browser is slow to draw more tiles than this.
_MOST_SHOWN = 40_000
_SHOWN_PIXELS = 640


class Rendering:
    """What `render` returns. A notebook shows it as a picture."""

    def __init__(self, run: "Run") -> None:
        self._run = run
        #: As `export` gives it, but with no files.
        self.report: Report = run.report

    def to_bytes(self, format: str, sheet: int | Literal["plan"] = 0) -> bytes:
        """The file that the command would write. Sheets count from 0; "plan" is that for `stock`.

        Raises RequestError if the format cannot honour the options.
        """
        return self._run.to_bytes(format, sheet)

    def __repr__(self) -> str:
        return f"<Rendering of {self.report.tiles:,} tiles>"

    def _repr_svg_(self) -> str | None:
        """The first sheet on white, sized for a screen, with lines at least a pixel wide."""
        report = self.report
        too_many = report.tiles > _MOST_SHOWN and not self._run.job.outline
        if report.page_mm is None or too_many or self._run.past_limits:
            return None
        return self._run.picture(self._run.drawn.overview, _SHOWN_PIXELS)
