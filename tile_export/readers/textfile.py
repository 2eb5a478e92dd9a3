"""Read a user's text file, however it was saved."""

import codecs
import re
from pathlib import Path

from ..errors import RequestError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:
        return data.decode("utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Option values are ASCII but for × and quotation marks, which Windows code pages share.
        return data.decode("cp1252", errors="replace")


def read_text(path: Path, limit: int, option: str) -> str:
    """The text, with \\n for every kind of line ending. `option` opens any message."""
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
        if len(data) > limit:
            raise RequestError(f"{option}: the file is over the limit of {limit:,} bytes. Trim it.")
        return re.sub(r"\r+\n?", "\n", _decode(data)).lstrip("\ufeff").rstrip("\x1a")
    except OSError as fault:
        raise RequestError(
            f"{option}: cannot read it ({fault.strerror}). Check the name."
        ) from None
    except UnicodeDecodeError:
        raise RequestError(f"{option}: this is not a text file. Save it as UTF-8.") from None
