"""Load a user's DXF file within limits."""

import io
import re

from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.filemanagement import dxf_stream_info
from ezdxf.lldxf.tagger import binary_tags_loader

from ... import limits
from ...diagnostics import Diagnostic, Refusal, diagnostic
from ..textfile import decode

BINARY = b"AutoCAD Binary DXF"


def _check_size(data: bytes) -> None:
    """Loading is slow, so the records are first counted in the raw file."""
    opening = rb"\0[A-Z][A-Z_]+\0" if data.startswith(BINARY) else rb"[\r\n] *0\s{1,9}[A-Z]"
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


def load(data: bytes) -> tuple[Drawing, bool, list[Diagnostic]]:
    """The document, whether the file itself has $INSUNITS, and warnings about how it was read."""
    _check_size(data)
    # ezdxf meets a damaged file with many kinds of exception.
    try:
        if data.startswith(BINARY):
            return Drawing.load(binary_tags_loader(data)), b"$INSUNITS" in data, []
        text = _text(data)
        try:
            return Drawing.read(io.StringIO(text)), "$INSUNITS" in text, []
        except Exception:
            # A file that was cut short, or whose numbers are misspelt, would be a wrong sheet.
            if not re.search(r"\nEOF\s*$", text[-100:]) or re.search(r"(?m)^ *-?\d+,\d+ *$", text):
                raise
            document, _ = recover.read(io.BytesIO(text.encode()))
        warning = "{file} is damaged, and was repaired. Check the result."
        return document, "$INSUNITS" in text, [diagnostic("dxf-repaired", None, warning)]
    except Exception as fault:
        cause = " ".join(str(fault).split())[:100].rstrip(".") or "it ends too soon"
        raise ValueError(f"it is not valid DXF ({cause!r}). Export it again") from None
