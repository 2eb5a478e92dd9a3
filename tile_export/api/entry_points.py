"""The Python entry points. They load the geometry and file libraries only when called."""

from os import PathLike
from pathlib import Path
from typing import Unpack

from ..options.keywords import Options
from ..products.report import Report
from ..progress import Listener, listening
from .rendering import Rendering


def export(
    *,
    template: str | PathLike[str] | None = None,
    progress: Listener | None = None,
    **options: Unpack[Options],
) -> Report:
    """Do what the command does. The options have its names, with _ for -.

    >>> export(n=4, format="dxf", clip="300x300mm", dry_run=True).edge_mm
    4.0

    `progress` is called with the stage, the work done and the whole (0 if unknown). Raises
    RequestError for a bad request and WriteError for a failed write.
    """
    from ..options.request import Request
    from .pipeline import Run

    with listening(progress):
        return Run(Request.read(template, options)).export()


def render(
    *,
    template: str | PathLike[str] | None = None,
    progress: Listener | None = None,
    **options: Unpack[Options],
) -> Rendering:
    """Make the drawing and its report in memory. Takes what `export` takes, and writes nothing.

    >>> render(clip="A4").to_bytes("pdf")[:4]
    b'%PDF'
    """
    from ..options.request import Request
    from .pipeline import Run

    with listening(progress):
        return Rendering(Run(Request.read(template, options).with_implied_formats()))


def list_templates() -> dict[str, Path]:
    """The job files that ship with the package, by name."""
    from ..options.jobfile import templates

    return templates()
