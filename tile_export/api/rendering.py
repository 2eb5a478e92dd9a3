"""A drawing in memory, as users of the library hold it."""

import re
from typing import TYPE_CHECKING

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
        self.report: Report = run.render()

    def to_bytes(self, format: str, sheet: int = 0) -> bytes:
        """The file that the command would write. Sheets count from 0.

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
        text = self._run.picture().decode()
        scale = _SHOWN_PIXELS / max(report.page_mm)
        width, height = (f"{side * scale:.1f}" for side in report.page_mm)
        opening, rest = text[text.index("<svg") :].split(">", 1)
        opening = re.sub(' (width|height)="[^"]*"', "", opening)
        if not self._run.job.color:
            pixel = 96 / 25.4 / scale
            rest = re.sub(
                r'(?<=stroke-width=")[\d.]+', lambda old: f"{max(float(old[0]), pixel):.4g}", rest
            )
        return f'{opening} width="{width}" height="{height}" style="background:white">{rest}'
