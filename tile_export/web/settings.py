"""The page's settings: long options and their text, as they stand in its address."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import parse_qsl

from ..diagnostics import Refusal, diagnostic, flag
from ..options import jobfile
from ..options.job import OPTIONS, Job, option_name
from ..options.request import Request
from ..options.value_types import FLAG, files_in, with_files
from .presets import PRESETS
from .uploads import shipped

#: By key, like {"tile-width": "5cm"}.
SettingTexts = dict[str, str]
#: Parsed, and by the option's name, like {"tile_width": 50.0}.
OptionValues = dict[str, object]

#: The options that have a meaning on the page.
PAGE_OPTIONS = {
    name: option for name, option in OPTIONS.items() if option.group != "Job" and name != "output"
}
_TILE_OPTIONS = ("tiling", "curve", "specter", "depth")


def key(name: str) -> str:
    """An option's key in an address, which is also the name of its control."""
    return flag(name)[2:]


def _one_of(word: str, text: str, names: Iterable[str]) -> str:
    if (name := text.strip().lower().replace("_", "-")) not in names:
        listed = ", ".join(names)
        raise Refusal("unknown-name", None, "{key}: use one of {names}.", key=word, names=listed)
    return name


def template(text: str) -> OptionValues:
    """The options of a shipped template, with its files named as uploads are."""
    values = jobfile.load(_one_of("template", text, jobfile.templates()))
    return {name: with_files(v, lambda path: shipped()[path][0]) for name, v in values.items()}


def read(word: str, text: str) -> OptionValues:
    """One setting, or none if it is left empty."""
    if (name := option_name(word)) not in PAGE_OPTIONS:
        text = f"{{{flag(name)}}} is for the command alone. Leave it out."
        raise Refusal("command-only", None, text)
    text = text.strip() or ("true" if OPTIONS[name].type is FLAG else "")
    return {name: OPTIONS[name].read(text)} if text else {}


def readable(pairs: Iterable[tuple[str, str]]) -> OptionValues:
    """Those of these settings that can be read."""
    values: OptionValues = {}
    for word, text in pairs:
        with suppress(Refusal):
            values |= read(word, text)
    return values


def tile_in(query: Iterable[tuple[str, str]]) -> OptionValues:
    """Those of these settings that give a tile its outline, if they can be read."""
    values = readable(query)
    return {name: values[name] for name in _TILE_OPTIONS if name in values}


def request_for(query: Iterable[tuple[str, str]]) -> Request:
    """Parse an address. Of all that it names, only a shipped template is opened.

    `make` only chooses the form, unless it stands alone.
    """
    preset, under, flags = "", OptionValues(), OptionValues()
    for word, text in query:
        try:
            if word == "make":
                preset = _one_of("make", text, PRESETS)
            elif word == "template":
                under = template(text)
            else:
                found = read(word, text)
                if twice := flags.keys() & found:
                    text = f"{{{flag(twice.pop())}}} is given twice. Leave one out."
                    raise Refusal("given-twice", None, text)
                flags |= found
        except Refusal as refusal:
            if word in map(key, PAGE_OPTIONS):
                raise
            raise Refusal("bad-key", None, "{cause}", key=word, cause=refusal.diagnostic) from None
    if preset and not flags and not under:
        return request_for(parse_qsl(PRESETS[preset].start))
    return Request(flags, under)


def uploaded(values: Mapping[str, object], files: Mapping[str, bytes]) -> dict[Path, bytes]:
    """The contents of every file that these settings name."""
    held = {}
    known = {path.parts[0]: data for path, data in shipped().values()} | dict(files)
    for name, value in values.items():
        for path in files_in(value):
            if len(path.parts) != 2 or path.parts[0] not in known:
                text = "the page does not hold this file, and reads none from the disk."
                missing = diagnostic("file-not-held", name, f"{text} Drop it on the page.")
                raise Refusal.of(replace(missing, file=path.name))
            held[path] = known[path.parts[0]]
    return held


def texts_of(job: Job) -> SettingTexts:
    """The settings that give a job again."""
    settings = {}
    for name in filter(job.chose, PAGE_OPTIONS):
        text = "true" if OPTIONS[name].type is FLAG else job.shown(name)
        for path in files_in(job.values[name]):
            text = text.removesuffix(path.name) + path.as_posix()
        settings[key(name)] = text
    return settings | {key(name): "false" for name in job.overruled}
