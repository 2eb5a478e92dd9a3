"""Load a user's DXF file within limits, and find the unit that it names."""

import io
import re

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.entities.dictionary import Dictionary
from ezdxf.entities.dxfobj import XRecord
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.tagger import binary_tags_loader

from ... import limits
from ...diagnostics import Diagnostic, Refusal, diagnostic
from ..textfile import decode

_BINARY = b"AutoCAD Binary DXF"
_SURVEY_INCH = 100_000 / 3937
#: The mm in each value of $INSUNITS.
INSUNITS = {
    1: 25.4, 2: 304.8, 3: 1_609_344.0, 4: 1.0, 5: 10.0, 6: 1000.0, 7: 1e6, 8: 25.4e-6, 9: 0.0254,
    10: 914.4, 11: 1e-7, 12: 1e-6, 13: 0.001, 14: 100.0, 15: 1e4, 16: 1e5, 17: 1e12,
    18: 1.495978707e14, 19: 9.4607304725808e18, 20: 3.0856775814914e19, 21: 1_200_000 / 3937,
    22: _SURVEY_INCH, 23: 36 * _SURVEY_INCH, 24: 63_360 * _SURVEY_INCH,
}  # fmt: skip
INCHES = (1, 22)


def _check_size(data: bytes) -> None:
    """Loading is slow, so the records are first counted in the raw file."""
    opening = rb"\0[A-Z][A-Z_]+\0" if data.startswith(_BINARY) else rb"[\r\n] *0\s{1,9}[A-Z]"
    if len(re.findall(opening, data)) > limits.DXF_RECORDS:
        text = "it has more than the limit of {most} records. Save the outline alone."
        raise Refusal("dxf-too-large", None, text, most=limits.DXF_RECORDS)


def _text(data: bytes) -> str:
    text = decode(data).lstrip("\n")
    if not data.isascii() and b"\0" not in data:
        try:
            data.decode("utf-8")
        except UnicodeDecodeError:
            # Before R2007 the header names the code page, which matters for the layers' names.
            encoding = dxf_stream_info(io.StringIO(text)).encoding
            text = decode(data.decode(encoding, "replace").encode()).lstrip("\n")
    return "\n".join(line.rstrip() for line in text.split("\n"))


def load(data: bytes) -> tuple[Drawing, list[Diagnostic]]:
    """The document, and warnings about how it was read."""
    _check_size(data)
    # ezdxf meets a damaged file with many kinds of exception.
    try:
        if data.startswith(_BINARY):
            return Drawing.load(binary_tags_loader(data)), []
        text = _text(data)
        try:
            return Drawing.read(io.StringIO(text)), []
        except Exception:
            # A file that was cut short, or whose numbers are misspelt, would be a wrong sheet.
            if not re.search(r"\nEOF\s*$", text[-100:]) or re.search(r"(?m)^ *-?\d+,\d+ *$", text):
                raise
            document, _ = recover.read(io.BytesIO(text.encode()))
        warning = "{file} is damaged, and was repaired. Check the result."
        return document, [diagnostic("dxf-repaired", None, warning)]
    except Exception as fault:
        cause = " ".join(str(fault).split())[:100].rstrip(".") or "it ends too soon"
        raise ValueError(f"it is not valid DXF ({cause!r}). Export it again") from None


def unit_code(document: Drawing, data: bytes) -> int:
    """A key of INSUNITS, or 0. R14 has no such header variable, and keeps it among its objects."""
    # ezdxf supplies a default where the file has none. Zero bytes pad the letters of UTF-16.
    in_header = b"$INSUNITS" in data.replace(b"\0", b"")
    codes = [document.header.get("$INSUNITS", 0)] if in_header else []
    kept = document.rootdict.get("ACDBHEADERROUNDTRIPXREC")
    if isinstance(kept, Dictionary) and isinstance(record := kept.get("INSUNITS"), XRecord):
        codes += [tag.value for tag in record.tags if tag.code in (70, 90)]
    return next((int(code) for code in codes if code in INSUNITS), 0)
