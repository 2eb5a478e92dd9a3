"""Turn a job's curve and sheet options into shapes, reading any files that they name."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ..diagnostics import Diagnostic, Refusal
from ..geometry.units import MM_PER_UNIT
from ..options.job import Job
from ..options.value_types import PATH_DATA, NamedShape
from ..shape.curves import CURVES, Curve, stretched
from ..shape.sheet_outline import SHAPES, SheetOutline, rectangular
from ..shape.walls import Walls, room_outline

if TYPE_CHECKING:
    from ..readers.survey import Survey

_Result = TypeVar("_Result")


def _read(reader: Callable[..., _Result], file: Path, job: Job) -> _Result:
    """Call a reader of the --clip file with the options that say how to read it."""
    unit = MM_PER_UNIT[job.clip_units] if job.clip_units else None
    return reader(file, job.clip_layer, job.fit, area=job.clip_area, unit=unit, gap=job.clip_gap)


def curve_of(job: Job) -> Curve:
    if isinstance(curve := job.edge_curve, str) and curve in CURVES:
        return CURVES[curve]
    from ..readers.curve import read_curve, read_path_data

    if isinstance(curve, Path):
        return stretched(read_curve(curve))
    return stretched(read_path_data(curve.removeprefix(PATH_DATA)))


def sheet_of(job: Job) -> tuple[SheetOutline, list[Diagnostic]]:
    """The sheet that --clip describes, and any warnings about it."""
    assert job.clip is not None
    if isinstance(job.clip, NamedShape):
        return SHAPES[job.clip.name](job.clip.width), []
    if isinstance(job.clip, Walls):
        return room_outline(job.clip)
    if isinstance(job.clip, Path):
        from ..readers.sheet import read_sheet

        return _read(read_sheet, job.clip, job)
    return rectangular(*job.clip), []


def survey_of(job: Job) -> "Survey":
    """The areas and layers of the --clip file, even where its default sheet would be refused."""
    if not isinstance(job.clip, Path):
        raise Refusal("not-a-drawing", "clip", "Only a drawing has areas. Give {--clip} a file.")
    from ..readers.survey import survey

    return _read(survey, job.clip, job)
