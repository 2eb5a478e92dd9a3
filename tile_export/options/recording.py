"""A job written back as text: the command that its files record, and their default name."""

import re

from ..diagnostics import flag, opposite
from ..exporters import FORMATS, options_of_others
from ..shape.walls import Walls
from . import quoting
from .job import OPTIONS, Job
from .value_types import DRAWING_ENDINGS, FLAG, PICTURE_ENDINGS, SIZE

# Options that tell one default name from another. @ stands for the value.
_IN_NAMES = {
    "picture": "@",
    "tiling": "@", "pieces": "@", "n": "n@", "clip": "@", "fit": "@", "edge": "edge@",
    "specter": "specter", "tile_width": "width@", "tiles": "@pieces", "clip_layer": "@",
    "clip_area": "area@", "curve": "@", "depth": "depth@", "border": "@", "seed": "seed@",
    "rotate": "turn@", "shift_x": "x@", "shift_y": "y@", "mirror": "mirror", "color": "@",
    "tabs": "tabs", "outline": "outline", "keypoints": "keypoints", "pages": "pages",
    "motif": "@", "grout": "grout@", "score": "scored", "lattice": "lattice@", "round": "round@",
    "stock": "on-@", "from_back": "back",
}  # fmt: skip


def _short(job: Job, name: str) -> str:
    """An option's value, as it stands in a file's name."""
    if isinstance(value := job.values[name], Walls):
        return "walls-" + SIZE.show(value.size)
    endings = "|".join(map(re.escape, (*DRAWING_ENDINGS, *PICTURE_ENDINGS)))
    return re.sub(rf"(?i)({endings})$|(?<=^path):.*", "", job.shown(name))[:30]


def default_stem(job: Job) -> str:
    words = [form.replace("@", _short(job, n)) for n, form in _IN_NAMES.items() if job.given(n)]
    return re.sub(r"[^\w.-]+", "-", "-".join(["pieces" if job.pieces else "tiling", *words]))


def command(job: Job, *formats: str) -> str:
    """The command for these formats, without folders or anything that leaves the files alone."""
    left_out = {"format", "output", *options_of_others(formats)}
    words = ["tile-export"]
    for name, option in OPTIONS.items():
        if option.group == "Job" or name in left_out:
            continue
        if job.chose(name):
            words += [flag(name)] if option.type is FLAG else [flag(name), job.shown(name)]
        elif name in job.overruled:
            words.append(flag(opposite(name)))
    only_ascii = any(FORMATS[name].only_ascii for name in formats)
    return quoting.join([*words, "--format", ",".join(formats)], only_ascii)
