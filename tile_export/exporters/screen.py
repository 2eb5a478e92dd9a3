"""Our SVG as a picture to look at, rather than a file to cut."""

import re

from ..geometry.drawing import Page
from ..geometry.units import INCH


def for_screen(svg: str, page: Page, pixels: int) -> str:
    """The SVG on white, so many pixels along its longer side, with lines at least a pixel wide."""
    scale = pixels / max(page.width, page.height)
    width, height = (f"{side * scale:.1f}" for side in (page.width, page.height))
    opening, rest = svg[svg.index("<svg") :].split(">", 1)
    opening = re.sub(' (width|height)="[^"]*"', "", opening)
    if 'fill="#' not in rest:
        pixel = 96 / INCH / scale
        rest = re.sub(
            r'(?<=stroke-width=")[\d.]+', lambda old: f"{max(float(old[0]), pixel):.4g}", rest
        )
    return f'{opening} width="{width}" height="{height}" style="background:white">{rest}'
