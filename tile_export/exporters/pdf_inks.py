"""Colours as a PDF sets them: in RGB, or converted to a press's inks."""

import io
from functools import cache, cached_property
from typing import TYPE_CHECKING

import numpy as np
import pydyf

from ..geometry.colour import CUT_CONTOUR, PLATES, TINTED, channels, inks, unpacked
from ..geometry.drawing import Pen
from ..geometry.plane import Ints

if TYPE_CHECKING:
    from PIL.Image import Image
    from PIL.ImageCms import ImageCmsTransform

_STEPS = np.array([f"{value / 255:.4f} " for value in range(256)], dtype=object)


def separation(plate: str) -> pydyf.Array:
    """A spot colour's colour space, with the CMYK that shows it where it has no plate."""
    ends = {"C0": pydyf.Array([0] * 4), "C1": pydyf.Array(PLATES[plate])}
    tint = pydyf.Dictionary({"FunctionType": 2, "Domain": pydyf.Array([0, 1]), **ends, "N": 1})
    return pydyf.Array(["/Separation", f"/{plate}", "/DeviceCMYK", tint])


class Inks:
    """Writes the operators that set colours, for a press's ICC profile or for none."""

    def __init__(self, profile: bytes | None) -> None:
        self._profile, self.pen = profile, cache(self._pen)

    @cached_property
    def _to_press(self) -> "ImageCmsTransform":
        from PIL import ImageCms

        # As print shops convert: colours that the press can print are kept, and so are shadows.
        return ImageCms.buildTransform(
            ImageCms.createProfile("sRGB"),
            ImageCms.ImageCmsProfile(io.BytesIO(self._profile or b"")),
            "RGB",
            "CMYK",
            ImageCms.Intent.RELATIVE_COLORIMETRIC,
            flags=ImageCms.Flags.BLACKPOINTCOMPENSATION,
        )

    def picture(self, image: "Image") -> "Image":
        """An RGB or grey image, in the press's inks if there is a press."""
        if not self._profile:
            return image
        found = self._to_press.apply(image if image.mode == "RGB" else image.convert("RGB"))
        found.info = {}
        return found

    def _fillings(self, rgb: Ints, plain_grey: bool) -> list[str]:
        values, operator = rgb, "rg"
        if self._profile:
            from PIL.Image import fromarray

            values, operator = np.asarray(self.picture(fromarray(rgb[None])))[0], "k"
        found = _STEPS[values].sum(axis=1) + operator
        if plain_grey:
            # A press would make a grey of all four inks, unless it is written as grey.
            grey = (rgb == rgb[:, :1]).all(axis=1)
            found[grey] = _STEPS[rgb[grey, 0]] + "g"
        return list(found)

    def _filling(self, colour: str) -> str:
        if shares := inks(colour):
            return " ".join([*(f"{each:.6g}" for each in shares), "k"])
        return self._fillings(np.frombuffer(channels(colour), np.uint8)[None], True)[0]

    def _pen(self, pen: Pen) -> str:
        """The operators that set a pen. A colour that is TINTED is left for `tints` to set."""
        words = [f"{pen.width:.5f} w"]
        if pen.stroke in PLATES:
            words.append(f"/{pen.stroke} CS 1 SCN")
        elif pen.stroke and pen.stroke != TINTED:
            words.append(self._filling(pen.stroke).upper())
        if pen.stroke == CUT_CONTOUR:
            words.append("/Overprint gs")
        if pen.fill and pen.fill != TINTED:
            words.append(self._filling(pen.fill))
        return " ".join(words) + "\n"

    def tints(self, packed: Ints, pen: Pen) -> list[str]:
        """The operators that set each piece's own colour.

        On a press its greys are converted too, since black ink alone would stand out among them.
        """
        distinct, which = np.unique(packed, return_inverse=True)
        rgb = unpacked(distinct).astype(np.uint8)
        words = self._fillings(rgb, plain_grey=not self._profile)
        if pen.stroke == TINTED:
            words = [f"{each} {each.upper()}" for each in words]
        return list(np.array(words, dtype=object)[which])
