"""What a dropped file is, by its contents, and what a dropped drawing offers to choose from."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from ..api.pipeline import Run
from ..diagnostics import Refusal, RequestError, diagnostic
from ..geometry.polygons import Geometry, parts
from ..options import jobfile
from ..options.job import Job
from ..options.request import Request
from ..options.value_types import is_drawing
from ..plan.inputs import survey_of
from ..readers.file_kinds import DXF_OPENING, advice_for_name
from ..readers.textfile import files_in_memory
from . import settings
from .protocol import Notify, Reply, Task

_PHOTO = re.compile(rb"(?s)\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|RIFF....WEBP|....ftyp|GIF8")
#: The options that give a tile its outline.
TILE_OPTIONS = ("tiling", "curve", "specter", "depth")
# An open line that strays further from its ends than this is an outline with a gap.
_EDGE_REACH = 1.5
_MOST_AREAS = 200


def path_data(area: Geometry, tolerance: float) -> str:
    rings = shapely.get_rings(parts(shapely.simplify(area, tolerance), 2))
    lines = (" ".join(f"{each:.6g}" for each in np.ravel(ring.coords)) for ring in rings)
    return "".join(f"M{line}Z" for line in lines)


def _is_motif(file: Path, values: settings.OptionValues) -> bool:
    """Whether a drawing is on a tile: this job's, or one with another curve."""
    tile = {name: values[name] for name in TILE_OPTIONS if name in values}
    try:
        Run(Request({**tile, "n": 0, "color": "mystic", "motif": (file,)}, {}))
    except RequestError as fault:
        return isinstance(fault, Refusal) and fault.diagnostic.code == "motif-on-other-tile"
    return True


def _as_drawing(file: Path, data: bytes, values: settings.OptionValues) -> list[str]:
    from ..readers.curve import read_curve
    from ..readers.drawing import read_drawing, reading
    from ..readers.survey import readings

    try:
        with reading("clip", file):
            read_drawing(file)
    except RequestError:
        if not is_drawing(file.name) and (advice := advice_for_name(file.name)):
            cause = diagnostic("unknown-file-kind", None, "{advice}.", advice=advice)
            raise Refusal.of(replace(cause, file=file.name)) from None
        raise
    kinds = readings(data)
    found = ["clip"] if "sheet" in kinds or not kinds else []
    if "curve" in kinds:
        reach = np.hypot(*(read_curve(file).bounds() - [0.5, 0]).T).max()
        found.insert(0 if reach < _EDGE_REACH else len(found), "curve")
    return ["motif", *found] if _is_motif(file, values) else found


def _is_job(data: bytes, name: str) -> bool:
    with suppress(ValueError):
        return bool(jobfile.loads(data)) or name.lower().endswith(".toml")
    return name.lower().endswith(".toml")


def readings(task: Task, notify: Notify) -> Reply:
    """The settings that the upload `file` could be, the likeliest first, or else "job"."""
    file = Path(dict(task.query).get("file", ""))
    (data,) = settings.uploaded(Job({"clip": file}), task.files).values()
    if _PHOTO.match(data):
        from ..readers.picture import read_picture

        with files_in_memory({file: data}):
            read_picture(file)
        return Reply.of(value=file.as_posix(), readings=["picture"])
    if data[36:40] == b"acsp":
        return Reply.of(value=file.as_posix(), readings=["icc"])
    if _is_job(data, file.name):
        return Reply.of(value=file.as_posix(), readings=["job"])
    values = settings.readable(task.query)
    held = {file: data}
    with suppress(RequestError):
        held |= settings.uploaded(Job({"curve": values.get("curve")}), task.files)
    with files_in_memory(held):
        found = _as_drawing(file, data, values)
    # Options know a drawing by its ending.
    ending = "" if is_drawing(file.name) else ".dxf" if DXF_OPENING.search(data[:4000]) else ".svg"
    return Reply.of(value=file.as_posix() + ending, readings=found)


def areas(task: Task, notify: Notify) -> Reply:
    """The areas of the `clip` file, in mm with y up."""
    job = Job(settings.request_for(task.query).flags)
    with files_in_memory(settings.uploaded(job, task.files)):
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
