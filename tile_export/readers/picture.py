"""A user's picture as it is meant to look: upright, in sRGB and on white. And a press profile."""

import io
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageCms

from .. import limits
from ..diagnostics import Diagnostic, Refusal, diagnostic
from .picture_decoders import DAMAGE, DECODERS, RAW_FILE, Decoded, reduction
from .picture_formats import SIGNATURES, format_of
from .textfile import file_errors, stored_bytes

_LOSSY = ("JPEG", "WebP", "HEIC", "AVIF")
# These pass for TIFF, and would give their thumbnail.
_RAW_ENDINGS = (".arw", ".cr2", ".cr3", ".dng", ".nef", ".orf", ".pef", ".raf", ".rw2")
_ORIENTATIONS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


@dataclass(frozen=True)
class Picture:
    #: Upright and on white, in RGB or grey.
    image: Image.Image
    #: Its alpha channel, if it has one.
    opacity: Image.Image | None
    #: Whether it came in a format like JPEG.
    lossy: bool
    #: The file's pixels along the side of one of these.
    reduced: int
    warnings: tuple[Diagnostic, ...]


def _in_eight_bits(strip: Image.Image, levels: tuple[int, int]) -> Image.Image:
    """The strip in L, RGB or CMYK, or in LA or RGBA if it has transparency."""
    if strip.mode.startswith(("I", "F")):
        (black, white), values = levels, np.nan_to_num(np.asarray(strip, dtype=np.float32))
        scaled = (values - black) * (255 / (white - black))
        grey = Image.fromarray(np.clip(scaled + 0.5, 0, 255).astype(np.uint8))
        if (clear := strip.info.get("transparency")) is not None:
            grey.putalpha(Image.fromarray(values != clear))
        return grey
    mode = "L" if strip.mode in ("1", "L", "LA", "La") else "RGB"
    mode = mode + "A" if strip.has_transparency_data else mode
    return strip if strip.mode in (mode, "CMYK") else strip.convert(mode)


def _to_srgb(profile: bytes, mode: str) -> ImageCms.ImageCmsTransform | None:
    """The conversion from a profile, or None if that is sRGB by another name, as most are."""
    mode = "RGB" if mode == "L" and profile[16:20] == b"RGB " else mode
    own, srgb = ImageCms.ImageCmsProfile(io.BytesIO(profile)), ImageCms.createProfile("sRGB")
    transform = ImageCms.buildTransform(own, srgb, mode, "RGB")
    if mode == "RGB":
        probe = (np.indices((6, 6, 6)).T.reshape(1, -1, 3) * 51).astype(np.uint8)
        if abs(np.asarray(transform.apply(Image.fromarray(probe)), dtype=int) - probe).max() <= 1:
            return None
    return transform


def _assembled(
    decoded: Decoded, factor: int, profile: bytes | None
) -> tuple[Image.Image, Image.Image | None, bool]:
    """The reduced picture on white, its opacity, and whether its profile could not be used.

    Each strip is finished before the next is taken, so a huge picture is never copied.
    """
    width, height = (-(-side // factor) for side in decoded.size)
    top, opacity, transform, bad_profile = 0, None, None, False
    for strip in decoded.strips:
        strip = _in_eight_bits(strip, decoded.levels)
        strip = strip.reduce(factor) if factor > 1 else strip
        alpha = strip.getchannel("A") if strip.mode.endswith("A") else None
        strip = strip.convert(strip.mode[:-1]) if alpha else strip
        if not top:
            image = Image.new("L" if strip.mode == "L" else "RGB", (width, height), "white")
            opacity = Image.new("L", image.size) if alpha else None
            try:
                transform = _to_srgb(profile, strip.mode) if profile else None
            except (*DAMAGE, ImageCms.PyCMSError):
                bad_profile = True
        if transform:
            strip = transform.apply(strip.convert(transform.input_mode))
        image.paste(strip, (0, top), alpha)
        if opacity and alpha:
            opacity.paste(alpha, (0, top))
        top += strip.height
    return image, opacity, bad_profile


def decode(data: bytes, in_srgb: bool = True) -> Picture:
    """A file's picture, reduced if it is very large. Without `in_srgb`, its values are kept."""
    if not (name := format_of(data)):
        text = "this is none of the kinds of picture that are read: {formats}. Export it as one."
        raise Refusal("not-a-picture", "picture", text, formats=", ".join(SIGNATURES))
    try:
        decoded = DECODERS[name](data)
        factor, profile = reduction(decoded.size), decoded.profile if in_srgb else None
        image, opacity, bad_profile = _assembled(decoded, factor, profile)
    except Refusal:
        raise
    except (MemoryError, Image.DecompressionBombError):
        text = "it is too large to decode as {format}. Export it smaller, or as a JPEG."
        raise Refusal("picture-too-large", "picture", text, format=name) from None
    except DAMAGE:
        text = "it is damaged or cut short. Save or copy it again."
        raise Refusal("damaged-picture", "picture", text) from None
    if (turn := _ORIENTATIONS.get(decoded.orientation)) is not None:
        image, opacity = image.transpose(turn), opacity and opacity.transpose(turn)
    warnings = []
    if bad_profile:
        text = "its colour profile cannot be read, so its colours may be off."
        warnings.append(diagnostic("bad-colour-profile", "picture", text))
    if decoded.is_hdr:
        text = "it is in HDR, and its highlights will be plain white. A JPEG export may keep more."
        warnings.append(diagnostic("hdr-picture", "picture", text))
    return Picture(image, opacity, name in _LOSSY, decoded.reduced * factor, tuple(warnings))


# Someone who tries settings on one picture would otherwise wait for it each time.
_cached = lru_cache(maxsize=1)(decode)


def read_picture(file: Path) -> Picture:
    with file_errors("picture", file):
        if file.suffix.lower() in _RAW_ENDINGS:
            raise Refusal("raw-picture", "picture", RAW_FILE)
        picture = _cached(stored_bytes(file, limits.PICTURE_BYTES))
    return replace(picture, warnings=tuple(replace(w, file=file.name) for w in picture.warnings))


def read_profile(file: Path) -> bytes:
    """A press's ICC profile."""
    with file_errors("icc", file):
        data = stored_bytes(file, limits.PROFILE_BYTES)
        if data[36:40] != b"acsp":
            text = "this is not an ICC profile. Ask the print shop for its .icc file."
            raise Refusal("not-a-profile", "icc", text)
        if data[12:20] != b"prtrCMYK":
            text = "this is not the profile of a CMYK press. Ask the print shop for one."
            raise Refusal("not-a-press-profile", "icc", text)
        try:
            press = ImageCms.ImageCmsProfile(io.BytesIO(data))
            ImageCms.buildTransform(ImageCms.createProfile("sRGB"), press, "RGB", "CMYK")
        except (*DAMAGE, ImageCms.PyCMSError):
            text = "it is damaged or cut short. Download it again."
            raise Refusal("damaged-profile", "icc", text) from None
    return data
