"""Format paths as text, with one formatting call for any number of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from ..geometry.paths import CONTROL, DECIMALS, ON, START, Paths, rounded
from ..geometry.plane import Floats

POINT = f"%.{DECIMALS}f %.{DECIMALS}f"
#: Stands where each shape's own colour is to go.
SLOT = "\0"


@dataclass(frozen=True)
class Notation:
    """What to write for each part of a path. Each @ stands for a point."""

    start: str
    hole: str
    line: str
    curve: tuple[str, str, str]
    close: str
    #: After each path, or after its last hole.
    end: str


@lru_cache(maxsize=64)
def _words(notation: Notation) -> NDArray[np.object_]:
    """The text for each of seven roles of a point: plain, closing, last, and closing and last."""
    roles = (notation.start, notation.hole, notation.line, *notation.curve, "")
    endings = [close + end for end in ("", notation.end) for close in ("", notation.close)]
    return np.array([(a + b).replace("@", POINT) for b in endings for a in roles], dtype=object)


def numbers(points: Floats) -> tuple[float, ...]:
    """Rounded coordinates in one flat tuple, to format with POINT."""
    return tuple(rounded(points).ravel().tolist())


def copied(at: Floats, tints: Sequence[object] | None) -> tuple[object, ...]:
    """Each copy's coordinates in one flat tuple, after its tint if it has one."""
    flat = numbers(at)
    if not tints:
        return flat
    return tuple(chain.from_iterable(zip(tints, flat[::2], flat[1::2], strict=True)))


def filled_in(text: str, values: Iterable[str]) -> str:
    """The text with a value in each SLOT."""
    first, *rest = text.split(SLOT)
    return first + "".join(chain(*zip(values, rest, strict=True)))


def format_paths(paths: Paths, notation: Notation, closed: np.ndarray | None = None) -> str:
    """Paths as text. Relative points cannot show which paths close, so `closed` then tells."""
    kinds, last = paths.kinds, paths.offsets[1:] - 1
    in_curve = np.concatenate([[False], kinds[:-1] == CONTROL])
    # Four roles are numbered as the kinds are. Then come a second control and a curve's end.
    word = kinds + in_curve * np.where(kinds == ON, 3, 1)
    closing = last[paths.closed if closed is None else closed]
    # Closing a path draws its last straight line.
    word[closing[(kinds[closing] == ON) & ~in_curve[closing]]] = 6
    written = word != 6
    word[closing] += 7
    word[last[np.append(kinds[last[:-1] + 1] == START, True)]] += 14
    return "".join(_words(notation)[word].tolist()) % numbers(paths.points[written])
