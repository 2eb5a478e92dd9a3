"""Numbers in single strokes, each within a circle. Points are complex."""

from functools import cache

import numpy as np

from ..geometry.instancing import Prototypes
from ..geometry.paths import Paths
from ..geometry.plane import Floats, Ints, Points
from ..geometry.stroke_font import CAPITAL, glyph

_ADVANCE = glyph("0")[1]
# The bar's place among the glyphs, and how far it lies under the digits, in the font's units.
_BAR, _DROP = 10, 2.0


@cache
def _glyphs() -> Prototypes:
    """The digits, each about its middle, and a bar for under one."""
    digits = [glyph(str(digit))[0].moved([-_ADVANCE / 2, -CAPITAL / 2]) for digit in range(10)]
    bar = Paths.lines([[(-3, -CAPITAL / 2 - _DROP), (3, -CAPITAL / 2 - _DROP)]])
    return Prototypes([*digits, bar])


def _turnable(text: str) -> bool:
    """Whether a number reads as another one upside down."""
    turned = text[::-1].translate(str.maketrans("69", "96"))
    return set(text) <= set("0689") and turned != text and turned[0] != "0"


def heights(numbers: Ints, radii: Floats, most: float) -> Floats:
    """The tallest digits that fit each circle, a bar included."""
    digits = np.floor(np.log10(numbers + 0.5)) + 1
    corner = np.hypot(digits * _ADVANCE / 2 - 1, CAPITAL / 2 + _DROP)
    return np.asarray(np.minimum(0.92 * radii / corner * CAPITAL, most))


def strokes(numbers: Ints, centres: Points, factors: Points) -> Paths:
    """Numbers as lines. A factor's length is the digits' height, and its angle the baseline's."""
    rows = []
    for owner, text in enumerate(map(str, numbers.tolist())):
        places = [(place - (len(text) - 1) / 2) * _ADVANCE for place in range(len(text))]
        rows += [(owner, int(digit), x) for digit, x in zip(text, places, strict=True)]
        if _turnable(text):
            rows.append((owner, _BAR, 0.0))
    owners, which, along = map(np.array, zip(*rows, strict=True))
    factor = factors[owners] / CAPITAL
    return _glyphs().laid(which, factor, centres[owners] + factor * along)


def backwards(numbers: Ints, centres: Points, factors: Points) -> Paths:
    """Numbers in the same places as `strokes` gives, but each to be read in a mirror."""
    return strokes(numbers, -centres.conj(), factors.conj()).transformed(np.diag([-1.0, 1.0]))
