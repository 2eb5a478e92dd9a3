"""Open a drawing of any supported kind, and attach its name to the messages about it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
from shapely.errors import ShapelyError

from .. import limits
from ..diagnostics import Diagnostic, Refusal
from ..geometry.polygons import from_polygons, parts
from ..geometry.units import MM_PER_UNIT
from .artwork import Artwork, Paint, PaintedPath
from .file_kinds import DXF_OPENING, refuse_other_kinds
from .layers import choose_layers
from .picture_formats import format_of
from .textfile import decode, file_errors, read_bytes, stored_bytes, unpacked, within


@contextmanager
def reading(option: str, file: Path) -> Iterator[None]:
    """Turn any failure to read a drawing into a refusal that names the option and the file."""
    with file_errors(option, file), np.errstate(all="ignore"):
        try:
            yield
        except (ShapelyError, ArithmeticError):
            raise ValueError("its shapes are too tangled to read. Simplify it") from None


def named(warnings: Iterable[Diagnostic], option: str, file: Path) -> list[Diagnostic]:
    """Each warning once, with its {file} filled in, and with this option unless it has one."""
    filled = (
        replace(each, option=each.option or option, values={**each.values, "file": file.name})
        for each in warnings
    )
    return list({str(each): each for each in filled}.values())


def _vector_drawing(
    data: bytes, file: Path, layer: str | None = None, unit: float | None = None
) -> Artwork:
    if not data.strip():
        raise ValueError("it is empty. Save it again")
    refuse_other_kinds(data)
    opening = data[:4000].replace(b"\0", b"")
    if b"<svg" not in opening and DXF_OPENING.search(opening):
        from .dxf.resolve import read_dxf

        artwork = read_dxf(data, layer, unit)
    elif file.name.lower().endswith(".dxf") and b"<svg" not in opening:
        raise ValueError("it is not a DXF file. Export it again")
    else:
        from .svg.resolve import read_svg

        artwork = read_svg(decode(within(data, limits.SVG_BYTES)), layer, unit)
    first_of_each_code = {each.code: each for each in reversed(artwork.warnings)}
    return replace(artwork, warnings=list(reversed(first_of_each_code.values())))


def read_drawing(file: Path, layer: str | None = None, unit: float | None = None) -> Artwork:
    """An SVG file, a DXF file or a picture's silhouette, recognised by its contents.

    `unit` is the mm in one of its units, whatever the file says.
    """
    data = stored_bytes(file, limits.PICTURE_BYTES)
    if not format_of(data):
        return _vector_drawing(unpacked(data, limits.DXF_BYTES), file, layer, unit)
    from .trace import trace

    # A picture has no layers, so this refuses any.
    choose_layers(layer, [])
    pixel = unit or MM_PER_UNIT["px"]
    outlines = from_polygons(parts(trace(data), 2)).transformed(np.eye(2) * pixel)
    guess = None if unit else "is a picture, so it is read at 96 dpi"
    return Artwork([PaintedPath(outlines, "its silhouette", Paint(), even_odd=True)], guess=guess)


def read_artwork(file: Path) -> Artwork:
    """An SVG or DXF file of which everything counts, so that text cannot be left out."""
    artwork = _vector_drawing(read_bytes(file, limits.DXF_BYTES), file)
    if artwork.texts:
        raise Refusal.of(artwork.text_refusal(artwork.texts[0]))
    return artwork
