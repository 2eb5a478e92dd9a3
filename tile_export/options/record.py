"""A job written back as text: the command that a file records, and its default name."""

import re

from ..exporters import FORMAT_OPTIONS, FORMATS
from . import quoting
from .job import OPTIONS, Job
from .kinds import FLAG
from .option import flag

# Options that tell one default name from another. @ stands for the value.
_TELLING = {
    "pieces": "@", "n": "n@", "clip": "@", "fit": "@", "edge": "edge@", "specter": "specter",
    "tile_width": "width@", "tiles": "@pieces", "clip_layer": "@",
    "curve": "@", "depth": "depth@", "border": "@", "seed": "seed@", "rotate": "turn@",
    "mirror": "mirror", "color": "@", "tabs": "tabs", "outline": "outline",
    "keypoints": "keypoints", "pages": "pages",
}  # fmt: skip


def default_stem(job: Job) -> str:
    words = [
        form.replace("@", re.sub(r"(?i)\.(svgz?|svg\.gz|dxf)$", "", job.shown(name))[:30])
        for name, form in _TELLING.items()
        if job.given(name)
    ]
    return re.sub(r"[^\w.-]+", "-", "-".join(["pieces" if job.pieces else "tiling", *words]))


def command(job: Job, file_format: str) -> str:
    """The command for one file, without folders or anything that leaves its contents alone."""
    left_out = {"format", "output", *FORMAT_OPTIONS} - set(FORMATS[file_format].options)
    words = ["tile-export"]
    for name, option in OPTIONS.items():
        if job.given(name) and option.group != "Job" and name not in left_out:
            words += [flag(name)] if option.kind is FLAG else [flag(name), job.shown(name)]
    return quoting.join([*words, "--format", file_format], FORMATS[file_format].only_ascii)
