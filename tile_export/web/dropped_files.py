"""What a dropped file is, by its contents, and what a dropped drawing offers to choose from."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from ..api.pipeline import Run
from ..diagnostics import Refusal, diagnostic
from ..geometry.plane import Floats, Ints, Mask
from ..geometry.polygons import Geometry, parts
from ..options import jobfile
from ..options.job import Job
from ..options.request import Request
from ..options.value_types import is_drawing, is_picture_name
from ..plan.inputs import survey_of
from ..readers.file_kinds import DXF_OPENING, advice_for_name
from ..readers.picture_formats import format_of
from ..readers.textfile import file_errors, files_in_memory
from . import settings
from .job_archive import ZIP_OPENING, job_members
from .protocol import Notify, Reply, Task

# An open line that strays further from its ends than this is an outline with a gap.
_EDGE_REACH = 1.5
_MOST_AREAS = 200
# A picture is judged by so many of its pixels, and levels so far apart count as one colour.
_SAMPLE, _SAME_COLOUR = (96, 96), 24


def path_data(area: Geometry, tolerance: float) -> str:
    rings = shapely.get_rings(parts(shapely.simplify(area, tolerance), 2))
    lines = (" ".join(f"{each:.6g}" for each in np.ravel(ring.coords)) for ring in rings)
    return "".join(f"M{line}Z" for line in lines)


def _is_motif(file: Path, tile: settings.OptionValues) -> bool:
    """Whether a drawing is on a tile: this job's, or one with another curve."""
    try:
        Run(Request({**tile, "n": 0, "color": "mystic", "motif": (file,)}, {}))
    except Refusal as fault:
        return fault.diagnostic.code == "motif-on-other-tile"
    return True


def _as_drawing(file: Path, data: bytes, tile: settings.OptionValues) -> list[str]:
    from ..readers.curve import read_curve
    from ..readers.drawing import read_drawing, reading
    from ..readers.survey import readings

    try:
        with reading("clip", file):
            read_drawing(file)
    except Refusal:
        if not is_drawing(file.name) and (advice := advice_for_name(file.name)):
            cause = diagnostic("unknown-file-kind", None, "{advice}.", advice=advice)
            raise Refusal.of(replace(cause, file=file.name)) from None
        raise
    kinds = readings(data)
    found = ["clip"] if "sheet" in kinds or not kinds else []
    if "curve" in kinds:
        reach = np.hypot(*(read_curve(file).bounds() - [0.5, 0]).T).max()
        found.insert(0 if reach < _EDGE_REACH else len(found), "curve")
    return ["motif", *found] if _is_motif(file, tile) else found


def _holds_options(data: bytes) -> bool:
    with suppress(ValueError):
        return bool(jobfile.loads(data))
    return False


def _as_picture(file: Path) -> list[str]:
    """Clip art is more likely an outline than a photo. Only what has a plain ground can be one."""
    from ..readers.picture import read_picture

    picture = read_picture(file)
    if picture.opacity and np.mean(np.asarray(picture.opacity.resize(_SAMPLE, 0)) < 128) > 0.02:
        return ["clip", "picture"]
    pixels = np.asarray(picture.image.resize(_SAMPLE, 0).convert("RGB"), dtype=int)
    border = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    ground = np.median(border, axis=0)
    figure = pixels[~_is_like(pixels, ground)]
    if _is_like(border, ground).mean() < 0.7 or not len(figure):
        return ["picture"]
    is_flat = _is_like(figure, np.median(figure, axis=0)).mean() > 0.75
    return ["clip", "picture"] if is_flat else ["picture", "clip"]


def _is_like(pixels: Ints, colour: Floats) -> Mask:
    return np.asarray(abs(pixels - colour).max(axis=-1) < _SAME_COLOUR)


def uploaded_file(task: Task) -> tuple[Path, bytes]:
    """The upload that the query names as `file`."""
    file = Path(dict(task.query).get("file", ""))
    return file, settings.uploaded({"clip": file}, task.files)[file]


def readings(task: Task, notify: Notify) -> Reply:
    """The settings that an upload could be, the likeliest first, or else "job" or "archive"."""
    file, data = uploaded_file(task)
    if kind := format_of(data):
        with files_in_memory({file: data}):
            found = _as_picture(file)
        ending = "" if is_picture_name(file.name) else f".{kind.lower()}"
        return Reply.of(value=file.as_posix() + ending, readings=found)
    if data.startswith(ZIP_OPENING) and file.suffix.lower() != ".3mf":
        with file_errors(None, file.name):
            return Reply.of(value=file.as_posix(), readings=["archive"], members=job_members(data))
    if data[36:40] == b"acsp":  # the signature of an ICC profile
        return Reply.of(value=file.as_posix(), readings=["icc"])
    if file.name.lower().endswith(".toml") or _holds_options(data):
        return Reply.of(value=file.as_posix(), readings=["job"])
    tile = settings.tile_in(task.query)
    held = {file: data}
    with suppress(Refusal):
        held |= settings.uploaded(tile, task.files)
    with files_in_memory(held):
        found = _as_drawing(file, data, tile)
    # Options know a drawing by its ending.
    ending = "" if is_drawing(file.name) else ".dxf" if DXF_OPENING.search(data[:4000]) else ".svg"
    return Reply.of(value=file.as_posix() + ending, readings=found)


def areas(task: Task, notify: Notify) -> Reply:
    """The areas of the `clip` file, in mm with y up."""
    job = Job(settings.request_for(task.query).flags)
    with files_in_memory(settings.uploaded(job.values, task.files)):
        found = survey_of(job)
    tolerance = max(found.width, found.height) / 1000
    return Reply.of(
        layers=found.layers,
        size=(found.width, found.height),
        ask=found.size_unknown or found.size_unlikely,
        in_doubt=found.in_doubt,
        count=len(found.areas),
        default=[each.number for each in found.areas if each.default],
        areas=[
            {"path": path_data(each.outline, tolerance), "box": each.outline.bounds}
            for each in found.areas[:_MOST_AREAS]
        ],
    )
