"""Lay a user's options over a template, and add the settings of their machine."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from os import PathLike
from pathlib import Path

from ..exporters import FORMATS, format_of, options_of_others
from . import jobfile
from .job import OPTIONS, Job, option_name
from .rules import broken_rule

_SIZES = {"edge", "tile_width", "tiles"}
# Flags that take the place of a template's key, rather than add to it.
_REPLACES = {
    "specter": {"curve"},
    "curve": {"specter"},
    "colors": {"palette"},
    "palette": {"colors"},
} | dict.fromkeys(_SIZES, _SIZES)


def replaced(flags: Job, template: Job) -> set[str]:
    """The template's keys whose place the flags take."""
    names = {name for name, value in flags.values.items() if value}
    gone = {key for name in names for key in _REPLACES.get(name, ())}
    # --fit scales an outline file or a picture. Otherwise it sets the tiles' size, for all of S_n.
    has_drawing = flags.picture or template.picture
    if "fit" in names and not (flags.outline_file or template.outline_file):
        gone |= {"clip"} if has_drawing else {"clip", *_SIZES}
    if "clip" in names and not (flags.outline_file and template.outline_file):
        gone.add("fit")
    if names & _SIZES and not (template.outline_file or has_drawing):
        gone.add("fit")
    if flags.cutter:
        gone.update(flags.cutter.settings)
    return gone | {"format"} if format_of(flags.output) else gone


def _for_machine(job: Job) -> Job:
    """The job with its machine's settings, but for those that it gives itself or cannot use."""
    if not job.cutter:
        return job
    from_machine = {
        name: OPTIONS[name].read(value)
        for name, value in job.cutter.settings.items()
        if job.values.get(name) is None
    }
    if format_of(job.output) or job.cut_contour:
        from_machine.pop("format", None)
    # To give the frame a colour would also ask for a frame.
    if not job.framed:
        from_machine.pop("frame_stroke", None)
    while True:
        found = Job({**job.values, **from_machine}, frozenset(from_machine))
        rule = broken_rule(found)
        if not rule or rule.option not in from_machine:
            return found
        del from_machine[rule.option]


@dataclass(frozen=True)
class Request:
    """Parsed options, not yet checked against each other."""

    flags: Mapping[str, object]
    template: Mapping[str, object]

    @staticmethod
    def read(template: str | PathLike[str] | None, options: Mapping[str, object]) -> "Request":
        named = {option_name(key): given for key, given in options.items()}
        flags = {
            name: OPTIONS[name].read(given) for name, given in named.items() if given is not None
        }
        return Request(flags, {} if template is None else jobfile.load(template))

    def in_format(self, *names: str) -> "Request":
        """The request for some formats' files, less the options that only others have."""
        others = options_of_others(names)
        flags = {key: value for key, value in self.flags.items() if key not in others}
        return replace(self, flags={**flags, "format": names, "output": None})

    def with_implied_formats(self) -> "Request":
        """A request that names no format gets those that its options imply, as --dpi does PNG."""
        job = Job({**self.template, **self.flags})
        implied = tuple(name for name, spec in FORMATS.items() if any(map(job.given, spec.options)))
        if not implied or job.given("format") or job.output or job.machine:
            return self
        return replace(self, flags={**self.flags, "format": implied})

    @cached_property
    def merged(self) -> tuple[Job, list[str]]:
        """Lay the flags over the template, setting aside its keys that they leave no room for.

        Gives a job that may still break a rule, and the keys that were set aside.
        """
        asked = Job(self.flags)
        changed = {*self.flags, *replaced(asked, Job(self.template))}
        kept = {key: value for key, value in self.template.items() if key not in changed}
        if asked.given("format") and format_of(output := Job(kept).output):
            kept["output"] = str(Path(str(output)).with_suffix(""))
        set_aside: list[str] = []
        while True:
            job = _for_machine(Job({**kept, **self.flags}))
            rule = broken_rule(job)
            if not rule or rule.option not in kept or changed.isdisjoint(rule.causes):
                return job, set_aside
            del kept[rule.option]
            changed.add(rule.option)
            set_aside.append(rule.option)
