"""Write files so that an existing one is only ever replaced by a complete new one."""

import errno
import os
import re
import secrets
import shutil
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import filterfalse
from pathlib import Path
from typing import BinaryIO

from ..diagnostics import WriteError

_STANDARD_OUTPUT = Path("-")
_DESCRIPTORS = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
_IN_USE = (5, 32, 33)
_REMEDIES = {
    errno.ENOENT: "Create the folder first, or give another -o.",
    errno.ENOSPC: "Free some space, or give another -o.",
}


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as fault:
        remedy = _REMEDIES.get(fault.errno or 0, "Give another -o.")
        # Windows lets nothing move or replace a file that another program has open.
        if getattr(fault, "winerror", None) in _IN_USE and path.is_file():
            remedy = "Close it in the program that has it open, and try again."
        name = "to standard output" if path == _STANDARD_OUTPUT else path
        raise WriteError(f"Cannot write {name}: {fault.strerror or fault}. {remedy}") from fault


def _kind(path: Path) -> int | None:
    try:
        return stat.S_IFMT(path.stat().st_mode)
    except OSError:
        return None


def is_folder(path: Path) -> bool:
    return _kind(path) == stat.S_IFDIR


def is_same(path: Path, other: Path) -> bool:
    """Whether two paths are one file. Names cannot tell, since a disk may ignore their case."""
    try:
        return path.samefile(other)
    except OSError:
        return False


def _descriptor(path: Path) -> int | None:
    """The open file that a name such as /dev/stdout stands for, wherever that leads."""
    found = re.fullmatch(r"/(?:dev|proc/self)/fd/(\d{1,6})", path.as_posix())
    return int(found[1]) if found else _DESCRIPTORS.get(path.as_posix())


def is_stream(path: Path) -> bool:
    """Whether a path is standard output, a device or a pipe, which is written in place."""
    return _descriptor(path) is not None or _kind(path) in (stat.S_IFCHR, stat.S_IFIFO)


def _part_beside(target: Path) -> Path:
    return target.with_name(f".tile-export-{secrets.token_hex(6)}.part")


def check_writable(paths: Sequence[Path]) -> None:
    for path in filterfalse(is_stream, paths):
        with _reporting(path):
            target = Path(os.path.realpath(path))
            if target.is_dir():
                raise OSError(errno.EISDIR, "It is a folder")
            if target.exists() and not os.access(target, os.W_OK):
                raise OSError(errno.EACCES, "It is read-only")
            probe = _part_beside(target)
            try:
                probe.touch(exist_ok=False)
            finally:
                probe.unlink(missing_ok=True)


def _write_stream(path: Path, write: Callable[[BinaryIO], None]) -> None:
    descriptor = _descriptor(path)
    if descriptor == 1:
        if sys.stdout is None:
            raise OSError(errno.EBADF, "It is closed")
        sys.stdout.flush()
        write(sys.stdout.buffer)
        sys.stdout.buffer.flush()
    else:
        with path.open("wb") if descriptor is None else os.fdopen(os.dup(descriptor), "wb") as file:
            write(file)


def _put_in_place(parts: Sequence[tuple[Path, Path]]) -> None:
    """Rename all the files or none: each old one is only set aside until the last is done."""
    aside = []
    with ExitStack() as undo:
        for number, (part, target) in enumerate(parts, 1):
            with _reporting(target):
                if not target.exists():
                    undo.callback(target.unlink, missing_ok=True)
                elif number < len(parts):
                    aside.append(target.replace(_part_beside(target)))
                    undo.callback(aside[-1].replace, target)
                part.replace(target)
        undo.pop_all()
    for old in aside:
        with suppress(OSError):
            old.unlink()


def write_all(paths: Sequence[Path], writers: Sequence[Callable[[BinaryIO], None]]) -> None:
    """Write each beside its target, and put them in place only when all are complete."""
    check_writable(paths)
    parts: list[tuple[Path, Path]] = []
    try:
        for path, write in zip(paths, writers, strict=True):
            with _reporting(path):
                if is_stream(path):
                    _write_stream(path, write)
                    continue
                target = Path(os.path.realpath(path))
                part = _part_beside(target)
                parts.append((part, target))
                with part.open("xb") as file:
                    write(file)
                with suppress(OSError):
                    shutil.copymode(target, part)
        _put_in_place(parts)
    finally:
        for part, _ in parts:
            with suppress(OSError):
                part.unlink()
