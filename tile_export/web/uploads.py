"""Users' files, held in memory. A setting names one as its id, a slash and its name.

The id is a digest of the contents, and nothing lists the ids. So only someone who has been given a
file's address, or who has the file, can see it.
"""

import hashlib
import re
from collections import OrderedDict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from .. import limits
from ..diagnostics import Refusal
from ..options import jobfile
from ..options.value_types import files_in

_ID = re.compile(r"([0-9a-f]{32})[/\\]")
_LONGEST_NAME = 200
# No job reads more, even with its inactive settings.
_MOST_NAMED = 10
_LIMITS = (
    ((".svg", ".svgz", ".svg.gz"), "an SVG", limits.SVG_BYTES, "Simplify it"),
    ((".dxf",), "a DXF", limits.DXF_BYTES, "Export only the outline"),
    ((".icc", ".icm"), "a profile", limits.PROFILE_BYTES, "Ask the print shop for another"),
    ((".toml",), "a job file", limits.JOB_FILE_BYTES, "Trim it"),
    ((".zip",), "a ZIP", limits.PHOTO_BYTES, "Unpack it, and drop its files together"),
    (("",), "a photo", limits.PHOTO_BYTES, "Export it smaller"),
)


def without_ids(text: str) -> str:
    """Text in which uploads go by their names alone."""
    return _ID.sub("", text)


def checked_name(name: str) -> str:
    name = re.split(r"[/\\]", name)[-1].strip()
    if len(name) > _LONGEST_NAME or not name.strip(".") or any(letter < " " for letter in name):
        text = "This file's name is too long, or is not plain text. Rename it."
        raise Refusal("bad-file-name", None, text)
    return name


def limit_for(name: str) -> tuple[int, str]:
    """The most bytes in such a file, and what to say of a larger one."""
    _, kind, most, remedy = next(each for each in _LIMITS if name.lower().endswith(each[0]))
    return most, f"{name} is over the limit of {most / 1e6:g} MB for {kind}. {remedy}."


def _id_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


@cache
def shipped() -> dict[Path, tuple[Path, bytes]]:
    """Each file that a shipped template names: what settings call it, and its contents."""
    values = (value for name in jobfile.templates() for value in jobfile.load(name).values())
    found = {path: path.read_bytes() for value in values for path in files_in(value)}
    return {path: (Path(_id_of(data), path.name), data) for path, data in found.items()}


class Uploads:
    """The files by their ids. Past the limits, the least recently used are dropped."""

    def __init__(self) -> None:
        self._files = OrderedDict[str, bytes]()
        self._kept: dict[str, bytes] = {}

    def add(self, data: bytes, keep: bool = False) -> str:
        key = _id_of(data)
        self._files.pop(key, None)
        (self._kept if keep else self._files)[key] = data
        while (
            len(self._files) > limits.UPLOADS
            or sum(map(len, self._files.values())) > limits.UPLOAD_BYTES
        ):
            self._files.popitem(last=False)
        return key

    def named_in(self, values: Iterable[str]) -> dict[str, bytes]:
        found = {}
        named = dict.fromkeys(key for value in values for key in _ID.findall(value))
        for key in list(named)[:_MOST_NAMED]:
            if key in self._files:
                self._files.move_to_end(key)
            if (data := self._files.get(key, self._kept.get(key))) is not None:
                found[key] = data
        return found
