"""The page's settings: long options and their text, as they stand in its address."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from urllib.parse import parse_qsl

from ..diagnostics import RequestError, flag
from ..options import jobfile
from ..options.job import OPTIONS, Job, option_name
from ..options.request import Request
from ..options.value_types import FLAG, files_in, with_files
from .things import THINGS
from .uploads import shipped

Settings = dict[str, str]

#: The options that have a meaning on the page.
OFFERED = {
    name: option for name, option in OPTIONS.items() if option.group != "Job" and name != "output"
}


class SettingError(RequestError):
    """One key of an address cannot be read."""

    def __init__(self, word: str, fault: RequestError) -> None:
        super().__init__(str(fault))
        self.word = word


def key(name: str) -> str:
    return flag(name)[2:]


def _one_of(word: str, text: str, names: Iterable[str]) -> str:
    if (name := text.strip().lower().replace("_", "-")) not in names:
        raise RequestError(f"{word}: use one of {', '.join(names)}.")
    return name


def template(text: str) -> dict[str, object]:
    """A shipped one, whose files are named as uploads are."""
    said = jobfile.load(_one_of("--template", text, jobfile.templates()))
    return {name: with_files(each, lambda path: shipped()[path][0]) for name, each in said.items()}


def read(word: str, text: str) -> dict[str, object]:
    """One setting, or none if it is left empty."""
    if (name := option_name(word)) not in OFFERED:
        raise RequestError(f"{flag(name)} is for the command alone. Leave it out.")
    text = text.strip() or ("true" if OPTIONS[name].type is FLAG else "")
    return {name: OPTIONS[name].read(text)} if text else {}


def request_for(query: Iterable[tuple[str, str]]) -> Request:
    """Parse an address. Of all that it names, only a shipped template is opened.

    `make` only chooses the form, unless it stands alone.
    """
    thing, under, flags = "", dict[str, object](), dict[str, object]()
    for word, text in query:
        try:
            if word == "make":
                thing = _one_of("make", text, THINGS)
            elif word == "template":
                under = template(text)
            elif twice := flags.keys() & (found := read(word, text)):
                raise RequestError(f"{flag(twice.pop())} is given twice. Leave one out.")
            else:
                flags |= found
        except RequestError as fault:
            raise SettingError(word, fault) from None
    if thing and not flags and not under:
        return request_for(parse_qsl(THINGS[thing].start))
    return Request(flags, under)


def uploaded(job: Job, files: Mapping[str, bytes]) -> dict[Path, bytes]:
    """The contents of every file that a job names."""
    held, known = {}, {path.parts[0]: data for path, data in shipped().values()} | dict(files)
    for name, value in job.values.items():
        for path in files_in(value):
            if len(path.parts) != 2 or path.parts[0] not in known:
                raise RequestError(
                    f"{flag(name)} {path.name}: the page does not hold this file, and reads none "
                    "from the disk. Drop it on the page."
                )
            held[path] = known[path.parts[0]]
    return held


def written(job: Job) -> Settings:
    """The settings that give a job again."""
    settings = {}
    for name in filter(job.chose, OFFERED):
        text = "true" if OPTIONS[name].type is FLAG else job.shown(name)
        for path in files_in(job.values[name]):
            text = text.removesuffix(path.name) + path.as_posix()
        settings[key(name)] = text
    return settings | {key(name): "false" for name in job.overruled}


def field_of(message: str, given: Iterable[str]) -> str | None:
    """The setting to blame: the first that the message names, and best one that was given."""
    offered = set(map(key, OFFERED))
    named = [word for word in re.findall(r"--([a-z][a-z-]*)", message) if word in offered]
    return next((word for word in named if word in given), next(iter(named), None))
