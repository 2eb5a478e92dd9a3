"""Turn a job's curve and sheet options into shapes, reading any files that they name."""

from pathlib import Path

from .job import Job
from .shape.curves import CURVES, Curve, stretched
from .shape.sheet import SHAPES, Sheet, rectangular
from .values import Shape


def curve_of(job: Job) -> Curve:
    if isinstance(job.edge_curve, str):
        return CURVES[job.edge_curve]
    from .shape.svg_input import read_curve

    return stretched(read_curve(job.edge_curve))


def sheet_of(job: Job) -> tuple[Sheet, list[str]]:
    """The sheet that --clip describes, and any warnings about it."""
    assert job.clip is not None
    if isinstance(job.clip, Shape):
        return SHAPES[job.clip.name](job.clip.width), []
    if isinstance(job.clip, Path):
        from .shape.svg_input import read_sheet

        return read_sheet(job.clip)
    return rectangular(*job.clip), []
