"""Recognise files that are neither SVG nor DXF, and say what to export in their place."""

import re
from pathlib import PurePath

from ..diagnostics import Refusal

#: Found near the start of a DXF file.
DXF_OPENING = re.compile(rb"^AutoCAD Binary|0\s+SECTION|^\s*999\s")

_DRAW = "A picture can be the sheet or the photo, but an edge or a motif has to be drawn"
_FLATTEN = "Export it as PNG"
_CONVERT = "Open it in Inkscape, or in the program that made it, and save it as SVG"
_CAD = "Export it from your CAD program as DXF"
_MODEL = "Export a sketch or one flat face of it as DXF or SVG"

# What it is, its endings, how its contents begin, and what to do.
_KINDS = (
    ("a picture made of pixels", "png jpg jpeg gif bmp tif tiff webp heic heif avif",
     rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|RIFF....WEBP|....ftyp|BM....\0{4}", _DRAW),
    ("a layered picture", "psd xcf", rb"8BPS|gimp xcf", _FLATTEN),
    ("an Illustrator file", "ai", None, "In Illustrator, use File > Export > Export As, with SVG"),
    ("a PDF", "pdf", rb"%PDF", _CONVERT),
    ("a PostScript file", "eps ps", rb"%!PS|\xc5\xd0\xd3\xc6", _CONVERT),
    ("a DWG file", "dwg", rb"AC10\d\d", _CAD),
    ("a 3D model", "stl 3mf obj step stp iges igs f3d fcstd skp 3dm scad", None, _MODEL),
    ("a ZIP archive", "zip", rb"PK\x03\x04", "Unpack it, or export the drawing as SVG or DXF"),
)  # fmt: skip


def advice_for_name(name: str) -> str | None:
    """What to do instead, if this is the name of a file that is neither SVG nor DXF."""
    ending = PurePath(name.strip()).suffix[1:].lower()
    for what, endings, _, advice in _KINDS:
        if ending in endings.split():
            return f"this is {what}, not an SVG or DXF drawing. {advice}"
    # A size may end like a file's name: 8in.x10in, or 20.cm.
    if re.fullmatch(r"[a-z]{3,9}\d?", ending) and not re.fullmatch(
        r"\w+:.*|[\d.]+(x.*)?", PurePath(name).stem
    ):
        return f"only SVG and DXF files are read, not .{ending}. Export the drawing as one of those"
    return None


def refuse_other_kinds(data: bytes) -> None:
    """Refuse such a file by its contents, since files get renamed."""
    for what, _, magic, advice in _KINDS:
        if magic and re.match(magic, data, re.DOTALL):
            text = f"whatever its name, this is {what}. {advice}."
            raise Refusal("wrong-kind-of-file", None, text)
