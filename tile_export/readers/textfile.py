"""Read a user's file from disk or from memory, within a limit, and decode its text."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from pathlib import Path

from ..diagnostics import Refusal, diagnostic

_held: ContextVar[Mapping[Path, bytes] | None] = ContextVar("held", default=None)

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _decode(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    if b"\0" in data:
        return data.decode("utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Option values are ASCII but for × and quotation marks, which Windows code pages share.
        return data.decode("cp1252", errors="replace")


def decode(data: bytes) -> str:
    """The text, with \\n for every kind of line ending."""
    try:
        return re.sub(r"\r{1,2}\n|\r", "\n", _decode(data)).lstrip("\ufeff").rstrip("\x1a")
    except UnicodeDecodeError:
        raise ValueError("this is not a text file. Save it as UTF-8") from None


def within(data: bytes, limit: int) -> bytes:
    if len(data) > limit:
        text = "the file is over the limit of {most} bytes. Trim it."
        raise Refusal("file-too-large", None, text, most=limit)
    return data


@contextmanager
def files_in_memory(files: Mapping[Path, bytes]) -> Iterator[None]:
    """Read these files from memory, and none at all from the disk."""
    token = _held.set(files)
    try:
        yield
    finally:
        _held.reset(token)


def stored_bytes(path: Path, limit: int) -> bytes:
    """The contents as they are stored. No more than the limit is ever read."""
    if (held := _held.get()) is not None:
        if path not in held:
            raise ValueError("it has not been uploaded")
        return within(held[path], limit)
    try:
        with path.open("rb") as file:
            return within(file.read(limit + 1), limit)
    except OSError as fault:
        raise ValueError(f"cannot read it ({fault.strerror}). Check the name") from None


def read_bytes(path: Path, limit: int) -> bytes:
    """The contents, unpacked if they are gzipped."""
    return unpacked(stored_bytes(path, limit), limit)


def unpacked(data: bytes, limit: int) -> bytes:
    if not within(data, limit).startswith(b"\x1f\x8b"):
        return data
    try:
        return within(gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1), limit)
    except (OSError, EOFError, zlib.error):
        raise ValueError("it is compressed, and damaged. Save it again") from None


@contextmanager
def file_errors(option: str | None, file: object) -> Iterator[None]:
    """Turn an error in reading a file into a refusal that names the option and the file."""
    try:
        yield
        return
    except Refusal as refusal:
        cause = refusal.diagnostic
    except ValueError as fault:
        cause = diagnostic("unreadable-file", option, "{cause}.", cause=str(fault).rstrip("."))
    except RecursionError:
        text = "something in it nests too deeply. Simplify it."
        cause = diagnostic("unreadable-file", option, text)
    raise Refusal.of(replace(cause, option=option, file=str(file)))
