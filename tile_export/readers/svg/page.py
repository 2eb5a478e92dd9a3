"""The size of an SVG file's page, and of its user unit."""

import re
from dataclasses import dataclass, replace

import numpy as np

from ...geometry.plane import Floats
from ...geometry.units import INCH
from .lengths import MM, PIXEL, Viewport, fitting, matrix, quantity, view_box
from .styles import Style


@dataclass(frozen=True)
class SvgPage:
    #: From user units to mm, with y up.
    matrix: Floats
    viewport: Viewport
    #: The lowest and the highest corner, in mm, if the file gives a size.
    corners: Floats | None
    #: Why the size is a guess, if it is.
    guess: str | None = None
    inches: bool = False


def _pixel(style: Style, opening: str) -> tuple[float, str]:
    """The mm in a pixel for the program that wrote the file, and how to say so."""
    if "Generator: Adobe Illustrator" in opening:
        return MM["pt"], "Illustrator's 72 dpi"
    version = re.match(r"0\.(\d\d)", style.get("inkscape:version", ""))
    if version and int(version[1]) < 92:
        return INCH / 90, "the 90 dpi of Inkscape before 0.92"
    return PIXEL, "96 dpi"


def _side(style: Style, name: str, pixel: float) -> tuple[float | None, bool]:
    """The page's width or height in mm, and whether the file gives it in a physical unit."""
    text = style.get(name, "auto").lower()
    if text == "auto" or text.endswith(("%", "vw", "vh")):
        return None, False
    try:
        mm = Viewport(0, 0, pixel).with_font(style).length(text) * pixel
    except ValueError:
        mm = 0.0
    if mm <= 0:
        raise ValueError(f"its {name}, {text[:20]!r}, is not a size. Save it in mm")
    value, unit = quantity(text)
    return (value * MM[unit], True) if unit in MM else (mm, False)


def read_page(style: Style, opening: str, unit: float | None) -> SvgPage:
    """The page, from the root element's style and from the text that opens the file.

    `unit`, the mm in a user unit, overrules the file's size.
    """
    pixel, resolution = _pixel(style, opening)
    width, physical_x = _side(style, "width", pixel)
    height, physical_y = _side(style, "height", pixel)
    box = view_box(style.get("viewBox", ""))
    if box:
        scale = width / box[2] if width else height / box[3] if height else pixel
        width, height = width or box[2] * scale, height or box[3] * scale
        to_mm = fitting(box, width, height, style.get("preserveAspectRatio", ""))
        viewport = Viewport(box[2], box[3], pixel)
    else:
        to_mm = matrix(pixel, 0, 0, pixel)
        # With no size at all, a browser lends its window.
        window = 1000 * pixel
        viewport = Viewport((width or window) / pixel, (height or window) / pixel, pixel)
    viewport = replace(viewport, rem=viewport.with_font(style).em)
    to_mm = to_mm @ matrix(1, 0, 0, -1)
    corners = np.array([[0, -height], [width, 0]]) if width and height else None
    if unit:
        across, down = unit / abs(to_mm.diagonal()[:2])
        corners = None if corners is None else corners * [across, down]
        return SvgPage(to_mm @ matrix(across, 0, 0, down), viewport, corners)
    if box and (physical_x or physical_y):
        inches = any(style.get(side, "").lower().endswith("in") for side in ("width", "height"))
        return SvgPage(to_mm, viewport, corners, inches=inches)
    lack = "no viewBox to tie its units to its size" if physical_x else "no physical size"
    return SvgPage(to_mm, viewport, corners, f"has {lack}, so it is read at {resolution}")
