"""PNG on white, rendered from our own SVG by CairoSVG."""

import io
import os
import struct
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import BinaryIO, cast

from .. import progress
from ..diagnostics import Refusal, use
from ..geometry.drawing import Drawing, ExportSettings
from ..geometry.units import INCH
from .svg import write_page

# The signature and the IHDR chunk, which has to come first.
_HEADER_BYTES = 33
_SEARCHED = "DYLD_FALLBACK_LIBRARY_PATH"


@contextmanager
def _looking_in_homebrew() -> Iterator[None]:
    """macOS does not look for libraries where Homebrew and MacPorts put them. ctypes will."""
    if sys.platform != "darwin":
        yield
        return
    before = os.environ.get(_SEARCHED)
    prefixes = (os.environ.get("HOMEBREW_PREFIX"), "/opt/homebrew", "/opt/local", "/usr/local")
    folders = (before, *(f"{prefix}/lib" for prefix in prefixes if prefix), "/usr/lib")
    os.environ[_SEARCHED] = ":".join(filter(None, folders))
    try:
        yield
    finally:
        del os.environ[_SEARCHED]
        os.environ.update({} if before is None else {_SEARCHED: before})


def renderer() -> Callable[..., bytes]:
    try:
        with _looking_in_homebrew():
            import cairosvg
    except (OSError, ImportError):
        raise Refusal(
            "no-cairo",
            "format",
            "PNG needs the cairo library, which is not installed. Install it with "
            "'apt install libcairo2' (Debian, Ubuntu), 'brew install cairo' (macOS) or "
            "'conda install cairo' (Windows). SVG, DXF and PDF work without it.",
            use(format="svg"),
        ) from None
    return cast(Callable[..., bytes], cairosvg.svg2png)


def pixels(mm: float, dpi: float) -> int:
    return max(1, round(mm / INCH * dpi))


def _chunk(name: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def write(drawing: Drawing, settings: ExportSettings, file: BinaryIO) -> None:
    (page,) = drawing.pages
    svg = io.BytesIO()
    # Whole pixels change the proportions a little; stretching avoids a bare line down one side.
    write_page(page, settings.command, svg, dpi=settings.dpi, preserveAspectRatio="none")
    progress.tell("Rendering PNG")
    image = renderer()(
        bytestring=svg.getvalue(),
        output_width=pixels(page.width, settings.dpi),
        output_height=pixels(page.height, settings.dpi),
        background_color="white",
    )
    per_metre = round(settings.dpi / 0.0254)
    file.write(image[:_HEADER_BYTES])
    file.write(_chunk(b"pHYs", struct.pack(">IIB", per_metre, per_metre, 1)))
    file.write(_chunk(b"iTXt", b"Description\0\0\0\0\0" + settings.command.encode()))
    file.write(image[_HEADER_BYTES:])
