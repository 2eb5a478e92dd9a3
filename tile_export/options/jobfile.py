"""TOML job files, and the ones that ship as templates."""

import json
import re
import tomllib
from contextlib import suppress
from os import PathLike
from pathlib import Path

from .. import limits
from ..diagnostics import Refusal, did_you_mean, flag
from ..readers.textfile import decode, file_errors, read_bytes, within
from .job import OPTIONS, Job, option_name
from .machines import FOLDER, MACHINES
from .value_types import FLAG, at_home, with_files

#: A file without a job-version key is version 1.
VERSION = 1

# Two slips that TOML rejects but that leave no doubt: 2,5 and True.
_SLIP = re.compile(
    r"""^([ \t]*[\w"' -]+=[ \t]*)(\d+,\d+|true|false)(?=[ \t]*(#.*)?$)""", re.I | re.M
)
# Spaces that come with text pasted from a web page.
_ODD_SPACES = dict.fromkeys(map(ord, "\u00a0\u202f\u2009"), " ") | {0x200B: None}


def templates() -> dict[str, Path]:
    """All the templates that ship with the package, by name."""
    return {path.stem: path for path in sorted(FOLDER.glob("*.toml"))}


def listed_templates() -> dict[str, Path]:
    """The templates to offer. Those that only repeat a --machine work, but are not listed."""
    return {
        name: path for name, path in templates().items() if not name.startswith(tuple(MACHINES))
    }


def summary(path: Path) -> str:
    """A template's opening comment."""
    return path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")


def _find(template: str | PathLike[str]) -> Path:
    path, shipped = at_home(Path(template)), templates()
    name = str(template).strip().lower().replace("_", "-")
    if isinstance(template, str) and name in shipped:
        return shipped[name]
    with suppress(OSError):
        if path.exists():
            return path
    raise Refusal(
        "unknown-template",
        "template",
        "{--template} {name}: there is no such file or template.{hint} The templates are {names}.",
        name=str(template),
        hint=did_you_mean(name, shipped),
        names=", ".join(listed_templates()),
    )


def _parse(text: str) -> dict[str, object]:
    text = _SLIP.sub(r'\1"\2"', text.translate(_ODD_SPACES)) + "\n"
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ValueError("its brackets nest too deeply. Use plain key = value lines.") from None
    except ValueError as fault:
        lines = text.rstrip().split("\n")
        place = re.search(r"line (\d+)", str(fault))
        number = min(int(place[1]), len(lines)) if place else len(lines)
        raise ValueError(
            f"line {number}, {lines[number - 1].strip()[:60]!r}, is not valid TOML: "
            f"{str(fault).partition(' (at')[0]}. Give each key once, as key = value, with text in "
            "straight quotes: clip = \"300x200mm\". A path with \\ needs 'single quotes'."
        ) from None


def _options(table: dict[str, object], folder: Path) -> dict[str, object]:
    options: dict[str, object] = {}
    for key in [key for key in table if re.fullmatch("job[-_]version", key.lower())]:
        version = table.pop(key)
        if str(version) != str(VERSION):
            raise ValueError(
                f"it is job-version {version}, and this release reads {VERSION}. "
                "Upgrade tile-export."
            )
    for key, given in table.items():
        if isinstance(given, dict):
            raise ValueError(f"job files have no sections. Remove the line [{key}].")
        if (name := option_name(key)) in options:
            raise ValueError(f"'{key}' is given twice. Remove one.")
        options[name] = with_files(OPTIONS[name].read(given), folder.joinpath)
    return options


def loads(data: bytes, folder: Path = Path()) -> dict[str, object]:
    """The parsed options in a job file's contents."""
    return _options(_parse(decode(within(data, limits.JOB_FILE_BYTES))), folder)


def dumps(job: Job) -> str:
    """A job file, to be kept beside any drawings that it names."""
    lines = [f"job-version = {VERSION}"]
    for name in filter(job.chose, OPTIONS):
        # JSON's strings are TOML's too, but for the one control character that JSON allows.
        text = json.dumps(job.shown(name), ensure_ascii=False).replace("\x7f", "\\u007f")
        lines.append(f"{flag(name)[2:]} = {'true' if OPTIONS[name].type is FLAG else text}")
    lines += [f"{flag(name)[2:]} = false" for name in job.overruled]
    return "\n".join(lines) + "\n"


def load(template: str | PathLike[str]) -> dict[str, object]:
    """The parsed options of a template or job file. Its drawings are found from its own folder."""
    path = _find(template)
    with file_errors("template", template):
        return loads(read_bytes(path, limits.JOB_FILE_BYTES), path.parent)
