"""The silhouette in a picture, traced as an area."""

import re

import numpy as np
import shapely

from ..diagnostics import Refusal
from ..geometry.polygons import Geometry, area_of

_SIGNATURES = re.compile(
    rb"(?s)\x89PNG\r\n|\xff\xd8\xff|RIFF....WEBP|II[*+]\0|MM\0[*+]|GIF8[79]a"
    rb"|BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0|....ftyp(avi[fs]|hei[cxms]|hev[cxms]|m[is]f1)"
)


def is_picture(data: bytes) -> bool:
    """Whether a file's first bytes are those of a picture in a format that is read."""
    return bool(_SIGNATURES.match(data))


def trace(data: bytes) -> Geometry:
    """The silhouette, with its holes, in pixels with y up."""
    import contourpy

    from .picture import decode

    grey = np.asarray(decode(data, 32_000_000, in_srgb=False).image.convert("L"), dtype=float)
    border = np.concatenate([grey[0], grey[-1], grey[:, 0], grey[:, -1]])
    contrast = abs(grey - np.median(border))
    level = contrast.max() / 2
    if not level or (abs(border - np.median(border)) > level / 2).mean() > 0.5:
        raise Refusal("no-silhouette", "clip", "it has no silhouette, as a photograph has none.")
    lines = contourpy.contour_generator(z=np.pad(contrast[::-1], 1)).lines(level)
    rings = [shapely.LinearRing(np.asarray(line) - 0.5) for line in lines if len(line) > 8]
    return area_of(shapely.build_area(shapely.MultiLineString(rings)).simplify(0.1))
