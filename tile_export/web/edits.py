"""What a change to one setting does to the others.

Where two settings contradict each other, the newer one holds. The older one becomes inactive, and
is used again as soon as it can be.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import filterfalse
from pathlib import Path
from urllib.parse import parse_qsl

from ..design.colouring import MOSAIC
from ..diagnostics import Diagnostic
from ..options.job import OPTIONS, Job
from ..options.remedies import checked_job
from ..options.request import Request, replaced
from ..options.rules import RULES, Rule, broken_rule
from ..options.value_types import files_in
from . import settings
from .presets import Preset
from .settings import OptionValues, readable
from .uploads import shipped

# These describe one file, and would be wrong for the next.
_FILE_OPTIONS = {
    "clip": {"fit", "clip_layer", "clip_area", "clip_units", "clip_gap"},
    "picture": {"picture_crop"},
}
# Without these there would be nothing to draw, or quite another thing.
_ALWAYS_ACTIVE = {"clip", "pieces", "format"}
_FEW_COLOURS = 4
_RULES_OF = {name: [rule for rule in RULES if rule.option == name] for name in OPTIONS}
# What means the same in every preset. Each group is carried over as a whole.
_PHOTO, _OUTLINE = ("picture", *_FILE_OPTIONS["picture"]), ("clip", *_FILE_OPTIONS["clip"])
_SHARED = (("tiling", "mirror"), ("curve", "specter", "depth"), ("palette",), ("machine",))


def _present(values: Mapping[str, object]) -> OptionValues:
    return {name: value for name, value in values.items() if value is not None}


def _without(values: Mapping[str, object], names: Collection[str]) -> OptionValues:
    return {name: value for name, value in values.items() if name not in names}


def start_of(preset: Preset, photo: bool = False, inches: bool = False) -> OptionValues:
    """The settings that a preset opens with."""
    job, _ = checked_job(settings.request_for(parse_qsl(preset.start)))
    in_inches = readable(parse_qsl(preset.in_inches)) if inches else {}
    with_photo = readable(parse_qsl(preset.with_photo)) if photo else {}
    return _present({**job.values, **in_inches, **with_photo})


def _is_untouched(values: OptionValues, names: Collection[str], preset: Preset) -> bool:
    """Whether these settings are as the preset starts them, in either unit."""
    starts = (start_of(preset, "picture" in values, inches) for inches in (False, True))
    return any(all(values.get(name) == start.get(name) for name in names) for start in starts)


def _with(values: Mapping[str, object], name: str, value: object) -> OptionValues:
    """The values with one more, less those that it replaces, as --tiles does --edge."""
    return _without(values, replaced(Job({name: value}), Job(values))) | {name: value}


def _own_file(value: object) -> bool:
    return any(path not in dict(shipped().values()) for path in files_in(value))


@dataclass
class Draft:
    """The page's active and inactive settings, while a change is applied to them."""

    values: OptionValues
    inactive: OptionValues

    def _activate(self, names: Collection[str], displacing: bool) -> None:
        """Activate those of these settings that apply, in as many rounds as that takes.

        With `displacing`, they also take the place of active ones.
        """
        while True:
            # A file comes before what describes it.
            waiting = self.inactive.keys() & names
            for name in sorted(waiting, key=lambda each: (each not in _FILE_OPTIONS, each)):
                tried = _with(self.values, name, self.inactive[name])
                room = displacing or (name not in self.values and len(tried) > len(self.values))
                if room and not broken_rule(Job(tried)):
                    self.values = tried
                    del self.inactive[name]
                    break
            else:
                return

    def _allowed(self, preset: Preset) -> set[str]:
        return self.inactive.keys() - preset.without.split()

    def carry_over(
        self, source: "Draft", was: Preset, preset: Preset, only: set[str] | None = None
    ) -> None:
        """Take what the user chose for another preset, if it means the same in this one.

        What they chose for this one stays. `only` names the settings that may be taken.
        """
        theirs, ours = source.inactive | source.values, self.inactive | self.values
        groups = list(_SHARED)
        if _own_file(theirs.get("picture")):
            groups.append(_PHOTO)
        if (preset is was or (preset.shares_outline and was.shares_outline)) and "clip" in theirs:
            groups.append(_OUTLINE)
        carried: OptionValues = {}
        # A page that has only just opened has no settings.
        for group in groups if theirs else ():
            if only is not None and only.isdisjoint(group):
                continue
            if _is_untouched(ours, group, preset) and not _is_untouched(theirs, group, was):
                self.values = _without(self.values, group)
                carried |= {name: theirs[name] for name in group if name in theirs}
        if "picture" in carried and "picture" not in preset.without.split():
            self.change({name: carried.pop(name) for name in _PHOTO if name in carried}, preset)
        self.inactive |= carried
        self._activate(self._allowed(preset) & carried.keys(), displacing=True)

    def use_example(self, example: str) -> None:
        """Take a template's settings, and keep the user's own files and machine."""
        files = {name for name, value in self.values.items() if _own_file(value)}
        kept = files.union({"machine"}, *(_FILE_OPTIONS.get(name, ()) for name in files))
        self.inactive = {name: value for name, value in self.values.items() if name in kept}
        self.values = _present(settings.template(example))
        if "picture" in files and self.values.get("color"):
            self.values["color"] = MOSAIC
        if "clip" in files:
            self.values.pop("fit", None)
        self._activate(kept, displacing=True)

    def _photo_changed(self, preset: Preset, changed: Collection[str]) -> None:
        """Let the settings that the user has not changed follow the photo's coming or going."""
        photo = "picture" in self.values
        old, new = start_of(preset, not photo), start_of(preset, photo)
        in_inches = start_of(preset, not photo, inches=True)
        follows = {
            name
            for name in {*old, *new}
            if old.get(name) != new.get(name)
            and self.values.get(name) in (old.get(name), in_inches.get(name))
        }
        # Any other colouring would hide a photo, and a mosaic needs one.
        if photo != (self.values.get("color") == MOSAIC):
            follows.add("color")
        followed = {name: new.get(name) for name in follows if name not in changed}
        self.values = _present(self.values | followed)
        # The box that the photo was fitted in becomes the sheet.
        if "fit" in self.values and self.values.keys().isdisjoint(("picture", "clip", "n")):
            self.values["clip"] = self.values.pop("fit")

    def _giving_way(self, rule: Rule, changed: Collection[str]) -> str | None:
        """The option to make inactive: the one that breaks the rule, or else one of its causes."""
        if rule.option not in (*changed, *_ALWAYS_ACTIVE):
            return rule.option
        for cause in rule.causes:
            rest = Job(_without(self.values, [cause]))
            if cause not in (*changed, *_ALWAYS_ACTIVE, "fit", "n") and not rule.broken(rest):
                return cause
        return None

    def change(self, edits: Mapping[str, object], preset: Preset, insist: bool = True) -> None:
        """Apply edits in their order, where None clears a setting.

        With `insist`, none of them becomes inactive: one that cannot apply is refused.
        """
        self.values = _without(self.values, edits)
        for name, value in edits.items():
            stale = _FILE_OPTIONS.get(name, set()) - edits.keys()
            self.inactive = _without(self.inactive, [name, *stale])
            self.values = _without(self.values, stale)
            if value is not None:
                self.values = _with(self.values, name, value)
        if "picture" in edits:
            self._photo_changed(preset, edits)
        # A drawing is scaled by --fit, whichever of the two was given last.
        if isinstance(edits.get("clip"), Path) and edits.get("fit"):
            self.values["fit"] = edits["fit"]
        self._activate(self._allowed(preset), displacing=False)
        # Rather than cease to be one, a mosaic makes do with a few materials.
        rule = broken_rule(Job(self.values))
        if rule and rule.option == "color" and "colors" in rule.causes:
            self.values["colors"] = _FEW_COLOURS
        fixed = edits.keys() if insist else ()
        while (rule := broken_rule(Job(self.values))) and (loser := self._giving_way(rule, fixed)):
            self.inactive[loser] = self.values.pop(loser)
        self._activate(self._allowed(preset), displacing=False)

    @property
    def request(self) -> Request:
        return Request(self.values, {})


def _refused_at(job: Job, name: str, value: object) -> Rule | None:
    tried = Job(_with(job.values, name, value))
    return next((rule for rule in _RULES_OF[name] if rule.broken(tried)), None)


def inapplicable(job: Job) -> dict[str, Diagnostic]:
    """The reason for each setting that would be refused whatever its value, by its key."""
    reasons = {}
    # A photo brings along the settings that it needs.
    for name in filterfalse(job.given, settings.PAGE_OPTIONS.keys() - {"picture"}):
        kind = OPTIONS[name].type
        values = [kind.read(each) for each in kind.names] if kind.closed else [True]
        rules = [_refused_at(job, name, value) for value in values]
        if rules[0] and all(rules):
            reasons[settings.key(name)] = replace(rules[0].message, text=rules[0].reason)
    return reasons
