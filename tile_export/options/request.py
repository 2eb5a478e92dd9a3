"""Lay a user's options over a template, and add the settings of their machine."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

from ..diagnostics import Diagnostic, diagnostic, flag
from ..exporters import FORMATS, format_of, options_of_others
from . import jobfile
from .job import OPTIONS, Job, option_name
from .machines import MACHINES, machine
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
    if flags.machine in MACHINES:
        gone |= set(map(option_name, machine(flags.machine).settings))
    return gone | {"format"} if format_of(flags.output) else gone


def _for_machine(job: Job) -> Job:
    """The job with its machine's settings, but for those that it gives itself or cannot use."""
    if not job.machine:
        return job
    given = {option_name(key): value for key, value in machine(job.machine).settings.items()}
    from_machine = {
        name: OPTIONS[name].read(given[name]) for name in given if job.values.get(name) is None
    }
    if format_of(job.output) or job.cut_contour:
        from_machine.pop("format", None)
    # To give the frame a colour would also ask for a frame.
    if not job.framed:
        from_machine.pop("frame_stroke", None)
    while True:
        found = Job({**job.values, **from_machine}, frozenset(from_machine))
        if not (rule := broken_rule(found)) or from_machine.pop(rule.option, None) is None:
            return found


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

    def merged(self) -> tuple[Job, list[Diagnostic]]:
        """Lay the flags over the template, setting aside its keys that they leave no room for.

        Returns a job that may still break a rule, and a warning for each key that was set aside.
        """
        flags, asked = self.flags, Job(self.flags)
        changed = {*flags, *replaced(asked, Job(self.template))}
        kept = {key: value for key, value in self.template.items() if key not in changed}
        if asked.given("format") and format_of(output := Job(kept).output):
            kept["output"] = str(Path(str(output)).with_suffix(""))
        warnings = []
        while rule := broken_rule(job := _for_machine(Job({**kept, **flags}))):
            if rule.option not in kept or changed.isdisjoint(rule.causes):
                break
            del kept[rule.option]
            changed.add(rule.option)
            text = "The template's {key} does not apply with these options."
            warnings.append(
                diagnostic("key-set-aside", rule.option, text, key=flag(rule.option)[2:])
            )
        return job, warnings
