"""Decode each format of picture to strips of pixels, and find its orientation and colour space.

Pillow's decoders are called directly, because `Image.open` enforces a pixel limit that is global,
and lower than what some phones make.
"""

import io
import math
import re
import struct
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from importlib.util import find_spec
from typing import cast

import numpy as np
from PIL import Image, ImageFile
from PIL.ExifTags import IFD
from PIL.ExifTags import Base as Tag

from .. import limits
from ..diagnostics import Refusal
from . import picture_profiles as profiles

#: What the decoders raise for a damaged file. A Warning is raised if the host program says so.
DAMAGE = (
    OSError, SyntaxError, EOFError, ValueError, TypeError, LookupError, ArithmeticError,
    RuntimeError, struct.error, zlib.error, Warning,
)  # fmt: skip
RAW_FILE = "this is a camera's raw file. Develop it, and export a JPEG or TIFF."

_STRIP_ROWS = 240  # a multiple of every factor by which a picture is reduced
_UNCALIBRATED, _INTEROP_INDEX = 65535, 1
# TIFF's photometric interpretations. The plain ones are grey, RGB, a palette and CMYK.
_WHITE_IS_ZERO, _RGB, _PLAIN_PLANES = 0, 2, (1, 2, 3, 5)
_SEPARATE_PLANES, _PREMULTIPLIED = 2, (1,)


@dataclass(frozen=True)
class Decoded:
    size: tuple[int, int]
    #: From the top down. They may be decoded as they are taken, which can be done once.
    strips: Iterator[Image.Image]
    #: As EXIF numbers it.
    orientation: int = 1
    profile: bytes | None = None
    is_hdr: bool = False
    #: The values of black and of white, in grey of more than 8 bits.
    levels: tuple[int, int] = (0, 65535)
    #: The factor by which the decoder has already shrunk the sides.
    reduced: int = 1


def _check_pixels(width: int, height: int) -> None:
    if width * height > limits.PICTURE_PIXELS:
        text = (
            "it has {width} x {height} pixels, and the limit is {most} megapixels. Export it "
            "smaller."
        )
        most = limits.PICTURE_PIXELS // 10**6
        raise Refusal("picture-too-large", "picture", text, width=width, height=height, most=most)


def reduction(size: tuple[int, int]) -> int:
    """The whole factor by which the sides must shrink."""
    return math.ceil(math.sqrt(size[0] * size[1] / limits.KEPT_PIXELS))


def _unsupported(kind: str) -> Refusal:
    text = "it is {kind}, which is not read. Export it as an ordinary PNG or JPEG."
    return Refusal("unsupported-picture", "picture", text, kind=kind)


def _opened(plugin: str, data: bytes) -> ImageFile.ImageFile:
    decoder = getattr(import_module(f"PIL.{plugin}ImagePlugin"), f"{plugin}ImageFile")
    image: ImageFile.ImageFile = decoder(io.BytesIO(data))
    _check_pixels(*image.size)
    return image


def _strips(image: Image.Image) -> Iterator[Image.Image]:
    for top in range(0, image.height, _STRIP_ROWS):
        yield image.crop((0, top, image.width, min(top + _STRIP_ROWS, image.height)))


def _described(size: tuple[int, int], image: Image.Image, strips: Iterator[Image.Image]) -> Decoded:
    """The strips, with what the image's metadata says. Damaged EXIF is no reason to refuse it."""
    orientation, profile = 1, image.info.get("icc_profile")
    with suppress(*DAMAGE):
        tags = image.getexif()
        orientation = int(tags.get(Tag.Orientation, 1))
        # Cameras mark Adobe RGB by these two tags alone.
        unnamed = not profile and tags.get_ifd(IFD.Exif).get(Tag.ColorSpace) == _UNCALIBRATED
        if unnamed and tags.get_ifd(IFD.Interop).get(_INTEROP_INDEX) == "R03":
            profile = profiles.adobe_rgb()
    return Decoded(size, strips, orientation, profile)


def _loaded(image: Image.Image) -> Decoded:
    # EXIF is read afterwards, since Pillow turns a TIFF as it loads it.
    image.load()
    return _described(image.size, image, _strips(image))


def _with_cicp(decoded: Decoded, primaries: int, transfer: int) -> Decoded:
    """In the colour space that these numbers name, unless it has a profile and is not HDR."""
    is_hdr = transfer in profiles.HDR_TRANSFERS
    if decoded.profile and not is_hdr:
        return decoded
    return replace(decoded, profile=profiles.from_cicp(primaries, transfer), is_hdr=is_hdr)


def _metadata(exif: bytes | None, profile: bytes | None) -> Image.Image:
    """An empty image, from which Pillow will read metadata without decoding any pixels."""
    image = Image.new("L", (0, 0))
    image.info.update(exif=exif or b"", icc_profile=profile)
    return image


def _jpeg(data: bytes) -> Decoded:
    image = _opened("Jpeg", data)
    # The decoder itself can shrink the sides by a power of two.
    factor = 2 ** math.ceil(math.log2(reduction(image.size)))
    width, height = image.size
    image.draft(None, (max(width // factor, 1), max(height // factor, 1)))
    return replace(_loaded(image), reduced=round(width / image.width))


def _png_chunks(data: bytes) -> Iterator[tuple[bytes, memoryview]]:
    start, name = 8, b""
    while start + 8 <= len(data) and name != b"IEND":
        length, name = struct.unpack_from(">I4s", data, start)
        yield name, memoryview(data)[start + 8 : start + 8 + length]
        start += length + 12


def _png_strips(data: bytes, image: Image.Image) -> Iterator[Image.Image]:
    """Decode a PNG of 8-bit colours a strip at a time, so that it is never in memory whole."""
    stored = (
        chunk[start : start + 2**16]
        for name, chunk in _png_chunks(data)
        if name == b"IDAT"
        for start in range(0, len(chunk), 2**16)
    )
    inflater, pending = zlib.decompressobj(), bytearray()
    above = bytes(image.width * len(image.mode))
    for top in range(0, image.height, _STRIP_ROWS):
        rows = min(_STRIP_ROWS, image.height - top)
        length = rows * (1 + len(above))
        while len(pending) < length:
            if inflater.eof or not (more := next(stored, None)):
                raise EOFError
            pending += inflater.decompress(more)
        # Each row is stored as a difference from the one above, so that one leads, unfiltered.
        packed = zlib.compress(b"\0" + above + pending[:length], 0)
        del pending[:length]
        strip = Image.frombytes(image.mode, (image.width, rows + 1), packed, "zip", image.mode)
        strip.info = image.info
        above = strip.crop((0, rows, image.width, rows + 1)).tobytes()
        yield strip.crop((0, 1, image.width, rows + 1))


def _png(data: bytes) -> Decoded:
    if data[12:16] == b"CgBI":
        raise _unsupported("a PNG in Apple's form for apps")
    image, chunks, bits = _opened("Png", data), dict(_png_chunks(data)), data[24]
    info = image.info
    # Pillow brings the pixels to 8 bits, but not the one colour that is transparent.
    if (clear := info.get("transparency")) and image.mode == "RGB" and bits == 16:
        info["transparency"] = tuple(each >> 8 for each in clear)
    elif clear and image.mode == "L" and clear < 2**bits:
        info["transparency"] = clear * 255 // (2**bits - 1)
    can_stream = image.mode in ("RGB", "RGBA", "LA") and bits == 8 and not info.get("interlace")
    if can_stream and reduction(image.size) > 1:
        metadata = _metadata(bytes(chunks.get(b"eXIf", b"")), info.get("icc_profile"))
        decoded = _described(image.size, metadata, _png_strips(data, image))
    else:
        decoded = _loaded(image)
    if b"cICP" in chunks:
        return _with_cicp(decoded, *chunks[b"cICP"][:2])
    if decoded.profile or "srgb" in info or not info.keys() & {"gamma", "chromaticity"}:
        return decoded
    with suppress(*DAMAGE), np.errstate(all="raise", under="ignore"):
        profile = profiles.from_gamma(info.get("gamma"), info.get("chromaticity"))
        return replace(decoded, profile=profile)
    return decoded


def _tiff_white(image: Image.Image, bits: int) -> int:
    """The value of white. Floats and long integers do not say, so their largest has to tell."""
    if image.mode not in ("I", "F"):
        return int(2**bits - 1)
    strips = (np.nan_to_num(np.asarray(each)) for each in _strips(image))
    ends = [(each.min(), each.max()) for each in strips]
    least, most = np.min(ends), np.max(ends)
    for white in (1, 255, 65535):
        if (white == 1 or most > white / 16) and -white / 16 <= least <= most <= 2 * white:
            return white
    raise _unsupported("a TIFF of signed, 32-bit or floating-point values with no usual range")


def _tiff(data: bytes) -> Decoded:
    from PIL.TiffImagePlugin import TiffImageFile

    try:
        image = cast(TiffImageFile, _opened("Tiff", data))
    except SyntaxError as fault:
        if isinstance(fault.__cause__, KeyError):
            raise _unsupported("a TIFF with a rare kind of pixel or of compression") from None
        raise
    tags = image.tag_v2
    bits = tags.get(Tag.BitsPerSample, (1,))[0]
    photometric = tags.get(Tag.PhotometricInterpretation)
    if Tag.DNGVersion in tags or data[8:10] == b"CR":
        raise Refusal("raw-picture", "picture", RAW_FILE)
    # Pillow takes uncompressed planes for plain bytes, whatever they hold.
    if tags.get(Tag.PlanarConfiguration) == _SEPARATE_PLANES and not image.use_load_libtiff:
        is_plain = photometric in _PLAIN_PLANES and tags.get(Tag.ExtraSamples) != _PREMULTIPLIED
        if is_plain and bits == 16 and photometric == _RGB:
            order = ";16L" if data.startswith(b"II") else ";16B"
            for index, tile in enumerate(image.tile):
                band, *rest = list(tile.args or ())
                image.tile[index] = tile._replace(args=(f"{band}{order}", *rest))
        elif not is_plain or bits != 8 or image.mode == "LA":
            raise _unsupported("a TIFF with its channels in separate planes")
    # Given its memory, the decoder does not consult the global limit.
    image.im = Image.new(image.mode, (tags[Tag.ImageWidth], tags[Tag.ImageLength]), None).im
    decoded, white = _loaded(image), _tiff_white(image, bits)
    return replace(decoded, levels=(white, 0) if photometric == _WHITE_IS_ZERO else (0, white))


def _avif(data: bytes) -> Decoded:
    decoded = _loaded(_opened("Avif", data))
    # Pillow passes on an ICC profile, but not the box that numbers the colour space.
    box = re.search(rb"(?s)\0\0\0\x13colrnclx\0(.)\0(.)", data[: 2**16])
    return _with_cicp(decoded, ord(box[1]), ord(box[2])) if box else decoded


def _heic(data: bytes) -> Decoded:
    # These are two builds of one library. The first is the newer, and the second is free of GPL.
    library = import_module("pillow_heif" if find_spec("pillow_heif") else "pi_heif")
    file = library.open_heif(data, remove_stride=False)
    _check_pixels(*file.size)
    pixels, (width, height) = memoryview(file.data), file.size

    def strips() -> Iterator[Image.Image]:
        for top in range(0, height, _STRIP_ROWS):
            size, rest = (width, min(_STRIP_ROWS, height - top)), pixels[top * file.stride :]
            yield Image.frombytes(file.mode, size, rest, "raw", file.mode, file.stride)

    metadata = _metadata(file.info.get("exif"), file.info.get("icc_profile"))
    # The decoder has turned the picture already, and its EXIF only repeats that turn.
    decoded = replace(_described(file.size, metadata, strips()), orientation=1)
    if cicp := file.info.get("nclx_profile"):
        return _with_cicp(decoded, cicp["color_primaries"], cicp["transfer_characteristics"])
    return decoded


#: By format. Each takes the file's contents.
DECODERS: dict[str, Callable[[bytes], Decoded]] = {
    "PNG": _png,
    "JPEG": _jpeg,
    "AVIF": _avif,
    "HEIC": _heic,
    "WebP": lambda data: _loaded(_opened("WebP", data)),
    "TIFF": _tiff,
    "GIF": lambda data: _loaded(_opened("Gif", data)),
    "BMP": lambda data: _loaded(_opened("Bmp", data)),
}
