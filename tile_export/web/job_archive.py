"""A job file in a ZIP with the files that it names. Nothing here touches the disk."""

import io
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from ..diagnostics import Refusal
from ..options import jobfile
from ..options.value_types import files_in
from ..readers.textfile import file_errors
from .uploads import limit_for

ZIP_OPENING = b"PK\x03\x04"
# What zipfile raises for a damaged archive. RuntimeError is for one with a password.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, ValueError, KeyError)


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    """A ZIP of these names and contents, with no dates, so that it is the same each time."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED, 3)
    return stream.getvalue()


@contextmanager
def _opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield archive
    except Refusal:
        raise
    except _DAMAGE:
        text = "it is damaged, or has a password. Unpack it, and drop its files together."
        raise Refusal("unreadable-archive", None, text) from None


def member(data: bytes, name: str) -> bytes:
    """One file of an archive, unpacked no further than the limit for an upload of its kind."""
    limit, too_large = limit_for(name)
    with _opened(data) as archive:
        entry = archive.getinfo(name)
        if entry.file_size > limit:
            raise Refusal("upload-too-large", None, "{cause}", cause=too_large)
        # zipfile unpacks the other methods without a bound.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            text = "it is packed in an unusual way. Unpack it, and drop its files together."
            raise Refusal("unreadable-archive", None, text)
        with archive.open(entry) as stream:
            return stream.read(limit)


def job_members(data: bytes) -> list[str]:
    """The names of an archive's job file, and of those of its files that the job names."""
    with _opened(data) as archive:
        names = {PurePosixPath(name).name: name for name in archive.namelist()}
    # A Mac adds a hidden twin of each file.
    jobs = [name for name in names if name.lower().endswith(".toml") and name[:2] != "._"]
    if len(jobs) != 1:
        text = (
            "a ZIP has to hold one job file, as Save job gives. Unpack it, and drop what you need."
        )
        raise Refusal("no-job-in-archive", None, text)
    text_of_job = member(data, names[jobs[0]])
    with file_errors(None, jobs[0]):
        values = jobfile.loads(text_of_job).values()
    wanted = [*jobs, *(path.name for value in values for path in files_in(value))]
    return [names[name] for name in dict.fromkeys(wanted) if name in names]
