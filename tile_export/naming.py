"""The names of the files that a job writes."""

import re
from os.path import realpath
from pathlib import Path

from .errors import RequestError
from .exporters import FORMATS, format_of
from .files import is_folder, is_stream
from .job import Job

# Options that tell one default name from another. @ stands for the value.
_TELLING = {
    "pieces": "@", "n": "n@", "clip": "@", "fit": "@", "edge": "edge@", "specter": "specter",
    "curve": "@", "depth": "depth@", "border": "@", "seed": "seed@", "rotate": "turn@",
    "mirror": "mirror", "color": "@", "tabs": "tabs", "outline": "outline",
    "keypoints": "keypoints", "pages": "pages",
}  # fmt: skip


def _default_stem(job: Job) -> str:
    words = [
        form.replace("@", re.sub(r"(?i)\.svg$", "", job.shown(name))[:30])
        for name, form in _TELLING.items()
        if job.given(name)
    ]
    return re.sub(r"[^\w.-]+", "-", "-".join(["pieces" if job.pieces else "tiling", *words]))


def _stem(job: Job) -> tuple[Path, str]:
    """The path without its ending, and the ending as it was typed."""
    output = job.output or "."
    path = Path(output)
    ending, named = path.suffix[1:], format_of(output)
    if output.endswith("/") or not path.name or (not named and is_folder(path)):
        return path / _default_stem(job), ""
    if named in job.formats:
        return path.with_suffix(""), ending
    if named:
        raise RequestError(
            f"-o {output} ends in .{ending}, but --format is {','.join(job.formats)}. "
            "Change one to match the other."
        )
    if ending.isalpha() and not job.format:
        raise RequestError(
            f"-o {output}: .{ending} is not a format. End it in one of {', '.join(FORMATS)}, "
            "or give --format."
        )
    return path, ""


def file_names(job: Job, sheets: int = 1) -> list[tuple[str, int, Path]]:
    """The format, sheet and path of each file."""
    stream = Path(job.output or "")
    if is_stream(stream):
        if len(job.formats) > 1 or sheets > 1:
            raise RequestError(
                f"-o {job.output} takes one file, and this job makes several. Give a file name."
            )
        return [(job.formats[0], 0, stream)]
    stem, typed = _stem(job)
    names = []
    for name in job.formats:
        for sheet in range(sheets):
            number = f"-{sheet + 1:0{len(str(sheets))}}" * (sheets > 1)
            ending = typed if typed.lower() == name else name
            names.append((name, sheet, stem.with_name(f"{stem.name}{number}.{ending}")))
    sources = {realpath(source) for source in (job.clip, job.curve) if isinstance(source, Path)}
    for *_, path in names:
        if realpath(path) in sources:
            raise RequestError(f"-o would replace {path}, which this job reads. Use another name.")
    return names
