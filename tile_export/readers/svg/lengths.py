"""Lengths, transforms and viewports. Matrices are 3 x 3, and their last row is the shift."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...geometry.plane import Floats
from ...geometry.units import INCH, MM_PER_UNIT

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
PIXEL = MM_PER_UNIT["px"]
#: The physical units of CSS.
MM = {unit: MM_PER_UNIT[unit] for unit in ("mm", "cm", "in", "pt")} | {"pc": INCH / 6, "q": 0.25}

_FONT_SIZES = {
    "xx-small": "9", "x-small": "10", "small": "13", "medium": "16", "large": "18",
    "x-large": "24", "xx-large": "32", "smaller": "83.3%", "larger": "120%",
}  # fmt: skip
_DEGREES = {"": 1.0, "deg": 1.0, "rad": 180 / math.pi, "grad": 0.9, "turn": 360.0}
_QUANTITY = re.compile(rf"({NUMBER})([a-z]*|%)")
_EDGES = {"left": "0%", "top": "0%", "center": "50%", "right": "100%", "bottom": "100%"}


def quantity(text: str) -> tuple[float, str]:
    """A number and its unit."""
    found = _QUANTITY.fullmatch("".join(text[:100].lower().rsplit(None, 1)).strip())
    if not found or not math.isfinite(float(found[1])):
        raise ValueError(f"{text[:20]!r} is not a length")
    return float(found[1]), found[2]


@dataclass(frozen=True)
class Viewport:
    """What lengths are measured against."""

    width: float
    height: float
    #: The mm in a pixel.
    pixel: float = PIXEL
    #: The font's size, here and at the root.
    em: float = 16.0
    rem: float = 16.0

    def with_font(self, own: Mapping[str, str]) -> "Viewport":
        """With the font size that an element's own style sets, if it sets a valid one."""
        shorthand = re.search(r"[\d.]+(?:[a-z]+|%)", own.get("font", "")[:200])
        text = own.get("font-size", shorthand[0] if shorthand else "").lower()
        try:
            em = replace(self, width=self.em).length(_FONT_SIZES.get(text, text), "x")
        except ValueError:
            return self
        return replace(self, em=em) if em >= 0 else self

    def length(self, text: str, axis: str = "") -> float:
        """A length in user units. A percentage is of the width (x), height (y) or their mean."""
        value, unit = quantity(text)
        if unit == "%":
            mean = math.hypot(self.width, self.height) / math.sqrt(2)
            return value / 100 * {"x": self.width, "y": self.height}.get(axis, mean)
        if unit in MM:
            return value * MM[unit] / self.pixel
        em = self.em
        units = {"": 1.0, "px": 1.0, "em": em, "ex": em / 2, "ch": em / 2, "rem": self.rem}
        if unit not in units:
            raise ValueError(f"{text[:20]!r} is not a length")
        return value * units[unit]


def matrix(a: float, b: float, c: float, d: float, e: float = 0.0, f: float = 0.0) -> Floats:
    return np.array([[a, b, 0], [c, d, 0], [e, f, 1]], dtype=float)


def shift(x: float, y: float) -> Floats:
    return matrix(1, 0, 0, 1, x, y)


def _radians(text: str) -> float:
    value, unit = quantity(text)
    return math.radians(value * _DEGREES[unit])


def factor(text: str) -> float:
    """A number or a percentage."""
    value, unit = quantity(text)
    return value / 100 if unit == "%" else value


def _step(name: str, words: list[str], box: Viewport) -> Floats:
    match name, words:
        case "matrix", [_, _, _, _, _, _]:
            return matrix(*map(factor, words))
        case ("translate" | "translatex", [x]):
            return shift(box.length(x, "x"), 0)
        case "translatey", [y]:
            return shift(0, box.length(y, "y"))
        case ("translate", [x, y]) | ("translate3d", [x, y, _]):
            return shift(box.length(x, "x"), box.length(y, "y"))
        case ("scale", [_] | [_, _]):
            return matrix(factor(words[0]), 0, 0, factor(words[-1]))
        case "scalex", [x]:
            return matrix(factor(x), 0, 0, 1)
        case "scaley", [y]:
            return matrix(1, 0, 0, factor(y))
        case ("rotate" | "rotatez", [angle]):
            cos, sin = math.cos(_radians(angle)), math.sin(_radians(angle))
            return matrix(cos, sin, -sin, cos)
        case "rotate", [angle, x, y]:
            return about(_step(name, [angle], box), box.length(x), box.length(y))
        case ("skewx" | "skew", [angle]):
            return matrix(1, 0, math.tan(_radians(angle)), 1)
        case "skewy", [angle]:
            return matrix(1, math.tan(_radians(angle)), 0, 1)
        case "skew", [x, y]:
            return matrix(1, math.tan(_radians(y)), math.tan(_radians(x)), 1)
        case "translatez", [_]:
            return np.eye(3)
    raise ValueError(f"{name[:20]!r} with {len(words)} values is not a transform")


def transform(text: str, box: Viewport) -> Floats:
    whole = np.eye(3)
    *steps, rest = text.lower().split(")")
    if rest.strip(" \t\n,;") not in ("", "none") or len(steps) > 100:
        raise ValueError(f"{text[:20]!r} is not a transform")
    for step in steps:
        name, _, values = step.partition("(")
        words = [found[0] for found in _QUANTITY.finditer(values)]
        whole = _step(name.strip(" \t\n,"), words, box) @ whole
    return whole


def about(step: Floats, x: float, y: float) -> Floats:
    return np.asarray(shift(-x, -y) @ step @ shift(x, y))


def origin(text: str, box: Viewport) -> tuple[float, float]:
    """The point that a transform-origin names."""
    x, y, *_ = [*text.lower().split(), "center", "center"]
    if x in ("top", "bottom") or y in ("left", "right"):
        x, y = y, x
    return box.length(_EDGES.get(x, x), "x"), box.length(_EDGES.get(y, y), "y")


def view_box(text: str) -> list[float]:
    """The left, top, width and height in a viewBox attribute, or nothing if it is empty."""
    words = text.replace(",", " ").split()
    box = [float(word) for word in words if re.fullmatch(NUMBER, word[:100])]
    if words and (len(words) != 4 or len(box) != 4 or not 0 < min(box[2:]) <= max(box) < 1e15):
        raise ValueError("its viewBox is not a rectangle. Set the page size and save it again")
    return box


def fitting(box: list[float], width: float, height: float, aspect: str) -> Floats:
    """The matrix that shows a viewBox in a viewport, as preserveAspectRatio says."""
    across, down = width / box[2], height / box[3]
    if "none" not in aspect:
        across = down = (max if "slice" in aspect else min)(across, down)
    x, y = (
        spare * (0 if f"{axis}Min" in aspect else 1 if f"{axis}Max" in aspect else 0.5)
        for axis, spare in (("x", width - box[2] * across), ("Y", height - box[3] * down))
    )
    return matrix(across, 0, 0, down, x - box[0] * across, y - box[1] * down)
