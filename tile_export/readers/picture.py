"""A user's picture, as it is meant to look: upright, in sRGB and on white."""

import io
import re
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

import numpy as np
from PIL import Image, ImageCms

from .. import limits
from .textfile import file_errors, stored_bytes

_FORMATS = ("PNG", "JPEG", "WEBP", "TIFF")
_EXPORT_HEIC = (
    "this is a HEIC picture, which is not read. Export a JPEG: on a Mac with File > Export in "
    "Photos or Preview, on Windows with Save as in Photos, and on an iPhone with Convert Image in "
    "Shortcuts"
)
# These pass for TIFF, and would give their thumbnail.
_RAW = (".arw", ".cr2", ".dng", ".nef", ".orf", ".pef", ".rw2")
_ORIENTATION = 0x0112
# What Pillow raises for a damaged file, besides ValueError.
_DAMAGE = (OSError, SyntaxError, EOFError, struct.error, TypeError, LookupError, ArithmeticError)
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


@contextmanager
def _own_limit() -> Iterator[None]:
    """Pillow's is under what some phones make. Its remarks on odd metadata concern nobody."""
    before, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        Image.MAX_IMAGE_PIXELS = before


def _opened(data: bytes) -> Image.Image:
    if re.match(rb"(?s).{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)", data) and b"avif" not in data[:32]:
        raise ValueError(_EXPORT_HEIC)
    try:
        image = Image.open(io.BytesIO(data), formats=_FORMATS)
    except _DAMAGE:
        raise ValueError(
            "only PNG, JPEG, WebP and TIFF are read. Export it as one of those"
        ) from None
    if image.width * image.height > limits.PICTURE_PIXELS:
        raise ValueError(
            f"it has {image.width:,} x {image.height:,} pixels, and the limit is "
            f"{limits.PICTURE_PIXELS // 10**6} megapixels. Export it smaller"
        )
    return image


def _in_eight_bits(image: Image.Image) -> tuple[Image.Image, Image.Image | None]:
    """Its colours, and its opacity if it has any."""
    if image.mode.startswith(("I", "F")):
        values = np.nan_to_num(np.asarray(image, dtype=np.float32))
        white = (
            65535
            if ";16" in image.mode
            else next((each for each in (1, 255) if values.max() <= each), 65535)
        )
        grey = Image.fromarray(np.clip(values * (255 / white) + 0.5, 0, 255).astype(np.uint8))
        clear = image.info.get("transparency")
        return grey, None if clear is None else Image.fromarray(values != clear).convert("L")
    mode = "CMYK" if image.mode == "CMYK" else "L" if image.mode in ("1", "L", "LA") else "RGB"
    if not image.has_transparency_data:
        return image if image.mode == mode else image.convert(mode), None
    image = image.convert("RGBA")
    return image.convert(mode), image.getchannel("A")


def _in_srgb(image: Image.Image, profile: bytes) -> Image.Image:
    own, srgb = ImageCms.ImageCmsProfile(io.BytesIO(profile)), ImageCms.createProfile("sRGB")
    transform = ImageCms.buildTransform(own, srgb, image.mode, "RGB")
    if image.mode == "RGB":
        # Most profiles are sRGB by another name, and converting takes longer than decoding.
        probe = (np.indices((6, 6, 6)).T.reshape(1, -1, 3) * 51).astype(np.uint8)
        if abs(np.asarray(transform.apply(Image.fromarray(probe)), dtype=int) - probe).max() <= 1:
            return image
    found = transform.apply(image)
    return found.convert("L") if image.mode == "L" else found


# Someone who tries settings on one picture would otherwise wait for it each time.
@lru_cache(maxsize=1)
def _decoded(data: bytes) -> tuple[Image.Image, bool, tuple[str, ...]]:
    source, notes = _opened(data), []
    try:
        source.load()
        # Only now, since Pillow turns a TIFF as it loads it.
        turn = _TURNS.get(source.getexif().get(_ORIENTATION, 1))
        image, opacity = _in_eight_bits(source)
    except (*_DAMAGE, ValueError):
        raise ValueError("it is damaged or cut short. Save or copy it again") from None
    if profile := source.info.get("icc_profile"):
        try:
            image = _in_srgb(image, profile)
        except (*_DAMAGE, ImageCms.PyCMSError):
            notes.append("has a colour profile that cannot be read, so its colours may be off")
    if image.mode == "CMYK":
        image = image.convert("RGB")
    if opacity:
        image = Image.composite(image, Image.new(image.mode, image.size, "white"), opacity)
    lossy = source.format in ("JPEG", "MPO", "WEBP")
    return image if turn is None else image.transpose(turn), lossy, tuple(notes)


def read_picture(file: Path) -> tuple[Image.Image, bool, list[str]]:
    """The picture, whether its format is a lossy one, and warnings about it."""
    with file_errors("picture", file), _own_limit():
        if file.suffix.lower() in _RAW:
            raise ValueError("this is a camera's raw file. Develop it, and export a JPEG or TIFF")
        image, lossy, notes = _decoded(stored_bytes(file, limits.PICTURE_BYTES))
    return image, lossy, [f"{file.name} {note}." for note in notes]


def read_profile(file: Path) -> bytes:
    """A press's ICC profile."""
    with file_errors("icc", file):
        data = stored_bytes(file, limits.PROFILE_BYTES)
        if data[36:40] != b"acsp":
            raise ValueError("this is not an ICC profile. Ask the print shop for its .icc file")
        if data[12:20] != b"prtrCMYK":
            raise ValueError("this is not the profile of a CMYK press. Ask the print shop for one")
        try:
            press = ImageCms.ImageCmsProfile(io.BytesIO(data))
            ImageCms.buildTransform(ImageCms.createProfile("sRGB"), press, "RGB", "CMYK")
        except (*_DAMAGE, ImageCms.PyCMSError):
            raise ValueError("it is damaged or cut short. Download it again") from None
    return data
