"""Users' drawings, held in memory. A setting names one as its id, a slash and its name."""

import hashlib
import re
from collections import OrderedDict
from collections.abc import Iterable

from .. import limits
from ..errors import RequestError
from ..options.kinds import is_drawing
from ..readers.foreign import advice_for_name

ID = re.compile(r"([0-9a-f]{32})[/\\]")
_LONGEST_NAME = 200
# No job reads more.
_MOST_NAMED = 3


def checked_name(name: str) -> str:
    name = re.split(r"[/\\]", name)[-1].strip()
    if len(name) > _LONGEST_NAME or any(letter < " " for letter in name):
        raise RequestError("This file's name is too long, or is not plain text. Rename it.")
    if not is_drawing(name):
        advice = advice_for_name(name) or "only SVG and DXF files are read"
        raise RequestError(f"{name}: {advice}.")
    return name


class Uploads:
    """Past the limits, those go first that were used longest ago."""

    def __init__(self) -> None:
        self._files = OrderedDict[str, bytes]()
        self._kept: dict[str, bytes] = {}

    def add(self, data: bytes, keep: bool = False) -> str:
        key = hashlib.sha256(data).hexdigest()[:32]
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
        for key in [key for value in values for key in ID.findall(value)][:_MOST_NAMED]:
            if key in self._files:
                self._files.move_to_end(key)
            if (data := self._files.get(key, self._kept.get(key))) is not None:
                found[key] = data
        return found
