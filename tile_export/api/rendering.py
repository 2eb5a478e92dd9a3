"""A drawing in memory, as users of the library hold it."""

import io
from typing import TYPE_CHECKING, Literal

from ..diagnostics import Refusal
from ..products.report import Report

if TYPE_CHECKING:
    from .pipeline import Run

# A notebook stores its pictures, and a browser is slow to draw more tiles than this.
_MOST_SHOWN = 40_000
_SHOWN_PIXELS = 640


class Rendering:
    """What `render` returns. A notebook shows it as a picture."""

    def __init__(self, run: "Run") -> None:
        self._run = run
        # A format that was not planned for has its own refusals, and may set keys aside.
        self._others: dict[str, Run] = {}
        #: As `export` gives it, but with no files.
        self.report: Report = run.report

    def to_bytes(self, format: str, sheet: int | Literal["plan", "print"] = 0) -> bytes:
        """The file that the command would write. Sheets count from 0.

        "plan" is the PDF that goes with `stock`, and "print" that of a photo puzzle. Raises
        RequestError if the format cannot honour the options.
        """
        from ..options.job import OPTIONS
        from .pipeline import Run

        run, names = self._run, OPTIONS["format"].read(format)
        if not names or len(names) > 1:
            known = ", ".join(OPTIONS["format"].type.names)
            raise Refusal("one-format", "format", "Name one format: {known}.", known=known)
        (name,) = names
        if not isinstance(sheet, str) and name not in run.job.formats:
            if name not in self._others:
                self._others[name] = Run(run.request.in_format(name), run)
            run = self._others[name]
        parts = {part.sheet: part for part in run.files() if part.format == name}
        if sheet not in parts:
            if isinstance(sheet, str):
                comes = "a photo puzzle's cuts" if sheet == "print" else "{--stock}"
                text = f"The {{sheet}} is a PDF, and comes only with {comes}."
                raise Refusal("no-such-sheet", None, text, sheet=sheet)
            last = max(each for each in parts if isinstance(each, int))
            text = "There is no sheet {sheet}. Use 0 to {last}."
            raise Refusal("no-such-sheet", None, text, sheet=str(sheet), last=last)
        file = io.BytesIO()
        run.write(parts[sheet], file)
        return file.getvalue()

    def __repr__(self) -> str:
        return f"<Rendering of {self.report.tiles:,} tiles>"

    def _repr_svg_(self) -> str | None:
        """The first sheet on white, sized for a screen, with lines at least a pixel wide."""
        too_many = self.report.tiles > _MOST_SHOWN and not self._run.job.outline
        if too_many or self._run.past_limits:
            return None
        return self._run.picture(self._run.overview(), _SHOWN_PIXELS)
